//! What the planning requests give back. The field comments are also the API reference.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Warning;
use crate::earth::Coordinates;
use crate::earth::Way;
use crate::predict::{EnvironmentUsed, PathUsed};
use crate::propagation::Mechanism;
use crate::ray::Mode;

/// Where a field strength came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FieldMethod {
    /// Rays bring most of the power on the median day.
    Rays,
    /// No ray arrives on the median day, or those that do are weaker than the scatter, the ducted
    /// signal or the ground wave.
    Estimate,
}

/// Why no ray reaches the receiver.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoPath {
    /// Rays come down, but beyond the receiver or on either side of it.
    SkipZone,
    /// Rays pass through the ionosphere before they get that far.
    Penetration,
    /// Rays are absorbed on the way.
    Absorption,
    /// Rays land all round the receiver, but too erratically to be steered on to it.
    Unresolved,
}

/// The transmitter's power and the signal's needs, as they were used.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SystemUsed {
    /// The power into the transmitting antenna.
    pub power_w: f64,
    /// The bandwidth that every `snr_db` is in.
    pub bandwidth_hz: f64,
    /// The SNR that the signal needs, in that bandwidth.
    pub required_snr_db: f64,
    /// The reliability at which a frequency counts as usable.
    pub required_reliability: f64,
}

/// A ray that reaches the receiver.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct LinkPath {
    /// The hops and their layers in order, such as `2F2` or `1E+1F2`. With a raised end it may be
    /// `direct`, or `reflected` from the ground alone.
    pub name: String,
    /// The magneto-ionic mode.
    pub mode: Mode,
    /// The hops, the last of which ends at the receiver. Send it to `/v1/trace` as `max_hops`.
    pub hops: usize,
    /// True for a high (Pedersen) ray, whose range grows with its elevation.
    pub high_ray: bool,
    /// The launch elevation.
    pub elevation_deg: f64,
    /// The launch azimuth.
    pub azimuth_deg: f64,
    /// The launch azimuth less the great circle's bearing; positive to the right.
    pub deviation_deg: f64,
    /// The elevation that the ray arrives from.
    pub arrival_elevation_deg: f64,
    /// The azimuth that the ray arrives from, as seen at the receiver.
    pub arrival_azimuth_deg: f64,
    /// How far from the receiver it lands.
    pub miss_km: f64,
    /// Its greatest height.
    pub apogee_km: f64,
    /// The speed of light times the delay.
    pub group_path_km: f64,
    /// The time that a pulse takes.
    pub delay_ms: f64,
    /// The frequency shift. Present only if it was computed: with `"doppler": true`, or in an
    /// analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doppler_hz: Option<f64>,
    /// Two standard deviations of its fading's Gaussian spectrum. It is empirical: the typical figure of
    /// Recommendation ITU-R F.1487 for where it turns, the hour and Kp. Absent in an analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doppler_spread_hz: Option<f64>,
    /// The absorption along the ray, as `/v1/trace` gives it.
    pub absorption_db: f64,
    /// The gain of the ray tube over free space at the same group path, after capping.
    pub focusing_db: f64,
    /// The loss at the bounces between hops.
    pub ground_loss_db: f64,
    /// The loss from sharing the power with the other mode.
    pub polarisation_loss_db: f64,
    /// From the median ionosphere to the monthly median: the calibration on measurements, and the
    /// days near the MUF. It is the same for every path of a frequency, and is negative where the
    /// traced losses are so high that they overstate the median's.
    pub excess_loss_db: f64,
    /// The transmitting antenna's gain towards this ray.
    pub tx_gain_dbi: f64,
    /// The receiving antenna's gain towards this ray.
    pub rx_gain_dbi: f64,
    /// This ray's field strength, in dB above 1 µV/m.
    pub field_strength_dbuvm: f64,
    /// This ray's power out of the receiving antenna.
    pub received_power_dbw: f64,
}

/// Reflection from sporadic E, as off a mirror at 120 km. It is not a traced ray.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SporadicPath {
    /// Such as `2Es`.
    pub name: String,
    /// The reflections from the layer.
    pub hops: usize,
    /// The launch and arrival elevation.
    pub elevation_deg: f64,
    /// The speed of light times the delay.
    pub group_path_km: f64,
    /// The share of the time that the layer is dense enough at every reflection by the secant
    /// law. On other days it still reflects a part, which counts in the reliability.
    pub probability: f64,
    /// The field strength while it just is.
    pub field_strength_dbuvm: f64,
    /// The SNR then, in `bandwidth_hz`.
    pub snr_db: f64,
}

/// The wave along the ground, which does not depend on the ionosphere.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct GroundWavePath {
    /// Its own field strength, in dB above 1 µV/m.
    pub field_strength_dbuvm: f64,
    /// Its own SNR, in `bandwidth_hz`.
    pub snr_db: f64,
}

/// How one frequency works. Levels are monthly medians.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct LinkFrequency {
    /// The frequency.
    pub frequency_mhz: f64,
    /// The better way round. Present only with `"path": "both"`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<Way>,
    /// In dB above 1 µV/m: the best estimate of a measured monthly median. It allows for the error of
    /// the MUF, so near the MUF it changes more gently than `snr_db`.
    pub field_strength_dbuvm: f64,
    /// Whether that came from rays or from an estimate.
    pub method: FieldMethod,
    /// What gives most of the reliability. Absent if nothing arrives on any day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mechanism: Option<Mechanism>,
    /// Present, and true, if nothing arrives on the median day. The levels then only stand for
    /// silence: they are about 300 dB under free space at 1 km.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub no_signal: bool,
    /// Why `paths` is empty, if it is. With `"paths": false`, why it would be.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<NoPath>,
    /// If `paths` is empty, how near the receiver any ray landed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest_landing_km: Option<f64>,
    /// The median power out of the receiving antenna.
    pub received_power_dbw: f64,
    /// The total noise figure Fa of Recommendation ITU-R P.372, in dB above kT₀b.
    pub noise_db: f64,
    /// The median signal-to-noise ratio in `bandwidth_hz`. One distribution gives this, its deciles,
    /// the reliability and the required power.
    pub snr_db: f64,
    /// The SNR that is reached for 90 % of the time.
    pub snr_lower_decile_db: f64,
    /// The SNR that is reached for 10 % of the time.
    pub snr_upper_decile_db: f64,
    /// The bandwidth of `snr_db`.
    pub bandwidth_hz: f64,
    /// The share of the days and minutes on which the SNR is enough, from 0 to 1.
    pub reliability: f64,
    /// Present if reception reports were used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability_without_reports: Option<f64>,
    /// The power that would give `required_reliability`; null if a megawatt would not.
    #[schema(required)]
    pub required_power_w: Option<f64>,
    /// The share of days on which the MUF is above this frequency.
    pub muf_probability: f64,
    /// The spread in delay of the paths within 10 dB of the strongest; absent without paths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub multipath_spread_ms: Option<f64>,
    /// The empirical Doppler spread of `mechanism`, as for a path of the usual hops. Absent without a
    /// `mechanism`, and in an analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doppler_spread_hz: Option<f64>,
    /// The rays that reach the receiver, strongest first.
    pub paths: Vec<LinkPath>,
    /// Absent where its probability is under 0.1 %, and in an analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sporadic_e: Option<SporadicPath>,
    /// Present where it matters. It is part of the level and of the reliability.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ground_wave: Option<GroundWavePath>,
}

/// How a circuit works at one instant.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Outlook {
    /// The ionosphere that was traced through.
    pub environment: EnvironmentUsed,
    /// The highest frequency at which rays, or a duct, reach the receiver on half of the days; null if there
    /// is none.
    #[schema(required)]
    pub muf_mhz: Option<f64>,
    /// The MUF reached on 90 % of days.
    #[schema(required)]
    pub muf_lower_decile_mhz: Option<f64>,
    /// The MUF reached on 10 % of days.
    #[schema(required)]
    pub muf_upper_decile_mhz: Option<f64>,
    /// The optimum working frequency: the lower decile of the MUF.
    #[schema(required)]
    pub fot_mhz: Option<f64>,
    /// The lowest frequency from 2 MHz up to the MUF that has the required reliability; null if none has.
    #[schema(required)]
    pub luf_mhz: Option<f64>,
    /// The most reliable of `frequencies`. The SNR decides between equals. It may still be unusable.
    pub best_frequency_mhz: f64,
    /// In the order asked for.
    pub frequencies: Vec<LinkFrequency>,
}

/// The answer to a link request.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct LinkResponse {
    /// The great circle.
    pub path: PathUsed,
    /// The power and the signal's needs.
    pub system: SystemUsed,
    /// The MUF, the LUF and each frequency. In JSON its members stand beside `path`.
    #[serde(flatten)]
    pub outlook: Outlook,
    /// Caveats.
    pub warnings: Vec<Warning>,
}

/// One hour of a forecast.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ForecastHour {
    /// The instant, in UTC.
    #[schema(value_type = String, format = DateTime)]
    pub time: Timestamp,
    /// The link at that instant. In JSON its members stand beside `time`.
    #[serde(flatten)]
    pub outlook: Outlook,
}

/// The answer to a forecast request.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ForecastResponse {
    /// That of the first hour.
    pub environment: EnvironmentUsed,
    /// The great circle.
    pub path: PathUsed,
    /// The power and the signal's needs.
    pub system: SystemUsed,
    /// An hour apart, from the request's `time`.
    pub hours: Vec<ForecastHour>,
    /// Caveats on any of the hours.
    pub warnings: Vec<Warning>,
}

/// One site of a network.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct NetworkSite {
    /// As it was given, or else the site's number in the request, counted from 1.
    pub name: String,
    /// Its place.
    pub at: Coordinates,
    /// From `tx`.
    pub distance_km: f64,
    /// Clockwise from north at `tx`.
    pub bearing_deg: f64,
    /// The best frequency of its best hour.
    pub best_frequency_mhz: f64,
    /// That hour, in UTC.
    #[schema(value_type = String, format = DateTime)]
    pub best_time: Timestamp,
    /// The reliability of that frequency then, from 0 to 1.
    pub reliability: f64,
    /// Its SNR then, in the site's `bandwidth_hz`.
    pub snr_db: f64,
    /// The power, and the needs of the signal of this site's best channel.
    pub system: SystemUsed,
    /// The channels to which a site list gave another signal. Absent if there are none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_signals: Vec<OtherSignal>,
    /// As in a forecast without paths.
    pub hours: Vec<ForecastHour>,
}

/// Some channels of a site, which share a signal.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct OtherSignal {
    /// The channels.
    pub frequency_mhz: Vec<f64>,
    /// The power, and the needs of their signal.
    pub system: SystemUsed,
}

/// The answer to a network request.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct NetworkResponse {
    /// That of the first hour.
    pub environment: EnvironmentUsed,
    /// The one station.
    pub tx: Coordinates,
    /// The power, and the needs of the signal of every site that has none of its own.
    pub system: SystemUsed,
    /// The most reliable first. The margin of SNR decides between equals.
    pub sites: Vec<NetworkSite>,
    /// Caveats, and the rows of a list that were left out.
    pub warnings: Vec<Warning>,
}

/// Reception at one point of a coverage map. Levels are monthly medians.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct CoverageCell {
    /// The cell's centre, in degrees north: a multiple of `grid_deg`.
    pub lat: f64,
    /// In degrees east, from −180 up to 180: a multiple of `grid_deg`.
    pub lon: f64,
    /// From the transmitter.
    pub distance_km: f64,
    /// In dB above 1 µV/m.
    pub field_strength_dbuvm: f64,
    /// Whether that came from rays or from an estimate.
    pub method: FieldMethod,
    /// What gives most of the reliability. Absent if nothing arrives on any day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mechanism: Option<Mechanism>,
    /// The median signal-to-noise ratio in the system's `bandwidth_hz`.
    pub snr_db: f64,
    /// The share of the time that the SNR is enough, from 0 to 1.
    pub reliability: f64,
    /// The median MUF of the path to the cell; null if there is none.
    #[schema(required)]
    pub muf_mhz: Option<f64>,
    /// The mean take-off angle of the rays that bring the signal; null if none does.
    #[schema(required)]
    pub elevation_deg: Option<f64>,
}

/// The answer to a coverage request.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct CoverageResponse {
    /// The ionosphere that was traced through.
    pub environment: EnvironmentUsed,
    /// The transmitter.
    pub tx: Coordinates,
    /// The frequency.
    pub frequency_mhz: f64,
    /// The radius of the area.
    pub max_range_km: f64,
    /// The size of a cell in latitude and in longitude: the nearest to that asked for whose cells
    /// tile the Earth.
    pub grid_deg: f64,
    /// The power and the signal's needs.
    pub system: SystemUsed,
    /// Every cell whose centre is in range, south to north and then west to east.
    pub cells: Vec<CoverageCell>,
    /// Caveats.
    pub warnings: Vec<Warning>,
}
