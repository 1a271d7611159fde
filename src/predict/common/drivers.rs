//! Turns the time and the indices of a request into the drivers of a model.

use jiff::Timestamp;

use super::fields::CommonFields;
use super::ionosphere::CUSTOM_IS_USED_AS_IT_IS;
use super::xray::XrayFlux;
use crate::environment::ModelOptions;
use crate::input::{ApIndex, BySign, Kp, Time, within};
use crate::ionosphere::{AP_SLOTS, Ap, Drivers, Nowcast, solar};
use crate::math::rounded;
use crate::space_weather::{Lookup, Role, Snapshot, Wanted};
use crate::warning::unused;
use crate::{Error, ErrorKind, Result, Warning};

const DEFAULT_KP: f64 = 2.0;

/// With an uploaded grid, the flux that the statistics of a link are taken for.
const NOMINAL_F107: f64 = 100.0;

/// A version 1 sunspot number over the version 2 number, in the cycles that both series cover.
const SUNSPOT_V1_PER_V2: f64 = 0.7;
/// SILSO has published only version 2 since 1 July 2015.
const SUNSPOT_V2_SINCE: Timestamp = Timestamp::constant(1_435_708_800, 0);

/// The greatest proton event on record had about 40,000 pfu.
const MAX_PROTONS_PFU: f64 = 1e6;

/// The drivers that `model` takes, or none for an analytic medium. What it does not use is left out, so
/// that it cannot reach the environment's id, and draws a warning. What the request leaves
/// out comes from `weather`, through the lookup that is returned.
pub fn resolve(
    common: &CommonFields,
    model: &ModelOptions,
    weather: Option<Snapshot>,
    warnings: &mut Vec<Warning>,
) -> Result<(Option<Drivers>, Option<Lookup>)> {
    let (given, takes_time) = (common.given(), model.analytic().is_none());
    let mut drop_unless = |needed: bool, fields: &[&str]| {
        let dropped = given.iter().filter(|field| !needed && fields.contains(field));
        warnings.extend(dropped.map(|field| unused(field, why_unused(model, field))));
    };
    drop_unless(model.takes_flux(), &["f107", "sunspot_number", "sunspot_number_v2"]);
    drop_unless(takes_time || !common.waves().is_empty(), &["time"]);
    drop_unless(model.takes_kp(), &["kp", "ap"]);
    drop_unless(model.takes_by(), &["by"]);
    let f107 = flux(common)?;
    let nowcast = events(common, model, warnings)?;
    if !takes_time {
        return Ok((None, None));
    }
    let time = time(common)?;
    if let Some(number) =
        common.sunspot_number.filter(|_| model.takes_flux() && time >= SUNSPOT_V2_SINCE)
    {
        let message = format!(
            "`sunspot_number` is on the scale in use before July 2015. If {number} is a number as \
             published since then, send it as `sunspot_number_v2`; it is {:.0} on the old scale",
            SUNSPOT_V1_PER_V2 * number
        );
        warnings.push(Warning::new("sunspot_number_version", message));
    }
    let wants_flux = model.takes_flux() && f107.is_none();
    let wants_kp = model.takes_kp() && common.kp.is_none();
    let takes_nowcast = model.takes_nowcast();
    let wanted = Wanted {
        flux: wants_flux,
        kp: wants_kp,
        ap: common.ap.is_none(),
        by: model.takes_by() && common.by.is_none(),
        xrays: takes_nowcast && common.xray_w_m2.is_none(),
        protons: takes_nowcast && common.protons_pfu.is_none(),
    };
    // A server that has only ionosondes looks up no drivers.
    let has_indices = weather.as_ref().is_some_and(|weather| weather.has(Role::SpaceWeather));
    let mut lookup = weather.map(|snapshot| Lookup::new(snapshot, wanted));
    let (kp, ap) = if model.takes_kp() { activity(common, warnings) } else { (0.0, None) };
    let by_positive = common.by.filter(|_| model.takes_by()).map(|BySign(positive)| positive);
    let f107 = f107.filter(|_| model.takes_flux()).unwrap_or(NOMINAL_F107);
    let mut drivers = Drivers { time, f107, kp, ap, by_positive, nowcast };
    if let Some(lookup) = lookup.as_mut().filter(|_| has_indices) {
        lookup.fill(&mut drivers);
        check_found(lookup, time)?;
        warnings.extend(lookup.gaps(time));
    } else if wants_flux {
        let message = "is required: the smoothed 10.7 cm solar flux, from about 65 at solar \
                       minimum to 250 at a high maximum. Or send `sunspot_number_v2` or \
                       the older `sunspot_number`, or run hfray with --space-weather or --live";
        return Err(Error::invalid("f107", message));
    }
    if wants_kp && lookup.as_ref().is_none_or(|lookup| lookup.used.kp.is_none()) {
        let unpublished = |lookup: &Lookup| {
            format!(" and is not published for `time` ({})", lookup.snapshot.coverage())
        };
        let why = lookup.as_ref().filter(|_| has_indices).map(unpublished).unwrap_or_default();
        let message = format!("`kp` was not given{why}, so {DEFAULT_KP} (quiet) was used");
        warnings.push(Warning::new("kp_defaulted", message));
    }
    Ok((Some(drivers), lookup))
}

/// Why a driver that the model does not take has no effect.
fn why_unused(model: &ModelOptions, field: &str) -> &'static str {
    match model {
        ModelOptions::Analytic(_) => "an analytic medium has no time or drivers",
        ModelOptions::Grid(_) => "an uploaded grid's densities are used as they are",
        ModelOptions::Custom { .. } => CUSTOM_IS_USED_AS_IT_IS,
        _ if field == "by" => {
            "it acts only in the `hlism` and `blended` models, which need the HLISM database (`hfray data install`)"
        }
        _ => "`ionosphere.disturbances` is false",
    }
}

/// Fails if a driver that has no default was looked up and not found.
fn check_found(lookup: &Lookup, time: Timestamp) -> Result<()> {
    let lacks_flux = lookup.wanted.flux && lookup.used.f107.is_none();
    let lacks_by = lookup.wanted.by && lookup.used.by.is_none();
    if let Some(names) = lookup.snapshot.unread_names(&[Role::SpaceWeather])
        && (lacks_flux || lacks_by)
    {
        let fields = if lacks_flux { "`f107` and `kp`" } else { "`by`" };
        let message = format!("{names} could not be read yet. Try again, or send {fields}");
        return Err(Error::new(ErrorKind::NotReady, message));
    }
    if !lacks_flux {
        // A missing By is refused when the model is built.
        return Ok(());
    }
    let (date, coverage) = (time.strftime("%F"), lookup.snapshot.coverage());
    let message = format!(
        "the space weather does not cover {date}: {coverage}. Send `f107` and `kp` for this date"
    );
    Err(Error::invalid("time", message))
}

fn time(common: &CommonFields) -> Result<Timestamp> {
    let missing = || Error::invalid("time", "is required, such as \"1991-07-15T18:00:00Z\"");
    common.time.map(|Time(time)| time).ok_or_else(missing)
}

fn flux(common: &CommonFields) -> Result<Option<f64>> {
    let fields = [
        ("f107", common.f107),
        ("sunspot_number", common.sunspot_number),
        ("sunspot_number_v2", common.sunspot_number_v2),
    ];
    let mut sent = fields.into_iter().filter_map(|(name, value)| Some((name, value?)));
    let Some((name, value)) = sent.next() else { return Ok(None) };
    if let Some((second, _)) = sent.next() {
        return Err(Error::invalid(
            second,
            format!("cannot be sent with `{name}`; send one of them"),
        ));
    }
    let r12 = match name {
        "f107" => return within(name, value, 50.0..=500.0).map(Some),
        "sunspot_number" => within(name, value, 0.0..=400.0)?,
        _ => SUNSPOT_V1_PER_V2 * within(name, value, 0.0..=570.0)?,
    };
    Ok(Some(rounded(solar::f107_from_r12(r12), 6)))
}

/// The flare and the protons. The soundings join them once the other drivers are known.
fn events(
    common: &CommonFields,
    model: &ModelOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Nowcast> {
    let protons_pfu = common
        .protons_pfu
        .map(|pfu| within("protons_pfu", pfu, 0.0..=MAX_PROTONS_PFU))
        .transpose()?;
    if model.takes_nowcast() {
        let xray_w_m2 = common.xray_w_m2.map(|XrayFlux(w_m2)| w_m2);
        return Ok(Nowcast { soundings: None, xray_w_m2, protons_pfu });
    }
    let mut dropped = common.given();
    dropped.retain(|field| ["observations", "xray_w_m2", "protons_pfu"].contains(field));
    let reason = "it acts only in the `global` and `blended` models";
    warnings.extend(dropped.into_iter().map(|field| unused(field, reason)));
    Ok(Nowcast::default())
}

fn activity(common: &CommonFields, warnings: &mut Vec<Warning>) -> (f64, Option<Ap>) {
    let mut ap = common.ap.clone().map(|ap| match ap {
        ApIndex::Daily(mean) => Ap::Daily(mean),
        ApIndex::History(values) => Ap::History(values),
    });
    if let Some(Ap::History(values)) = &mut ap
        && values.len() > AP_SLOTS
    {
        *values = values.split_off(values.len() - AP_SLOTS);
        let message = format!("only the last {AP_SLOTS} values of `ap` were used");
        warnings.push(Warning::new("unused_field", message));
    }
    (common.kp.map_or(DEFAULT_KP, |Kp(kp)| kp), ap)
}
