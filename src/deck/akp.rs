//! AKPMODEL: the cards of Table 1 of Ferguson and Shellman (1991), as a request for a fit.

use jiff::civil::Date;
use serde_json::{Value, json};

use super::cards::listed;
use super::fan::DeckFan;
use super::options::{DeckOptions, Sampled};
use super::values::Values;
use crate::environment::{EnvironmentSpec, Resources};
use crate::input::read_built_pair;
use crate::job::Job;
use crate::predict::{CommonFields, NoOptions};
use crate::smoothing::{Footprint, HOP_REACH_KM, Method};
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// W111 to W117 as Table 1 has them: month, day, year, HHMM, flux, Kp and the sign of By.
const TABLE_1: [f64; 7] = [1.0, 31.0, 1991.0, 1200.0, 100.0, 1.0, 1.0];

/// The members of `smoothing` that W118 and those after it become.
const SMOOTHING: [&str; 9] = [
    "min_height_km",
    "max_height_km",
    "horizontal_control_factor",
    "vertical_control_factor",
    "initial_scale_factor",
    "influence_range_factor",
    "adjustment_factor",
    "max_error",
    "max_iterations",
];
const FIRST_SMOOTHING: u16 = 118;

/// A fit that has been checked but not made.
pub struct Order {
    pub spec: EnvironmentSpec,
    pub footprint: Footprint,
}

pub fn order(
    w: &Values,
    fan: &DeckFan,
    options: &DeckOptions,
    resources: &Resources,
    job: &Job,
    warnings: &mut Vec<Warning>,
) -> Result<Order> {
    let mut request = match &options.environment_id {
        Some(id) => json!({"environment_id": id}),
        None => new_fit(w, options, resources, warnings)?,
    };
    request["tx"] = json!({"lat": fan.from.lat_deg, "lon": fan.from.lon_deg});
    let bearing_deg = fan.azimuths_deg.first.midpoint(fan.azimuths_deg.last()).rem_euclid(360.0);
    let spec = read_built_pair(&request)
        .and_then(|(common, NoOptions {}): (CommonFields, _)| {
            common.resolve(Some(bearing_deg), resources, job)
        })
        .map_err(|error| locate(error, w))?;
    if spec.waves.is_some() || !spec.route.ground().is_sphere() {
        let field = if spec.route.ground().is_sphere() { "ionosphere.waves" } else { "earth" };
        let reason =
            "a deck takes only the fit of `environment_id`, over a sphere and without waves";
        warnings.push(unused(field, reason));
    }
    // A deck has no receiver's place, so the grid goes as far as its hops can.
    let reach_km = HOP_REACH_KM * f64::from(fan.max_hops.div_ceil(2));
    let mut footprint = Footprint::new(spec.route.frame());
    for i in 0..fan.azimuths_deg.count {
        footprint.cover(fan.azimuths_deg.value(i), reach_km);
    }
    Ok(Order { spec, footprint })
}

fn new_fit(
    w: &Values,
    options: &DeckOptions,
    resources: &Resources,
    warnings: &mut Vec<Warning>,
) -> Result<Value> {
    let model = options.ionosphere.unwrap_or_else(|| {
        if resources.hlism.is_some() {
            return Sampled::Hlism;
        }
        let message = "AKPMODEL sampled the global model, since the HLISM database is not installed \
                       (`hfray data install`)";
        warnings.push(Warning::new("hlism_not_installed", message));
        Sampled::Global
    });
    let last_driver = if model == Sampled::Global { 116 } else { 117 };
    let missing: Vec<_> =
        (111..=last_driver).zip(TABLE_1).filter(|(index, _)| w.card(*index).is_none()).collect();
    if let Some(values) = listed(missing.iter().map(|(index, value)| format!("W{index} = {value}")))
    {
        let message = format!("AKPMODEL had no card for these, and took the report's: {values}");
        warnings.push(Warning::new("drivers_defaulted", message));
    }
    let method = options.smoothing.unwrap_or(Method::Akp1991);
    let mut request = json!({
        "time": time(w)?,
        "f107": driver(w, 115),
        "kp": driver(w, 116),
        "ionosphere": {"model": model},
        "smoothing": {"method": method},
    });
    if model != Sampled::Global {
        if driver(w, 117) == 0.0 {
            return Err(w.invalid(117, "(sign of By) must be 1 or -1"));
        }
        request["by"] = driver(w, 117).signum().into();
    }
    if model == Sampled::Hlism && method == Method::Akp1991 {
        request["ionosphere"]["bottomside"] = "1991".into();
    }
    for (name, index) in SMOOTHING.into_iter().zip(FIRST_SMOOTHING..) {
        let has_effect = match method {
            Method::Akp1991 => true,
            Method::Akp => name != "initial_scale_factor",
            Method::Spline => name.ends_with("height_km"),
        };
        if let Some(value) = has_effect.then(|| w.given(index)).flatten() {
            request["smoothing"][name] = if name == "max_iterations" {
                w.whole(index, name, 1.0..=1e4)?.into()
            } else {
                value.into()
            };
        }
    }
    Ok(request)
}

fn driver(w: &Values, index: u16) -> f64 {
    w.given(index).unwrap_or(TABLE_1[usize::from(index - 111)])
}

fn time(w: &Values) -> Result<String> {
    let whole = |index: u16, name: &str, low: f64, high: f64| match w.card(index) {
        Some(_) => w.whole(index, name, low..=high),
        None => Ok(driver(w, index) as u32),
    };
    let (month, day) = (whole(111, "month", 1.0, 12.0)?, whole(112, "day", 1.0, 31.0)?);
    let (year, clock) =
        (whole(113, "year, in full", 1000.0, 9998.0)?, whole(114, "UT as HHMM", 0.0, 2359.0)?);
    let date = Date::new(year as i16, month as i8, day as i8)
        .map_err(|_| w.invalid(112, format!("(day) cannot be {day} in month {month} of {year}")))?;
    if clock % 100 >= 60 {
        return Err(w.invalid(114, format!("(UT as HHMM) cannot have {} minutes", clock % 100)));
    }
    Ok(format!("{date}T{:02}:{:02}:00Z", clock / 100, clock % 100))
}

/// Turns an error about a field of the request into one about the card that it came from.
fn locate(error: Error, w: &Values) -> Error {
    let field = error.field.as_deref().unwrap_or_default();
    let name = field.strip_prefix("smoothing.").unwrap_or(field);
    let others = [("time", 113), ("f107", 115), ("kp", 116), ("tx", 4)];
    match SMOOTHING.into_iter().zip(FIRST_SMOOTHING..).chain(others).find(|entry| entry.0 == name) {
        Some((name, index)) => w.invalid(index, format!("({name}) {}", error.message)),
        None if field == "ionosphere.model" => error.at("ionosphere"),
        None => error,
    }
}
