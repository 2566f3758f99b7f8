//! A stored task whose goods are in several places is as many tasks in a problem.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::stop::Source;

/// Leaves room for a suffix within the longest id.
const LONGEST_STEM: usize = 180;

/// By a problem's task id: the stored task and the source of its goods. Most tasks are plainly themselves, and not listed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Consignments(BTreeMap<String, (String, Source)>);

impl Consignments {
    /// Returns the id in the problem. The first of a task's keeps its id, and any other gets a suffix.
    pub fn add(&mut self, task: &str, source: Source, is_first: bool, is_taken: impl Fn(&str) -> bool) -> String {
        let stem: String = task.chars().take(LONGEST_STEM).collect();
        let mut suffixed = (2u64..).map(|number| format!("{stem}#{number}"));
        let is_free = |id: &String| !is_taken(id) && !self.0.contains_key(id);
        let id = if is_first { task.to_owned() } else { suffixed.find(is_free).unwrap_or_default() };
        if source.is_some() {
            self.0.insert(id.clone(), (task.to_owned(), source));
        }
        id
    }

    /// What the problem's task of this `id` stands for.
    pub fn stored<'a>(&'a self, id: &'a str) -> (&'a str, Source) {
        self.0.get(id).map_or((id, None), |(task, source)| (task, *source))
    }

    /// The id in the problem for the goods of `task` from `source`. The problem need not have such a task.
    pub fn id_of<'a>(&'a self, task: &'a str, source: Source) -> Option<&'a str> {
        match source {
            None => Some(task).filter(|_| !self.0.contains_key(task)),
            Some(_) => self.0.keys().map(String::as_str).find(|id| self.stored(id) == (task, source)),
        }
    }
}
