//! The computational frame, whose north pole is the pole of the dipole.

use crate::earth::Position;
use crate::math::simd::{Real, WIDTH};
use crate::math::{Dual, Vec3};

/// A point in the computational frame. Its coordinates are the three variables of every [`Dual`].
pub struct FramePoint<R> {
    pub earth_radius_km: f64,
    pub height_km: Dual<R>,
    pub lat_rad: Dual<R>,
    /// Zero on the half-meridian that leaves the pole heading geographic south.
    pub lon_rad: Dual<R>,
}

/// A [`FramePoint`] with its Earth-centred directions.
pub struct LocalGeometry<R> {
    pub place: FramePoint<R>,
    pub pole: Vec3<R>,
    pub up: Vec3<R>,
    pub inverse_radius: R,
    /// The gradients of latitude and longitude.
    lat_gradient: Vec3<R>,
    lon_gradient: Vec3<R>,
}

/// The axes of the computational frame.
#[derive(Debug, Clone)]
pub struct Frame {
    earth_radius_km: f64,
    /// Towards longitude 0, longitude 90° and the pole.
    axes: [Vec3; 3],
    /// False where the medium depends on height alone, which spares the angles.
    needs_angles: bool,
}

impl Frame {
    pub fn new(earth_radius_km: f64, pole: Position, needs_angles: bool) -> Self {
        let local = pole.axes();
        Self { earth_radius_km, axes: [-local.north, local.east, local.up], needs_angles }
    }

    #[inline(always)]
    pub fn geometry<R: Real>(&self, position: Vec3<R>) -> LocalGeometry<R> {
        let zero = position.x.splat(0.0);
        let radius = position.dot(position).sqrt();
        let inverse_radius = radius.recip();
        let (up, pole) = (position * inverse_radius, self.axes[2].splat(zero));
        let place = FramePoint {
            earth_radius_km: self.earth_radius_km,
            height_km: Dual::variable(radius - self.earth_radius_km, 0),
            lat_rad: Dual::constant(zero),
            lon_rad: Dual::constant(zero),
        };
        let mut local = LocalGeometry {
            place,
            pole,
            up,
            inverse_radius,
            lat_gradient: Vec3::new(zero, zero, zero),
            lon_gradient: Vec3::new(zero, zero, zero),
        };
        if self.needs_angles {
            let (x, y) = (up.dot(self.axes[0].splat(zero)), up.dot(self.axes[1].splat(zero)));
            let (sin_lat, cos_lat) = (up.dot(pole), (x * x + y * y + 1e-24).sqrt());
            let secant = cos_lat.recip();
            local.place.lat_rad = Dual::variable(sin_lat.atan2(cos_lat), 1);
            local.place.lon_rad = Dual::variable(y.atan2(x), 2);
            local.lat_gradient = (pole - up * sin_lat) * (secant * inverse_radius);
            local.lon_gradient = pole.cross(up) * (secant * secant * inverse_radius);
        }
        local
    }
}

/// Gives a quantity and its rate of change at one place.
type PlainModel<'a> = &'a dyn Fn(&FramePoint<f64>) -> (Dual<f64>, f64);

impl<R: Real> FramePoint<R> {
    /// Evaluates a model one lane at a time. Only the
    /// most used models are compiled for every instruction set, which is slow to build.
    #[inline(always)]
    pub fn lane_by_lane(&self, model: PlainModel) -> (Dual<R>, R) {
        let any = self.height_km.value;
        let mut coordinates = [[0.0; WIDTH]; 3];
        any.store(&mut coordinates[0]);
        self.lat_rad.value.store(&mut coordinates[1]);
        self.lon_rad.value.store(&mut coordinates[2]);
        let [value, a, b, c, rate] = evaluate(model, self.earth_radius_km, &coordinates, R::LANES);
        let slopes = [any.load(&a), any.load(&b), any.load(&c)];
        (Dual { value: any.load(&value), slopes }, any.load(&rate))
    }
}

/// The value, the three slopes and the rate in each lane.
#[inline(never)]
fn evaluate(
    model: PlainModel,
    earth_radius_km: f64,
    coordinates: &[[f64; WIDTH]; 3],
    lanes: usize,
) -> [[f64; WIDTH]; 5] {
    let mut results = [[0.0; WIDTH]; 5];
    for lane in 0..lanes {
        let [height_km, lat_rad, lon_rad] =
            [0, 1, 2].map(|i| Dual::variable(coordinates[i][lane], i));
        let (Dual { value, slopes: [a, b, c] }, rate) =
            model(&FramePoint { earth_radius_km, height_km, lat_rad, lon_rad });
        for (result, number) in results.iter_mut().zip([value, a, b, c, rate]) {
            result[lane] = number;
        }
    }
    results
}

impl<R: Real> LocalGeometry<R> {
    /// The Earth-centred gradient of a function of this place.
    #[inline(always)]
    pub fn gradient(&self, function: Dual<R>) -> Vec3<R> {
        let [by_height, by_lat, by_lon] = function.slopes;
        self.up * by_height + self.lat_gradient * by_lat + self.lon_gradient * by_lon
    }
}
