use jiff::SignedDuration;

use super::{
    codes, database, drivers, log10_column, log10_columns, random_drivers, random_place,
    sample_problem, steps,
};
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::ionosphere::hlism::database::HEIGHTS_KM;
use crate::ionosphere::hlism::{Blended, Bottomside, Hlism};
use crate::ionosphere::{Drivers, Global, Ionosphere};
use crate::math::CubicSpline;
use crate::math::simd::Engine;
use crate::testing::{Seeded, assert_close, percentiles};

/// Places along a great circle, at these distances from a point on it.
fn track(through: Position, azimuth_deg: f64, distances_km: &[f64]) -> Vec<Position> {
    let axes = through.axes();
    let place = |distance_km: &f64| {
        let (sin, cos) = (distance_km / EARTH_RADIUS_KM).sin_cos();
        Position::under(axes.up * cos + axes.direction(azimuth_deg, 0.0) * sin)
    };
    distances_km.iter().map(place).collect()
}

/// The median, the 90th and 99th percentiles and the largest, which are also printed.
fn spread(name: &str, values: Vec<f64>) -> [f64; 4] {
    percentiles(name, values, [50, 90, 99, 100])
}

#[test]
#[ignore = "needs HLISM"]
fn poleward_and_before_levelling_it_stays_close_to_hlism_with_hlism() {
    let database = database();
    let (mut random, heights) = (Seeded(1), &HEIGHTS_KM[9..35]);
    let (mut density, mut fof2) = (Vec::new(), Vec::new());
    while fof2.len() < 600 {
        let (drivers, at) =
            (random_drivers(&mut random, 70.0, 210.0), random_place(&mut random, 40.0));
        if database.table.magnetic_deg(at).0.abs() < 65.6 - 2.12 * drivers.kp.min(6.5) {
            continue;
        }
        let blended = Blended::new(database, &drivers).unwrap().unlevelled();
        let hlism = Hlism::new(database, &drivers, Bottomside::Native).unwrap();
        let pairs =
            log10_column(&blended, at, heights).into_iter().zip(log10_column(&hlism, at, heights));
        density.extend(pairs.map(|(a, b)| (a - b).abs()));
        fof2.push((blended.peaks(at).fof2_mhz / hlism.peaks(at).fof2_mhz - 1.0).abs());
    }
    let [median, ninety, ..] = spread("blended against hlism, log10 Ne", density);
    // HLISM's own peak density moves by 0.04 (median) from one of its nodes to the next.
    assert!(median < 0.01 && ninety < 0.05);
    assert!(spread("blended against hlism, share of foF2", fof2)[0] < 0.03);
}

#[test]
#[ignore = "needs HLISM"]
fn equatorward_and_in_the_d_region_it_is_the_global_model_with_hlism() {
    let database = database();
    let drivers = sample_problem();
    let (blended, global) =
        (Blended::new(database, &drivers).unwrap(), Global::new(&drivers, true));
    let (heights, south) = (steps(0.0, 2000.0, 20.0), Position::new(34.0, -90.0));
    assert_eq!(log10_column(&blended, south, &heights), log10_column(&global, south, &heights));
    assert_eq!(blended.peaks(south), global.peaks(south));
    let [ours, theirs] = [&blended as &dyn Ionosphere, &global]
        .map(|model| log10_column(model, Position::new(65.0, 100.0), &[70.0, 85.0, 100.0]));
    for (a, b) in ours.into_iter().zip(theirs) {
        assert_close!(a, b, 1e-9);
    }
}

#[test]
#[ignore = "needs HLISM"]
fn over_a_polar_cap_it_has_the_level_of_the_global_model_with_hlism() {
    let mut random = Seeded(8);
    let (mut levelled, mut unlevelled) = (Vec::new(), Vec::new());
    for _ in 0..60 {
        let drivers = random_drivers(&mut random, 70.0, 300.0);
        let global = Global::new(&drivers, true);
        let places = std::iter::repeat_with(|| random_place(&mut random, 45.0));
        let in_cap = |at: &Position| database().table.magnetic_deg(*at).0.abs() > 60.0;
        let places: Vec<Position> = places.filter(in_cap).take(100).collect();
        let offset = |model: Blended| {
            let ln_ratio =
                |&at: &Position| (model.peaks(at).fof2_mhz / global.peaks(at).fof2_mhz).ln();
            (places.iter().map(ln_ratio).sum::<f64>() / places.len() as f64).abs()
        };
        levelled.push(offset(Blended::new(database(), &drivers).unwrap()));
        unlevelled.push(offset(Blended::new(database(), &drivers).unwrap().unlevelled()));
    }
    assert!(spread("mean ln foF2 over global's, unlevelled", unlevelled)[0] > 0.1);
    assert!(spread("mean ln foF2 over global's", levelled)[1] < 0.06);
}

/// Ferguson and Shellman (1991) describe both features in their figure 1.
#[test]
#[ignore = "needs HLISM"]
fn the_sample_problem_has_its_maximum_and_its_constriction_with_hlism() {
    let model = Blended::new(database(), &sample_problem()).unwrap();
    let ranges_km = steps(1500.0, 3500.0, 100.0);
    let places = track(Position::new(40.0, -90.0), 0.0, &ranges_km);
    let fof2: Vec<f64> = places.iter().map(|&at| model.peaks(at).fof2_mhz).collect();
    let highest = (0..fof2.len()).max_by(|&a, &b| fof2[a].total_cmp(&fof2[b])).unwrap();
    let fall = |i: &usize| fof2[i - 1] - fof2[i + 1];
    let steepest = (1..fof2.len() - 1).max_by(|a, b| fall(a).total_cmp(&fall(b))).unwrap();
    // The report reads them off a contour plot, to about 400 km.
    assert_close!(ranges_km[highest], 2000.0, 450.0, "{fof2:?}");
    assert_close!(ranges_km[steepest], 3200.0, 450.0, "{fof2:?}");
    assert!(fof2[highest] > 1.03 * fof2[0] && fof2[highest] > 1.08 * fof2[20], "{fof2:?}");
}

#[test]
#[ignore = "needs HLISM"]
fn by_acts_near_both_poles_with_hlism() {
    let database = database();
    for at in [Position::new(70.0, -90.0), Position::new(-80.0, 100.0)] {
        let [positive, negative] = [true, false].map(|by| {
            let drivers = Drivers { by_positive: Some(by), ..sample_problem() };
            log10_column(&Blended::new(database, &drivers).unwrap(), at, &[350.0])[0]
        });
        assert!((positive - negative).abs() > 0.01, "{positive} and {negative} at {at:?}");
    }
}

#[test]
#[ignore = "needs HLISM"]
fn high_flux_leaves_no_holes_with_hlism() {
    let database = database();
    let (mut random, heights) = (Seeded(2), steps(0.0, 2000.0, 10.0));
    let mut drops = Vec::new();
    for _ in 0..100 {
        let drivers = random_drivers(&mut random, 210.0, 400.0);
        let places: Vec<Position> = (0..10).map(|_| random_place(&mut random, 50.0)).collect();
        let [high, simulated] = [drivers.f107, 210.0].map(|f107| {
            let model = Blended::new(database, &Drivers { f107, ..drivers.clone() }).unwrap();
            log10_columns(&model, &places, &heights)
        });
        for (high, simulated) in high.iter().zip(&simulated) {
            assert!(high.iter().all(|&ne| ne < 7.0) && high[200] < high[120], "{drivers:?}");
            assert!(high[14..=80].iter().all(|&ne| ne > 0.0), "{drivers:?}");
            drops.push((14..=80).map(|i| simulated[i] - high[i]).fold(0.0, f64::max));
        }
    }
    // More flux lifts the layer, which thins its steep underside. A hole would be many decades.
    let [_, _, nearly_all, worst] = spread("greatest drop in log10 Ne from a flux of 210", drops);
    assert!(nearly_all < 1.5 && worst < 2.5);
}

/// A jump keeps its size in the second difference as the step shrinks, and a kink shrinks with the
/// step. Only a smooth function's second difference shrinks with the square of the step.
fn assert_smooth(values: &[f64], context: &str) {
    let bend = |stride: usize| {
        let bends =
            values.windows(2 * stride + 1).map(|v| (v[0] - 2.0 * v[stride] + v[2 * stride]).abs());
        bends.fold(0.0, f64::max)
    };
    assert!(bend(1) < 1.3 * bend(4) / 16.0, "{context}: {} against {}", bend(1), bend(4));
}

#[test]
#[ignore = "needs HLISM"]
fn it_has_no_kink_along_any_track_with_hlism() {
    let database = database();
    let (mut random, heights) = (Seeded(3), [130.0, 200.0, 300.0, 450.0]);
    // The magnetic poles, the table's seams beside them, a geographic pole and a mistyped entry.
    let awkward =
        [(81.0, -81.0), (81.0, -80.0), (-74.0, 126.0), (-73.0, 120.0), (90.0, 0.0), (-52.0, 70.0)];
    for (lat, lon) in awkward.repeat(2) {
        let model = Blended::new(database, &random_drivers(&mut random, 70.0, 300.0)).unwrap();
        let mut through = Position::new(lat, lon);
        if lat == 81.0 && lon == -81.0 || lat == -74.0 {
            through = magnetic_pole(through);
        }
        let places = track(through, random.between(0.0, 360.0), &steps(-5000.0, 1000.0, 4.0));
        let columns = log10_columns(&model, &places, &heights);
        for (i, height) in heights.iter().enumerate() {
            let along: Vec<f64> = columns.iter().map(|column| column[i]).collect();
            assert_smooth(&along, &format!("{height} km through {through:?}"));
        }
    }
}

/// Walks to where the smooth coordinates put the magnetic pole.
fn magnetic_pole(mut near: Position) -> Position {
    let colat_deg = |at: &Position| database().smooth.polar_deg(*at).unwrap().norm();
    for _ in 0..40 {
        let step_km = 60.0 * colat_deg(&near);
        let around =
            steps(0.0, 330.0, 30.0).into_iter().map(|azimuth| track(near, azimuth, &[step_km])[0]);
        near = around.min_by(|a, b| colat_deg(a).total_cmp(&colat_deg(b))).unwrap();
    }
    assert!(colat_deg(&near) < 1e-6);
    near
}

#[test]
#[ignore = "needs HLISM"]
fn it_has_no_kink_in_height_with_hlism() {
    let database = database();
    let (mut random, heights) = (Seeded(4), steps(95.0, 1200.0, 0.1));
    for _ in 0..10 {
        let model = Blended::new(database, &random_drivers(&mut random, 70.0, 300.0)).unwrap();
        let column = log10_column(&model, random_place(&mut random, 60.0), &heights);
        assert_smooth(&column, "the whole column");
        assert_smooth(&column[6000..], "above 695 km");
    }
}

/// The spread over polar tracks of the RMS error in log₁₀ Ne of a spline through columns 250 km apart.
fn spline_errors(adapt: fn(Blended) -> Blended) -> [f64; 4] {
    let database = database();
    let (mut random, heights) = (Seeded(5), steps(150.0, 500.0, 25.0));
    let (nodes, between) = (steps(-3000.0, 3000.0, 250.0), steps(-2450.0, 2450.0, 100.0));
    let mut errors = Vec::new();
    for _ in 0..200 {
        let model = Blended::new(database, &random_drivers(&mut random, 70.0, 300.0)).unwrap();
        let model = adapt(model);
        let (through, azimuth) = (random_place(&mut random, 65.0), random.between(0.0, 360.0));
        let [sampled, truth] = [&nodes, &between]
            .map(|x| log10_columns(&model, &track(through, azimuth, x), &heights));
        let mut squares = 0.0;
        for i in 0..heights.len() {
            let spline =
                CubicSpline::new(&nodes, &sampled.iter().map(|c| c[i]).collect::<Vec<_>>());
            squares += between
                .iter()
                .zip(&truth)
                .map(|(&x, c)| (spline.value(x) - c[i]).powi(2))
                .sum::<f64>();
        }
        errors.push((squares / (heights.len() * between.len()) as f64).sqrt());
    }
    spread("RMS error in log10 Ne of a 250 km spline on a polar track", errors)
}

#[test]
#[ignore = "needs HLISM"]
fn columns_250_km_apart_describe_it_with_hlism() {
    // The levelling is a quadratic over a whole cap, so it adds no structure, and one bound serves.
    for [median, most, _, worst] in [Blended::unlevelled, |model| model].map(spline_errors) {
        // On 20 seeds these reached 0.0006, 0.0026 and 0.0101.
        assert!(median < 0.001 && most < 0.0035 && worst < 0.015);
    }
}

#[test]
#[ignore = "needs HLISM"]
fn the_seasons_and_the_bad_case_leave_no_jump_in_time_with_hlism() {
    let database = database();
    let at = Position::new(65.0, -5.0);
    let ne = |drivers: &Drivers, hours: i64| {
        let later =
            Drivers { time: drivers.time + SignedDuration::from_hours(hours), ..drivers.clone() };
        let models: [&dyn Ionosphere; 2] = [
            &Blended::new(database, &later).unwrap().unlevelled(),
            &Hlism::new(database, &later, Bottomside::Native).unwrap(),
        ];
        models.map(|model| log10_column(model, at, &[300.0])[0])
    };
    let autumn = drivers("1991-10-10T03:00:00Z", 130.0, 3.5, true);
    let days: Vec<[f64; 2]> = (0..20).map(|day| ne(&autumn, 24 * day)).collect();
    let leap = |model: usize| {
        days.windows(2).map(|d| (d[1][model] - d[0][model]).abs()).fold(0.0, f64::max)
    };
    assert!(leap(0) < leap(1) / 3.0, "{} against {}", leap(0), leap(1));

    let bad = drivers("1991-03-23T11:00:00Z", 210.0, 1.0, false);
    let spike = |model: usize| {
        (ne(&bad, 0)[model] - ne(&bad, -2)[model].midpoint(ne(&bad, 2)[model])).abs()
    };
    assert!(spike(0) < spike(1) / 3.0, "{} against {}", spike(0), spike(1));
    assert_eq!(codes(&Blended::new(database, &bad).unwrap(), at), ["hlism_bad_case"]);
}

#[test]
#[ignore = "needs HLISM"]
fn the_smooth_coordinates_follow_the_table_with_hlism() {
    let database = database();
    let mut misses_deg = Vec::new();
    for (lat, lon) in (-45..=45).flat_map(|row| (0..36).map(move |column| (2 * row, 10 * column))) {
        let at = Position::new(lat.into(), lon.into());
        let table_deg = database.table.magnetic_deg(at).0.abs();
        let smooth_deg = database.smooth.polar_deg(at).map_or(0.0, |polar| 90.0 - polar.norm());
        if table_deg.max(smooth_deg) > 43.0 {
            misses_deg.push((table_deg - smooth_deg).abs());
        }
    }
    let [median, .., largest] = spread("smooth against tabulated magnetic latitude", misses_deg);
    // The table is rounded to 0.1°, and has entries that are mistyped by half a degree and more.
    assert!(median < 0.05 && largest < 1.0);
}

#[test]
#[ignore = "needs HLISM"]
fn simd_agrees_with_the_scalar_reference_with_hlism() {
    let database = database();
    let (mut random, heights) = (Seeded(7), steps(50.0, 1000.0, 19.0));
    let drivers = random_drivers(&mut random, 220.0, 300.0);
    let places: Vec<Position> = (0..50).map(|_| random_place(&mut random, 45.0)).collect();
    let [fast, plain] = [Engine::default(), Engine::Scalar].map(|engine| {
        let model = Blended::new(database, &drivers).unwrap().with_engine(engine);
        log10_columns(&model, &places, &heights).concat()
    });
    for (a, b) in fast.into_iter().zip(plain) {
        assert_close!(a, b, 1e-9);
    }
}
