//! Turns the time and the indices of a request into the drivers of a model.

use jiff::Timestamp;

use super::fields::{ApIndex, BySign, Kp, Time, within};
use super::json::rounded;
use super::scene::unused;
use super::source::Source;
use super::{DriversUsed, Scene};
use crate::ionosphere::{Ap, Drivers, solar};
use crate::{Error, Result, Warning};

const DEFAULT_KP: f64 = 2.0;

/// The three-hour values of ap that the storm model looks back over.
const AP_HISTORY: usize = 13;

/// The drivers that `source` needs, or none if it needs none. What it does not use is left out, so
/// that it cannot reach the environment's id, and draws a warning.
pub fn resolve(
    scene: &Scene,
    source: &Source,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Drivers>> {
    let needs = source.needs();
    let given = scene.given();
    let mut drop_unless = |needed: bool, fields: &[&str]| {
        let dropped = given.iter().filter(|field| !needed && fields.contains(field));
        warnings.extend(dropped.map(|field| unused(field, source.why_unused(field))));
    };
    drop_unless(needs.time, &["time"]);
    drop_unless(needs.flux, &["f107", "sunspot_number"]);
    drop_unless(needs.activity, &["kp", "ap"]);
    drop_unless(needs.by, &["by"]);
    let f107 = flux(scene)?;
    if !needs.time {
        return Ok(None);
    }
    let time = time(scene)?;
    let f107 = f107.ok_or_else(|| {
        let message = "is required: the smoothed 10.7 cm solar flux, from about 65 at solar \
                       minimum to 250 at a high maximum. Or send `sunspot_number`";
        Error::invalid("f107", message)
    })?;
    let (kp, ap) = if needs.activity { activity(scene, warnings) } else { (0.0, None) };
    let by_positive = scene.by.filter(|_| needs.by).map(|BySign(positive)| positive);
    Ok(Some(Drivers { time, f107, kp, ap, by_positive }))
}

fn time(scene: &Scene) -> Result<Timestamp> {
    let missing = || Error::invalid("time", "is required, such as \"1991-07-15T18:00:00Z\"");
    scene.time.map(|Time(time)| time).ok_or_else(missing)
}

fn flux(scene: &Scene) -> Result<Option<f64>> {
    match (scene.f107, scene.sunspot_number) {
        (Some(_), Some(_)) => {
            Err(Error::invalid("sunspot_number", "cannot be sent with `f107`; send one of them"))
        }
        (Some(f107), None) => within("f107", f107, 50.0..=500.0).map(Some),
        (None, Some(number)) => {
            let r12 = within("sunspot_number", number, 0.0..=400.0)?;
            Ok(Some(rounded(solar::f107_from_r12(r12), 6)))
        }
        (None, None) => Ok(None),
    }
}

fn activity(scene: &Scene, warnings: &mut Vec<Warning>) -> (f64, Option<Ap>) {
    if scene.kp.is_none() {
        let message = format!("`kp` was not given, so {DEFAULT_KP} (quiet) was used");
        warnings.push(Warning::new("kp_defaulted", message));
    }
    let mut ap = scene.ap.clone().map(|ApIndex(ap)| ap);
    if let Some(Ap::History(values)) = &mut ap
        && values.len() > AP_HISTORY
    {
        *values = values.split_off(values.len() - AP_HISTORY);
        let message = format!("only the last {AP_HISTORY} values of `ap` were used");
        warnings.push(Warning::new("unused_field", message));
    }
    (scene.kp.map_or(DEFAULT_KP, |Kp(kp)| kp), ap)
}

impl From<&Drivers> for DriversUsed {
    fn from(drivers: &Drivers) -> Self {
        let (ap, ap_history) = match drivers.ap.clone() {
            Some(Ap::Daily(mean)) => (Some(mean), None),
            Some(Ap::History(values)) => (None, Some(values)),
            None => (None, None),
        };
        let by = drivers.by_positive.map(|positive| if positive { "+" } else { "-" });
        Self { time: drivers.time, f107: drivers.f107, kp: drivers.kp, ap, ap_history, by }
    }
}
