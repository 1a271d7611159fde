//! What each mode needs to be copied, and the bandwidth in which its SNRs are stated.

use super::report::UNSTATED_THRESHOLD_DB;
use crate::math::decibels;

/// The bandwidth of WSJT-X's reports, to which all others are brought.
pub const REPORT_BANDWIDTH_HZ: f64 = 2500.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mode {
    /// The least SNR that is copied half the time, in `bandwidth_hz`.
    threshold_db: f64,
    bandwidth_hz: f64,
    /// Its operators exchange decibels, where others exchange RST.
    pub reports_decibels: bool,
}

const fn weak_signal(threshold_db: f64) -> Mode {
    Mode { threshold_db, bandwidth_hz: REPORT_BANDWIDTH_HZ, reports_decibels: true }
}

const fn by_rst(threshold_db: f64, bandwidth_hz: f64) -> Mode {
    Mode { threshold_db, bandwidth_hz, reports_decibels: false }
}

/// A name stands for any that starts with it, such as `JT65A` or `PSK63`; the first that fits counts.
///
/// The weak-signal modes have about a decibel more than they need on a steady path, since the sky
/// wave fades. The others have what the request's signal presets need.
const MODES: [(&str, Mode); 22] = [
    ("WSPR", Mode::WSPR),
    ("FST4W", weak_signal(-31.0)),
    ("FST4", weak_signal(-27.0)),
    ("FT8", weak_signal(-20.0)),
    ("FT4", weak_signal(-17.0)),
    ("JS8", weak_signal(-20.0)),
    ("JT65", weak_signal(-24.0)),
    ("JT9", weak_signal(-26.0)),
    ("JT4", weak_signal(-22.0)),
    ("Q65", weak_signal(-24.0)),
    ("CW", Mode::SKIMMER),
    ("RTTY", by_rst(-5.0, REPORT_BANDWIDTH_HZ)),
    ("PSK", by_rst(-10.0, REPORT_BANDWIDTH_HZ)),
    ("BPSK", by_rst(-10.0, REPORT_BANDWIDTH_HZ)),
    ("VARA", by_rst(0.0, REPORT_BANDWIDTH_HZ)),
    ("PAC", by_rst(0.0, REPORT_BANDWIDTH_HZ)),
    ("ARDOP", by_rst(3.0, REPORT_BANDWIDTH_HZ)),
    ("SSB", Mode::SPEECH),
    ("USB", Mode::SPEECH),
    ("LSB", Mode::SPEECH),
    ("DRM", by_rst(17.0, 10_000.0)),
    ("AM", by_rst(29.2, 6000.0)),
];

impl Mode {
    /// It also stands for a mode that is not known.
    pub const WSPR: Self = weak_signal(UNSTATED_THRESHOLD_DB);
    /// Morse or teleprinter, as the Reverse Beacon Network's skimmers copy it.
    pub const SKIMMER: Self = by_rst(5.0, 500.0);
    pub const CW_BY_EAR: Self = by_rst(-3.0, 500.0);
    const SPEECH: Self = by_rst(10.7, 2700.0);

    pub fn named(name: &str) -> Option<Self> {
        let letters =
            || name.bytes().filter(u8::is_ascii_alphanumeric).map(|b| b.to_ascii_uppercase());
        let fits = |start: &str| letters().take(start.len()).eq(start.bytes());
        // AMTOR is not speech.
        let found = MODES.iter().find(|(start, _)| fits(start) && !fits("AMTOR"));
        found.map(|&(_, mode)| mode)
    }

    pub fn names() -> String {
        MODES.map(|(name, _)| name).join(", ")
    }

    /// The same mode as a source states it: in another bandwidth, or with its own threshold there.
    pub fn restated(self, bandwidth_hz: Option<f64>, threshold_db: Option<f64>) -> Self {
        let bandwidth_hz = bandwidth_hz.unwrap_or(self.bandwidth_hz);
        let own_db = self.threshold_db + decibels(self.bandwidth_hz / bandwidth_hz);
        Self { threshold_db: threshold_db.unwrap_or(own_db), bandwidth_hz, ..self }
    }

    /// An SNR as this mode states it, in 2500 Hz.
    pub fn referred_db(self, snr_db: f64) -> f64 {
        snr_db + decibels(self.bandwidth_hz / REPORT_BANDWIDTH_HZ)
    }

    /// In 2500 Hz.
    pub fn threshold_db(self) -> f64 {
        self.referred_db(self.threshold_db)
    }
}
