//! Reception over an area round the transmitter.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rayon::prelude::*;

use super::outlook::entry_gyro_mhz;
use super::system::{QUICK_DEPTH_DB, Task};
use super::{CoverageCell, CoverageRequest, CoverageResponse, FieldMethod};
use crate::earth::Position;
use crate::environment::{CommonFields, Resources, Route};
use crate::input::within;
use crate::job::{Job, Workload};
use crate::link::area::Spoke;
use crate::link::budget::Reception;
use crate::link::calibration::CALIBRATION;
use crate::link::passage::{Epoch, Passage};
use crate::link::radial::Radial;
use crate::math::{Vec3, rounded};
use crate::ray::Medium;
use crate::smoothing::{Footprint, Method};
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// Rays that land this far past the edge of the map still bracket its last cells.
const OVERSHOOT_KM: f64 = 500.0;

/// The fans of a spoke's ladder, counted in the cost as if they were of both modes.
const FANS_A_SPOKE: f64 = 7.0;

/// A cell's centre, and where it lies from the transmitter.
struct Site {
    at: Position,
    range_km: f64,
    /// The azimuth, counted in spokes.
    spoke: f64,
}

/// What the cells of one map share.
struct Map<'a> {
    task: &'a Task,
    medium: &'a dyn Medium,
    epoch: Option<Epoch>,
    gyro_mhz: Vec3,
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
        let usual_deg =
            [2.0, 1.0, 0.5, 0.25, 0.1].into_iter().find(|degrees| max_range_km >= 1500.0 * degrees);
        let grid_deg =
            within("grid_deg", self.grid_deg.or(usual_deg).unwrap_or(0.05), 0.05..=30.0)?;
        let radio = self.radio();
        let mut idle = Vec::new();
        idle.extend(common.rx.take().map(|_| unused("rx", "every cell of the map is a receiver")));
        idle.extend(
            radio.required_reliability.map(|_| unused("required_reliability", "a map has no LUF")),
        );
        common.default_method(Method::Spline);
        let system = radio;

        // About two spokes for every three cells round the widest ring of the map.
        let ring_deg = 360.0 * (max_range_km / crate::earth::EARTH_RADIUS_KM).min(FRAC_PI_2).sin();
        let spokes = 4 * (ring_deg / grid_deg / 7.0).ceil().clamp(9.0, 45.0) as usize;
        system.check_cost(
            spokes as f64 * FANS_A_SPOKE,
            "grid_deg",
            "use larger cells",
            resources,
        )?;
        let task = system.resolve(common, &[frequency_mhz], QUICK_DEPTH_DB, resources)?;
        let route = task.checked.route;
        let sites = sites(&route, max_range_km, grid_deg, spokes, resources)?;
        job.expect(Workload::PlannedKm(f64::INFINITY));

        let mut footprint = Footprint::new(route.frame());
        for spoke in 0..spokes {
            footprint.cover(360.0 * spoke as f64 / spokes as f64, max_range_km + OVERSHOOT_KM);
        }
        let prepared = task.checked.prepare(&footprint, resources, job)?;
        let (environment, medium) = (&prepared.environment, prepared.environment.medium());
        if let Some(site) = sites.iter().find(|site| !environment.covers(site.at)) {
            let message = format!(
                "the map leaves the ionosphere's grid at {}°, {}°, {:.0} km out; use a smaller range, or the full request in place of `environment_id`",
                site.at.lat_deg, site.at.lon_deg, site.range_km
            );
            return Err(Error::invalid("max_range_km", message));
        }
        let epoch = environment.drivers().map(Epoch::new);
        let map = Map {
            task: &task,
            medium,
            epoch,
            gyro_mhz: entry_gyro_mhz(medium, &route),
            frequency_mhz,
            max_range_km,
            spokes,
        };
        let cells = map.cells(&sites, job)?;
        let mut warnings = [prepared.warnings, task.warnings.clone(), idle].concat();
        if cells.is_empty() {
            warnings.push(Warning::new(
                "no_cells",
                "no cell's centre is in range; use a smaller `grid_deg`",
            ));
        }
        Ok(CoverageResponse {
            environment: prepared.used,
            tx: route.tx.into(),
            frequency_mhz,
            max_range_km,
            grid_deg,
            system: task.system_used(),
            cells,
            warnings,
        })
    }
}

/// The cells in range, south to north and then west to east.
fn sites(
    route: &Route,
    max_range_km: f64,
    grid_deg: f64,
    spokes: usize,
    resources: &Resources,
) -> Result<Vec<Site>> {
    let (tx, reach_rad) = (route.tx, (max_range_km / route.earth_radius_km).min(PI));
    let multiples = |low_deg: f64, high_deg: f64| {
        (low_deg / grid_deg).ceil() as i64..=(high_deg / grid_deg).floor() as i64
    };
    let reach_deg = reach_rad.to_degrees();
    let rows = multiples((tx.lat_deg - reach_deg).max(-90.0), (tx.lat_deg + reach_deg).min(90.0));
    // Half the span of longitude that is in range, by the spherical law of cosines.
    let half_span_deg = |row: i64| {
        let ((sin, cos), (tx_sin, tx_cos)) =
            ((row as f64 * grid_deg).to_radians().sin_cos(), tx.lat_deg.to_radians().sin_cos());
        ((reach_rad.cos() - sin * tx_sin) / (cos * tx_cos).max(1e-12))
            .clamp(-1.0, 1.0)
            .acos()
            .to_degrees()
    };
    // A cell has seven numbers and takes far longer than a point of a ray.
    let count: f64 = rows.clone().map(|row| 2.0 * half_span_deg(row) / grid_deg).sum();
    resources
        .limits
        .check_points(7.0 * count, "use larger cells or a smaller range")
        .map_err(|error| error.at("grid_deg"))?;

    let mut sites = Vec::new();
    for row in rows {
        let half_deg = half_span_deg(row) + 1e-9;
        for column in multiples(-180.0, 180.0 - 1e-9) {
            let lon_deg = rounded(column as f64 * grid_deg, 6);
            if ((lon_deg - tx.lon_deg + 180.0).rem_euclid(360.0) - 180.0).abs() <= half_deg {
                let at = Position::new(rounded(row as f64 * grid_deg, 6), lon_deg);
                let range_km = tx.up().angle_to(at.up()) * route.earth_radius_km;
                sites.push(Site {
                    at,
                    range_km,
                    spoke: tx.bearing_deg(at).to_radians() / TAU * spokes as f64,
                });
            }
        }
    }
    sites.retain(|site| site.range_km <= max_range_km + 1e-6);
    Ok(sites)
}

impl Map<'_> {
    fn radial(&self, spoke: f64) -> Radial {
        let route = &self.task.checked.route;
        Radial::new(route.tx, 360.0 * spoke / self.spokes as f64, route.earth_radius_km)
    }

    /// Each spoke answers for the cells on both sides of it, and is then dropped. A cell is the mean
    /// of its two answers, weighted by nearness.
    fn cells(&self, sites: &[Site], job: &Job) -> Result<Vec<CoverageCell>> {
        job.announce(self.spokes);
        let shares = (0..self.spokes).into_par_iter().with_max_len(1).map(|index| {
            let radial = self.radial(index as f64);
            let spoke = Spoke::trace(
                self.medium,
                radial,
                self.frequency_mhz,
                self.max_range_km,
                &self.task.search,
                job,
            )?;
            let mut shares = Vec::new();
            for (number, site) in sites.iter().enumerate() {
                let apart = (site.spoke - index as f64).abs();
                let weight = 1.0 - apart.min(self.spokes as f64 - apart);
                if weight > 0.0 {
                    job.check()?;
                    shares.push((number, weight, self.cell(site, &spoke)));
                }
            }
            job.advance(1);
            Ok(shares)
        });
        let mut cells: Vec<Option<CoverageCell>> = vec![None; sites.len()];
        for (number, weight, new) in shares.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
            let old = cells[number].unwrap_or(new);
            let mix = |old: f64, new: f64| old + weight * (new - old);
            cells[number] = Some(CoverageCell {
                field_strength_dbuvm: rounded(
                    mix(old.field_strength_dbuvm, new.field_strength_dbuvm),
                    2,
                ),
                snr_db: rounded(mix(old.snr_db, new.snr_db), 2),
                reliability: rounded(mix(old.reliability, new.reliability), 4),
                ..if weight > 0.5 { new } else { old }
            });
        }
        Ok(cells.into_iter().flatten().collect())
    }

    /// A cell, with the rays of a spoke beside it turned on to its own bearing.
    fn cell(&self, site: &Site, spoke: &Spoke) -> CoverageCell {
        let (Task { station, search, time, .. }, radial) = (self.task, self.radial(site.spoke));
        let mut passage = Passage::new(self.medium, radial, site.range_km, self.epoch.as_ref());
        passage.muf_mhz = spoke.muf_mhz(site.range_km);
        let mut arrivals = spoke.arrivals(site.range_km, search.depth_db);
        for arrival in &mut arrivals {
            arrival.azimuth_deg = radial.frame.bearing_deg;
        }
        let signal = Reception::new(station, &passage, &CALIBRATION, self.gyro_mhz, *time)
            .assess(self.frequency_mhz, &arrivals);
        CoverageCell {
            lat: site.at.lat_deg,
            lon: site.at.lon_deg,
            distance_km: rounded(site.range_km, 1),
            field_strength_dbuvm: signal.field_dbuvm,
            method: FieldMethod::of(&signal),
            snr_db: signal.snr.median_db(station.requirement.bandwidth_hz),
            reliability: signal.snr.reliability(station.requirement.snr_dbhz),
        }
    }
}
