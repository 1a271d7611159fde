//! The embedded global ionosphere: monthly median layers, and what Kp and the day's
//! soundings and events do to them.

mod absorption;
mod activity;
mod aurora;
mod layers;
mod maps;
mod neutral;
mod oval;
mod profile;
pub(super) mod smooth;
mod sporadic_e;
mod storm;
mod table;
mod trough;

#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

use super::ExtraAbsorption;
pub use absorption::absorption_per_riometer_db;
pub use activity::ap_from_kp;
pub use neutral::Collisions;
pub use oval::auroral_oval;
pub use sporadic_e::{Foes, SporadicE};

use self::absorption::{AbsorbingLayers, AuroralZone, PolarCap};
use self::aurora::{Electrons, Ionisation, Precipitation};
use self::layers::{Conditions, Layers};
use self::maps::{Map, MapPlace};
use self::profile::{DRegion, Profile};
use self::smooth::ramp;
use super::nowcast::{Correction, F2Change};
use super::solar::Activity;
use super::{CM3_PER_MHZ2, Drivers, F2Peak, Ionosphere, Peaks, Sampler};
use crate::Warning;
use crate::earth::{Geomagnetic, Igrf, Position, Sun};
use crate::math::CubicSpline;

/// The global model at one time.
#[derive(Debug, Clone)]
pub struct Global {
    sun: Sun,
    igrf: Igrf,
    geomagnetic: Geomagnetic,
    activity: Activity,
    fof2: Map,
    m3000: Map,
    /// The D region's measures of solar flux and of the northern season.
    flux_and_winter: (f64, f64),
    storm: Option<CubicSpline>,
    high_latitudes: Option<HighLatitudes>,
    auroral_zone: Option<AuroralZone>,
    polar_cap: Option<PolarCap>,
    xray_w_m2: Option<f64>,
    correction: Option<Correction>,
}

#[derive(Debug, Clone)]
struct HighLatitudes {
    trough_index: f64,
    precipitation: Precipitation,
}

/// All that the column above one place depends on.
struct Column {
    layers: Layers,
    sin_lat: f64,
    aurora: Option<Electrons>,
    absorption: ExtraAbsorption,
}

impl Global {
    /// Without `disturbances` the model is the monthly median, and Kp and ap play no part.
    /// The nowcast acts either way.
    pub fn new(drivers: &Drivers, disturbances: bool) -> Self {
        let nowcast = &drivers.nowcast;
        Self {
            auroral_zone: disturbances.then(|| AuroralZone::new(drivers.kp)),
            polar_cap: nowcast.protons_pfu.map(|pfu| PolarCap::new(pfu, drivers.kp)),
            xray_w_m2: nowcast.xray_w_m2,
            correction: nowcast.soundings.as_ref().map(|all| Correction::new(all, drivers.time)),
            ..if disturbances { Self::under_hlism(drivers) } else { Self::median(drivers) }
        }
    }

    /// With the storm factor, the trough and the auroral E layer, but a quiet D region and no nowcast.
    pub(super) fn under_hlism(drivers: &Drivers) -> Self {
        let high_latitudes = Some(HighLatitudes {
            trough_index: activity::trough_index(drivers),
            precipitation: Precipitation::new(drivers.kp),
        });
        Self { high_latitudes, ..Self::with_storm_only(drivers) }
    }

    /// With the storm factor but no trough or aurora, to go with a model that has its own.
    pub fn with_storm_only(drivers: &Drivers) -> Self {
        let day_of_year = maps::utc(drivers.time).day_of_year().into();
        let storm = storm::factor(activity::storm_integral(drivers), day_of_year);
        Self { storm, ..Self::median(drivers) }
    }

    fn median(drivers: &Drivers) -> Self {
        let (sun, igrf) = (Sun::at(drivers.time), Igrf::at(drivers.time));
        let activity = Activity::new(drivers.f107);
        let day_of_year = f64::from(maps::utc(drivers.time).day_of_year());
        let winter = (TAU * (day_of_year + 10.0) / 365.25).cos();
        Self {
            geomagnetic: Geomagnetic::new(&igrf, &sun),
            sun,
            igrf,
            activity,
            fof2: Map::new(&maps::FOF2, drivers.time, activity.ig12),
            m3000: Map::new(&maps::M3000, drivers.time, activity.r12),
            flux_and_winter: (((activity.f107 - 130.0) / 150.0).tanh(), winter),
            storm: None,
            high_latitudes: None,
            auroral_zone: None,
            polar_cap: None,
            xray_w_m2: None,
            correction: None,
        }
    }

    /// What the soundings do above a place.
    pub(super) fn change(&self, at: Position) -> F2Change {
        self.correction.as_ref().map_or(F2Change::NONE, |correction| correction.at(at.up()))
    }

    pub(super) fn uncorrected_fof2_mhz(&self, at: Position) -> f64 {
        self.uncorrected_column(at).layers.fof2_mhz
    }

    fn column(&self, at: Position) -> Column {
        let mut column = self.uncorrected_column(at);
        if let Some(correction) = &self.correction {
            column.layers.correct(correction.at(at.up()));
        }
        column
    }

    fn uncorrected_column(&self, at: Position) -> Column {
        let place = MapPlace::new(&at.axes(), &self.igrf);
        let zenith_deg = self.sun.direction.angle_to(place.up).to_degrees();
        let conditions = Conditions {
            fof2_mhz: self.fof2.value(&place),
            m3000: self.m3000.value(&place),
            zenith_deg,
            declination_deg: self.sun.declination_deg,
        };
        // The disturbances scale foF2 after the layer's height and thickness are settled.
        let mut layers = Layers::new(&place, conditions, self.activity);
        let magnetic = self.geomagnetic.place(place.up);
        if let Some(storm) = &self.storm {
            layers.fof2_mhz *= storm.value(magnetic.lat_deg);
        }
        // Local time means nothing at the magnetic pole, nor corrected latitude near the equator.
        let local_time_weight = ramp(90.0 - magnetic.lat_deg.abs(), 0.0, 6.0);
        let poleward = ramp(magnetic.lat_deg.abs(), 20.0, 30.0);
        let aurora = self.high_latitudes.as_ref().filter(|_| poleward > 0.0).map(|high| {
            layers.fof2_mhz *= trough::factor(
                high.trough_index,
                magnetic,
                place.up,
                zenith_deg,
                local_time_weight * poleward,
            );
            let electrons = high.precipitation.at(magnetic, local_time_weight);
            Electrons { flux_mw_m2: electrons.flux_mw_m2 * poleward, ..electrons }
        });
        let zone = self.auroral_zone.as_ref();
        let absorption = ExtraAbsorption {
            auroral_db: zone
                .map_or(0.0, |zone| local_time_weight * poleward * zone.riometer_db(magnetic)),
            flare_db: self.xray_w_m2.map_or(0.0, |flux| absorption::flare_db(flux, zenith_deg)),
            proton_db: self
                .polar_cap
                .as_ref()
                .map_or(0.0, |cap| cap.riometer_db(magnetic, zenith_deg)),
        };
        Column { layers, sin_lat: place.up.z, aurora, absorption }
    }
}

impl Ionosphere for Global {
    fn sampler<'a>(&'a self, heights_km: &[f64]) -> Box<dyn Sampler + 'a> {
        Box::new(GlobalSampler {
            model: self,
            profile: Profile::new(heights_km),
            ionisation: Ionisation::new(heights_km),
            absorbing: AbsorbingLayers::new(heights_km),
            collisions: Collisions::new(heights_km),
        })
    }

    /// foE includes the auroral E layer, as an ionosonde would see it.
    fn peaks(&self, at: Position) -> Peaks {
        let Column { layers, aurora, .. } = self.column(at);
        let auroral_mhz4 = aurora.map_or(0.0, Ionisation::peak_square) / CM3_PER_MHZ2.powi(2);
        let foe_mhz = (layers.foe_mhz.powi(4) + auroral_mhz4).sqrt().sqrt();
        Peaks { fof2_mhz: layers.fof2_mhz, hmf2_km: layers.hmf2_km, foe_mhz }
    }

    fn f2_peak(&self, at: Position) -> F2Peak {
        self.column(at).layers.f2_peak()
    }

    fn unexplained_share(&self, at: Position) -> f64 {
        self.correction.as_ref().map_or(1.0, |correction| correction.unexplained_share(at.up()))
    }

    fn warnings(&self, _places: &[Position]) -> Vec<Warning> {
        self.igrf.warning().into_iter().collect()
    }
}

struct GlobalSampler<'a> {
    model: &'a Global,
    profile: Profile,
    ionisation: Ionisation,
    absorbing: AbsorbingLayers,
    collisions: Collisions,
}

impl Sampler for GlobalSampler<'_> {
    fn column(&self, at: Position, ne_cm3: &mut [f64], collisions_per_s: &mut [f64]) {
        let extra = self.quiet_column(at, ne_cm3, collisions_per_s);
        // So few electrons add nothing to the collisions, which are with neutrals at those heights.
        self.absorbing.add(extra, ne_cm3);
    }

    fn quiet_column(
        &self,
        at: Position,
        ne_cm3: &mut [f64],
        collisions_per_s: &mut [f64],
    ) -> ExtraAbsorption {
        let Column { layers, sin_lat, aurora, absorption } = self.model.column(at);
        let (flux, winter) = self.model.flux_and_winter;
        let d_region = DRegion::new(layers.zenith_deg, sin_lat, flux, winter);
        // Production adds, and loss goes as N², so it is the squares that add.
        self.profile.squares(&layers, &d_region, ne_cm3);
        if let Some(electrons) = aurora {
            self.ionisation.add_squares(electrons, ne_cm3);
        }
        for ne in ne_cm3.iter_mut() {
            *ne = ne.sqrt();
        }
        self.collisions.column(layers.zenith_deg, ne_cm3, collisions_per_s);
        absorption
    }
}
