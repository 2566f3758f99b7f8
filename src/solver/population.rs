use rand::{RngExt, SeedableRng};
use super::*;
use super::chain::{Chain, Stretch};
use super::snapshot::Snapshot;
use super::preset::tune;
use super::operators::{Workshop, serve_all};

pub(super) fn run(instance: &Instance, settings: &Settings, budget: &Budget, mut rng: Rng) -> (Snapshot, u64) {
    let size = tune!(pop, 1.0) as usize;
    let mut chains: Vec<Chain> = (0..size).map(|_| {
        let mut solution = start::from_current(instance);
        let mut shop = Workshop::new(Rng::from_rng(&mut rng), settings.penalty);
        if settings.greedy_start { start::dynamic_greedy(&mut solution, budget); }
        serve_all(&mut solution, &mut shop, budget);
        Chain::new(solution, settings, shop.rng)
    }).collect();
    let mut done = 0;
    let children = tune!(kids, 0.0) as usize;
    let first = if children > 0 { tune!(first_phase, 0.3) } else { 1.0 };
    let rounds = tune!(rounds, 1.0) as usize;
    let slots = (rounds * size) as f64;
    let mut best = chains[0].record.best.clone();
    for round in 0..rounds {
        for (i, chain) in chains.iter_mut().enumerate() {
            let slot = (round * size + i) as f64;
            chain.anneal(&Stretch { progress: first * slot / slots..first * (slot + 1.0) / slots, cooling: round as f64 / rounds as f64..(round + 1) as f64 / rounds as f64 }, budget, &mut done);
            if chain.record.best.score < best.score { best = chain.record.best.clone(); }
        }
        if round + 1 < rounds {
            chains.sort_by_key(|c| c.mean);
            for k in 0..tune!(cull, 1.0) as usize {
                chains[size - 1 - k] = chains[k].clone();
                chains[size - 1 - k].shop.rng = Rng::from_rng(&mut rng);
            }
        }
    }
    let mut pool: Vec<Snapshot> = chains.iter().map(|c| c.record.best.clone()).collect();
    let mut solution = chains[0].solution.clone();
    let last = 1.0 - tune!(last_phase, 0.0);
    for kid in 0..children {
        pool.sort_by(|a, b| a.score.cmp(&b.score));
        let alive = ((size as f64) * (1.0 - tune!(shrink, 0.0) * kid as f64 / children as f64)).ceil().max(2.0) as usize;
        pool.truncate(alive);
        let n = pool.len();
        let a = rng.random_range(0..n).min(rng.random_range(0..n));
        let b = (a + rng.random_range(1..n.max(2))) % n;
        pool[a].restore(&mut solution);
        let mut shop = Workshop::new(Rng::from_rng(&mut rng), settings.penalty);
        if rng.random_bool(tune!(cross, 1.0)) {
            crossover::graft(&mut solution, &pool[b], &mut shop);
            if solution.is_feasible() { solution.commit() } else { solution.undo() }
            serve_all(&mut solution, &mut shop, budget);
        }
        let mut chain = Chain::new(solution, settings, shop.rng);
        let at = |k: usize| first + (last - first) * k as f64 / children as f64;
        chain.anneal(&Stretch { progress: at(kid)..at(kid + 1), cooling: tune!(reheat, 0.4)..1.0 }, budget, &mut done);
        let child = chain.record.best;
        solution = chain.solution;
        if child.score < best.score { best = child.clone(); }
        // crowding
        let (d, twin) = (0..n).map(|i| (child.distance(&pool[i], instance), i)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let victim = if d < tune!(niche, 0.2) * (1.0 - kid as f64 / children as f64) + 1e-9 { twin } else { n - 1 };
        if tune!(trace, 0.0) > 0.0 { eprintln!("{a}x{b} {} d {d:.2} pool {:?}", child.score.cost / 1000000, pool.iter().map(|p| p.score.cost / 1000000).collect::<Vec<_>>()); }
        if child.score < pool[victim].score { pool[victim] = child; }
    }
    (best, done)
}
