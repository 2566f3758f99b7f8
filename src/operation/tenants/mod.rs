//! Tenants: who is calling for one, within which limits, and how the operator keeps them.

mod callers;
mod keys;
mod limits;
mod registry;
