//! The open part of a caller's task, or one share of it that is already aboard.

use super::lots::{Lots, Share, Units};
use super::shift::Shift;
use crate::model::Kind;
use crate::solver::units::{FOREVER, ShiftId, Time, nearest};

/// What one wholly unserved task adds to the shortfall of its rank.
const WHOLE_TASK: i64 = 1 << 44;

#[derive(Clone, Debug)]
pub(in crate::solver) struct Task {
    /// A position in the problem's tasks.
    pub source: usize,
    pub kind: Kind,
    pub lots: Lots,
    /// 0 is the most important.
    pub rank: usize,
    pub partial: bool,
    pub visit_limit: u32,
    pub least_units: Units,
    pub service_per_unit: f64,
    pub ready: Time,
    pub requires: Box<[u32]>,
    /// The shift that has these goods aboard.
    pub aboard: Option<ShiftId>,
    /// Shifts that have had their one call here.
    pub barred: Box<[ShiftId]>,
    /// The vehicles that `current` gives the task to. A visit by any other is a change.
    pub homes: Box<[usize]>,
}

impl Task {
    pub fn is_divisible(&self) -> bool {
        self.lots.whole > 1
    }

    /// What leaving `open` unserved adds to the shortfall.
    #[inline]
    pub fn shortfall(&self, unserved: Share) -> i64 {
        match unserved {
            0 => 0,
            _ if self.partial => {
                let [left, all] = [unserved, self.lots.whole].map(|share| self.lots.pieces(share) as u128);
                (left * WHOLE_TASK as u128).div_ceil(all) as i64
            }
            _ => WHOLE_TASK,
        }
    }

    /// The time that `share` adds to the fixed service.
    pub fn handling(&self, share: Share) -> Time {
        if self.service_per_unit == 0.0 {
            return 0;
        }
        // Units and time are both counted in millionths.
        nearest(self.lots.units(share) as f64 * self.service_per_unit).min(FOREVER)
    }

    pub fn admits(&self, id: ShiftId, shift: &Shift) -> bool {
        match self.aboard {
            Some(carrier) => carrier == id,
            None => !self.barred.contains(&id) && self.requires.iter().all(|skill| shift.skills.contains(skill)),
        }
    }

    pub fn is_change_for(&self, shift: &Shift) -> bool {
        !self.homes.is_empty() && !self.homes.contains(&shift.vehicle)
    }

    /// Whether the constant-time insertion alone prices this task exactly.
    pub fn is_predictable(&self) -> bool {
        self.lots.is_uniform() && (self.least_units, self.ready) == (0, 0) && self.service_per_unit == 0.0
    }
}
