//! The ionosphere at one instant, of whatever kind, as the planner samples it.

use jiff::Timestamp;

use crate::earth::{EARTH_RADIUS_KM, GYRO_MHZ_PER_NT, Igrf, Position};
use crate::ionosphere::{
    Drivers, ExtraAbsorption, Foes, Ionosphere, MufDeciles, PLASMA_MHZ2_CM3, Sampler, SporadicE,
    solar,
};
use crate::math::Vec3;
use crate::math::simd::Engine;
use crate::ray::{BLOCK, ESCAPE_HEIGHT_KM, Medium, Probe, load_vector, store_vector};

/// Chosen: the height at which the magnetic field is taken, between the D region and the F layer.
const FIELD_HEIGHT_KM: f64 = 200.0;

/// How finely an ionosphere is sampled.
struct Resolution {
    /// Between columns along the path.
    spacing_km: f64,
    /// Bands of height from the bottom up, each with its top and its step in km.
    bands_km: &'static [(f64, f64)],
}

/// Chosen for the smooth built-in models: close in the E layer, whose scale height is 10 km, and wider in
/// the F layer. The auroral zone, the narrowest feature along a path, spans several columns.
const SMOOTH: Resolution = Resolution {
    spacing_km: 200.0,
    bands_km: &[
        (74.0, 8.0),
        (98.0, 4.0),
        (116.0, 3.0),
        (140.0, 6.0),
        (420.0, 10.0),
        (600.0, 20.0),
        (ESCAPE_HEIGHT_KM, 100.0),
    ],
};

/// Chosen for analytic media, uploaded grids and waves, which may have thin layers or short features.
const DETAILED: Resolution = Resolution {
    spacing_km: 50.0,
    bands_km: &[(140.0, 1.0), (500.0, 2.0), (ESCAPE_HEIGHT_KM, 10.0)],
};

/// Chosen: the models have no electrons that matter below this.
const MODEL_FLOOR_KM: f64 = 50.0;

/// The ionosphere at one instant, ready to give columns at fixed heights.
pub struct SampledIonosphere<'a> {
    pub heights_km: Vec<f64>,
    pub spacing_km: f64,
    kind: Kind<'a>,
}

enum Kind<'a> {
    Model(Box<SampledModel<'a>>),
    Analytic(&'a dyn Medium),
}

struct SampledModel<'a> {
    model: &'a dyn Ionosphere,
    sampler: Box<dyn Sampler + 'a>,
    igrf: Igrf,
    sporadic_e: SporadicE,
    time: Timestamp,
    sunspot_number: f64,
    kp: f64,
}

impl Resolution {
    fn heights_km(&self, floor_km: f64, ceiling_km: f64) -> Vec<f64> {
        let (mut heights_km, mut height_km) = (vec![floor_km], floor_km);
        for &(top_km, step_km) in self.bands_km {
            while height_km < top_km.min(ceiling_km) {
                height_km += step_km;
                heights_km.push(height_km);
            }
        }
        heights_km
    }
}

impl<'a> SampledIonosphere<'a> {
    /// `is_rippled` says that it has features as short as travelling waves.
    pub fn of_model(model: &'a dyn Ionosphere, drivers: &Drivers, is_rippled: bool) -> Self {
        let resolution = if is_rippled || model.may_have_cliffs() { DETAILED } else { SMOOTH };
        let heights_km = resolution.heights_km(MODEL_FLOOR_KM, ESCAPE_HEIGHT_KM);
        let ionosphere = SampledModel {
            model,
            sampler: model.sampler(&heights_km),
            igrf: Igrf::at(drivers.time),
            sporadic_e: SporadicE::new(drivers),
            time: drivers.time,
            sunspot_number: solar::r12_from_f107(drivers.f107),
            kp: drivers.kp,
        };
        Self {
            heights_km,
            spacing_km: resolution.spacing_km,
            kind: Kind::Model(Box::new(ionosphere)),
        }
    }

    pub fn of_medium(medium: &'a dyn Medium) -> Self {
        let heights_km = DETAILED.heights_km(medium.floor_km().max(0.0), medium.ceiling_km());
        Self { heights_km, spacing_km: DETAILED.spacing_km, kind: Kind::Analytic(medium) }
    }

    /// Fills in the square of the plasma frequency, and the collision frequency, at each height. They
    /// leave out the disturbances of the D region, whose absorption is given apart.
    pub fn column(
        &self,
        up: Vec3,
        plasma_mhz2: &mut [f64],
        collisions_per_s: &mut [f64],
    ) -> ExtraAbsorption {
        match &self.kind {
            Kind::Model(ionosphere) => {
                let extra = ionosphere.sampler.quiet_column(
                    Position::under(up),
                    plasma_mhz2,
                    collisions_per_s,
                );
                for value in plasma_mhz2 {
                    *value *= PLASMA_MHZ2_CM3;
                }
                extra
            }
            Kind::Analytic(medium) => {
                for (block, heights_km) in self.heights_km.chunks(BLOCK).enumerate() {
                    let probe = probe(*medium, up, heights_km);
                    for lane in 0..heights_km.len() {
                        let level = block * BLOCK + lane;
                        plasma_mhz2[level] = probe.plasma_mhz2.value[lane].max(0.0);
                        collisions_per_s[level] = probe.collisions_per_s.value[lane];
                    }
                }
                ExtraAbsorption::default()
            }
        }
    }

    /// The gyrofrequency vectors above some places, Earth-centred.
    pub fn gyros_mhz<const N: usize>(&self, ups: [Vec3; N]) -> [Vec3; N] {
        match &self.kind {
            Kind::Model(ionosphere) => {
                let points_km = ups.map(|up| up * (EARTH_RADIUS_KM + FIELD_HEIGHT_KM));
                let fields_nt = ionosphere.igrf.fields_nt(&points_km);
                std::array::from_fn(|i| fields_nt[i] * GYRO_MHZ_PER_NT)
            }
            Kind::Analytic(medium) => ups.map(|up| {
                let probe = probe(*medium, up, &[FIELD_HEIGHT_KM]);
                load_vector(0.0, &probe.gyro_mhz.each_ref().map(|part| part.value), 0)
            }),
        }
    }

    /// How the F2 layer varies from day to day. An analytic medium has no time to go by.
    pub fn f2_deciles(&self, at: Position) -> MufDeciles {
        match &self.kind {
            Kind::Model(ionosphere) => {
                MufDeciles::f2_layer(at, ionosphere.time, ionosphere.sunspot_number)
            }
            Kind::Analytic(_) => MufDeciles::TYPICAL_F2,
        }
    }

    /// The share of foF2's variance that observations have not explained.
    pub fn unexplained_share(&self, at: Position) -> f64 {
        match &self.kind {
            Kind::Model(ionosphere) => ionosphere.model.unexplained_share(at),
            Kind::Analytic(_) => 1.0,
        }
    }

    pub fn kp(&self) -> f64 {
        match &self.kind {
            Kind::Model(ionosphere) => ionosphere.kp,
            Kind::Analytic(_) => 0.0,
        }
    }

    /// Sporadic E above some places. An analytic medium has none.
    pub fn foes(&self, places: &[Position]) -> Option<Vec<Foes>> {
        match &self.kind {
            Kind::Model(ionosphere) => Some(ionosphere.sporadic_e.at(places)),
            Kind::Analytic(_) => None,
        }
    }
}

/// The medium at up to a block of heights above one place.
fn probe(medium: &dyn Medium, up: Vec3, heights_km: &[f64]) -> Probe {
    let mut probe = Probe::default();
    for (lane, height_km) in heights_km.iter().enumerate() {
        store_vector(up * (medium.earth_radius_km() + height_km), &mut probe.position, lane);
    }
    medium.sample(Engine::default(), &mut probe, heights_km.len());
    probe
}
