//! The last few solutions accepted, which may not be accepted again.

use std::collections::VecDeque;

/// Holds hashes of whole solutions, first in, first out.
#[derive(Clone)]
pub(super) struct TabuList {
    hashes: VecDeque<u64>,
    length: usize,
}

impl TabuList {
    pub fn new(length: usize) -> Self {
        Self { hashes: VecDeque::with_capacity(length + 1), length }
    }

    pub fn forbids(&self, hash: u64) -> bool {
        self.hashes.contains(&hash)
    }

    pub fn remember(&mut self, hash: u64) {
        self.hashes.push_back(hash);
        if self.hashes.len() > self.length {
            self.hashes.pop_front();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forgets_the_oldest_first() {
        let mut tabu = TabuList::new(2);
        [1, 2, 3].into_iter().for_each(|hash| tabu.remember(hash));
        assert_eq!([1, 2, 3].map(|hash| tabu.forbids(hash)), [false, true, true]);
    }
}
