//! Three-vectors of plain numbers or of SIMD lanes.

use std::ops::{Add, Mul, Neg, Sub};

use super::simd::{Real, WIDTH};

/// A Cartesian vector. Earth-centred ones have z through the North Pole and x through longitude 0.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Vec3<T = f64> {
    pub x: T,
    pub y: T,
    pub z: T,
}

impl<T: Copy> Vec3<T> {
    #[inline(always)]
    pub const fn new(x: T, y: T, z: T) -> Self {
        Self { x, y, z }
    }
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Vec3<T> {
    #[inline(always)]
    pub fn dot(self, other: Self) -> T {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }
}

impl Vec3 {
    /// This vector in every lane of the type of `like`.
    #[inline(always)]
    pub fn splat<R: Real>(self, like: R) -> Vec3<R> {
        Vec3::new(like.splat(self.x), like.splat(self.y), like.splat(self.z))
    }

    pub fn norm(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * (1.0 / self.norm())
    }

    /// The angle to another vector in radians, accurate near 0 and π too.
    pub fn angle_to(self, other: Self) -> f64 {
        self.cross(other).norm().atan2(self.dot(other))
    }
}

impl<T: Copy + Add<Output = T>> Add for Vec3<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl<T: Copy + Sub<Output = T>> Sub for Vec3<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl<T: Copy + Mul<Output = T>> Mul<T> for Vec3<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, scale: T) -> Self {
        Self::new(self.x * scale, self.y * scale, self.z * scale)
    }
}

impl<T: Copy + Neg<Output = T>> Neg for Vec3<T> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y, -self.z)
    }
}

/// The `N` numbers that a function gives at each point.
#[inline(always)]
pub fn map_points<R: Real, const N: usize>(
    zero: R,
    points: &[Vec3],
    function: impl Fn(Vec3<R>) -> [R; N],
) -> Vec<[f64; N]> {
    let mut results = Vec::with_capacity(points.len());
    for group in points.chunks(R::LANES) {
        // Spare lanes repeat the first point, so that they too hold a valid argument.
        let [mut x, mut y, mut z] = [[group[0].x; WIDTH], [group[0].y; WIDTH], [group[0].z; WIDTH]];
        for (lane, point) in group.iter().enumerate() {
            (x[lane], y[lane], z[lane]) = (point.x, point.y, point.z);
        }
        let values = function(Vec3::new(zero.load(&x), zero.load(&y), zero.load(&z)));
        let mut lanes = [[0.0; WIDTH]; N];
        for i in 0..N {
            values[i].store(&mut lanes[i]);
        }
        results.extend((0..group.len()).map(|lane| std::array::from_fn(|i| lanes[i][lane])));
    }
    results
}
