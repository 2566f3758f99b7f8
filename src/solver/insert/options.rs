//! How an insertion goes about it.

use crate::solver::score::Penalty;

#[derive(Clone, Copy)]
pub(in crate::solver) struct InsertionOptions {
    /// The chance, out of 2³², of overlooking a gap. It keeps greedy insertion from always repeating itself.
    pub blink: u32,
    /// Whether to price depot visits even where the call alone is too dear: without the triangle inequality, they
    /// can be shortcuts.
    pub exhaustive: bool,
    /// Whether to split only what no route can take whole, and then into the largest shares.
    pub safe: bool,
    /// Whether to look for shares only if no route takes the task whole within the allowance.
    pub whole_first: bool,
    /// What it costs to overload a vehicle with goods that cannot be split. Lateness is never offered.
    pub penalty: Penalty,
}

impl InsertionOptions {
    /// Finds a place that breaks no rule, if any route has one.
    pub const THOROUGH: Self =
        Self { blink: 0, exhaustive: false, safe: true, whole_first: false, penalty: Penalty::STRICT };
}
