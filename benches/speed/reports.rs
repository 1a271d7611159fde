//! What learning from reception reports costs, on one thread.

use fastrand::Rng;
use hfray::{Predictor, Timestamp};
use serde_json::json;

use crate::memory::peak_bytes;
use crate::planning::request;
use crate::sample::Sample;
use crate::voacap::{TRANSATLANTIC, Voacap};
use crate::{Table, by_turns, once, pool, ratio};

/// Where WSPR's stations are: the middle of each region, and its half-width in degrees. The busiest come twice.
const REGIONS: [([f64; 2], [f64; 2]); 7] = [
    ([50.0, 10.0], [7.0, 14.0]),
    ([50.0, 10.0], [7.0, 14.0]),
    ([39.0, -82.0], [7.0, 10.0]),
    ([39.0, -82.0], [7.0, 10.0]),
    ([40.0, -115.0], [8.0, 8.0]),
    ([-32.0, 146.0], [5.0, 7.0]),
    ([36.0, 138.0], [3.0, 4.0]),
];
const BANDS_MHZ: [f64; 8] = [3.57, 7.04, 7.04, 10.14, 14.097, 14.097, 14.097, 21.096];

/// There are so many senders, and as many receivers. They make about 12,000 spots an hour.
const STATIONS: usize = 150;

/// WSPR's usual share of the two-minute slots in which a station sends, and its threshold.
const SENDING_SHARE: f64 = 0.2;
const THRESHOLD_DB: f64 = -28.0;

/// Room for all that the largest set of spots leaves.
const CACHE_BYTES: usize = 1 << 30;

struct Station {
    at: [f64; 2],
    frequency_mhz: f64,
    power_dbm: f64,
    gain_db: f64,
}

fn within(rng: &mut Rng, reach: f64) -> f64 {
    reach * (2.0 * rng.f64() - 1.0)
}

impl Station {
    fn new(rng: &mut Rng) -> Self {
        let (middle, reach) = rng.choice(REGIONS).unwrap();
        Self {
            at: [0, 1].map(|axis| middle[axis] + within(rng, reach[axis])),
            frequency_mhz: rng.choice(BANDS_MHZ).unwrap(),
            power_dbm: rng.choice([23.0, 30.0, 37.0]).unwrap(),
            gain_db: within(rng, 8.0),
        }
    }

    /// A watt gives −18 dB at 1,000 km, and falls off as in free space beyond half of that.
    fn snr_db(&self, rx: &Self) -> f64 {
        let [[lat, lon], [rx_lat, rx_lon]] = [self.at, rx.at].map(|at| at.map(f64::to_radians));
        let cosine = lat.sin() * rx_lat.sin() + lat.cos() * rx_lat.cos() * (lon - rx_lon).cos();
        let distance_km = (6371.0 * cosine.acos()).max(500.0);
        self.power_dbm - 48.0 + self.gain_db + rx.gain_db - 20.0 * (distance_km / 1000.0).log10()
    }
}

/// The first spots of one seeded network, as CSV.
fn spots(count: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let [senders, receivers]: [Vec<_>; 2] =
        [(); 2].map(|()| (0..STATIONS).map(|_| Station::new(&mut rng)).collect());
    let header = "time,tx_id,tx_lat,tx_lon,rx_id,rx_lat,rx_lon,frequency_mhz,snr_db,power_dbm";
    let mut rows = vec![header.to_owned()];
    let mut time: Timestamp = "2024-03-20T11:00Z".parse().unwrap();
    while rows.len() <= count {
        for (tx_id, tx) in senders.iter().enumerate() {
            if rng.f64() > SENDING_SHARE {
                continue;
            }
            for (rx_id, rx) in receivers.iter().enumerate() {
                let snr_db = tx.snr_db(rx) + within(&mut rng, 8.0);
                if rx.frequency_mhz == tx.frequency_mhz && snr_db >= THRESHOLD_DB {
                    let [from, to] = [tx.at, rx.at].map(|[lat, lon]| format!("{lat:.2},{lon:.2}"));
                    let Station { frequency_mhz, power_dbm, .. } = tx;
                    rows.push(format!(
                        "{time},T{tx_id},{from},R{rx_id},{to},{frequency_mhz},{snr_db:.0},{power_dbm}"
                    ));
                }
            }
        }
        time += std::time::Duration::from_mins(2);
    }
    rows[..=count].join("\n")
}

/// The seconds that a link at one frequency takes, which is all but wholly the intake of its reports.
fn intake_s(predictor: &Predictor, count: usize) -> f64 {
    let request = request(json!({"paths": false, "frequency_mhz": 14.1, "reports": spots(count)}));
    once(&mut || predictor.link(&request).unwrap())
}

/// An intake is too long to repeat, so each is timed once.
pub fn rows(peer: Option<&Voacap>, sample: &Sample) {
    let row = |work: &str, target: &str, measured: String| Table::row(work, target, &measured, "");
    pool(1).install(|| {
        let predictor = sample.predictor(CACHE_BYTES);
        let first_s = intake_s(&predictor, 10_000);
        let forecasts = peer.map_or_else(String::new, |peer| {
            let peer_s = by_turns(peer.forecast(TRANSATLANTIC), || ()).0;
            format!(", or {:.0} of VOACAP's forecasts", first_s / peer_s)
        });
        row("Taking in 10,000 spots", "≤ 1,000 forecasts", format!("{first_s:.1} s{forecasts}"));

        let [learnt, plain] = [json!(spots(10_000)), json!(null)]
            .map(|reports| request(json!({"paths": false, "reports": reports})));
        let cost =
            ratio(|| predictor.forecast(&learnt).unwrap(), || predictor.forecast(&plain).unwrap());
        row("A forecast after that, against a plain one", "≤ 1.5", format!("{cost:.2} times"));
        let more = intake_s(&predictor, 10_100) / first_s;
        row("1 % more spots, against the first intake", "≤ 0.1", format!("{more:.2} times"));

        let [(small_s, small_bytes), (large_s, large_bytes)] = [10_000, 100_000].map(|count| {
            let (predictor, mut time_s) = (sample.predictor(CACHE_BYTES), 0.0);
            let bytes = peak_bytes(|| time_s = intake_s(&predictor, count));
            (time_s, bytes)
        });
        let (time, memory, large_mb) =
            (large_s / small_s, large_bytes / small_bytes, large_bytes / 1e6);
        row(
            "100,000 spots against 10,000",
            "≤ 12 times",
            format!(
                "time {time:.1} times ({large_s:.0} s), memory {memory:.1} times ({large_mb:.0} MB)"
            ),
        );
    });
}
