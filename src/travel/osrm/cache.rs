//! What OSRM has said lately. Re-plans and quotes ask for nearly the same table again and again.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::travel::roads::{Cell, Point};

/// Of one atlas. All of them together have no more cells than its square, which take 128 MB.
const MOST_POINTS: usize = 4000;
/// Bounds the many small things too.
const MOST_ATLASES: usize = 256;
const MOST_NEAREST_ROADS: usize = 10_000;
/// No road is this long in no time.
const UNKNOWN: Cell = [u32::MAX, 0];

pub(super) struct Cache {
    /// A map or its traffic may change.
    lifetime: Duration,
    /// Whose entries it shows, so that the speed of an answer tells nobody where another has been.
    owner: i64,
    contents: Arc<Mutex<Contents>>,
}

/// A point, with the owner who has asked for it.
type Key = (i64, Point);

#[derive(Default)]
struct Contents {
    /// The one last used is last.
    atlases: Vec<Atlas>,
    /// By point: when it was asked for, its snap and the metres to that.
    nearest_roads: HashMap<Key, (Instant, Point, f64)>,
}

/// The points that have been asked for beside one anchor, and the legs among them.
struct Atlas {
    anchor: Key,
    begun: Instant,
    indices: HashMap<Point, usize>,
    snap_distances: Vec<f64>,
    /// By source, and each only as long as it has to be.
    rows: Vec<Vec<Cell>>,
}

impl Cache {
    /// With a `lifetime` of zero it keeps nothing.
    pub fn new(lifetime: Duration) -> Self {
        Self { lifetime, owner: 0, contents: Arc::default() }
    }

    /// It shares its room with the others, and none of its entries.
    pub fn of_owner(&self, owner: i64) -> Self {
        Self { lifetime: self.lifetime, owner, contents: self.contents.clone() }
    }

    pub fn nearest_road(&self, point: Point) -> Option<(Point, f64)> {
        let (asked, snap, distance) = *self.contents().nearest_roads.get(&(self.owner, point))?;
        (asked.elapsed() < self.lifetime).then_some((snap, distance))
    }

    pub fn note_nearest_road(&self, point: Point, (snap, distance): (Point, f64)) {
        let nearest_roads = &mut self.contents().nearest_roads;
        if nearest_roads.len() >= MOST_NEAREST_ROADS {
            nearest_roads.clear();
        }
        nearest_roads.insert((self.owner, point), (Instant::now(), snap, distance));
    }

    /// By point.
    pub fn snap_distances(&self, anchor: Point, points: &[Point]) -> Vec<Option<f64>> {
        let mut contents = self.contents();
        let Some(atlas) = contents.atlas((self.owner, anchor)) else { return vec![None; points.len()] };
        atlas.indices_of(points).into_iter().map(|index| Some(atlas.snap_distances[index?])).collect()
    }

    /// Makes room for the legs among `points`, unless they are too many.
    pub fn admit(&self, anchor: Point, points: &[Point], snap_distances: &[f64]) {
        if points.len() > MOST_POINTS || self.lifetime.is_zero() {
            return;
        }
        let anchor = (self.owner, anchor);
        let atlases = &mut self.contents().atlases;
        let known = atlases.iter().position(|atlas| atlas.anchor == anchor).map(|position| atlases.remove(position));
        let mut atlas = known.filter(|atlas| atlas.has_room_for(points)).unwrap_or_else(|| Atlas::new(anchor));
        atlas.add(points, snap_distances);
        atlases.push(atlas);
        let cells = |atlases: &[Atlas]| atlases.iter().map(|atlas| atlas.rows.len().pow(2)).sum::<usize>();
        while atlases.len() > MOST_ATLASES || cells(atlases) > MOST_POINTS.pow(2) {
            atlases.remove(0);
        }
    }

    /// Calls `visit` with each source's position and its cells, as far as they are known.
    pub fn read(
        &self,
        anchor: Point,
        sources: &[Point],
        destinations: &[Point],
        mut visit: impl FnMut(usize, &[Option<Cell>]),
    ) {
        let mut contents = self.contents();
        let blank = Atlas::new((self.owner, anchor));
        let atlas = contents.atlas((self.owner, anchor)).map_or(&blank, |atlas| atlas);
        let columns = atlas.indices_of(destinations);
        for (row, source) in atlas.indices_of(sources).into_iter().enumerate() {
            let cells = source.map_or(&[][..], |source| &atlas.rows[source]);
            let known = |column: &Option<usize>| cells.get((*column)?).copied().filter(|&cell| cell != UNKNOWN);
            visit(row, &columns.iter().map(known).collect::<Vec<_>>());
        }
    }

    /// Keeps the legs among points that have been admitted. `cell` takes a row and a column.
    pub fn write(&self, anchor: Point, sources: &[Point], destinations: &[Point], cell: impl Fn(usize, usize) -> Cell) {
        let mut contents = self.contents();
        let Some(atlas) = contents.atlas((self.owner, anchor)) else { return };
        let columns = atlas.indices_of(destinations);
        let width = atlas.rows.len();
        for (row, source) in atlas.indices_of(sources).into_iter().enumerate() {
            let Some(cells) = source.map(|source| &mut atlas.rows[source]) else { continue };
            // Doubling would break the bound.
            cells.reserve_exact(width - cells.len());
            cells.resize(width, UNKNOWN);
            for (column, destination) in columns.iter().enumerate() {
                if let Some(destination) = *destination {
                    cells[destination] = cell(row, column);
                }
            }
        }
    }

    fn contents(&self) -> MutexGuard<'_, Contents> {
        let mut contents = self.contents.lock().unwrap_or_else(PoisonError::into_inner);
        contents.atlases.retain(|atlas| atlas.begun.elapsed() < self.lifetime);
        contents
    }
}

impl Contents {
    fn atlas(&mut self, anchor: Key) -> Option<&mut Atlas> {
        self.atlases.iter_mut().find(|atlas| atlas.anchor == anchor)
    }
}

impl Atlas {
    fn new(anchor: Key) -> Self {
        Self { anchor, begun: Instant::now(), indices: HashMap::new(), snap_distances: Vec::new(), rows: Vec::new() }
    }

    fn indices_of(&self, points: &[Point]) -> Vec<Option<usize>> {
        points.iter().map(|point| self.indices.get(point).copied()).collect()
    }

    fn has_room_for(&self, points: &[Point]) -> bool {
        let new = points.iter().filter(|point| !self.indices.contains_key(*point)).count();
        self.rows.len() + new <= MOST_POINTS
    }

    fn add(&mut self, points: &[Point], snap_distances: &[f64]) {
        for (&point, &distance) in points.iter().zip(snap_distances) {
            self.indices.entry(point).or_insert_with(|| {
                self.snap_distances.push(distance);
                self.rows.push(Vec::new());
                self.rows.len() - 1
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admit(cache: &Cache, anchor: Point, numbers: std::ops::Range<i32>) {
        let points: Vec<_> = numbers.map(|number| [number, 0]).collect();
        cache.admit(anchor, &points, &vec![5.0; points.len()]);
    }

    fn knows(cache: &Cache, anchor: Point, number: i32) -> bool {
        cache.snap_distances(anchor, &[[number, 0]]) == [Some(5.0)]
    }

    #[test]
    fn an_owner_finds_nothing_that_another_has_asked_for() {
        let cache = Cache::new(Duration::MAX);
        admit(&cache.of_owner(1), [1, 1], 0..3);
        cache.of_owner(1).note_nearest_road([1, 1], ([1, 2], 9.0));
        let found = |owner| (knows(&cache.of_owner(owner), [1, 1], 0), cache.of_owner(owner).nearest_road([1, 1]));
        assert_eq!([1, 2].map(found), [(true, Some(([1, 2], 9.0))), (false, None)]);
    }

    #[test]
    fn the_atlas_used_longest_ago_makes_room_and_a_full_one_begins_anew() {
        let cache = Cache::new(Duration::MAX);
        let [north, south, west] = [[1, 1], [2, 2], [3, 3]];
        for anchor in [north, south, north, west] {
            admit(&cache, anchor, 0..2500);
        }
        assert_eq!([north, south, west].map(|anchor| knows(&cache, anchor, 0)), [true, false, true]);
        admit(&cache, west, 2400..4001);
        assert_eq!([0, 2400].map(|number| knows(&cache, west, number)), [false, true]);
        admit(&cache, south, 0..4001);
        assert!(!knows(&cache, south, 0) && knows(&cache, north, 0));
    }
}
