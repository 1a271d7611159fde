//! The global model against IRI-2020, an ionosonde and published check values.

use jiff::Timestamp;

use super::aurora::{Ionisation, Precipitation};
use super::{Collisions, Global, SporadicE, activity, auroral_oval, oval, storm};
use crate::earth::{MagneticPlace, PathFrame, Position};
use crate::ionosphere::{Ap, Drivers, Ionosphere, Nowcast, PLASMA_MHZ2_CM3};
use crate::testing::{Row, Seeded, assert_close, outside_data, rows};

fn drivers(time: &str, f107: f64, kp: f64) -> Drivers {
    Drivers {
        time: time.parse().unwrap(),
        f107,
        kp,
        ap: None,
        by_positive: None,
        nowcast: Nowcast::default(),
    }
}

fn case(row: &Row) -> (Drivers, Position) {
    let place = Position::new(row.number("lat"), row.number("lon"));
    (drivers(row.text("time_utc"), row.number("f107"), 2.0), place)
}

fn column(model: &Global, at: Position, heights_km: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let (mut ne, mut collisions) = (vec![0.0; heights_km.len()], vec![0.0; heights_km.len()]);
    model.sampler(heights_km).column(at, &mut ne, &mut collisions);
    (ne, collisions)
}

fn rms(errors: &[f64]) -> f64 {
    (errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64).sqrt()
}

fn worst(errors: &[f64]) -> f64 {
    assert!(errors.iter().all(|error| error.is_finite()));
    errors.iter().fold(0.0, |most, error| most.max(error.abs()))
}

#[test]
fn peaks_agree_with_iri_2020() {
    let mut errors = [const { Vec::new() }; 3];
    for row in rows(include_str!("../../../tests/data/peaks.csv")) {
        let (drivers, place) = case(&row);
        let peaks = Global::new(&drivers, false).peaks(place);
        errors[0].push(peaks.fof2_mhz - row.number("iri_fof2_ccir"));
        errors[1].push(peaks.hmf2_km - row.number("iri_hmf2"));
        errors[2].push(peaks.foe_mhz - row.number("iri_foe"));
    }
    let limits = [("foF2, MHz", 0.1), ("hmF2, km", 12.0), ("foE, MHz", 0.2)];
    for (errors, (name, limit)) in errors.iter().zip(limits) {
        println!("IRI-2020 {name}: RMS {:.3}, worst {:.3}", rms(errors), worst(errors));
        assert!(worst(errors) <= limit, "{name}");
    }
}

#[test]
fn profiles_agree_with_a_plain_implementation_of_the_formulas() {
    let points = rows(include_str!("../../../tests/data/profiles.csv"));
    let (mut errors, mut iri_errors) = (Vec::new(), [const { Vec::new() }; 2]);
    for row in rows(include_str!("../../../tests/data/profile_cases.csv")) {
        let (drivers, place) = case(&row);
        let points: Vec<_> = points.iter().filter(|p| p.text("id") == row.text("id")).collect();
        let heights_km: Vec<_> = points.iter().map(|point| point.number("alt_km")).collect();
        let (ne_cm3, _) = column(&Global::new(&drivers, false), place, &heights_km);
        for ((point, ne), height_km) in points.iter().zip(ne_cm3).zip(heights_km) {
            errors.push((1e6 * ne / point.number("spec_ne_m3")).log10());
            if height_km >= 130.0 {
                let mhz = |ne_cm3: f64| (PLASMA_MHZ2_CM3 * ne_cm3).sqrt();
                let error =
                    (mhz(ne) - mhz(point.number("iri_ne_m3") / 1e6)) / row.number("iri_fof2");
                iri_errors[usize::from(height_km > row.number("iri_hmf2"))].push(error);
            }
        }
    }
    let [below, above] = iri_errors.map(|errors| rms(&errors));
    println!("log10 Ne against the plain formulas: worst {:.4}", worst(&errors));
    println!(
        "IRI-2020 plasma frequency over foF2: RMS {below:.3} below the peak, {above:.3} above"
    );
    // The two ephemerides differ by 0.01°, which counts in the D region at twilight.
    assert!(worst(&errors) < 0.005);
    assert!(below < 0.12 && above < 0.03);
}

#[test]
fn vertical_absorption_matches_the_reference() {
    let heights_km: Vec<f64> = (60..=150).map(f64::from).collect();
    let mut neutral_per_s = vec![0.0; heights_km.len()];
    Collisions::new(&heights_km).column(0.0, &vec![0.0; heights_km.len()], &mut neutral_per_s);
    let omega2 = (std::f64::consts::TAU * 11.2e6).powi(2);
    for row in rows(include_str!("../../../tests/data/profile_cases.csv")) {
        let (drivers, place) = case(&row);
        let (ne_cm3, _) = column(&Global::new(&drivers, false), place, &heights_km);
        let db_per_km = |(ne, nu): (&f64, &f64)| 4.61e4 * ne * nu / (omega2 + nu * nu);
        let two_way_db = 2.0 * ne_cm3.iter().zip(&neutral_per_s).map(db_per_km).sum::<f64>();
        // A plain sum on whole kilometres is good to 1 %.
        assert_close!(two_way_db, row.number("spec_abs_db"), 0.01 * two_way_db + 0.001);
    }
}

#[test]
fn ions_set_the_collision_frequency_at_the_f2_peak() {
    let mut per_s = [0.0];
    Collisions::new(&[300.0]).column(180.0, &[1e6], &mut per_s);
    assert_close!(per_s[0], 4.664 + 54.5e6 / 1025f64.powf(1.5), 0.1);
}

#[test]
fn sporadic_e_matches_the_reference() {
    for row in rows(include_str!("../../../tests/data/peaks.csv")) {
        let (drivers, place) = case(&row);
        let mut expected =
            ["spec_foes_lower", "spec_foes", "spec_foes_upper"].map(|c| row.number(c));
        expected.sort_by(f64::total_cmp);
        let foes = SporadicE::new(&drivers).at(&[place])[0];
        let deciles_mhz = [-foes.below, 0.0, foes.above]
            .map(|side| (foes.ln_median_mhz + crate::math::DECILE_DEVIATIONS * side).exp());
        for (ours, theirs) in deciles_mhz.into_iter().zip(expected) {
            // Rounding the cone at the pole accounts for the tolerance.
            assert_close!(ours, theirs.max(0.5), 0.02, "{}", row.text("id"));
        }
    }
}

#[test]
fn storm_factor_matches_iri() {
    let factor = |integral, lat_deg, day| storm::factor(integral, day).unwrap().value(lat_deg);
    assert_close!(factor(1500.0, 50.0, 194.0), 0.7369, 1e-4);
    assert_close!(factor(1500.0, 50.0, 15.0), 0.9231, 1e-4);
    // Midway between two nodes, where IRI draws a straight line and we a spline.
    assert_close!(factor(3000.0, -40.0, 131.0), 0.9914, 0.04);
    assert_close!(
        factor(3000.0, -30.0, 131.0).midpoint(factor(3000.0, -50.0, 131.0)),
        0.9914,
        1e-4
    );
    assert!(storm::factor(200.0, 1.0).is_none());
}

#[test]
fn a_steady_history_acts_as_its_daily_mean_and_its_kp() {
    let with = |ap| Drivers { ap: Some(ap), ..drivers("2003-10-30T04:20Z", 150.0, 1.0) };
    for slots in [1, 13] {
        let steady = with(Ap::History(vec![48.0; slots]));
        assert_close!(activity::storm_integral(&steady), 17.7 * 48.0, 1e-9);
        assert_close!(activity::trough_index(&steady), 5.0, 0.1);
    }
    assert_close!(activity::storm_integral(&with(Ap::Daily(48.0))), 17.7 * 48.0, 1e-9);
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn storm_time_fof2_at_slough() {
    let path = outside_data("measured/ionosonde_slough_train.csv");
    let record = rows(&std::fs::read_to_string(path).unwrap());
    let slot = |time: Timestamp| time.as_second().div_euclid(3 * 3600);
    let ap_by_slot: std::collections::HashMap<_, _> = record
        .iter()
        .map(|row| (slot(case(row).0.time), activity::ap_from_kp(row.number("kp")).round()))
        .collect();
    let mut errors = [const { Vec::new() }; 4];
    for row in record.iter().filter(|row| row.number("kp") > 4.6 && !row.text("fof2").is_empty()) {
        let kp_alone = drivers(row.text("time_utc"), row.number("f107_81"), row.number("kp"));
        // Where the ionosonde was off for a whole slot, the next slot's ap stands in.
        let known = |from: i64| (from..).find_map(|slot| ap_by_slot.get(&slot).copied()).unwrap();
        let now = slot(kp_alone.time);
        let history: Vec<f64> = (now - 12..=now).map(known).collect();
        let daily = history[5..].iter().sum::<f64>() / 8.0;
        let with = |ap| Global::new(&Drivers { ap: Some(ap), ..kp_alone.clone() }, true);
        let models = [
            Global::new(&kp_alone, false),
            Global::new(&kp_alone, true),
            with(Ap::Daily(daily)),
            with(Ap::History(history)),
        ];
        for (errors, model) in errors.iter_mut().zip(models) {
            errors.push(model.peaks(case(row).1).fof2_mhz - row.number("fof2"));
        }
    }
    let hours = errors[0].len();
    let [median, kp_alone, daily, history] = errors.map(|errors| rms(&errors));
    println!(
        "Slough, {hours} hours, RMS in MHz: undisturbed {median:.3}, Kp {kp_alone:.3}, \
         daily ap {daily:.3}, ap history {history:.3}"
    );
    assert!(hours > 2000 && kp_alone <= 1.65 && daily < kp_alone && history < kp_alone);
}

#[test]
fn auroral_e_layer_matches_the_check_values() {
    let heights_km: Vec<f64> = (90..=1000).map(f64::from).collect();
    for (kp, lat_deg, flux_mw_m2, mean_kev, peak_mhz, peak_km) in
        [(2.25, 66.75, 3.30, 4.90, 4.58, 110.0), (5.25, -63.5, 6.74, 6.03, 5.54, 108.0)]
    {
        let electrons = Precipitation::new(kp).at(MagneticPlace { lat_deg, time_rad: 0.0 }, 1.0);
        assert_close!(electrons.flux_mw_m2, flux_mw_m2, 0.01);
        assert_close!(electrons.mean_kev, mean_kev, 0.01);
        let mut squares = vec![0.0; heights_km.len()];
        Ionisation::new(&heights_km).add_squares(electrons, &mut squares);
        let peak = (0..squares.len()).max_by(|&a, &b| squares[a].total_cmp(&squares[b])).unwrap();
        assert_close!((PLASMA_MHZ2_CM3 * squares[peak].sqrt()).sqrt(), peak_mhz, 0.01);
        assert_close!(heights_km[peak], peak_km, 1.0);
    }
}

#[test]
fn the_oval_matches_its_check_values_and_holds_the_auroral_e_layer() {
    let [poleward, equatorward] = oval::boundaries(3.0);
    assert_close!(poleward.lat_deg(0.0), 71.9, 0.05);
    assert_close!(equatorward.lat_deg(0.0), 64.2, 0.05);
    // At the equinox magnetic midnight is dark in both hemispheres.
    let drivers = drivers("2015-03-20T06:00Z", 120.0, 3.0);
    for (oval, hemisphere) in auroral_oval(&drivers).iter().zip([1.0, -1.0]) {
        let midnight = Position::under(oval.poleward[0].up() + oval.equatorward[0].up());
        assert!(midnight.lat_deg * hemisphere > 50.0);
        assert!(Global::new(&drivers, true).peaks(midnight).foe_mhz > 4.0);
        assert!(Global::with_storm_only(&drivers).peaks(midnight).foe_mhz < 1.5);
    }
}

#[test]
fn a_storm_brings_the_trough_down_to_middle_latitudes() {
    let (drivers, denmark) = (drivers("2001-01-10T01:00Z", 150.0, 5.0), Position::new(55.0, 10.0));
    let fof2 = |model: Global| model.peaks(denmark).fof2_mhz;
    let ratio = fof2(Global::new(&drivers, true)) / fof2(Global::with_storm_only(&drivers));
    assert!((0.8..0.9).contains(&ratio), "{ratio}");
}

fn any_drivers(random: &mut Seeded) -> Drivers {
    // Half within the span of IGRF, and half in any year at all.
    let (from_s, to_s) =
        if random.between(0.0, 1.0) < 0.5 { (-2.2e9, 1.9e9) } else { (-3e11, 2.5e11) };
    Drivers {
        time: Timestamp::from_second(random.between(from_s, to_s) as i64).unwrap(),
        f107: random.between(20.0, 340.0).clamp(60.0, 300.0),
        kp: random.between(-1.0, 10.0).clamp(0.0, 9.0),
        ap: None,
        by_positive: None,
        nowcast: Nowcast::default(),
    }
}

#[test]
fn every_date_place_flux_and_kp_gives_a_bounded_ionosphere() {
    let mut random = Seeded(3);
    let heights_km: Vec<f64> = (0..=200).map(|i| 10.0 * f64::from(i)).collect();
    let (mut ne_cm3, mut collisions) = ([0.0; 201], [0.0; 201]);
    for _ in 0..400 {
        let drivers = any_drivers(&mut random);
        let model = Global::new(&drivers, true);
        let sampler = model.sampler(&heights_km);
        for _ in 0..100 {
            let lat_deg = random.between(-92.0, 92.0).clamp(-90.0, 90.0);
            let place = Position::new(lat_deg, random.between(-180.0, 180.0));
            sampler.column(place, &mut ne_cm3, &mut collisions);
            let peaks = model.peaks(place);
            let sound = ne_cm3.iter().all(|ne| (1e-9..1e7).contains(ne))
                && collisions.iter().all(|nu| (1e-9..1e12).contains(nu))
                && ne_cm3[50..].is_sorted_by(|low, high| low >= high || peaks.hmf2_km > 490.0)
                && (0.4..26.0).contains(&peaks.fof2_mhz)
                && (140.0..750.0).contains(&peaks.hmf2_km)
                && (0.3..7.0).contains(&peaks.foe_mhz);
            assert!(sound, "{drivers:?} {place:?} {peaks:?} {ne_cm3:?}");
        }
        let rings = auroral_oval(&drivers).into_iter().flat_map(|o| [o.poleward, o.equatorward]);
        assert!(rings.flatten().all(|place| place.lat_deg.abs() > 25.0), "{drivers:?}");
    }
}

/// The place near `start` where `distance` is least.
fn nearest(start: Position, distance: impl Fn(Position) -> f64) -> Position {
    (0..400).fold(start, |best, i| {
        let step_rad = 0.1 * 0.96f64.powi(i);
        let other = PathFrame::new(best, 137.5 * f64::from(i)).position(step_rad, 0.0);
        if distance(other) < distance(best) { other } else { best }
    })
}

#[test]
fn there_is_no_step_or_corner_at_a_pole_the_date_line_or_an_equator() {
    // A corner makes the second difference shrink only as fast as the step. Over 60 m, a corner
    // that turns the slope of ln Ne by 2 % in 100 km would exceed the limit.
    const STEP_RAD: f64 = 1e-5;
    let heights_km = [70.0, 90.0, 110.0, 150.0, 220.0, 300.0, 450.0, 900.0];
    let mut random = Seeded(4);
    for _ in 0..40 {
        let drivers = any_drivers(&mut random);
        let model = Global::new(&drivers, true);
        let magnetic_deg = |at: Position| model.geomagnetic.place(at.up()).lat_deg;
        let dip_deg = |at: Position| super::MapPlace::new(&at.axes(), &model.igrf).dip_lat_deg;
        let equator = Position::new(0.0, random.between(-180.0, 180.0));
        let mut places = vec![
            Position::new(random.between(-90.0, 90.0), 180.0),
            equator,
            nearest(equator, |at| magnetic_deg(at).abs()),
            nearest(equator, |at| dip_deg(at).abs()),
        ];
        for sign in [1.0, -1.0] {
            let pole = Position::new(90.0 * sign, 0.0);
            places.push(pole);
            places.push(nearest(pole, |at| -sign * magnetic_deg(at)));
            places.push(nearest(pole, |at| -sign * dip_deg(at)));
            places.push(Position::under(model.sun.direction * sign));
        }
        for place in places {
            let frame = PathFrame::new(place, random.between(0.0, 360.0));
            let [before, here, after] = [-STEP_RAD, 0.0, STEP_RAD]
                .map(|along_rad| column(&model, frame.position(along_rad, 0.0), &heights_km).0);
            for (i, height_km) in heights_km.iter().enumerate() {
                let bend = (before[i] * after[i] / (here[i] * here[i])).ln();
                assert_close!(bend, 0.0, 1.2e-5, "{height_km} km above {place:?}, {drivers:?}");
            }
        }
    }
}
