//! A promise in the solver's integers: ever wider times for a call, at ever higher prices.

use super::ticks::{Span, Time};
use super::windows::spans_of;
use crate::model::{PromiseTerms, Window};

#[derive(Clone, Debug)]
pub(crate) struct Tier {
    /// The promise, its days, or any time.
    pub(super) bounds: Window,
    /// The same in ticks.
    span: Span,
    /// The stop's own, cut to that. In order and apart, and never empty.
    pub(super) windows: Box<[Span]>,
    pub price: f64,
}

impl Tier {
    /// From the opening of its first window to the closing of its last.
    #[inline(always)]
    pub fn extent(&self) -> Span {
        (self.windows[0].0, self.windows[self.windows.len() - 1].1)
    }
}

/// The cheapest first. The last has all of the stop's windows. A stop without a promise has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tiers(Box<[Tier]>);

impl Tiers {
    /// For a stop with these `windows`. Starting outside the promise costs `breach`, and outside its days `slip` more.
    /// Each bound closes later by `slack`.
    pub fn new(windows: &[Span], terms: &PromiseTerms, [breach, slip]: [f64; 2], slack: Time) -> Self {
        let promised = (terms.price > 0.0).then_some((terms.span, 0.0));
        let on_the_day = terms.days.map(|days| (days, breach));
        let any_time = (Window::default(), if terms.days.is_some() { breach + slip } else { breach });
        let mut tiers = Vec::new();
        for (bounds, price) in promised.into_iter().chain(on_the_day).chain([any_time]) {
            let span = spans_of(&[bounds], slack)[0];
            let cut = windows.iter().map(|window| (window.0.max(span.0), window.1.min(span.1)));
            let cut: Box<[Span]> = cut.filter(|(opens, closes)| opens <= closes).collect();
            let is_uncut = *cut == *windows;
            if !cut.is_empty() {
                tiers.push(Tier { bounds, span, windows: cut, price });
            }
            if is_uncut {
                break;
            }
        }
        Self(tiers.into())
    }

    /// Those that a route has to choose from if it runs from `earliest` to `latest` at most.
    #[inline]
    pub fn during(&self, earliest: Time, latest: Time) -> &[Tier] {
        let mut tiers = &self.0[..];
        while let [first, wider @ ..] = tiers
            && !wider.is_empty()
            && (latest < first.extent().0 || first.extent().1 < earliest)
        {
            tiers = wider;
        }
        let covering = tiers.iter().position(|tier| tier.span.0 <= earliest && latest <= tier.span.1);
        covering.map_or(tiers, |last| &tiers[..=last])
    }
}
