//! How a task's goods divide into shares.

use smallvec::SmallVec;

use crate::model::{self, Amount, Goods, ParcelCount};
use crate::solver::units::{Load, Scales, nearest};

/// Some of a task's goods: a count for each of its lots, packed as the digits of one mixed-radix number.
///
/// Shares add and subtract as plain integers. For the usual task, which has one lot, a share is just the count.
pub(in crate::solver) type Share = i64;

/// Millionths of what `service_per_unit` and `min_share` count.
pub(in crate::solver) type Units = i64;
pub(in crate::solver) const UNIT: f64 = 1e6;

const THOUSANDTH: f64 = 1e-3;
/// Packing by this fraction of the whole gives at most 61 bundles, each one binary digit of a share.
const BUNDLE: f64 = 1.0 / 30.0;

/// Equal pieces that cannot be divided further.
#[derive(Clone, Debug)]
struct Lot {
    count: i64,
    /// What one piece adds to a share.
    digit: Share,
    /// Of one piece.
    size: Box<[Load]>,
    units: Units,
    draft: Draft,
}

/// A lot in the caller's terms.
#[derive(Clone, Debug)]
struct Draft {
    count: i64,
    piece: Amount,
    units: f64,
    /// The parcels of all pieces together.
    parcels: Vec<ParcelCount>,
}

#[derive(Clone, Debug)]
pub(in crate::solver) struct Lots {
    lots: Box<[Lot]>,
    /// All of the goods.
    pub whole: Share,
    /// By dimension, of the smallest piece.
    least_loads: SmallVec<[Load; 2]>,
    /// By dimension, of all of the goods.
    whole_loads: SmallVec<[Load; 2]>,
    pub goods: Goods,
    /// Whether there were too many kinds of parcel to keep apart.
    pub bundled: bool,
}

impl Lots {
    pub fn new(task: &model::Task, goods: Goods, divisible: bool, scales: &Scales) -> Self {
        let (drafts, bundled) = match goods.quantity {
            _ if divisible && !goods.parcels.is_empty() => parcel_lots(task, &goods),
            Amount::Plain(quantity) if divisible && quantity > 0.0 => {
                let is_whole = task.units(&task.goods()).fract() == 0.0 && quantity.fract() == 0.0;
                (grain_lots(quantity, task.share_step.unwrap_or(if is_whole { 1.0 } else { THOUSANDTH })), false)
            }
            _ => {
                let units = task.units(&goods);
                (vec![Draft { count: 1, piece: goods.quantity.clone(), units, parcels: goods.parcels.clone() }], false)
            }
        };
        let mut next_digit = 1;
        let lots = drafts.into_iter().map(|draft| {
            let digit = next_digit;
            next_digit *= draft.count + 1;
            let size = scales.size(&draft.piece);
            Lot { count: draft.count, digit, size, units: nearest(draft.units * UNIT), draft }
        });
        let lots: Box<[Lot]> = lots.collect();
        let least_load = |dimension| lots.iter().map(|lot| lot.size[dimension]).min().unwrap_or_default();
        let least_loads = (0..scales.dimensions.len()).map(least_load).collect();
        let whole_load = |dimension: usize| lots.iter().map(|lot| lot.count * lot.size[dimension]).sum();
        let whole_loads = (0..scales.dimensions.len()).map(whole_load).collect();
        Self { lots, whole: next_digit - 1, least_loads, whole_loads, goods, bundled }
    }

    pub fn is_uniform(&self) -> bool {
        self.lots.len() == 1
    }

    #[inline(never)]
    fn sum(&self, share: Share, of_piece: impl Fn(&Lot) -> i64) -> i64 {
        match &*self.lots {
            [only] => share * of_piece(only),
            lots => lots.iter().map(|lot| lot.count_in(share) * of_piece(lot)).sum(),
        }
    }

    #[inline]
    pub fn load(&self, share: Share, dimension: usize) -> Load {
        if self.is_uniform() { share * self.least_loads[dimension] } else { self.sum(share, |lot| lot.size[dimension]) }
    }

    #[inline]
    pub fn pieces(&self, share: Share) -> i64 {
        if self.is_uniform() { share } else { self.sum(share, |_| 1) }
    }

    pub fn units(&self, share: Share) -> Units {
        self.sum(share, |lot| lot.units)
    }

    /// By dimension: no piece is smaller.
    #[inline]
    pub fn least_loads(&self) -> &[Load] {
        &self.least_loads
    }

    /// By dimension.
    #[inline]
    pub fn whole_loads(&self) -> &[Load] {
        &self.whole_loads
    }

    pub fn least_units(&self) -> Units {
        self.lots.iter().map(|lot| lot.units).min().unwrap_or_default()
    }

    /// How many pieces of a uniform task fit, given the room in each dimension.
    #[inline]
    pub fn pieces_in(&self, room: impl Fn(usize) -> Load) -> i64 {
        let sizes = self.least_loads.iter().enumerate().filter(|&(_, &size)| size > 0);
        sizes.map(|(dimension, size)| room(dimension).max(0) / size).fold(i64::MAX, i64::min)
    }

    /// As much of `available` as fits in `room` and `most_units`, filling from lot `first` on. Uses `room` up.
    pub fn pick(&self, available: Share, room: &mut [Load], mut most_units: Units, first: usize) -> Share {
        let (head, tail) = self.lots.split_at(first % self.lots.len());
        let how_many = |room: i64, size: i64| if size == 0 && room >= 0 { i64::MAX } else { room.max(0) / size.max(1) };
        let mut share = 0;
        for lot in tail.iter().chain(head) {
            let fitting = room.iter().zip(&lot.size).map(|(&room, &size)| how_many(room, size));
            let count = fitting.fold(lot.count_in(available).min(how_many(most_units, lot.units)), i64::min);
            for (room, size) in room.iter_mut().zip(&lot.size) {
                *room -= count * size;
            }
            most_units -= count * lot.units;
            share += count * lot.digit;
        }
        share
    }

    /// As much of `available` as `goods` amount to.
    pub fn share_of(&self, goods: &Goods, available: Share) -> Share {
        if goods.is_about(&self.goods) {
            return available;
        }
        let mut rest = goods.clone();
        let mut share = 0;
        for lot in &self.lots {
            let draft = &lot.draft;
            let units = match &draft.parcels[..] {
                [] => rest.quantity.get("") + 1e-9,
                parcels => parcels.iter().map(|parcel| parcel.count.min(rest.count_of(&parcel.id)) as f64).sum(),
            };
            let count = ((units / draft.units * (1.0 + 1e-15)) as i64).min(lot.count_in(available));
            if count > 0 {
                rest = rest.minus(&Goods { quantity: draft.piece.times(count as f64), parcels: draft.parcels.clone() });
                share += count * lot.digit;
            }
        }
        share
    }

    /// The goods in `share`. `earlier` is what other visits take, so that no parcel is named twice.
    pub fn goods_of(&self, task: &model::Task, share: Share, earlier: Share) -> Goods {
        if share == self.whole {
            return self.goods.clone();
        }
        let mut goods = Goods::default();
        for lot in &self.lots {
            let parcels_in = |share| (lot.count_in(share) as f64 * lot.draft.units) as u64;
            let mut skip = parcels_in(earlier);
            let mut wanted = parcels_in(share);
            let parcels = lot.draft.parcels.iter().map(|parcel| {
                let skipped = skip.min(parcel.count);
                let count = wanted.min(parcel.count - skipped);
                skip -= skipped;
                wanted -= count;
                ParcelCount { id: parcel.id.clone(), count }
            });
            let quantity = lot.draft.piece.times(lot.count_in(share) as f64);
            goods = goods.plus(&Goods { quantity, parcels: parcels.collect() });
        }
        if task.parcels.is_empty() { goods } else { task.goods_in(goods.parcels) }
    }
}

impl Lot {
    fn count_in(&self, share: Share) -> i64 {
        share / self.digit % (self.count + 1)
    }
}

/// Pieces of one `grain`, and one more for anything finer.
fn grain_lots(quantity: f64, grain: f64) -> Vec<Draft> {
    let count = (quantity / grain * (1.0 + 1e-15) + 1e-7).floor();
    let rest = quantity - count * grain;
    let lot =
        |count: f64, size| Draft { count: count as i64, piece: Amount::Plain(size), units: size, parcels: vec![] };
    let lots = [
        (count > 0.0).then(|| lot(count, grain)),
        (count == 0.0 || rest > 1e-9 + quantity * 1e-15).then(|| lot(1.0, rest)),
    ];
    lots.into_iter().flatten().collect()
}

/// One lot for each parcel id. If a share cannot hold that many digits: for each size, and failing that, bundles.
fn parcel_lots(task: &model::Task, goods: &Goods) -> (Vec<Draft>, bool) {
    let fits = |lots: &[Draft]| lots.iter().try_fold(2i64, |product, lot| product.checked_mul(lot.count + 1)).is_some();
    let weight = |lot: &Draft| weight_in(&lot.piece, goods);
    let parcels = task.reduced_to(goods).parcels.into_iter().map(|parcel| Draft {
        count: parcel.count as i64,
        piece: parcel.size,
        units: 1.0,
        parcels: vec![ParcelCount { id: parcel.id, count: parcel.count }],
    });
    let mut lots: Vec<_> = parcels.collect();
    lots.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
    if !fits(&lots) {
        lots.dedup_by(|lot, kept| {
            let same_size = lot.piece == kept.piece;
            if same_size {
                kept.count += lot.count;
                kept.parcels.append(&mut lot.parcels);
            }
            same_size
        });
    }
    if fits(&lots) { (lots, false) } else { (bundles(&lots, goods), true) }
}

/// The fraction of `goods` that `piece` is, averaged over the dimensions.
fn weight_in(piece: &Amount, goods: &Goods) -> f64 {
    let fractions =
        goods.quantity.dimensions().map(|(name, total)| if total > 0.0 { piece.get(name) / total } else { 0.0 });
    fractions.sum::<f64>() / goods.quantity.dimensions().count() as f64
}

/// Next-fit packing, largest parcels first.
fn bundles(lots: &[Draft], goods: &Goods) -> Vec<Draft> {
    let empty = Draft { count: 1, piece: Amount::default(), units: 0.0, parcels: Vec::new() };
    let mut bundles = Vec::new();
    let mut open = empty.clone();
    for (lot, parcel) in lots.iter().flat_map(|lot| lot.parcels.iter().map(move |parcel| (lot, parcel))) {
        let mut left = parcel.count;
        while left > 0 {
            let fitting = ((BUNDLE - weight_in(&open.piece, goods)) / weight_in(&lot.piece, goods)).max(0.0) as u64;
            if fitting == 0 && !open.parcels.is_empty() && !lot.piece.is_zero() {
                bundles.push(std::mem::replace(&mut open, empty.clone()));
                continue;
            }
            let count = if lot.piece.is_zero() { left } else { fitting.clamp(1, left) };
            open.piece = open.piece.plus(&lot.piece, count as f64);
            open.units += count as f64;
            open.parcels.push(ParcelCount { id: parcel.id.clone(), count });
            left -= count;
        }
    }
    bundles.push(open);
    bundles
}
