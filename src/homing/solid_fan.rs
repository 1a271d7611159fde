//! Seeds from a fan of 3D rays. It is slower and coarser than the plane's fans, but they have only
//! roughly the magnetic field, and run only from the ground to the ground.

use super::aim::{Aim, Finish, RayFamily, locate_km};
use super::seeds::{OPAQUE_DB, Seed, spreading_db};
use crate::Result;
use crate::job::Job;
use crate::ray::{self, Launch, Medium, Ray, Settings, Waypoint};

/// The rays are closest at the horizon, 0.2° apart, and about 2° apart at the zenith.
const RAYS_A_QUADRANT: i32 = 80;
const LINEAR_SHARE: f64 = 0.2;

/// More rays go this far either side of the line of sight, which may graze the receiver's height.
const BESIDE_SIGHT_DEG: [f64; 6] = [-0.3, -0.05, -0.01, 0.01, 0.05, 0.3];

const TOLERANCE_KM: f64 = 0.3;

/// `widest` has the most hops that are allowed; `sight_deg` is the elevation of the line of sight.
pub fn seeds(
    widest: RayFamily,
    lowest_deg: f64,
    sight_deg: Option<f64>,
    medium: &dyn Medium,
    job: &Job,
) -> Result<Vec<(RayFamily, Seed)>> {
    // One step past the nadir and the zenith brackets a receiver straight below or above.
    let spread = (-RAYS_A_QUADRANT - 1..=RAYS_A_QUADRANT + 1).map(|ray| {
        let share = f64::from(ray) / f64::from(RAYS_A_QUADRANT);
        90.0 * share * (LINEAR_SHARE + (1.0 - LINEAR_SHARE) * share.abs()) + 0.001
    });
    let beside =
        sight_deg.into_iter().flat_map(|deg| BESIDE_SIGHT_DEG.map(|offset_deg| deg + offset_deg));
    let mut rises_deg: Vec<f64> = spread.chain(beside).filter(|&deg| deg >= lowest_deg).collect();
    rises_deg.sort_by(f64::total_cmp);
    let launch = |&rise_deg: &f64| Launch {
        stop_range_km: widest.target_km[0],
        ..widest.launch(Aim { rise_deg, side_deg: 0.0 }, Some(TOLERANCE_KM))
    };
    let launches: Vec<Launch> = rises_deg.iter().map(launch).collect();
    let settings = Settings { stop_absorption_db: OPAQUE_DB, ..Settings::default() };
    let rays = ray::trace(medium, &launches, &settings, job)?;

    let finishes: &[Finish] = if widest.heights_km[1] > 0.0 {
        &[Finish::Rising, Finish::Falling]
    } else {
        &[Finish::Landing]
    };
    let families = (1..=widest.hops)
        .flat_map(|hops| finishes.iter().map(move |&finish| RayFamily { hops, finish, ..widest }));
    let found = families.flat_map(|family| {
        let pairs = rays.windows(2).zip(rises_deg.windows(2));
        pairs
            .filter_map(move |(rays, rises_deg)| Some((family, between(&family, rays, rises_deg)?)))
    });
    Ok(found.collect())
}

/// The seed between two neighbouring rays, if they finish on either side of the receiver.
fn between(family: &RayFamily, rays: &[Ray], rises_deg: &[f64]) -> Option<Seed> {
    let (low, high) = (family.finish_of(&rays[0])?, family.finish_of(&rays[1])?);
    let beyond_km = |end: &Waypoint| {
        locate_km(&family.circle, end.state.position, end.ground_range_km)[0] - family.target_km[0]
    };
    let (low_km, high_km, width_deg) =
        (beyond_km(low), beyond_km(high), rises_deg[1] - rises_deg[0]);
    let (rise_deg, slope_km_per_deg) =
        (rises_deg[0] + width_deg * low_km / (low_km - high_km), (high_km - low_km) / width_deg);
    let path_km = low.state.group_path_km;
    ((low_km < 0.0) != (high_km < 0.0)).then(|| Seed {
        hops: family.hops,
        rise_deg,
        width_deg,
        slope_km_per_deg,
        path_km,
        level_db: spreading_db(path_km, slope_km_per_deg, rise_deg.to_radians().sin())
            - low.state.absorption_db,
    })
}
