//! Running one piece of work on each thread.

/// Runs `first` on the first lane on this thread, and `others` on each other lane on a thread of its own. Each takes
/// the iterations that its thread has `done`, and returns the new count.
pub(super) fn in_parallel<T: Send>(
    lanes: &mut [T],
    done: &mut [u64],
    others: impl Fn(&mut T, u64) -> u64 + Sync,
    first: impl FnOnce(&mut T, u64) -> u64,
) {
    std::thread::scope(|scope| {
        let mut lanes = lanes.iter_mut().zip(done);
        let own = lanes.next();
        for (lane, done) in lanes {
            scope.spawn(|| *done = others(lane, *done));
        }
        if let Some((lane, done)) = own {
            *done = first(lane, *done);
        }
    });
}
