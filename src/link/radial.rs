//! One great circle out of the transmitter: aiming rays along it, and placing their landings.

use crate::earth::{PathFrame, Position};
use crate::math::Vec3;
use crate::radio::ground::bounce_loss_db;
use crate::ray::{Launch, Mode, Ray};

/// A frequency and a magneto-ionic mode.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wave {
    pub frequency_mhz: f64,
    pub mode: Mode,
}

/// A launch direction that, unlike azimuth and elevation, is regular at the zenith.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Aim {
    /// Up from the horizontal in the plane of the radial; past 90 the ray leans backwards.
    pub rise_deg: f64,
    /// Out of that plane, to the left.
    pub side_deg: f64,
}

/// Where a ray comes down, and what it has been through on the way.
#[derive(Debug, Clone, Copy)]
pub struct Landing {
    pub along_km: f64,
    pub across_km: f64,
    pub position: Vec3,
    /// The unit wave normal as it arrives.
    pub direction: Vec3,
    pub grazing_deg: f64,
    /// This and `arches` are of this hop alone.
    pub apogee_km: f64,
    pub arches: u32,
    pub group_path_km: f64,
    pub absorption_db: f64,
    /// At the landings before this one.
    pub ground_loss_db: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Radial {
    pub frame: PathFrame,
    pub earth_radius_km: f64,
}

impl Radial {
    pub fn new(origin: Position, bearing_deg: f64, earth_radius_km: f64) -> Self {
        Self { frame: PathFrame::new(origin, bearing_deg), earth_radius_km }
    }

    /// The unit vector of the place at this range.
    pub fn up_at(&self, range_km: f64) -> Vec3 {
        self.frame.direction(range_km / self.earth_radius_km, 0.0)
    }

    /// The distances of a point along and to the left, the first unwrapped to lie near `near_km`.
    pub fn locate_km(&self, point: Vec3, near_km: f64) -> (f64, f64) {
        let (along_rad, across_rad) = self.frame.angles_rad(point, near_km / self.earth_radius_km);
        (along_rad * self.earth_radius_km, across_rad * self.earth_radius_km)
    }

    /// Azimuth and elevation, rounded so that a client can send back exactly what was traced.
    pub fn angles_deg(&self, aim: Aim) -> (f64, f64) {
        let (sin_rise, cos_rise) = aim.rise_deg.to_radians().sin_cos();
        let (left, cos_side) = aim.side_deg.to_radians().sin_cos();
        let (ahead, up) = (cos_side * cos_rise, cos_side * sin_rise);
        let azimuth_deg =
            (self.frame.bearing_deg - left.atan2(ahead).to_degrees()).rem_euclid(360.0);
        let round = |degrees: f64| (degrees * 1e8).round() / 1e8;
        (round(azimuth_deg) % 360.0, round(up.atan2(left.hypot(ahead)).to_degrees()))
    }

    pub fn launch(&self, wave: Wave, aim: Aim, max_hops: usize) -> Launch {
        let (azimuth_deg, elevation_deg) = self.angles_deg(aim);
        Launch {
            from: self.frame.origin,
            height_km: 0.0,
            frequency_mhz: wave.frequency_mhz,
            mode: wave.mode,
            azimuth_deg,
            elevation_deg,
            max_hops,
            stop_range_km: f64::INFINITY,
            tolerance_km: None,
        }
    }

    pub fn landings(&self, ray: &Ray, frequency_mhz: f64) -> Vec<Landing> {
        let mut landings: Vec<Landing> = Vec::with_capacity(ray.hops.len());
        for hop in &ray.hops {
            let (position, direction) = (hop.state.position, hop.state.wave);
            let (along_km, across_km) = self.locate_km(position, hop.ground_range_km);
            let ground_loss_db = landings.last().map_or(0.0, |last| {
                last.ground_loss_db
                    + bounce_loss_db(
                        Position::under(last.position),
                        frequency_mhz,
                        last.grazing_deg,
                    )
            });
            landings.push(Landing {
                along_km,
                across_km,
                position,
                direction,
                grazing_deg: (-direction.dot(position) / self.earth_radius_km)
                    .clamp(0.0, 1.0)
                    .asin()
                    .to_degrees(),
                apogee_km: hop.apogee_km,
                arches: hop.arches,
                group_path_km: hop.state.group_path_km,
                absorption_db: hop.state.absorption_db,
                ground_loss_db,
            });
        }
        landings
    }

    /// How far a landing moves sideways per radian of [`Aim::side_deg`], in a stratified medium.
    pub fn side_lever_km(&self, landing: &Landing) -> f64 {
        let angle_rad = (landing.along_km / self.earth_radius_km).abs().max(1e-6);
        landing.group_path_km * angle_rad.sin() / angle_rad
    }
}
