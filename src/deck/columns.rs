//! Works out the quantities that the 1975 program prints for each event.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::answer::{DeckEvent, DeckLabel};
use super::hops::Mark;
use crate::analytic::RefractiveIndex;
use crate::earth::Position;
use crate::math::simd::Engine;
use crate::math::{Vec3, rounded, significant};
use crate::ray::{BLOCK, Launch, Medium, Mode, Plasma, Probe, State, store_vector};

/// Closer than this to the transmitter, a point has no direction from it.
const SAME_PLACE_KM: f64 = 1e-5;

/// The medium of a run, as the columns need it.
pub struct RunMedium<'a> {
    pub medium: &'a dyn Medium,
    pub index: RefractiveIndex,
}

impl RunMedium<'_> {
    pub fn events(&self, marks: &[Mark], launch: &Launch, probe: &mut Probe) -> Vec<DeckEvent> {
        let mut events = Vec::with_capacity(marks.len());
        for block in marks.chunks(BLOCK) {
            for (lane, mark) in block.iter().enumerate() {
                store_vector(mark.state.position, &mut probe.position, lane);
            }
            self.medium.sample(Engine::default(), probe, block.len());
            events.extend(block.iter().enumerate().map(|(lane, mark)| {
                self.event(mark, launch, self.wave(&mark.state, launch, probe, lane))
            }));
        }
        events
    }

    /// Re n², and the polarisation −iG/Y_L of Appleton-Hartree.
    fn wave(&self, state: &State, launch: &Launch, probe: &Probe, lane: usize) -> (f64, Complex64) {
        let f = launch.frequency_mhz;
        let in_plasma =
            state.position.norm() - self.medium.earth_radius_km() > self.medium.floor_km() + 1e-6;
        let x = if in_plasma || self.medium.floor_km() == 0.0 {
            probe.plasma_mhz2.value[lane] / (f * f)
        } else {
            0.0
        };
        let z = probe.collisions_per_s.value[lane] / (TAU * 1e6 * f);
        let [y_x, y_y, y_z] = probe.gyro_mhz.each_ref().map(|part| part.value[lane] / f);
        let y = Vec3::new(y_x, y_y, y_z);
        let (y2, y_l) = (y.dot(y), y.dot(state.wave.unit()));
        let sign = if launch.mode == Mode::Extraordinary { -1.0 } else { 1.0 };
        let u = Complex64::new(1.0, -z * self.index.effective_collisions());
        let (w, yt2) = (u - x, y2 - y_l * y_l);
        let sum = yt2 + (yt2 * yt2 + 4.0 * y_l * y_l * w * w).sqrt();
        let (g, polarisation) = match launch.mode {
            _ if y2 == 0.0 => (Complex64::ZERO, Complex64::I),
            Mode::Extraordinary => (-sum / (2.0 * w), Complex64::I * sum / (2.0 * w * y_l)),
            _ => (2.0 * y_l * y_l * w / sum, -Complex64::I * 2.0 * y_l * w / sum),
        };
        let n2 = self.medium.index().map_or((1.0 - x / (u + g)).re, |formula| {
            formula(Plasma { x, y2, yl2: y_l * y_l, z, sign }).n2
        });
        (n2, polarisation)
    }

    fn event(
        &self,
        mark: &Mark,
        launch: &Launch,
        (n2, polarisation): (f64, Complex64),
    ) -> DeckEvent {
        let Mark { label, hop, state, extreme_height_km } = *mark;
        let radius_km = self.medium.earth_radius_km();
        let place = Position::under(state.position);
        let (there, here) = (launch.from.axes(), place.axes());
        let chord = state.position - there.up * (radius_km + launch.height_km);
        let range_km = radius_km * there.up.angle_to(here.up);
        let deviation = |difference_deg: f64| {
            (range_km > SAME_PLACE_KM)
                .then(|| rounded(180.0 - (180.0 - difference_deg).rem_euclid(360.0), 4))
        };
        let error = state.wave.dot(state.wave) / n2 - 1.0;
        DeckEvent {
            label,
            rayset: label.rayset(),
            hop,
            height_km: rounded(state.position.norm() - radius_km, 4),
            extreme_height_km: extreme_height_km.map(|height_km| rounded(height_km, 4)),
            ground_range_km: rounded(range_km, 4),
            lat: rounded(place.lat_deg, 6),
            lon: rounded(place.lon_deg, 6),
            azimuth_deviation_tx_deg: deviation(launch.azimuth_deg - there.azimuth_deg(here.up)),
            azimuth_deviation_local_deg: deviation(
                here.azimuth_deg(state.wave) - here.azimuth_deg(-there.up),
            ),
            elevation_from_tx_deg: (chord.norm() > SAME_PLACE_KM)
                .then(|| rounded(there.elevation_deg(chord), 4)),
            wave_normal_elevation_deg: rounded(here.elevation_deg(state.wave), 4),
            polarisation: polarisation
                .is_finite()
                .then(|| [polarisation.re, polarisation.im].map(|part| rounded(part, 4))),
            straight_line_km: rounded(chord.norm(), 4),
            group_path_km: rounded(state.group_path_km, 4),
            phase_path_km: rounded(state.phase_path_km, 4),
            path_length_km: rounded(state.path_length_km, 4),
            absorption_db: rounded(state.absorption_db, 6),
            doppler_hz: rounded(state.doppler_hz, 6),
            error: (n2 > 1e-6 && error.is_finite() && label != DeckLabel::Stopped)
                .then(|| significant(error, 2)),
        }
    }
}
