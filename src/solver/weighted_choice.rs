//! Drawing by weight.

use rand::Rng as _;

use super::Rng;

/// A weight of less than a part in this many of the total is rounded up.
const SLOTS: f64 = 512.0;

/// Holds each choice as often as its weight says, so a draw is one look-up.
#[derive(Clone)]
pub(super) struct WeightedChoice<T>(Vec<T>);

impl<T: Copy + PartialEq> WeightedChoice<T> {
    pub fn new(weights: impl IntoIterator<Item = (T, f64), IntoIter: Clone>) -> Self {
        let weights = weights.into_iter();
        let total: f64 = weights.clone().map(|(_, weight)| weight).sum();
        let slots = |(choice, weight): (T, f64)| std::iter::repeat_n(choice, (weight / total * SLOTS).ceil() as usize);
        Self(weights.flat_map(slots).collect())
    }

    #[inline]
    pub fn draw(&self, rng: &mut Rng) -> T {
        self.0[((u64::from(rng.next_u32()) * self.0.len() as u64) >> 32) as usize]
    }

    #[cfg(feature = "ablation")]
    pub fn remove(&mut self, unwanted: T) {
        self.0.retain(|&choice| choice != unwanted);
    }
}
