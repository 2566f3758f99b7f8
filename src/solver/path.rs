//! The shortest path through given sites between fixed ends, by iterated Or-opt: exchanges of up to three legs, found
//! as Lin and Kernighan find theirs, with a random swap of two short stretches wherever those run out.

use std::ops::Range;

use rand::RngExt;
use smallvec::SmallVec;

use super::Rng;
use super::instance::{Instance, Map, Shift, with_map};
use super::units::Site;

const NEIGHBOURS: usize = 8;
const MOST_LEGS_EXCHANGED: usize = 3;
/// A kick swaps two stretches of up to so many calls.
const LONGEST_KICKED: usize = 30;
const CALLS_PER_KICK: usize = 4;
/// Bounds one descent, in looks at a node for each node. With unequal legs back and forth it might never end.
const MOST_LOOKS: usize = 20;
/// A missing road takes this long, so that sums of them do not overflow.
const LONGEST_LEG: i64 = 1 << 50;

/// A site, by its number in the order given.
type Node = usize;
/// One end of a leg: twice the position of the node that the leg leaves, and 1 more for the end that it reaches.
type End = usize;
/// Ends in the order found: each even one and the next bound a leg that goes, each odd one and the next a new leg.
type Exchange = SmallVec<[End; 10]>;

/// Its buffers outlast a search.
#[derive(Default)]
pub(super) struct Path {
    /// By position. The first and the last stay.
    order: Vec<Node>,
    best_order: Vec<Node>,
    /// All by node.
    sites: Vec<Site>,
    positions: Vec<usize>,
    /// The nearest first.
    neighbours: Vec<SmallVec<[Neighbour; NEIGHBOURS]>>,
    is_pending: Vec<bool>,
    pending: Vec<Node>,
    /// By site.
    nodes: Vec<Option<u32>>,
    /// The positions at which the order may differ from the best.
    changed: Range<usize>,
    moved: Vec<Node>,
    is_symmetric: bool,
}

#[derive(Clone, Copy)]
struct Neighbour {
    node: Node,
    /// By the side of the own end: of the leg to the neighbour, and of the leg from it.
    lengths: [i64; 2],
}

impl Path {
    /// A better order of the sites between the first and the last, by their numbers from 0, if one was found.
    pub fn shorten(
        &mut self,
        instance: &Instance,
        shift: &Shift,
        sites: impl Iterator<Item = Site>,
        rng: &mut Rng,
    ) -> Option<impl Iterator<Item = usize>> {
        self.sites.clear();
        self.sites.extend(sites);
        let sites = std::mem::take(&mut self.sites);
        let by_time = shift.tariff.per_distance.0 == 0.0;
        let gain = with_map!(&instance.legs, map => {
            let length = |from: Node, to: Node| {
                let leg = map.leg(shift.driving, sites[from], sites[to]);
                if by_time { leg.duration.min(LONGEST_LEG) } else { leg.distance }
            };
            self.prepare(instance, &sites, &length);
            self.search(&length, rng)
        });
        self.sites = sites;
        (gain > 0).then(|| self.order[1..self.order.len() - 1].iter().map(|node| node - 1))
    }

    fn prepare(&mut self, instance: &Instance, sites: &[Site], length: &impl Fn(Node, Node) -> i64) {
        let count = sites.len();
        for list in [&mut self.order, &mut self.best_order, &mut self.positions, &mut self.pending] {
            list.clear();
            list.extend(0..count);
        }
        self.is_pending.clear();
        self.is_pending.resize(count, true);
        self.is_symmetric = (2..count - 1).all(|node| length(node - 1, node) == length(node, node - 1));

        self.nodes.clear();
        self.nodes.resize(instance.tasks.len(), None);
        let calls = || sites[..count - 1].iter().copied().enumerate().skip(1);
        for (node, site) in calls() {
            self.nodes[site] = Some(node as u32);
        }
        self.neighbours.clear();
        self.neighbours.resize(count, SmallVec::new());
        for (node, site) in calls() {
            let near = instance.neighbours(site).skip(1).filter_map(|task| self.nodes[task]);
            let neighbour = |other| Neighbour { node: other, lengths: [length(node, other), length(other, node)] };
            self.neighbours[node].extend(near.take(NEIGHBOURS).map(|other| neighbour(other as Node)));
        }
    }

    /// Returns by how much the path has become shorter.
    fn search(&mut self, length: &impl Fn(Node, Node) -> i64, rng: &mut Rng) -> i64 {
        let mut total_gain = self.descend(length);
        self.keep_changes();
        for _ in 0..self.order.len() / CALLS_PER_KICK {
            let gain = self.kick(length, rng) + self.descend(length);
            if gain >= 0 {
                total_gain += gain;
                self.keep_changes();
            } else {
                self.undo_changes();
            }
        }
        total_gain
    }

    fn kick(&mut self, length: &impl Fn(Node, Node) -> i64, rng: &mut Rng) -> i64 {
        let legs = self.order.len() - 1;
        let longest = LONGEST_KICKED.min(legs / 4);
        let [one, two, three] = [(); 3].map(|()| rng.random_range(1..=longest));
        let a = rng.random_range(0..legs - one - two - three);
        let [b, c, d] = [a + one, a + one + two, a + one + two + three];
        // The double bridge, which no exchange of three legs undoes.
        let at = |position: usize| self.order[position];
        let old: i64 = [a, b, c, d].iter().map(|&leg| length(at(leg), at(leg + 1))).sum();
        let new: i64 = [(a, c), (d, b), (c, a), (b, d)].iter().map(|&(from, to)| length(at(from), at(to + 1))).sum();
        for leg in [a, b, c, d] {
            self.look_again_at(self.order[leg]);
            self.look_again_at(self.order[leg + 1]);
        }
        self.rearrange(a + 1, &[(c + 1, d), (b + 1, c), (a + 1, b)]);
        old - new
    }

    fn descend(&mut self, length: &impl Fn(Node, Node) -> i64) -> i64 {
        let mut total_gain = 0;
        let mut looks_left = MOST_LOOKS * self.order.len();
        while let Some(node) = self.pending.pop() {
            self.is_pending[node] = false;
            looks_left = looks_left.saturating_sub(1);
            if looks_left == 0 {
                continue;
            }
            for end in self.ends_at(node).into_iter().flatten() {
                let mut exchange = Exchange::from_slice(&[end ^ 1, end]);
                if let Some(gain) = self.extend(&mut exchange, self.length_of_leg(end, length), length) {
                    total_gain += gain;
                    break;
                }
            }
        }
        total_gain
    }

    /// Adds a leg from the last end to a neighbour, and takes out one of the neighbour's. Makes the first exchange
    /// that closes with a gain, and returns that. `gain` is what the legs so far have saved.
    fn extend(&mut self, exchange: &mut Exchange, gain: i64, length: &impl Fn(Node, Node) -> i64) -> Option<i64> {
        let last = exchange[exchange.len() - 1];
        let node = self.node_at(last);
        for number in 0..self.neighbours[node].len() {
            let neighbour = self.neighbours[node][number];
            let gain = gain - neighbour.lengths[last % 2];
            if gain <= 0 && self.is_symmetric {
                break;
            }
            for end in self.ends_at(neighbour.node).into_iter().flatten() {
                let turns_round = end % 2 == last % 2;
                if gain <= 0 || (turns_round && !self.is_symmetric) || exchange.iter().any(|used| used / 2 == end / 2) {
                    continue;
                }
                exchange.push(end);
                exchange.push(end ^ 1);
                let gain = gain + self.length_of_leg(end, length);
                let closed = gain - self.length_between(end ^ 1, exchange[0], length);
                if closed > 0 && self.make(exchange) {
                    return Some(closed);
                }
                if exchange.len() < 2 * MOST_LEGS_EXCHANGED
                    && let Some(closed) = self.extend(exchange, gain, length)
                {
                    return Some(closed);
                }
                exchange.truncate(exchange.len() - 2);
            }
        }
        None
    }

    /// Unless the new legs would cut a loop off the path.
    fn make(&mut self, exchange: &Exchange) -> bool {
        let count = exchange.len();
        let mut sorted = exchange.clone();
        sorted.sort_unstable();
        let joined_to = |end: End| {
            let found = exchange.iter().position(|&other| other == end).expect("the end is one of the exchange");
            exchange[if found % 2 == 1 { found + 1 } else { found + count - 1 } % count]
        };
        let mut stretches = SmallVec::<[(usize, usize); 4]>::new();
        let mut entry = joined_to(sorted[0]);
        while entry != sorted[count - 1] {
            let rank = sorted.partition_point(|&end| end < entry);
            let exit = if entry % 2 == 1 { sorted[rank + 1] } else { sorted[rank - 1] };
            stretches.push((entry.div_ceil(2), exit.div_ceil(2)));
            entry = joined_to(exit);
        }
        if stretches.len() < count / 2 - 1 {
            return false;
        }
        for &end in exchange {
            self.look_again_at(self.node_at(end));
        }
        self.rearrange(sorted[0] / 2 + 1, &stretches);
        true
    }

    /// Lays the stretches, each from its first position to its last, one after the other from `start` on.
    fn rearrange(&mut self, start: usize, stretches: &[(usize, usize)]) {
        self.moved.clear();
        for &(first, last) in stretches {
            if first <= last {
                self.moved.extend(&self.order[first..=last]);
            } else {
                self.moved.extend(self.order[last..=first].iter().rev());
            }
        }
        let end = start + self.moved.len();
        self.order[start..end].copy_from_slice(&self.moved);
        self.locate(start..end);
        self.changed = self.changed.start.min(start)..self.changed.end.max(end);
    }

    fn keep_changes(&mut self) {
        let changed = self.take_changed();
        self.best_order[changed.clone()].copy_from_slice(&self.order[changed]);
    }

    fn undo_changes(&mut self) {
        let changed = self.take_changed();
        self.order[changed.clone()].copy_from_slice(&self.best_order[changed.clone()]);
        self.locate(changed);
    }

    fn take_changed(&mut self) -> Range<usize> {
        let changed = std::mem::replace(&mut self.changed, Range { start: usize::MAX, end: 0 });
        changed.start.min(changed.end)..changed.end
    }

    fn locate(&mut self, positions: Range<usize>) {
        for (position, &node) in positions.clone().zip(&self.order[positions]) {
            self.positions[node] = position;
        }
    }

    fn look_again_at(&mut self, node: Node) {
        if !self.is_pending[node] {
            self.is_pending[node] = true;
            self.pending.push(node);
        }
    }

    /// Of the leg that leaves the node, and of the one that reaches it.
    #[inline(always)]
    fn ends_at(&self, node: Node) -> [Option<End>; 2] {
        let position = self.positions[node];
        [(position + 1 < self.order.len()).then_some(2 * position), (2 * position).checked_sub(1)]
    }

    #[inline(always)]
    fn node_at(&self, end: End) -> Node {
        self.order[end.div_ceil(2)]
    }

    #[inline(always)]
    fn length_of_leg(&self, end: End, length: &impl Fn(Node, Node) -> i64) -> i64 {
        length(self.order[end / 2], self.order[end / 2 + 1])
    }

    /// Of a new leg, driven from the end that a leg left to the end that one reached.
    #[inline(always)]
    fn length_between(&self, one: End, other: End, length: &impl Fn(Node, Node) -> i64) -> i64 {
        let (from, to) = if one.is_multiple_of(2) { (one, other) } else { (other, one) };
        length(self.node_at(from), self.node_at(to))
    }
}
