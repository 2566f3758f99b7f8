//! The second half of every ruin: inserting what was taken out, and what was never in.

use rand::{Rng as _, RngExt};

use super::MoveContext;
use crate::solver::insert::{AT_ANY_COST, InsertionOptions};
use crate::solver::instance::Instance;
use crate::solver::score::Penalty;
use crate::solver::solution::Solution;
use crate::solver::tidy::{mend_changes, tidy_changes, trim_changes};
use crate::solver::units::{Cost, TaskId};

/// The chance of overlooking a position.
const BLINK: f64 = 0.01;
/// How many unserved tasks get another try in one move.
const RETRIES: usize = 4;

/// What to insert first.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Random,
    Largest,
    Farthest,
    Nearest,
    Tightest,
    Earliest,
    Latest,
}

impl Order {
    /// Each as often as it should be drawn.
    const LOTS: [Self; 15] = {
        use Order::*;
        [
            Random, Random, Random, Random, Largest, Largest, Largest, Largest, Farthest, Farthest, Nearest, Tightest,
            Tightest, Earliest, Latest,
        ]
    };

    pub fn key(self, instance: &Instance, id: TaskId, unserved: i64) -> i64 {
        let (windows, distance) = (&instance.windows[id], || instance.legs.get(instance.depot(), id).distance);
        match self {
            Self::Random => 0,
            Self::Largest => -instance.tasks[id].lots.load(unserved, 0),
            Self::Farthest => -distance(),
            Self::Nearest => distance(),
            Self::Tightest => windows.closes - windows.opens,
            Self::Earliest => windows.opens,
            Self::Latest => -windows.closes,
        }
    }
}

/// Inserts the tasks that this move took out, and a few unserved ones, those near `seed` first.
pub(super) fn recreate(
    solution: &mut Solution,
    context: &mut MoveContext,
    seed: Option<TaskId>,
    ceiling: Cost,
) -> Option<()> {
    let instance = solution.instance;
    // Without the triangle inequality, even a removal can make a route late.
    trim_changes(solution);
    tidy_changes(solution);
    let all_were_served = solution.committed().unserved.is_empty();
    fill_queue(solution, context, seed, all_were_served);

    let exhaustive = instance.has_shortcuts && context.rng.random_ratio(1, 16);
    let options = InsertionOptions {
        blink: (BLINK * f64::from(u32::MAX)) as u32,
        exhaustive,
        safe: false,
        penalty: Penalty::STRICT,
    };
    let mut failed = false;
    for &(.., task) in &context.queue {
        failed |= !context.inserter.serve(solution, task, &options, AT_ANY_COST, &mut context.rng);
        // Insertions only add to the cost, as a rule.
        if all_were_served && (failed || !exhaustive && solution.score().cost >= ceiling) {
            return None;
        }
    }
    if failed {
        mend_changes(solution)
    } else {
        tidy_changes(solution)
    }
    Some(())
}

fn fill_queue(solution: &Solution, context: &mut MoveContext, seed: Option<TaskId>, all_were_served: bool) {
    let instance = solution.instance;
    let is_unserved = |task: &TaskId| solution.fulfilment(*task).unserved > 0;
    context.queue.clear();
    context.queue.extend(solution.changed_tasks().filter(is_unserved).map(|task| (0, 0, task)));
    if !all_were_served {
        let most = context.queue.len() + RETRIES;
        let strangers = [(); 2].map(|()| context.choose(&solution.committed().unserved));
        let near = seed.into_iter().flat_map(|seed| instance.neighbours(seed));
        for task in strangers.into_iter().flatten().chain(near).filter(is_unserved) {
            if context.queue.len() < most && !context.queue.contains(&(0, 0, task)) {
                context.queue.push((0, 0, task));
            }
        }
    }
    let order = context.choose(&Order::LOTS).unwrap_or(Order::Random);
    // Ranks only matter while something has to stay out. Goods aboard always go first.
    let lowest_rank = if all_were_served || context.rng.random_ratio(1, 4) { 1 } else { usize::MAX };
    for (rank, key, task) in &mut context.queue {
        let tie_break = i64::from(context.rng.next_u32() >> 26);
        *key = order.key(instance, *task, solution.fulfilment(*task).unserved).saturating_add(tie_break);
        *rank = instance.tasks[*task].rank.min(lowest_rank);
    }
    context.queue.sort_unstable();
}
