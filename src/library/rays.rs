//! Typed requests for fans of rays, and for the densities that they go through.

use jiff::Timestamp;
use serde_json::json;

use super::request::Request;
use super::values::{Location, numbers};
use crate::predict::{ProfileResponse, SectionResponse, TraceResponse};
use crate::ray::Mode;

impl Request<TraceResponse> {
    /// A fan with a ray for each frequency and launch elevation. Aim it with
    /// [`towards`](Self::towards) or [`azimuths_deg`](Self::azimuths_deg).
    pub fn trace(
        tx: impl Into<Location>,
        frequencies_mhz: impl IntoIterator<Item = f64>,
        elevations_deg: impl IntoIterator<Item = f64>,
        time: Timestamp,
    ) -> Self {
        Self::at_time(time)
            .set("tx", tx.into().0)
            .set("frequency_mhz", numbers(frequencies_mhz))
            .set("elevation_deg", numbers(elevations_deg))
    }

    /// Aims the fan at a receiver.
    pub fn towards(self, rx: impl Into<Location>) -> Self {
        self.set("rx", rx.into().0)
    }

    /// The launch azimuths, clockwise from north.
    pub fn azimuths_deg(self, azimuths_deg: impl IntoIterator<Item = f64>) -> Self {
        self.set("azimuth_deg", numbers(azimuths_deg))
    }

    /// The magneto-ionic modes; the ordinary one by default.
    pub fn modes(self, modes: impl IntoIterator<Item = Mode>) -> Self {
        self.set("mode", modes.into_iter().map(|mode| json!(mode)).collect())
    }

    /// The most landings of each ray. The default is enough to pass the receiver, or 1 without one.
    pub fn max_hops(self, hops: usize) -> Self {
        self.set("max_hops", hops.into())
    }

    /// False leaves out the track of each ray.
    pub fn points(self, with_points: bool) -> Self {
        self.set("points", with_points.into())
    }

    /// True adds the wave normal, the refractive index and the angle to the field to each point.
    pub fn wave_normals(self, with_wave_normals: bool) -> Self {
        self.set("wave_normals", with_wave_normals.into())
    }

    /// True gives the focusing gain of each landing, at the cost of three more rays for each ray.
    pub fn focusing(self, with_focusing: bool) -> Self {
        self.set("focusing", with_focusing.into())
    }

    /// True computes the Doppler shifts from the model's change with time.
    pub fn doppler(self, with_doppler: bool) -> Self {
        self.set("doppler", with_doppler.into())
    }
}

impl Request<ProfileResponse> {
    /// The electron density above one place.
    pub fn profile(at: impl Into<Location>, time: Timestamp) -> Self {
        Self::at_time(time).set("at", at.into().0)
    }

    /// The heights; by default 60 to 1000 km in steps of 5.
    pub fn heights_km(self, heights_km: impl IntoIterator<Item = f64>) -> Self {
        self.set("height_km", numbers(heights_km))
    }
}

impl Request<SectionResponse> {
    /// The electron density in the vertical plane of a path.
    pub fn section(tx: impl Into<Location>, rx: impl Into<Location>, time: Timestamp) -> Self {
        Self::at_time(time).set("tx", tx.into().0).set("rx", rx.into().0)
    }

    /// The ground ranges; by default 100 steps as far as the receiver.
    pub fn ranges_km(self, ranges_km: impl IntoIterator<Item = f64>) -> Self {
        self.set("range_km", numbers(ranges_km))
    }

    /// The heights; by default 60 to 600 km in steps of 5.
    pub fn heights_km(self, heights_km: impl IntoIterator<Item = f64>) -> Self {
        self.set("height_km", numbers(heights_km))
    }

    /// False gives the model itself, and not the fit that rays are traced through.
    pub fn smoothed(self, smoothed: bool) -> Self {
        self.set("smoothed", smoothed.into())
    }
}
