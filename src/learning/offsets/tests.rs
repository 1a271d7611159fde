//! Simulated logs with known offsets. Their errors are normal, where the estimate takes them to be logistic.

use fastrand::Rng;

use super::*;

/// The middles of eight equally likely parts of a normal distribution.
const DEVIATIONS: [f64; QUANTILES] = [-1.534, -0.887, -0.489, -0.157, 0.157, 0.489, 0.887, 1.534];

/// The spread that the planner gives for a path.
const PREDICTED_DB: f64 = 7.0;

fn normal(rng: &mut Rng, deviation: f64) -> f64 {
    deviation * (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

/// The size of a simulated log.
#[derive(Debug, Clone, Copy)]
struct Log {
    reports: usize,
    stations: usize,
    days: usize,
}

impl Log {
    /// On three bands and in four directions, with only what clears the threshold. Some stations are
    /// tried far more often than others. `true_db` gives the offset at a band's index and a direction.
    fn draw(self, rng: &mut Rng, true_db: impl Fn(usize, usize) -> f64) -> Vec<Comparison> {
        let [whole, bands, directions, days, stations] =
            [(1, 3.0), (3, 3.0), (4, 2.0), (self.days, 4.2), (self.stations, 7.0)]
                .map(|(count, db)| (0..count).map(|_| normal(rng, db)).collect::<Vec<_>>());
        let attempts = std::iter::repeat_with(|| {
            let other = (rng.f64().powi(2) * self.stations as f64) as usize;
            let (band, direction, day) = (rng.usize(..3), other % 4, rng.usize(..self.days));
            let median_db = 15.0 + normal(rng, 10.0);
            let error_db =
                whole[0] + bands[band] + directions[direction] + days[day] + stations[other];
            Comparison {
                reported_db: median_db
                    + true_db(band, direction)
                    + error_db
                    + normal(rng, PREDICTED_DB),
                predicted_db: DEVIATIONS.map(|deviations| median_db + PREDICTED_DB * deviations),
                frequency_mhz: 7.0 * (band + 1) as f64,
                direction,
                other: other as u64,
                day: day as i64,
                spots: 1,
            }
        });
        attempts.filter(|one| one.reported_db >= 0.0).take(self.reports).collect()
    }
}

fn whole(log: &[Comparison]) -> Offset {
    offsets(&[log.iter().collect()], &Job::default()).unwrap()[0]
}

#[test]
fn known_offsets_by_band_and_by_direction_lie_in_their_intervals_about_nine_times_in_ten() {
    const TRUE_DB: [f64; 4] = [0.0, -15.0, 6.0, -6.0];
    let mut rng = Rng::with_seed(1);
    let sizes = [(30, 25, 2), (150, 8, 30), (200, 150, 1), (300, 200, 60)];
    for (reports, stations, days) in sizes {
        let (size, mut errors) = (Log { reports, stations, days }, Vec::new());
        for round in 0..100 {
            let part = |band: usize, direction: usize| [band, direction][round % 2];
            let log = size.draw(&mut rng, |band, direction| TRUE_DB[part(band, direction)]);
            let part_of = |one: &Comparison| part(one.band() as usize / 7 - 1, one.direction);
            let mut groups: Vec<Vec<_>> = (0..4)
                .map(|part| log.iter().filter(|one| part_of(one) == part).collect())
                .collect();
            groups.retain(|group| !group.is_empty());
            for (group, found) in groups.iter().zip(offsets(&groups, &Job::default()).unwrap()) {
                let true_db = TRUE_DB[part_of(group[0])];
                errors.push((found.lower_db..=found.upper_db).contains(&true_db));
            }
        }
        let share = errors.iter().filter(|&&is_in| is_in).count() as f64 / errors.len() as f64;
        println!("{size:?}: {share:.3}");
        assert!((0.83..0.97).contains(&share), "{size:?}: {share}");
    }
}

#[test]
fn a_weak_station_shows_as_weak_though_only_its_best_moments_are_logged() {
    let (mut rng, size) = (Rng::with_seed(2), Log { reports: 300, stations: 200, days: 60 });
    let (mut found_db, mut plain_db) = (0.0, 0.0);
    for _ in 0..40 {
        let log = size.draw(&mut rng, |_, _| -20.0);
        let residual_db = |one: &Comparison| {
            one.reported_db - one.predicted_db.iter().sum::<f64>() / QUANTILES as f64
        };
        found_db += whole(&log).median_db / 40.0;
        plain_db += log.iter().map(residual_db).sum::<f64>() / (40.0 * 300.0);
    }
    println!("{found_db:.1} dB, and the mean residual is {plain_db:.1} dB");
    assert!((found_db + 20.0).abs() < 3.5 && plain_db > -13.0, "{found_db} {plain_db}");
}

#[test]
fn one_other_station_never_settles_it_and_wild_reports_hardly_move_it() {
    let mut rng = Rng::with_seed(3);
    let [lone, mut crowd] = [1, 300]
        .map(|stations| Log { reports: 400, stations, days: 60 }.draw(&mut rng, |_, _| 10.0));
    let [of_lone, of_crowd] = [&lone, &crowd].map(|log| whole(log));
    let width_db = |offset: Offset| offset.upper_db - offset.lower_db;
    assert!(width_db(of_lone) > 1.5 * width_db(of_crowd), "{of_lone:?} {of_crowd:?}");
    for one in crowd.iter_mut().step_by(20) {
        (one.reported_db, one.predicted_db) = (40.0, [-300.0; QUANTILES]);
    }
    assert!((whole(&crowd).median_db - of_crowd.median_db).abs() < 1.0);
}
