//! Forecasts beside VOACAP's, as the crate hfcast runs it, on one thread.

use std::path::PathBuf;

use serde_json::json;

use crate::planning::{FREQUENCIES_MHZ, request};
use crate::sample::Sample;
use crate::{Table, by_turns, pool};

/// The latitudes and longitudes of two ends.
type Ends = [[f64; 2]; 2];

const NEW_ENGLAND: [f64; 2] = [41.5, -73.0];
const LONDON: [f64; 2] = [51.5, -1.0];
pub const TRANSATLANTIC: Ends = [NEW_ENGLAND, LONDON];

pub struct Voacap {
    data: PathBuf,
}

impl Voacap {
    /// Without the data for March, a row says so.
    pub fn find() -> Option<Self> {
        let folder = std::env::var_os("HFRAY_REFERENCE_DIR").map(PathBuf::from);
        let data = folder.map(|folder| folder.join("voacap")).filter(|data| data.is_dir());
        if data.is_none() {
            let why = "skipped, since HFRAY_REFERENCE_DIR names no folder with `voacap/` in it";
            Table::row("Comparisons with VOACAP", "", why, "");
        }
        Some(Self { data: data? })
    }

    /// Makes a forecast of 24 hours × 10 frequencies, with the month, the Sun and the stations of [`request`].
    pub fn forecast(&self, [from, to]: Ends) -> impl Fn() -> String + use<> {
        let request =
            json!({"fromLat": from[0], "fromLon": from[1], "toLat": to[0], "toLon": to[1],
            "month": 3, "year": 2024, "ssn": 105, "watts": 100, "bands": FREQUENCIES_MHZ,
            "requiredSnrDb": 38, "noiseDbw": 145, "itshfbc": self.data})
            .to_string();
        move || hfcast::service::run(&request).unwrap()
    }
}

pub fn rows(peer: &Voacap, sample: &Sample) {
    let predictor = sample.cold_predictor();
    for (circuit, most, ends, paths) in [
        ("300 km", 3, [NEW_ENGLAND, [44.2, -73.0]], false),
        ("5,400 km", 4, TRANSATLANTIC, false),
        ("17,000 km", 5, [[-33.5, 151.0], LONDON], false),
        ("5,400 km with paths", 20, TRANSATLANTIC, true),
    ] {
        let [tx, rx] = ends.map(|[lat, lon]| json!({"lat": lat, "lon": lon}));
        let request = request(json!({"tx": tx, "rx": rx, "paths": paths}));
        // The peer's time includes writing its JSON, so ours does.
        let own = || serde_json::to_vec(&predictor.forecast(&request).unwrap()).unwrap();
        let (own_s, peer_s) = pool(1).install(|| by_turns(own, peer.forecast(ends)));
        Table::row(
            &format!("24 hours × 10 frequencies against VOACAP, {circuit}"),
            &format!("≤ {most}"),
            &format!(
                "{:.1} times ({:.1} ms against {:.1})",
                own_s / peer_s,
                own_s * 1e3,
                peer_s * 1e3
            ),
            "",
        );
    }
}
