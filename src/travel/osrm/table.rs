//! Fills a road table: from the cache, and what that lacks tile by tile.

use futures_util::{StreamExt, TryStreamExt, stream};

use super::cache::Cache;
use super::snaps::{FAR, OFF_THE_MAP, Snaps};
use super::tile::{TILE, Tile};
use super::{CONCURRENCY, Client, Result};
use crate::travel::RoadTable;
use crate::travel::roads::{NO_ROAD, Point};

/// The legs from some of a table's points to some others.
struct Block {
    sources: Vec<usize>,
    destinations: Vec<usize>,
}

/// A part of a block that the cache lacks.
struct Gap {
    sources: Vec<usize>,
    lacks_column: Vec<bool>,
}

pub(super) async fn fill(client: &Client, table: &mut RoadTable) -> Result<Snaps> {
    let (cache, points) = (&client.cache, table.points.clone());
    let snaps = Snaps::of(client, &points).await?;
    table.far_from_road = (0..points.len()).filter(|&index| snaps.distances[index] > FAR).collect();

    let gaps: Vec<_> = blocks(table).iter().flat_map(|block| block.copy(cache, snaps.anchor, table)).collect();
    let requests = stream::iter(gaps.iter().flat_map(Block::tiles)).map(async |block| {
        let [sources, destinations] = block.points(&points);
        Tile::fetch(client, &sources, &destinations, Some(snaps.anchor)).await.map(|tile| (block, tile))
    });
    let mut answers = requests.buffer_unordered(CONCURRENCY);
    while let Some((block, tile)) = answers.try_next().await? {
        let cell = |row: usize, column: usize| {
            let ends = [block.sources[row], block.destinations[column]];
            if ends.iter().any(|&end| snaps.distances[end] > OFF_THE_MAP) { NO_ROAD } else { tile.cell(row, column) }
        };
        let [sources, destinations] = block.points(&points);
        cache.write(snaps.anchor, &sources, &destinations, cell);
        for (row, &from) in block.sources.iter().enumerate() {
            for (column, &to) in block.destinations.iter().enumerate() {
                table.set(from, to, cell(row, column));
            }
        }
    }
    drop(answers);
    Ok(snaps)
}

/// All the legs that `table` needs.
fn blocks(table: &RoadTable) -> Vec<Block> {
    let hubs: Vec<_> = (0..table.hubs).collect();
    let mut blocks = vec![
        Block { sources: hubs.clone(), destinations: [&hubs[..], &table.destinations].concat() },
        Block { sources: table.origins.clone(), destinations: hubs },
    ];
    for pairs in table.direct.chunk_by(|a, b| a.0 == b.0) {
        blocks.push(Block { sources: vec![pairs[0].0], destinations: pairs.iter().map(|&(_, to)| to).collect() });
    }
    blocks
}

impl Block {
    fn points(&self, all: &[Point]) -> [Vec<Point>; 2] {
        [&self.sources, &self.destinations].map(|indices| indices.iter().map(|&index| all[index]).collect())
    }

    /// Copies what the cache has into `table`, and returns blocks that cover the rest: the rows of new sources, and in
    /// the other rows the columns of new destinations.
    fn copy(&self, cache: &Cache, anchor: Point, table: &mut RoadTable) -> [Self; 2] {
        let [sources, destinations] = self.points(&table.points);
        let mut gaps = [(); 2].map(|()| Gap { sources: Vec::new(), lacks_column: vec![false; destinations.len()] });
        cache.read(anchor, &sources, &destinations, |row, cells| {
            let missing = cells.iter().filter(|cell| cell.is_none()).count();
            let is_new_source = 2 * missing > cells.len();
            let gap = &mut gaps[usize::from(is_new_source)];
            gap.sources.extend((missing > 0).then_some(self.sources[row]));
            for (column, cell) in cells.iter().enumerate() {
                match *cell {
                    Some(cell) => table.set(self.sources[row], self.destinations[column], cell),
                    None => gap.lacks_column[column] = true,
                }
            }
        });
        gaps.map(|Gap { sources, lacks_column }| {
            let columns = (0..lacks_column.len()).filter(|&column| lacks_column[column]);
            Self { sources, destinations: columns.map(|column| self.destinations[column]).collect() }
        })
    }

    fn tiles(&self) -> impl Iterator<Item = Self> {
        self.sources.chunks(TILE).flat_map(|sources| {
            let tile = |destinations: &[usize]| Self { sources: sources.to_vec(), destinations: destinations.to_vec() };
            self.destinations.chunks(TILE).map(tile)
        })
    }
}
