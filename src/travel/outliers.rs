//! Names the places that lie far from all others, as those with swapped or missing coordinates do.
//!
//! A grid is laid over the places, with cells several times their median distance from their middle. Places in cells
//! that touch form a cluster. A cluster away from the middle is far if it is small, or if it looks like a mistake.

use std::collections::{HashMap, HashSet};

use super::places::{Role, places};
use super::{EARTH_RADIUS, Network, arc, on_unit_sphere};
use crate::model::{Location, Problem, Warning, rounded};

const CODE: &str = "far_from_others";
/// One more warning counts the places past these.
const MOST_NAMED: usize = 20;
/// A cluster with this share of the places is another town.
const TOWN_SHARE: f64 = 0.15;
/// Fewer addresses than this say too little about what is near.
const FEWEST_ADDRESSES: usize = 5;

/// On the plane, or on the unit sphere, which has no seam at the date line.
type Point = [f64; 3];
type Cell = [i64; 3];

/// The cell around the middle. It holds at least half of the addresses.
const MIDDLE: Cell = [0; 3];

/// A warning for each place that is far from the others, unless the router has one for it.
pub(crate) fn far_from_others(problem: &Problem, network: &Network) -> Vec<Warning> {
    let all = places(problem);
    let surface = if all.iter().any(|(_, location)| location.lat.is_some()) { Surface::Globe } else { Surface::Plane };
    let (sites, addresses) = sites_and_addresses(all, surface);
    let Some(grid) = Grid::over(&addresses, surface) else { return Vec::new() };

    let ordinary_cells = grid.ordinary_cells(&sites);
    let (ordinary, mut far): (Vec<_>, Vec<_>) =
        sites.iter().partition(|site| ordinary_cells.contains(&grid.cell(site.point)));
    if let Network::Roads(table) = network {
        far.retain(|site| !table.is_far_from_road(site.location));
    }
    if addresses.len() < FEWEST_ADDRESSES {
        far.retain(|site| surface == Surface::Globe && (site.is_at_zero || grid.swap_reaches(site, &ordinary_cells)));
    }

    let mut warnings = Vec::new();
    for site in far.iter().take(MOST_NAMED) {
        let nearest = ordinary.iter().map(|other| chord(site.point, other.point)).fold(f64::INFINITY, f64::min);
        let hint = if site.is_at_zero {
            "; it is at 0, 0, so its coordinates may be missing".to_owned()
        } else if grid.swap_reaches(site, &ordinary_cells) {
            format!("; with {} swapped it would be near them", surface.axes())
        } else {
            String::new()
        };
        let distance = surface.distance(nearest);
        warnings.push(Warning::new(CODE, format!("{} is {distance} from the other places{hint}", site.role)));
    }
    if far.len() > MOST_NAMED {
        let message = format!("{} places are far from the others; the first {MOST_NAMED} are named", far.len());
        warnings.push(Warning::new(CODE, message));
    }
    warnings
}

#[derive(Clone, Copy, PartialEq)]
enum Surface {
    Plane,
    Globe,
}

impl Surface {
    /// None if `location` has no coordinates of this kind, as may be beside an index.
    fn coordinates(self, location: &Location) -> Option<[f64; 2]> {
        match self {
            Self::Plane => Some([location.x?, location.y?]),
            Self::Globe => Some([location.lon?, location.lat?]),
        }
    }

    /// None past the poles.
    fn point(self, east: f64, north: f64) -> Option<Point> {
        match self {
            Self::Plane => Some([east, north, 0.0]),
            Self::Globe if north.abs() <= 90.0 => Some(on_unit_sphere(east, north)),
            Self::Globe => None,
        }
    }

    /// `spread` is the median distance from the middle. A place less than one side from another is never far from it.
    fn cell_side(self, spread: f64) -> f64 {
        match self {
            // The unit is unknown, so only the ratio tells a mistake from a customer well out of town.
            Self::Plane => 60.0 * spread,
            Self::Globe => (3.0 * spread).max(150_000.0 / EARTH_RADIUS),
        }
    }

    /// The largest share of the places that is taken for one mistake. On the plane, towns can mirror each other.
    fn largest_mistake(self) -> f64 {
        match self {
            Self::Plane => 0.35,
            Self::Globe => 1.0,
        }
    }

    fn distance(self, chord: f64) -> String {
        match self {
            Self::Plane => rounded(chord, if chord < 100.0 { 3 } else { 0 }).to_string(),
            Self::Globe => format!("{:.0} km", arc(chord) / 1000.0),
        }
    }

    fn axes(self) -> &'static str {
        match self {
            Self::Plane => "x and y",
            Self::Globe => "lat and lon",
        }
    }
}

/// A place with coordinates.
struct Site<'a> {
    role: Role<'a>,
    location: &'a Location,
    point: Point,
    /// Where it would be with its coordinates swapped.
    swapped: Option<Point>,
    is_at_zero: bool,
}

/// The sites, and their distinct points. A vehicle's end at an address that is listed already is left out, so that
/// a fleet at a misplaced depot neither outweighs the tasks nor repeats the warning.
fn sites_and_addresses<'a>(places: Vec<(Role<'a>, &'a Location)>, surface: Surface) -> (Vec<Site<'a>>, Vec<Point>) {
    let mut sites = Vec::new();
    let mut addresses = Vec::new();
    let mut seen = HashSet::new();
    for (role, location) in places {
        let Some([east, north]) = surface.coordinates(location) else { continue };
        let Some(point) = surface.point(east, north) else { continue };
        let is_new = seen.insert(point.map(f64::to_bits));
        if is_new {
            addresses.push(point);
        }
        if is_new || matches!(role, Role::Task(..)) {
            let is_at_zero = east == 0.0 && north == 0.0;
            sites.push(Site { role, location, point, swapped: surface.point(north, east), is_at_zero });
        }
    }
    (sites, addresses)
}

struct Grid {
    surface: Surface,
    middle: Point,
    side: f64,
}

impl Grid {
    /// None if the addresses are too few to have a majority, or have no extent.
    /// It rests on medians, which nothing short of half of the addresses can move far.
    fn over(addresses: &[Point], surface: Surface) -> Option<Self> {
        if addresses.len() < 3 {
            return None;
        }
        let middle = [0, 1, 2].map(|axis| median(addresses.iter().map(|point| point[axis]).collect()));
        let spread = median(addresses.iter().map(|&point| chord(point, middle)).collect());
        let side = surface.cell_side(spread);
        (side > 0.0).then_some(Self { surface, middle, side })
    }

    fn cell(&self, point: Point) -> Cell {
        [0, 1, 2].map(|axis| ((point[axis] - self.middle[axis]) / self.side).round() as i64)
    }

    /// Whether `site`, with its coordinates swapped, would be in or beside one of `cells`.
    fn swap_reaches(&self, site: &Site, cells: &HashSet<Cell>) -> bool {
        site.swapped.is_some_and(|swapped| around(self.cell(swapped)).any(|cell| cells.contains(&cell)))
    }

    /// The cells of the cluster in the middle, and of every other town.
    fn ordinary_cells(&self, sites: &[Site]) -> HashSet<Cell> {
        let mut by_cell = HashMap::<Cell, Vec<&Site>>::new();
        for site in sites {
            by_cell.entry(self.cell(site.point)).or_default().push(site);
        }
        let main = self.cells_of(&take_cluster(&mut by_cell, MIDDLE));
        let mut ordinary = main.clone();
        for site in sites {
            let cluster = take_cluster(&mut by_cell, self.cell(site.point));
            let share = cluster.len() as f64 / sites.len() as f64;
            if cluster.len() < 2 || share < TOWN_SHARE {
                continue;
            }
            let explained = cluster.iter().filter(|site| site.is_at_zero || self.swap_reaches(site, &main)).count();
            let is_mistake = 2 * explained > cluster.len() && share <= self.surface.largest_mistake();
            if !is_mistake {
                ordinary.extend(self.cells_of(&cluster));
            }
        }
        ordinary
    }

    fn cells_of(&self, sites: &[&Site]) -> HashSet<Cell> {
        sites.iter().map(|site| self.cell(site.point)).collect()
    }
}

/// Removes the sites in `start` and in every cell that is linked to it by cells that touch.
fn take_cluster<'a>(by_cell: &mut HashMap<Cell, Vec<&'a Site<'a>>>, start: Cell) -> Vec<&'a Site<'a>> {
    let mut cluster = Vec::new();
    let mut pending = vec![start];
    while let Some(cell) = pending.pop() {
        if let Some(sites) = by_cell.remove(&cell) {
            cluster.extend(sites);
            pending.extend(around(cell));
        }
    }
    cluster
}

/// `cell` and the 26 that touch it.
fn around(cell: Cell) -> impl Iterator<Item = Cell> {
    (0..27).map(move |number| {
        let steps = [number / 9, number / 3 % 3, number % 3];
        [0, 1, 2].map(|axis| cell[axis].saturating_add(steps[axis] - 1))
    })
}

fn chord(from: Point, to: Point) -> f64 {
    (0..3).map(|axis| (from[axis] - to[axis]).powi(2)).sum::<f64>().sqrt()
}

fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}
