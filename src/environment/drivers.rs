//! Turns the time and the indices of a request into the drivers of a model.

use jiff::Timestamp;

use super::fields::CommonFields;
use super::published::Lookup;
use super::source::ModelSource;
use crate::input::{ApIndex, BySign, Kp, Time, within};
use crate::ionosphere::{Ap, Drivers, solar};
use crate::math::rounded;
use crate::space_weather::SpaceWeather;
use crate::warning::unused;
use crate::{Error, Result, Warning};

const DEFAULT_KP: f64 = 2.0;

/// With an uploaded grid, the flux that the statistics of a link are taken for.
const NOMINAL_F107: f64 = 100.0;

/// The three-hour values of ap that the storm model looks back over.
const AP_HISTORY: usize = 13;

/// The drivers that `source` needs, or none if it needs none. What it does not use is left out, so
/// that it cannot reach the environment's id, and draws a warning. What the request leaves
/// out comes from `weather`, through the lookup that is returned.
pub fn resolve(
    common: &CommonFields,
    source: &ModelSource,
    weather: Option<&SpaceWeather>,
    warnings: &mut Vec<Warning>,
) -> Result<(Option<Drivers>, Option<Lookup>)> {
    let needs = source.needs();
    let given = common.given();
    let mut drop_unless = |needed: bool, fields: &[&str]| {
        let dropped = given.iter().filter(|field| !needed && fields.contains(field));
        warnings.extend(dropped.map(|field| unused(field, source.why_unused(field))));
    };
    drop_unless(needs.time, &["time"]);
    drop_unless(needs.flux, &["f107", "sunspot_number"]);
    drop_unless(needs.activity, &["kp", "ap"]);
    drop_unless(needs.by, &["by"]);
    let f107 = flux(common)?;
    if !needs.time {
        return Ok((None, None));
    }
    let time = time(common)?;
    let wants_flux = needs.flux && f107.is_none();
    let wants_kp = needs.activity && common.kp.is_none();
    let mut lookup = weather.and_then(|weather| {
        Lookup::new(weather.snapshot(), wants_flux, wants_kp, common.ap.is_none())
    });
    let (kp, ap) = if needs.activity { activity(common, warnings) } else { (0.0, None) };
    let by_positive = common.by.filter(|_| needs.by).map(|BySign(positive)| positive);
    let f107 = f107.filter(|_| needs.flux).unwrap_or(NOMINAL_F107);
    let mut drivers = Drivers { time, f107, kp, ap, by_positive, nowcast: Default::default() };
    if let Some(lookup) = &mut lookup {
        lookup.fill(&mut drivers);
        lookup.check_flux(time)?;
    } else if wants_flux {
        let message = "is required: the smoothed 10.7 cm solar flux, from about 65 at solar \
                       minimum to 250 at a high maximum. Or send `sunspot_number`, or run hfray \
                       with --space-weather";
        return Err(Error::invalid("f107", message));
    }
    if wants_kp && !lookup.as_ref().is_some_and(Lookup::found_kp) {
        let unpublished =
            |lookup: &Lookup| format!(" and is not published for `time` ({})", lookup.coverage());
        let why = lookup.as_ref().map(unpublished).unwrap_or_default();
        let message = format!("`kp` was not given{why}, so {DEFAULT_KP} (quiet) was used");
        warnings.push(Warning::new("kp_defaulted", message));
    }
    Ok((Some(drivers), lookup))
}

fn time(common: &CommonFields) -> Result<Timestamp> {
    let missing = || Error::invalid("time", "is required, such as \"1991-07-15T18:00:00Z\"");
    common.time.map(|Time(time)| time).ok_or_else(missing)
}

fn flux(common: &CommonFields) -> Result<Option<f64>> {
    match (common.f107, common.sunspot_number) {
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

fn activity(common: &CommonFields, warnings: &mut Vec<Warning>) -> (f64, Option<Ap>) {
    let mut ap = common.ap.clone().map(|ap| match ap {
        ApIndex::Daily(mean) => Ap::Daily(mean),
        ApIndex::History(values) => Ap::History(values),
    });
    if let Some(Ap::History(values)) = &mut ap
        && values.len() > AP_HISTORY
    {
        *values = values.split_off(values.len() - AP_HISTORY);
        let message = format!("only the last {AP_HISTORY} values of `ap` were used");
        warnings.push(Warning::new("unused_field", message));
    }
    (common.kp.map_or(DEFAULT_KP, |Kp(kp)| kp), ap)
}
