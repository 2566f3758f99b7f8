//! The second half of every ruin: inserting what was taken out, and what was never in.

use rand::{Rng as _, RngExt};

use super::context::{MoveContext, Queued};
use crate::solver::insert::{AT_ANY_COST, InsertionOptions};
use crate::solver::instance::{Instance, Share};
use crate::solver::score::Penalty;
use crate::solver::solution::Solution;
use crate::solver::tidy::{mend_changes, tidy_changes, trim_changes};
use crate::solver::units::{Cost, TaskId};

/// The chance of overlooking a position.
const BLINK: f64 = 0.01;
/// How many unserved tasks get another try in one move.
const RETRIES: usize = 4;
/// Where there may be shortcuts, one move in this many looks for them; or one in as many as there are tasks.
const EXHAUSTIVE_EVERY: usize = 16;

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
    const WEIGHTED: [Self; 15] = {
        use Order::*;
        [
            Random, Random, Random, Random, Largest, Largest, Largest, Largest, Farthest, Farthest, Nearest, Tightest,
            Tightest, Earliest, Latest,
        ]
    };

    pub fn key(self, instance: &Instance, id: TaskId, unserved: Share) -> i64 {
        let windows = &instance.windows[id];
        let distance = || instance.legs.get(instance.depot(), id).distance;
        let size = |dimension| instance.scales.overload(dimension, instance.tasks[id].lots.load(unserved, dimension));
        match self {
            Self::Random => 0,
            Self::Largest => -(0..instance.dimensions()).map(size).sum::<i64>(),
            Self::Farthest => -distance(),
            Self::Nearest => distance(),
            Self::Tightest => windows.closes - windows.opens,
            Self::Earliest => windows.opens,
            Self::Latest => -windows.closes,
        }
    }
}

/// Inserts the tasks that this move took out, and a few unserved ones, those near `seed` first.
pub(super) fn recreate(solution: &mut Solution, context: &mut MoveContext, seed: TaskId, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    // Without the triangle inequality, even a removal can make a route late.
    trim_changes(solution);
    tidy_changes(solution);
    let all_were_served = solution.committed().unserved.is_empty();
    fill_queue(solution, context, seed);
    order_queue(solution, context);

    let exhaustive =
        instance.has_shortcuts && context.rng.random_ratio(1, EXHAUSTIVE_EVERY.max(instance.tasks.len()) as u32);
    let blink = (BLINK * f64::from(u32::MAX)) as u32;
    let options = InsertionOptions { blink, exhaustive, safe: false, penalty: Penalty::STRICT };
    // Insertions only add to the cost, as a rule, so a move can give up once it has reached the ceiling.
    let is_bounded = all_were_served && !exhaustive;
    let mut has_failed = false;
    for queued in &context.queue {
        let allowance = if is_bounded { ceiling - solution.fitness(&context.penalty) } else { AT_ANY_COST };
        has_failed |= !context.inserter.serve(solution, queued.task, &options, allowance, &mut context.rng);
        if has_failed && all_were_served {
            return None;
        }
    }
    if has_failed {
        mend_changes(solution);
    } else {
        tidy_changes(solution);
    }
    Some(())
}

fn fill_queue(solution: &Solution, context: &mut MoveContext, seed: TaskId) {
    let is_unserved = |task: &TaskId| solution.fulfilment(*task).unserved > 0;
    context.queue.clear();
    context.queue.extend(solution.changed_tasks().filter(is_unserved).map(Queued::of));
    let left_out = &solution.committed().unserved;
    if left_out.is_empty() {
        return;
    }
    let most = context.queue.len() + RETRIES;
    let strangers = [context.choose(left_out), context.choose(left_out)];
    for task in strangers.into_iter().flatten().chain(solution.instance.neighbours(seed)).filter(is_unserved) {
        if context.queue.len() == most {
            break;
        }
        if !context.queue.contains(&Queued::of(task)) {
            context.queue.push(Queued::of(task));
        }
    }
}

fn order_queue(solution: &Solution, context: &mut MoveContext) {
    let instance = solution.instance;
    let order = context.choose(&Order::WEIGHTED).unwrap_or(Order::Random);
    // Ranks only matter while something has to stay out. Goods aboard always go first.
    let ignores_ranks = solution.committed().unserved.is_empty() || context.rng.random_ratio(1, 4);
    let lowest_rank = if ignores_ranks { 1 } else { usize::MAX };
    for queued in &mut context.queue {
        let tie_break = i64::from(context.rng.next_u32() >> 26);
        let unserved = solution.fulfilment(queued.task).unserved;
        queued.key = order.key(instance, queued.task, unserved).saturating_add(tie_break);
        queued.rank = instance.tasks[queued.task].rank.min(lowest_rank);
    }
    context.queue.sort_unstable();
}
