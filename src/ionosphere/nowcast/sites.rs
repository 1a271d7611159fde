//! Gathers observations into sites, each of which has one history.

use super::covariance::Point;
use crate::Result;
use crate::job::Job;
use crate::math::Vec3;

/// Soundings this close together see the same ionosphere.
pub const SAME_SITE_KM: f64 = 30.0;
/// The work for each model grows as the cube of this. It is twice the world's working ionosondes.
const MOST_SITES: usize = 200;
/// While there are too many sites, their radius grows by this factor.
const WIDENING: f64 = 1.25;

pub(super) struct SoundingSite {
    pub centre: Point,
    /// Indices of its places, in ascending order.
    pub members: Vec<usize>,
}

/// Groups places, given as unit vectors, within the smallest radius that makes few enough sites.
pub(super) fn gather(places: &[Vec3], job: &Job) -> Result<Vec<SoundingSite>> {
    let points: Vec<Point> = places.iter().map(|&up| Point::new(up)).collect();
    let mut radius_km = SAME_SITE_KM;
    loop {
        job.check()?;
        if let Some(mut sites) = within(&points, radius_km) {
            for site in &mut sites {
                let sum =
                    site.members.iter().fold(Vec3::new(0.0, 0.0, 0.0), |sum, &i| sum + places[i]);
                site.centre = Point::new(sum.unit());
            }
            return Ok(sites);
        }
        radius_km *= WIDENING;
    }
}

fn within(points: &[Point], radius_km: f64) -> Option<Vec<SoundingSite>> {
    let mut sites: Vec<SoundingSite> = Vec::new();
    for (i, &point) in points.iter().enumerate() {
        let near = |site: &SoundingSite| site.centre.chord_km2(point) < radius_km * radius_km;
        match sites.iter().position(near) {
            Some(site) => sites[site].members.push(i),
            None if sites.len() == MOST_SITES => return None,
            None => sites.push(SoundingSite { centre: point, members: vec![i] }),
        }
    }
    Some(sites)
}
