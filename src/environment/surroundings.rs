//! The ionosphere beyond a fit's grid, fitted tile by tile as rays reach it.
//!
//! A ducted ray can go round the Earth, so no grid of a sensible size holds every ray. A tile
//! depends only on its place, so no ray's result depends on which others were traced.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::job::Job;
use crate::math::Vec3;
use crate::math::simd::Engine;
use crate::ray::{BLOCK, Medium, Probe, load_vector, store_vector};
use crate::smoothing::{Fit, FitInputs, Plan, TileIndex};

/// None if the fit failed, and then rays end at the tile's edge.
type Tile = Arc<OnceLock<Option<Fit>>>;

pub struct Surroundings {
    /// The plan of the fit that is surrounded.
    centre: Plan,
    inputs: FitInputs,
    tiles: Mutex<HashMap<TileIndex, Tile>>,
}

impl Surroundings {
    pub fn new(centre: Plan, inputs: FitInputs) -> Self {
        Self { centre, inputs, tiles: Mutex::default() }
    }

    pub fn size_bytes(&self) -> usize {
        let tiles = self.tiles.lock().unwrap_or_else(PoisonError::into_inner);
        tiles.values().filter_map(|tile| tile.get()?.as_ref()).map(Fit::size_bytes).sum()
    }

    /// Fills in again the lanes that the central fit found to be off its grid.
    pub fn sample_outside_fit(&self, engine: Engine, probe: &mut Probe, count: usize) {
        if !probe.margin[..count].iter().any(|&margin| margin < 0.0) {
            return;
        }
        let mut wanted = [None; BLOCK];
        for lane in (0..count).filter(|&lane| probe.margin[lane] < 0.0) {
            wanted[lane] = self.centre.tile_under(load_vector(0.0, &probe.position, lane));
        }
        let mut gathered = Probe::default();
        while let Some(index) = wanted.iter().find_map(|&index| index) {
            let (mut lanes, mut used) = ([0; BLOCK], 0);
            for lane in 0..count {
                if wanted[lane].take_if(|other| *other == index).is_some() {
                    let position: Vec3 = load_vector(0.0, &probe.position, lane);
                    store_vector(position, &mut gathered.position, used);
                    lanes[used] = lane;
                    used += 1;
                }
            }
            let tile = self.tile(index);
            let Some(fit) = tile.get_or_init(|| self.fit(index)) else { continue };
            fit.sample(engine, &mut gathered, used);
            for (slot, &lane) in lanes[..used].iter().enumerate() {
                probe.copy_lane(lane, &gathered, slot);
            }
        }
    }

    fn tile(&self, index: TileIndex) -> Tile {
        let mut tiles = self.tiles.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(tiles.entry(index).or_default())
    }

    /// A tile takes milliseconds and serves every request, so no one request may cancel it.
    fn fit(&self, index: TileIndex) -> Option<Fit> {
        Fit::new(&self.centre.tile(index), &self.inputs, &Job::default()).ok()
    }
}
