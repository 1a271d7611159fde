//! Reception over an area round the transmitter.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::Range;

use rayon::prelude::*;

use super::advice;
use super::answer::{CoverageCell, CoverageResponse, FieldMethod};
use super::cells::{CellCentre, cells_in_range, tiling_deg};
use super::problem::LinkProblem;
use super::requests::CoverageRequest;
use crate::earth::EARTH_RADIUS_KM;
use crate::environment::Resources;
use crate::input::within;
use crate::job::{Job, Workload};
use crate::math::{decibels, rounded};
use crate::predict::CommonFields;
use crate::propagation::{CALIBRATION, Reception, SampledIonosphere, Spoke, ladder_span};
use crate::radio::ground_wave::GroundWave;
use crate::smoothing::{Footprint, Method};
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// The fit that the answer's id names runs on this far past the edge of the map.
const OVERSHOOT_KM: f64 = 500.0;

/// The spokes are about this far apart on the widest ring of the map, within these counts.
const SPOKE_SPACING_KM: f64 = 330.0;
const SPOKES: (f64, f64) = (24.0, 120.0);

/// A thread takes this many neighbouring sectors in turn, so that it traces most spokes only once.
const SECTORS_A_RUN: usize = 12;

/// The default `grid_deg` is the largest of these that gives 1,500 km of radius for each degree.
const USUAL_GRIDS_DEG: [f64; 6] = [2.0, 1.0, 0.5, 0.25, 0.1, 0.05];
const RADIUS_KM_PER_GRID_DEG: f64 = 1500.0;

/// What the cells of one map share.
struct Map<'a> {
    problem: &'a LinkProblem,
    ionosphere: &'a SampledIonosphere<'a>,
    ground_wave: GroundWave<'a>,
    frequency_mhz: f64,
    max_range_km: f64,
    spokes: usize,
}

impl CoverageRequest {
    pub fn answer(
        mut self,
        mut common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<CoverageResponse> {
        let frequency_mhz = self.frequency_mhz()?;
        let max_range_km =
            within("max_range_km", self.max_range_km.unwrap_or(5000.0), 50.0..=20_000.0)?;
        let (grid_deg, mut caveats) = self.grid_deg(max_range_km)?;
        let mut radio = self.radio();
        caveats.extend(
            radio.reports.ids[1]
                .take()
                .map(|_| unused("rx_id", "every cell of the map is a receiver")),
        );
        caveats
            .extend(common.rx.take().map(|_| unused("rx", "every cell of the map is a receiver")));
        caveats.extend(
            radio.required_reliability.map(|_| unused("required_reliability", "a map has no LUF")),
        );
        common.default_method(Method::Spline);
        let problem = radio.resolve(common, &[frequency_mhz], resources, job)?;
        let route = problem.spec.route;
        let centres = cells_in_range(&route, max_range_km, grid_deg, resources)?;
        let ring_km = TAU * EARTH_RADIUS_KM * (max_range_km / EARTH_RADIUS_KM).min(FRAC_PI_2).sin();
        let spokes = (ring_km / SPOKE_SPACING_KM).clamp(SPOKES.0, SPOKES.1) as usize;
        job.expect(Workload::planned(max_range_km, spokes as f64));

        let mut footprint = Footprint::new(route.frame());
        for spoke in 0..spokes {
            footprint.cover(360.0 * spoke as f64 / spokes as f64, max_range_km + OVERSHOOT_KM);
        }
        let mut warnings = Vec::new();
        let (gridded, used) = problem.spec.reserve_id(&footprint, resources, &mut warnings);
        let model = problem.spec.densities()?;
        let is_outside = |at| !gridded.grid_covers(at) || model.outside_km(at).is_some();
        if let Some(cell) = centres.iter().find(|cell| is_outside(cell.at)) {
            let message = format!(
                "the map leaves the ionosphere's grid at {}°, {}°, {:.0} km out; use a smaller \
                 range, or the full request in place of `environment_id`",
                cell.at.lat_deg, cell.at.lon_deg, cell.range_km
            );
            return Err(Error::invalid("max_range_km", message));
        }
        let places: Vec<_> = centres.iter().map(|cell| cell.at).collect();
        warnings.extend(model.check("max_range_km", &places)?);
        let cells = problem.with_ionosphere(&model, |ionosphere| {
            let ground_wave = GroundWave::new(&problem.stations, frequency_mhz);
            Map { problem: &problem, ionosphere, ground_wave, frequency_mhz, max_range_km, spokes }
                .cells(&centres, job)
        })?;

        warnings.extend([problem.warnings.clone(), caveats].concat());
        warnings.extend(advice::isotropic_antennas(
            &problem,
            cells.iter().map(|cell| cell.reliability),
        ));
        warnings.extend(advice::end_in_space(&problem));
        if cells.is_empty() {
            let message = "no cell's centre is in range; use a smaller `grid_deg`";
            warnings.push(Warning::new("no_cells", message));
        }
        Ok(CoverageResponse {
            environment: problem.with_reports(used),
            tx: route.tx.into(),
            frequency_mhz,
            max_range_km,
            grid_deg,
            system: problem.system_used(),
            cells,
            warnings,
        })
    }

    /// The size of a cell, and a warning if it is not the one that was asked for.
    fn grid_deg(&self, max_range_km: f64) -> Result<(f64, Vec<Warning>)> {
        let fits = |degrees: &f64| max_range_km >= RADIUS_KM_PER_GRID_DEG * degrees;
        let usual_deg = USUAL_GRIDS_DEG.into_iter().find(fits).unwrap_or(USUAL_GRIDS_DEG[5]);
        let asked_deg = within("grid_deg", self.grid_deg.unwrap_or(usual_deg), 0.05..=30.0)?;
        let grid_deg = tiling_deg(asked_deg);
        if (grid_deg / asked_deg - 1.0).abs() < 1e-12 {
            return Ok((asked_deg, Vec::new()));
        }
        let message =
            format!("cells of {asked_deg}° do not tile the Earth, so they are {grid_deg:.4}° wide");
        Ok((grid_deg, vec![Warning::new("grid_adjusted", message)]))
    }
}

impl Map<'_> {
    /// A cell's bearing, counted in spokes.
    fn place(&self, centre: &CellCentre) -> f64 {
        centre.bearing_deg / 360.0 * self.spokes as f64
    }

    fn spoke(&self, index: usize) -> Spoke {
        let circle = self.problem.circle(360.0 * (index % self.spokes) as f64 / self.spokes as f64);
        Spoke::new(self.ionosphere, circle, self.max_range_km, self.problem.limits())
    }

    fn cells(&self, centres: &[CellCentre], job: &Job) -> Result<Vec<CoverageCell>> {
        job.announce(self.spokes);
        let mut sectors = vec![Vec::new(); self.spokes];
        for (number, centre) in centres.iter().enumerate() {
            sectors[(self.place(centre) as usize).min(self.spokes - 1)].push((number, centre));
        }
        let firsts: Vec<usize> = (0..self.spokes).step_by(SECTORS_A_RUN).collect();
        let runs = firsts
            .into_par_iter()
            .with_max_len(1)
            .map(|first| self.run(first..(first + SECTORS_A_RUN).min(self.spokes), &sectors, job));
        let mut cells = runs.collect::<Result<Vec<_>>>()?.concat();
        cells.sort_by_key(|&(number, _)| number);
        Ok(cells.into_iter().map(|(_, cell)| cell).collect())
    }

    /// The numbered cells of some neighbouring sectors. A sector lies between its spoke and the next.
    fn run(
        &self,
        run: Range<usize>,
        sectors: &[Vec<(usize, &CellCentre)>],
        job: &Job,
    ) -> Result<Vec<(usize, CoverageCell)>> {
        let (mut cells, mut spoke) = (Vec::new(), self.spoke(run.start));
        for sector in run {
            let next = self.spoke(sector + 1);
            for &(number, centre) in &sectors[sector] {
                job.check()?;
                let share = self.place(centre) - sector as f64;
                cells.push((number, self.cell(centre, [&spoke, &next], share)));
            }
            job.advance(1);
            spoke = next;
        }
        Ok(cells)
    }

    fn cell(&self, centre: &CellCentre, [spoke, next]: [&Spoke; 2], share: f64) -> CoverageCell {
        let LinkProblem { stations, modes, time, .. } = self.problem;
        let (circle, towards) = (self.problem.circle(centre.bearing_deg), (next, share));
        let limits = self.problem.limits_towards(circle.bearings_deg(centre.range_km));
        let path = spoke.path_towards(towards, self.ionosphere, (circle, centre.range_km), limits);
        let correction =
            self.problem.corrections(&path).map(|at| at(self.frequency_mhz)).unwrap_or_default();
        let span = ladder_span(&path, self.frequency_mhz, correction.ln_fof2);
        let circuit = spoke.circuit(towards, path, &span);
        let corrections = |_| correction;
        let reception =
            Reception::new(&circuit, stations, modes, &CALIBRATION, *time).corrected(&corrections);
        let month = reception.assess_with(self.frequency_mhz, &self.ground_wave);
        let muf = reception.muf();
        CoverageCell {
            lat: centre.at.lat_deg,
            lon: centre.at.lon_deg,
            distance_km: rounded(self.problem.spec.route.distance_to_km(centre.at), 1),
            field_strength_dbuvm: rounded(month.field_dbuvm(), 2),
            method: FieldMethod::of(&month, &circuit, self.frequency_mhz, muf.as_ref()),
            mechanism: reception.mechanism(&month),
            snr_db: rounded(
                month.snr.reached_dbhz(0.5) - decibels(stations.requirement.bandwidth_hz),
                2,
            ),
            reliability: rounded(reception.reliability(&month), 4),
            muf_mhz: muf.map(|muf| rounded(muf.median_mhz(), 1)),
            elevation_deg: month.elevation_deg().map(|degrees| rounded(degrees, 1)),
        }
    }
}
