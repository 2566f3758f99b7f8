//! How long and how to search.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::model::is_default;
use crate::model::read::{Node, Positive};

/// Settings of the search. With neither limit it ends by itself, after a time that suits the problem's size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Search {
    /// Seconds from the start, travel times and first plan included.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_limit: Option<f64>,
    /// Neighbours to try on each thread. The same build, seed, threads and iterations give the same plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub iterations: Option<u64>,
    /// 1 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// 1 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub threads: Option<usize>,
    /// Which settings of the engine to use.
    #[serde(default, skip_serializing_if = "is_default")]
    pub preset: Preset,
}

/// A named set of settings for the one search engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Preset {
    /// Tuned for short plans per second.
    #[default]
    Default,
    /// Tabu simulated annealing as published.
    Paper,
}

/// The most that one problem may ask for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub tasks: usize,
    pub availabilities: usize,
    pub search_seconds: f64,
    pub threads: usize,
}

impl Limits {
    /// For callers who spend their own machine.
    pub const LOCAL: Self = Self { tasks: 100_000, availabilities: 100_000, search_seconds: 1e9, threads: 256 };
}

impl Search {
    pub(crate) fn seed(&self) -> u64 {
        self.seed.unwrap_or(1)
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads.unwrap_or(1).clamp(1, Limits::LOCAL.threads)
    }

    /// Whether it is over in about 20 s, on a problem with so many `tasks`.
    pub(crate) fn is_short(&self, tasks: usize) -> bool {
        match (self.time_limit, self.iterations) {
            (None, None) => tasks <= 300,
            (seconds, iterations) => {
                seconds.is_some_and(|most| most <= 20.0) || iterations.is_some_and(|most| most <= 500_000)
            }
        }
    }

    pub(crate) fn read(node: &Node, limits: &Limits) -> Option<Self> {
        let seconds = |node: Node| {
            let (Positive(seconds), most) = (node.read()?, limits.search_seconds);
            if seconds > most { node.refuse(format!("the limit is {most} seconds")) } else { Some(seconds) }
        };
        let presets = [("default", Preset::Default), ("paper", Preset::Paper)];
        node.object(|object| {
            Some(Self {
                time_limit: object.get("time_limit").and_then(seconds),
                iterations: object.optional("iterations"),
                seed: object.optional("seed"),
                threads: object.whole("threads", 1, limits.threads as u64).map(|n| n as usize),
                preset: object.get("preset").and_then(|node| node.choice(&presets)).unwrap_or_default(),
            })
        })
    }
}
