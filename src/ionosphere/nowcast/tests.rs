//! Soundings and events, through the global model.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use super::{Nowcast, Observation, Rejection, Soundings, departures};
use crate::earth::{PathFrame, Position};
use crate::ionosphere::{Drivers, Global, Ionosphere, PLASMA_MHZ2_CM3, absorption_30mhz_db};
use crate::testing::{Seeded, assert_close, outside_data, rows};

const STATION: Position = Position { lat_deg: 45.0, lon_deg: 10.0 };

/// Hours from noon UT at an equinox.
fn time(hours: f64) -> Timestamp {
    "2024-03-20T12:00Z".parse::<Timestamp>().unwrap()
        + SignedDuration::from_secs_f64(3600.0 * hours)
}

fn drivers(time: Timestamp, kp: f64, nowcast: Nowcast) -> Drivers {
    Drivers { time, f107: 150.0, kp, ap: None, by_positive: None, nowcast }
}

fn model(time: Timestamp, kp: f64, nowcast: Nowcast) -> Global {
    Global::new(&drivers(time, kp, nowcast), true)
}

fn plain(time: Timestamp) -> Global {
    model(time, 2.0, Nowcast::default())
}

/// A sounding whose foF2 is `ratio` times the model's.
fn sounding(at: Position, hours: f64, ratio: f64) -> Observation {
    let time = time(hours);
    let fof2_mhz = Some(ratio * plain(time).peaks(at).fof2_mhz);
    Observation {
        at,
        time,
        fof2_mhz,
        hmf2_km: None,
        muf3000_mhz: None,
        foes_mhz: None,
        confidence: 1.0,
    }
}

fn screened(observations: &[Observation]) -> (Soundings, Vec<Option<Rejection>>) {
    let job = crate::job::Job::default();
    let departures = departures(observations, |time| Ok(Arc::new(plain(time))), &job).unwrap();
    Soundings::new(&departures, &job).unwrap()
}

fn corrected(observations: &[Observation], hours: f64) -> Global {
    let soundings = Some(Arc::new(screened(observations).0));
    model(time(hours), 2.0, Nowcast { soundings, ..Nowcast::default() })
}

/// The corrected foF2 over the model's own.
fn ratio(observations: &[Observation], at: Position, hours: f64) -> f64 {
    corrected(observations, hours).peaks(at).fof2_mhz / plain(time(hours)).peaks(at).fof2_mhz
}

fn away(azimuth_deg: f64, distance_km: f64) -> Position {
    PathFrame::new(STATION, azimuth_deg).position(distance_km / 6371.0, 0.0)
}

#[test]
fn a_correction_fades_with_distance_and_age() {
    let one = [sounding(STATION, 0.0, 1.3)];
    let by_distance = [0.0, 500.0, 2000.0, 15_000.0].map(|km| ratio(&one, away(90.0, km), 0.0));
    let by_age = [0.0, 1.0, 3.0, 12.0, 192.0].map(|hours| ratio(&one, STATION, hours));
    assert!(by_distance.is_sorted_by(|a, b| a > b) && by_age.is_sorted_by(|a, b| a > b));
    // 6 % of a departure is put down to error and to structure of the site's own.
    assert_close!(by_age[0], 1.3, 0.04);
    assert_close!(by_distance[3], 1.0, 0.002);
    assert_eq!(by_age[4], 1.0);
    assert!(ratio(&one, away(0.0, 1000.0), 0.0) < ratio(&one, away(90.0, 1000.0), 0.0));
    let left = |at| corrected(&one, 0.0).unexplained_share(at);
    assert!(left(STATION) < 0.1 && left(away(90.0, 15_000.0)) > 0.99);
}

#[test]
fn an_error_that_comes_back_each_day_is_kept() {
    let daily = |hours: f64| (0.2 * (std::f64::consts::TAU * hours / 24.0).cos()).exp();
    let week: Vec<_> = (-168..=0).map(|h| sounding(STATION, h.into(), daily(h.into()))).collect();
    for hours in [12.0, 24.0] {
        // A lone sounding would keep half of it after a day, and the wrong sign after half a day.
        let kept = ratio(&week, STATION, hours).ln() / daily(hours).ln();
        assert!((0.65..1.0).contains(&kept), "{kept} after {hours} h");
    }
}

#[test]
fn many_stale_soundings_do_not_add_up_to_a_fresh_one() {
    let ring: Vec<_> =
        (0..12).map(|i| sounding(away(f64::from(30 * i), 100.0), 0.0, 1.3)).collect();
    assert_close!(ratio(&ring, STATION, 12.0), ratio(&ring[..1], ring[0].at, 12.0), 0.01);
    assert!(corrected(&ring, 12.0).unexplained_share(STATION) > 0.9);
}

#[test]
fn a_wild_value_is_thrown_out_and_a_storm_is_not() {
    let network = |ratios: [f64; 4]| {
        let at = |i: usize| sounding(away(90.0 * i as f64, 600.0), 0.0, ratios[i]);
        screened(&[0, 1, 2, 3].map(at)).1.iter().map(Option::is_some).collect::<Vec<_>>()
    };
    assert_eq!(network([1.0, 2.6, 0.95, 1.05]), [false, true, false, false]);
    assert_eq!(network([0.5, 0.45, 0.55, 0.42]), [false; 4]);
    assert_eq!(network([0.5, 0.45, 1.3, 0.5]), [false, false, true, false]);
    let spike =
        [(-1.0, 1.0), (-0.5, 2.0), (0.0, 1.1)].map(|(h, ratio)| sounding(STATION, h, ratio));
    assert!(matches!(screened(&spike).1[..], [None, Some(Rejection::WildFof2(_)), None]));
    assert!(screened(&[sounding(STATION, 0.0, 0.5)]).1[0].is_none());
    assert!(screened(&[sounding(STATION, 0.0, 2.6)]).1[0].is_some());
}

#[test]
fn an_unsure_sounding_counts_for_less() {
    let with = |confidence| {
        ratio(&[Observation { confidence, ..sounding(STATION, 0.0, 1.3) }], STATION, 0.0)
    };
    assert!(with(1.0) > with(0.3) + 0.05 && with(0.3) > 1.1 && with(0.0) == 1.0);
}

#[test]
fn heights_and_mufs_move_the_layer_in_the_column() {
    let before = plain(time(0.0)).f2_peak(STATION);
    let (same, muf_mhz) = (sounding(STATION, 0.0, 1.0), before.fof2_mhz * before.m3000);
    let raised = corrected(&[Observation { hmf2_km: Some(before.hmf2_km + 50.0), ..same }], 0.0);
    let heights_km: Vec<f64> = (150..500).map(f64::from).collect();
    let (mut ne_cm3, mut collisions) = ([0.0; 350], [0.0; 350]);
    raised.sampler(&heights_km).column(STATION, &mut ne_cm3, &mut collisions);
    let top = (0..350).max_by(|&a, &b| ne_cm3[a].total_cmp(&ne_cm3[b])).unwrap();
    // Each tolerance is twice the 6 % of the departure that is not followed.
    assert_close!(heights_km[top], before.hmf2_km + 50.0, 7.0);
    assert_close!((PLASMA_MHZ2_CM3 * ne_cm3[top]).sqrt(), before.fof2_mhz, 0.02);
    for fof2_mhz in [None, same.fof2_mhz] {
        let low = Observation { fof2_mhz, muf3000_mhz: Some(0.9 * muf_mhz), ..same };
        let after = corrected(&[low], 0.0).f2_peak(STATION);
        assert_close!(after.fof2_mhz * after.m3000 / muf_mhz, 0.9, 0.015);
        assert_eq!(after.hmf2_km > before.hmf2_km + 20.0, fof2_mhz.is_some());
    }
}

#[test]
fn a_correction_has_no_corner_at_a_station_or_a_pole() {
    let pole = Position::new(90.0, 0.0);
    let soundings = [sounding(STATION, 0.0, 1.4), sounding(Position::new(85.0, 0.0), 0.0, 0.7)];
    for place in [STATION, pole] {
        let bend = |step_rad: f64| {
            let at = |along_rad| {
                ratio(&soundings, PathFrame::new(place, 0.0).position(along_rad, 0.0), 0.0)
            };
            at(-step_rad) - 2.0 * at(0.0) + at(step_rad)
        };
        // At a corner, halving the step would only halve the second difference.
        assert_close!(bend(2e-4) / bend(1e-4), 4.0, 0.01);
    }
}

#[test]
fn thousands_of_places_merge_into_few_sites_and_still_correct() {
    let mut random = Seeded(6);
    let (one, model) = (sounding(STATION, 0.0, 1.0), plain(time(0.0)));
    let anywhere = |_| {
        let at = Position::new(random.between(-90.0, 90.0), random.between(-180.0, 180.0));
        Observation { at, fof2_mhz: Some(1.2 * model.peaks(at).fof2_mhz), ..one }
    };
    let many: Vec<_> = (0..3000).map(anywhere).collect();
    assert!(screened(&many).0.sites <= 200);
    assert_close!(ratio(&many, STATION, 0.0), 1.2, 0.03);
}

/// What an event adds to a riometer's reading.
fn rise_db(time: Timestamp, nowcast: &Nowcast, at: Position) -> f64 {
    absorption_30mhz_db(&model(time, 2.0, nowcast.clone()), at)
        - absorption_30mhz_db(&plain(time), at)
}

#[test]
fn a_flare_absorbs_as_published_and_only_by_day() {
    let flare = Nowcast { xray_w_m2: Some(1e-4), ..Nowcast::default() };
    for (lat_deg, cos_zenith) in [(0.0, 1.0), (60.0, 0.5)] {
        assert_close!(
            rise_db(time(0.0), &flare, Position::new(lat_deg, 2.0)),
            1.208 * cos_zenith,
            0.01
        );
    }
    assert_eq!(rise_db(time(0.0), &flare, Position::new(0.0, 93.0)), 0.0);
}

#[test]
fn protons_absorb_as_published_and_only_in_the_polar_caps() {
    let protons = Nowcast { protons_pfu: Some(38.2), ..Nowcast::default() };
    let rise_db =
        |lat, lon| rise_db("2024-06-21T12:00Z".parse().unwrap(), &protons, Position::new(lat, lon));
    // With that flux above 10 MeV, GOES had 56.6 pfu above 5 MeV and 163 above 1 MeV.
    assert_close!(rise_db(80.0, -80.0), 0.115 * 56.6f64.sqrt(), 0.02);
    assert!((0.020 * 56.6f64.sqrt()..0.020 * 163f64.sqrt()).contains(&rise_db(-85.0, 130.0)));
    assert_eq!(rise_db(50.0, 10.0), 0.0);
}

#[test]
fn auroral_absorption_grows_with_kp_spreads_equatorward_and_peaks_in_the_morning() {
    let rise_db = |kp, lat_deg, hours| {
        let at = Position::new(lat_deg, 19.0);
        let drivers = drivers(time(hours), kp, Nowcast::default());
        absorption_30mhz_db(&Global::new(&drivers, true), at)
            - absorption_30mhz_db(&Global::under_hlism(&drivers), at)
    };
    // At this longitude 06 UT is about 08 magnetic time, and 66° is 63° magnetic.
    let by_kp = [2.0, 5.0, 8.0].map(|kp| rise_db(kp, 66.0, -6.0));
    assert!(by_kp[0] < 0.2 && by_kp[1] > 3.0 * by_kp[0] && by_kp[2] > 1.5, "{by_kp:?}");
    assert!(rise_db(2.0, 55.0, -6.0) < 0.2 * by_kp[0] && rise_db(8.0, 55.0, -6.0) > 0.7 * by_kp[2]);
    assert!(rise_db(8.0, 66.0, 6.0) < 0.5 * by_kp[2]);
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_ottawa_flare_is_within_a_factor_of_the_riometer() {
    const LEVEL_BEFORE_DB: f64 = -0.13;
    let path = outside_data("measured/riometer_ottawa_2015-03-11_flare.csv");
    let record = rows(&std::fs::read_to_string(path).unwrap());
    let peak = record.iter().find(|row| row.text("time_utc").contains("T16:22")).unwrap();
    let flare = Nowcast { xray_w_m2: Some(peak.number("xray_long_wm2")), ..Nowcast::default() };
    let ours_db =
        rise_db(peak.text("time_utc").parse().unwrap(), &flare, Position::new(45.4, -75.5));
    let measured_db = peak.number("absorption_db") - LEVEL_BEFORE_DB;
    println!("Ottawa: {ours_db:.2} dB against {measured_db:.2} measured");
    assert!((ours_db / measured_db).ln().abs() < 1.6f64.ln());
}

#[test]
fn assimilation_stops_when_its_job_is_cancelled() {
    use crate::ErrorKind::Cancelled;
    let observations = [0, 1, 2].map(|hours| Observation {
        foes_mhz: None,
        at: Position::new(50.0, 10.0),
        time: jiff::Timestamp::UNIX_EPOCH + jiff::SignedDuration::from_hours(hours),
        fof2_mhz: Some(5.0),
        hmf2_km: None,
        muf3000_mhz: None,
        confidence: 1.0,
    });
    let (job, built) = (crate::job::Job::default(), std::cell::Cell::new(0));
    let all = departures(&observations, |time| Ok(Arc::new(plain(time))), &job).unwrap();
    let cancelling = |time| -> crate::Result<Arc<dyn Ionosphere>> {
        job.cancel();
        built.set(built.get() + 1);
        Ok(Arc::new(plain(time)))
    };
    assert_eq!(departures(&observations, cancelling, &job).unwrap_err().kind, Cancelled);
    assert_eq!(built.get(), 1);
    assert_eq!(Soundings::new(&all, &job).unwrap_err().kind, Cancelled);
}
