//! The geometry of equal hops off a sharp layer.

#[derive(Debug, Clone, Copy)]
pub struct Mirror {
    pub hops: usize,
    /// Negative if the hops are too long to clear the Earth.
    pub elevation_rad: f64,
    pub length_km: f64,
    earth_radius_km: f64,
}

impl Mirror {
    pub fn new(distance_km: f64, hops: usize, height_km: f64, earth_radius_km: f64) -> Self {
        let (sin, cos) = (distance_km / (2 * hops) as f64 / earth_radius_km).sin_cos();
        let radius_km = earth_radius_km + height_km;
        let (ahead_km, up_km) = (radius_km * sin, radius_km * cos - earth_radius_km);
        Self {
            hops,
            elevation_rad: up_km.atan2(ahead_km),
            length_km: (2 * hops) as f64 * ahead_km.hypot(up_km),
            earth_radius_km,
        }
    }

    /// What [`Mirror::secant`] is for a ray that leaves along the ground.
    pub fn grazing_secant(&self, height_km: f64) -> f64 {
        secant(0.0, height_km, self.earth_radius_km)
    }

    pub fn secant(&self, height_km: f64) -> f64 {
        secant(self.elevation_rad, height_km, self.earth_radius_km)
    }
}

/// The secant of the angle of incidence of a straight ray at a height.
pub fn secant(elevation_rad: f64, height_km: f64, earth_radius_km: f64) -> f64 {
    let sine = elevation_rad.cos() / (1.0 + height_km / earth_radius_km);
    (1.0 - sine * sine).sqrt().recip()
}
