//! What the server's sources say of one instant. The field comments are also the API reference.

use std::collections::HashSet;

use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use crate::earth::Coordinates;
use crate::math::rounded;
use crate::space_weather::{IndexOrigin, Reading, Snapshot};

/// The published space weather at `time`, whatever the request gives. A member is absent if no
/// source has it for then.
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct Conditions {
    /// The smoothed 10.7 cm solar flux.
    #[serde(skip_serializing_if = "Option::is_none")]
    f107: Option<PublishedValue>,
    /// The planetary K index.
    #[serde(skip_serializing_if = "Option::is_none")]
    kp: Option<PublishedValue>,
    /// The sign of By, the east-west part of the solar wind's magnetic field: 1 or −1.
    #[serde(skip_serializing_if = "Option::is_none")]
    by: Option<PublishedValue>,
    /// The Sun's flux from 0.1 to 0.8 nm.
    #[serde(skip_serializing_if = "Option::is_none")]
    xray_w_m2: Option<PublishedValue>,
    /// The flux of protons above 10 MeV.
    #[serde(skip_serializing_if = "Option::is_none")]
    protons_pfu: Option<PublishedValue>,
    /// The latest sounding of each station in the week up to `time`, newest first. They have not
    /// been screened for wild values.
    ionosondes: Vec<LatestSounding>,
}

/// A value that a request would get by leaving it out.
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct PublishedValue {
    /// In the unit of the request's field.
    value: f64,
    /// Its source and its age.
    origin: IndexOrigin,
}

/// What an ionosonde last measured.
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct LatestSounding {
    /// The station.
    at: Coordinates,
    /// Minutes from the sounding to `time`.
    age_min: i64,
    /// The critical frequency of the F2 layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    fof2_mhz: Option<f64>,
    /// The height of its peak.
    #[serde(skip_serializing_if = "Option::is_none")]
    hmf2_km: Option<f64>,
    /// The MUF of a 3000 km hop.
    #[serde(skip_serializing_if = "Option::is_none")]
    muf3000_mhz: Option<f64>,
}

impl Conditions {
    pub fn at(time: Timestamp, sources: &Snapshot) -> Self {
        Self {
            f107: published(sources.flux(time), |flux| flux),
            kp: published(sources.activity(time), |(kp, _)| kp),
            by: published(sources.by_positive(time), |positive| if positive { 1.0 } else { -1.0 }),
            xray_w_m2: published(sources.xray_w_m2(time), |flux| flux),
            protons_pfu: published(sources.protons_pfu(time), |flux| flux),
            ionosondes: latest_soundings(time, sources),
        }
    }
}

fn published<T>(reading: Option<Reading<T>>, number: fn(T) -> f64) -> Option<PublishedValue> {
    reading.map(|reading| PublishedValue { value: number(reading.value), origin: reading.origin })
}

fn latest_soundings(time: Timestamp, sources: &Snapshot) -> Vec<LatestSounding> {
    let week = sources.soundings(time, usize::MAX).map(|week| week.value).unwrap_or_default();
    let mut stations = HashSet::new();
    // Publishers round one station's place differently, so places are compared to about 10 km.
    let newest = week.into_iter().rev().filter(|sounding| {
        stations
            .insert([sounding.at.lat_deg, sounding.at.lon_deg].map(|deg| rounded(deg, 1).to_bits()))
    });
    newest
        .map(|sounding| LatestSounding {
            at: sounding.at.into(),
            age_min: time.duration_since(sounding.time).as_mins(),
            fof2_mhz: sounding.fof2_mhz,
            hmf2_km: sounding.hmf2_km,
            muf3000_mhz: sounding.muf3000_mhz,
        })
        .collect()
}
