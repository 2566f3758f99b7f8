//! Drawing by weight.

use rand::Rng as _;

use super::Rng;

/// Tickets in all. A weight of less than a part in this many of the total is rounded up.
const TICKETS: f64 = 512.0;

/// Holds each choice once for each ticket that it has, so a draw is one look-up.
#[derive(Clone)]
pub(super) struct WeightedChoice<T>(Vec<T>);

impl<T: Copy> WeightedChoice<T> {
    pub fn new(weights: impl IntoIterator<Item = (T, f64), IntoIter: Clone>) -> Self {
        let weights = weights.into_iter();
        let total: f64 = weights.clone().map(|(_, weight)| weight).sum();
        Self(
            weights
                .flat_map(|(choice, weight)| std::iter::repeat_n(choice, (weight / total * TICKETS).ceil() as usize))
                .collect(),
        )
    }

    #[inline]
    pub fn draw(&self, rng: &mut Rng) -> T {
        self.0[((u64::from(rng.next_u32()) * self.0.len() as u64) >> 32) as usize]
    }

    #[cfg(feature = "ablation")]
    pub fn without(mut self, unwanted: impl Fn(T) -> bool) -> Self {
        self.0.retain(|&choice| !unwanted(choice));
        self
    }
}
