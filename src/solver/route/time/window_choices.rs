//! Several windows at a stop, where duration counts: leaving later, for a later window, may make a route shorter.

use smallvec::{SmallVec, smallvec};

use super::summary::{Hours, Summary, TimeSummary, Visit};
use crate::solver::units::Time;

/// One summary for each choice of windows that no other beats: ordered by time, each ends later than the one before,
/// and may start later. If every choice is late, it holds the least late alone. Never empty.
#[derive(Clone, Debug)]
pub(super) struct WindowChoices(SmallVec<[TimeSummary; 4]>);

impl WindowChoices {
    fn visit(visit: &Visit) -> Self {
        Self(visit.windows.spans().map(|window| TimeSummary::visit(window, visit.service)).collect())
    }

    /// `choice` must not end earlier than those before it.
    fn add(&mut self, choice: TimeSummary) {
        match self.0.last_mut() {
            Some(last) if choice.latest_start <= last.latest_start => {}
            Some(last) if choice.earliest_end <= last.earliest_end => *last = choice,
            _ => self.0.push(choice),
        }
    }
}

impl Summary for WindowChoices {
    fn of(stretch: TimeSummary) -> Self {
        Self(smallvec![stretch])
    }

    fn then(&self, drive: Time, visit: &Visit) -> Self {
        self.join(drive, &Self::visit(visit))
    }

    fn after(&self, visit: &Visit, drive: Time) -> Self {
        Self::visit(visit).join(drive, self)
    }

    /// Merges the two lists: each start goes on with the first choice of the tail that it can reach.
    fn join(&self, drive: Time, tail: &Self) -> Self {
        let mut joined = Self(SmallVec::new());
        let mut heads = self.0.iter().peekable();
        let mut tails = tail.0.iter().peekable();
        while let (Some(&head), Some(&rest)) = (heads.peek(), tails.peek()) {
            let choice = head.join(drive, rest);
            if choice.late == 0 {
                joined.add(choice);
            }
            if choice.late == 0 && choice.latest_start == head.latest_start {
                heads.next();
            } else {
                tails.next();
            }
        }
        if joined.0.is_empty() {
            joined.0.push(self.0[0].join(drive, &tail.0[tail.0.len() - 1]));
        }
        joined
    }

    fn earliest_end(&self) -> Time {
        self.0[0].earliest_end
    }

    fn latest_start(&self) -> Time {
        self.0[self.0.len() - 1].latest_start
    }

    fn hours(&self) -> Hours {
        self.0.iter().map(Summary::hours).min_by_key(|hours| hours.duration).expect("there is always a choice")
    }
}
