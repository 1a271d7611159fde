//! VOACAP's cards, which IONCAP and ICEPAC share: a name in ten columns, then fields of five.

use serde_json::json;

use super::cards::Card;
use super::translation::{MIDDLE_DAY, NamedAntenna, PlannerDeck};
use crate::input::coordinates::{Axis, coordinate_deg};
use crate::input::number::shown;

pub const KEYWORDS: &[&str] =
    &["TIME", "MONTH", "SUNSPOT", "CIRCUIT", "SYSTEM", "ANTENNA", "FREQUENCY", "EXECUTE", "QUIT"];

/// The curtains of VOACAP's files `ccir.001` to `ccir.018`.
const CCIR_CURTAINS: [&str; 18] = [
    "4/4/1", "4/4/0.75", "4/4/0.5", "4/3/0.5", "4/2/0.5", "4/2/0.25", "2/4/1", "2/4/0.75",
    "2/4/0.5", "2/3/0.5", "2/2/0.5", "2/2/0.25", "2/1/0.5", "2/1/0.25", "1/2/0.5", "1/2/0.25",
    "1/1/0.5", "1/1/0.25",
];

/// The error completes the name of the field that held the deck.
pub fn read(all: &[Card<'_>]) -> Result<PlannerDeck, String> {
    let mut deck = PlannerDeck::default();
    let mut runs = all.split(|card| card.name == "EXECUTE");
    let cards = runs.next().unwrap_or_default();
    if let Some(later) = runs.flatten().find(|card| card.name != "QUIT") {
        deck.note(
            "",
            format!(
                "only the first run was made, and nothing from line {} on was used",
                later.line
            ),
        );
    }
    // Of two cards with one name, VOACAP keeps the later.
    let card = |name: &str| cards.iter().rfind(|card| card.name == name);
    let needed =
        |name: &str| card(name).ok_or(format!("has no {name} card before its first EXECUTE"));
    circuit(needed("CIRCUIT")?, &mut deck)?;
    hours(needed("MONTH")?, needed("TIME")?, &mut deck)?;
    let sunspots = listed(needed("SUNSPOT")?, 12)?;
    let sunspots = deck.first("sunspot_number", "sunspot numbers", &sunspots).unwrap_or(0.0);
    deck.set("sunspot_number", sunspots);
    match card("FREQUENCY").map(|card| listed(card, 11)).transpose()? {
        Some(mhz) if !mhz.is_empty() => deck.set("frequency_mhz", mhz),
        _ => deck.note("frequency_mhz", "no FREQUENCY is given, so the amateur bands were used"),
    }
    system(needed("SYSTEM")?, &mut deck)?;
    antennas(cards, &mut deck)?;
    let asks_for_ccir =
        |card: &Card<'_>| card.name == "COEFFS" && card.rest.eq_ignore_ascii_case("CCIR");
    deck.note_unused(
        cards.iter().filter(|card| !KEYWORDS.contains(&card.name.as_str()) && !asks_for_ccir(card)),
    );
    Ok(deck)
}

/// What follows the name's ten columns, or the name itself if the card does not keep to them.
fn body<'t>(card: &Card<'t>) -> &'t str {
    let in_columns = card
        .text
        .split_at_checked(10)
        .filter(|(name, _)| name.trim_end().eq_ignore_ascii_case(&card.name));
    in_columns.map_or(card.rest, |(_, body)| body)
}

/// The values of a card that is a list, in which a zero stands for none.
fn listed(card: &Card<'_>, most: usize) -> Result<Vec<f64>, String> {
    let mut values = card.fields(body(card), &vec![5; most])?;
    values.retain(|value| *value != 0.0);
    Ok(values)
}

/// `35.80N     5.90W    44.90N    20.50E  S     0`. The last number is 1 for the long path.
fn circuit(card: &Card<'_>, deck: &mut PlannerDeck) -> Result<(), String> {
    let refusal = || card.refusal("two places like 35.80N 5.90W, and then S 0 or L 1");
    let mut parts = card.rest.split_inclusive(|c: char| c.is_ascii_alphabetic());
    for member in ["tx", "rx"] {
        let [lat, lon] = [Axis::Latitude, Axis::Longitude].map(|axis| {
            let part = parts.next().filter(|part| part.ends_with(char::is_alphabetic))?;
            coordinate_deg(part.trim(), axis).ok()
        });
        deck.set(member, json!({"lat": lat.ok_or_else(refusal)?, "lon": lon.ok_or_else(refusal)?}));
    }
    let way: String = parts.flat_map(str::split_whitespace).collect();
    match way.to_ascii_uppercase().as_str() {
        "" | "S" | "0" | "S0" => {}
        "L" | "1" | "L1" => deck.set("path", "long"),
        _ => return Err(refusal()),
    }
    Ok(())
}

/// MONTH has the year, and months with any day after the point. TIME has the first hour, the last,
/// the step, and a negative number if they are in local time.
fn hours(months: &Card<'_>, time: &Card<'_>, deck: &mut PlannerDeck) -> Result<(), String> {
    let [first, last, step, clock] = time.fields(body(time), &[5; 4])?[..] else { unreachable!() };
    let is_hour = |hour: f64| (0.0..=24.0).contains(&hour) && hour.fract() == 0.0;
    if ![first, last, step].into_iter().all(is_hour) || step == 0.0 {
        return Err(time.refusal("the first hour, the last and the step, each up to 24"));
    }
    if clock < 0.0 {
        deck.note("time", "TIME is in local time, and was taken as UT");
    }
    let last = if last < first { last + 24.0 } else { last };
    let hours: Vec<f64> =
        (first as u8..=last as u8).step_by(step as usize).map(f64::from).collect();
    let dates = listed(months, 13)?;
    let date = dates.split_first().and_then(|(&year, months)| {
        let month = deck.first("time", "months", months)?;
        let day = (100.0 * month.fract()).round();
        Some([year, month.trunc(), if day == 0.0 { MIDDLE_DAY } else { day }])
    });
    date.and_then(|date| deck.set_hours(date, &hours))
        .ok_or_else(|| months.refusal("a year and a month, like 1994 6.00"))
}

fn system(card: &Card<'_>, deck: &mut PlannerDeck) -> Result<(), String> {
    let [power_kw, noise, least_deg, percent, snr_dbhz, ..] = card.fields(body(card), &[5; 7])?[..]
    else {
        unreachable!()
    };
    if [noise, percent, snr_dbhz].contains(&0.0) {
        return Err(card.refusal("the kW, the noise, the least angle, the reliability and the SNR"));
    }
    deck.set("power_kw", power_kw);
    deck.set("noise", -noise.abs());
    deck.set("min_elevation_deg", least_deg);
    deck.set_reliability(percent);
    deck.set("signal", json!({"required_snr_dbhz": snr_dbhz}));
    deck.note("", "SYSTEM's two tolerances of multipath were not used");
    Ok(())
}

/// `1    1    2   30     0.000[default/const17.voa  ]  0.0  500.0000`: the end, a number, the MHz that
/// it serves, the design frequency, the file, the bearing, and the kW or the receiver's gain.
fn antennas(cards: &[Card<'_>], deck: &mut PlannerDeck) -> Result<(), String> {
    let mut ends = [Some("tx_antenna"), Some("rx_antenna")];
    for card in cards.iter().filter(|card| card.name == "ANTENNA") {
        let refusal = || card.refusal("1 or 2 for its end, and the name of a file in brackets");
        let (before, rest) = body(card).split_once('[').ok_or_else(refusal)?;
        let (path, after) = rest.split_once(']').ok_or_else(refusal)?;
        let [end, .., mut design] = card.fields(before, &[5, 5, 5, 5, 10])?[..] else {
            unreachable!()
        };
        let [bearing_deg, last] = card.fields(after, &[5, 10])?[..] else { unreachable!() };
        let index = [1.0, 2.0].iter().position(|&known| known == end).ok_or_else(refusal)?;
        let Some(member) = ends[index].take() else {
            deck.note(
                "",
                format!(
                    "the ANTENNA of line {} was not used: an end's first serves every frequency",
                    card.line
                ),
            );
            continue;
        };
        match (index, last != 0.0) {
            (0, true) => deck.set("power_kw", last),
            (_, true) => design = last,
            _ => {}
        }
        antenna(member, path.trim().replace('\\', "/"), bearing_deg, design, deck);
    }
    for member in ends.into_iter().flatten() {
        deck.note(member, format!("no ANTENNA gives `{member}`, so it is isotropic"));
    }
    Ok(())
}

/// `design` is an isotrope's gain, or a curtain's design frequency.
fn antenna(
    member: &'static str,
    path: String,
    bearing_deg: f64,
    design: f64,
    deck: &mut PlannerDeck,
) {
    let name = path.rsplit('/').next().unwrap_or_default().to_ascii_lowercase();
    if matches!(name.as_str(), "isotrope" | "ccir.000") {
        return deck.set_fixed_antenna(member, design);
    }
    let design_mhz = Some(design).filter(|mhz| (2.0..=30.0).contains(mhz));
    if design != 0.0 && design_mhz.is_none() {
        deck.note(
            member,
            format!(
                "the design figure {} of `{member}` is no frequency, and was not used",
                shown(design)
            ),
        );
    }
    let number =
        |start: &str, end: &str| name.strip_prefix(start)?.strip_suffix(end)?.parse::<u8>().ok();
    if let Some(size) =
        number("ccir.", "").and_then(|n| CCIR_CURTAINS.get(usize::from(n).checked_sub(1)?))
    {
        let curtain = json!({"type": "curtain", "designation": format!("HR {size}"),
            "bearing_deg": bearing_deg, "design_mhz": design_mhz});
        return deck.set(member, curtain);
    }
    // The Voice of America's `const17.voa` has 17 dBi at all but the lowest angles.
    let gain_dbi = number("const", ".voa").unwrap_or(0);
    let file = NamedAntenna { member, path, bearing_deg: Some(bearing_deg), design_mhz };
    deck.set_antenna_file(file, gain_dbi.into());
}
