//! The input of ITURHFProp: a keyword on each line, then a number, a list or a text in quotation marks.

use std::cell::RefCell;
use std::collections::HashSet;

use serde_json::json;

use super::cards::Card;
use super::translation::{MIDDLE_DAY, NamedAntenna, PlannerDeck};

pub const KEYWORDS: &[&str] = &[
    "PATHNAME",
    "PATH.L_TX.LAT",
    "PATH.L_TX.LNG",
    "PATH.L_RX.LAT",
    "PATH.L_RX.LNG",
    "PATH.YEAR",
    "PATH.MONTH",
    "PATH.HOUR",
    "PATH.SSN",
    "PATH.FREQUENCY",
    "PATH.TXPOWER",
];

/// The corners of the area of reception, in both of the program's spellings.
const CORNERS: [&str; 6] = ["LL", "LR", "UL", "UR", "SE", "NW"];

/// The lines of a file, and the keywords that have been asked for.
struct Keywords<'c> {
    cards: &'c [Card<'c>],
    asked: RefCell<HashSet<String>>,
}

impl<'c> Keywords<'c> {
    /// Of two lines with one keyword, the program keeps the later.
    fn card(&self, name: &str) -> Option<&'c Card<'c>> {
        self.asked.borrow_mut().insert(name.to_ascii_uppercase());
        self.cards.iter().rfind(|card| card.name.eq_ignore_ascii_case(name))
    }

    fn text(&self, name: &str) -> Option<&'c str> {
        let rest = self.card(name)?.rest;
        let value = rest
            .strip_prefix(['"', '“'])
            .map_or_else(|| rest.split("//").next(), |quoted| quoted.split(['"', '”']).next());
        value.map(str::trim)
    }

    /// Empty if there is no such line.
    fn list(&self, name: &str) -> Result<Vec<f64>, String> {
        let (Some(card), Some(text)) = (self.card(name), self.text(name)) else {
            return Ok(Vec::new());
        };
        let words = text.split([',', ' ', '\t']).filter(|word| !word.is_empty());
        words.map(|word| card.number(word)).collect()
    }

    fn number(&self, name: &str) -> Result<Option<f64>, String> {
        self.card(name).zip(self.text(name)).map(|(card, text)| card.number(text)).transpose()
    }

    fn needed(&self, name: &str) -> Result<f64, String> {
        self.number(name)?.ok_or_else(|| missing(name))
    }

    fn place(&self, name: &str) -> Result<Option<[f64; 2]>, String> {
        let [lat, lon] = ["lat", "lng"].map(|axis| format!("{name}.{axis}"));
        match (self.number(&lat)?, self.number(&lon)?) {
            (None, None) => Ok(None),
            _ => Ok(Some([self.needed(&lat)?, self.needed(&lon)?])),
        }
    }

    /// Which of these words a line has, in any case.
    fn choice(&self, name: &str, words: &[&str]) -> Result<Option<usize>, String> {
        let read = |(card, text): (&Card<'_>, &str)| {
            let found = words.iter().position(|word| word.eq_ignore_ascii_case(text));
            found.ok_or_else(|| card.refusal(&format!("one of {}", words.join(", "))))
        };
        self.card(name).zip(self.text(name)).map(read).transpose()
    }
}

fn missing(name: &str) -> String {
    format!("has no line {name} with a value")
}

/// The error completes the name of the field that held the file.
pub fn read(cards: &[Card<'_>]) -> Result<PlannerDeck, String> {
    let (input, mut deck) = (Keywords { cards, asked: RefCell::default() }, PlannerDeck::default());
    ends(&input, &mut deck)?;
    hours(&input, &mut deck)?;
    deck.set("sunspot_number", input.needed("Path.SSN")?);
    match input.list("Path.frequency")? {
        mhz if mhz.is_empty() => return Err(missing("Path.frequency")),
        mhz => deck.set("frequency_mhz", mhz),
    }
    system(&input, &mut deck)?;
    antennas(&input, &mut deck)?;
    deck.note_unused(cards.iter().filter(|card| !input.asked.borrow().contains(&card.name)));
    Ok(deck)
}

fn ends(input: &Keywords<'_>, deck: &mut PlannerDeck) -> Result<(), String> {
    let corners = CORNERS.iter().filter_map(|corner| input.place(corner).transpose());
    let corners = corners.collect::<Result<Vec<_>, _>>()?;
    let point = corners.first().filter(|first| corners.iter().all(|corner| corner == *first));
    let tx = input.place("Path.L_tx")?.ok_or_else(|| missing("Path.L_tx.lat"))?;
    let rx =
        input.place("Path.L_rx")?.or(point.copied()).ok_or_else(|| missing("Path.L_rx.lat"))?;
    if corners.iter().any(|corner| *corner != rx) {
        deck.note("rx", "the corners of an area were not used: the receiver is at Path.L_rx. For a map use /v1/coverage");
    }
    for (member, [lat, lon]) in [("tx", tx), ("rx", rx)] {
        deck.set(member, json!({"lat": lat, "lon": lon}));
    }
    if input.choice("Path.SorL", &["SHORTPATH", "LONGPATH"])? == Some(1) {
        deck.set("path", "long");
    }
    Ok(())
}

fn hours(input: &Keywords<'_>, deck: &mut PlannerDeck) -> Result<(), String> {
    let month = deck
        .first("time", "months", &input.list("Path.month")?)
        .ok_or_else(|| missing("Path.month"))?;
    let mut hours = input.list("Path.hour")?;
    hours.sort_by(f64::total_cmp);
    hours.dedup();
    let date = [input.needed("Path.year")?, month, MIDDLE_DAY];
    let are_hours = hours.iter().all(|hour| (0.0..=24.0).contains(hour));
    are_hours.then(|| deck.set_hours(date, &hours)).flatten().ok_or_else(|| {
        "needs a Path.year, a Path.month from 1 to 12 and a Path.hour from 1 to 24, all whole"
            .into()
    })
}

fn system(input: &Keywords<'_>, deck: &mut PlannerDeck) -> Result<(), String> {
    /// The program's names for the surroundings, and the request's.
    const NOISES: [(&str, &str); 6] = [
        ("CITY", "city"),
        ("RESIDENTIAL", "residential"),
        ("RURAL", "rural"),
        ("QUIETRURAL", "quiet_rural"),
        ("NOISY", "city"),
        ("QUIET", "quiet_rural"),
    ];
    // It is in decibels over 1 kW.
    deck.set("power_dbw", input.needed("Path.txpower")? + 30.0);
    match (input.number("Path.SNRr")?, input.number("Path.BW")?) {
        (Some(snr_db), Some(hz)) => {
            deck.set("signal", json!({"required_snr_db": snr_db, "bandwidth_hz": hz}));
        }
        _ => {
            deck.note("signal", "Path.SNRr and Path.BW are not both given, so the signal is `ssb`");
        }
    }
    if let Some(percent) = input.number("Path.SNRXXp")?.or(input.number("Path.Relr")?) {
        deck.set_reliability(percent);
    }
    if let Ok(Some(level)) = input.number("Path.ManMadeNoise") {
        deck.set("noise", -level.abs());
        deck.note(
            "noise",
            format!("Path.ManMadeNoise was taken as {} dBW/Hz at 3 MHz", -level.abs()),
        );
    } else if let Some(index) = input.choice("Path.ManMadeNoise", &NOISES.map(|names| names.0))? {
        let (theirs, ours) = NOISES[index];
        deck.set("noise", ours);
        if !ours.replace('_', "").eq_ignore_ascii_case(theirs) {
            deck.note("noise", format!("the noise {theirs} was taken as `{ours}`"));
        }
    } else {
        deck.note("noise", "there is no Path.ManMadeNoise, so the noise is `residential`");
    }
    Ok(())
}

fn antennas(input: &Keywords<'_>, deck: &mut PlannerDeck) -> Result<(), String> {
    let is_aimed = input
        .choice("AntennaOrientation", &["TX2RX", "ARBITRARY", "MANUAL"])?
        .is_some_and(|index| index > 0);
    for (member, end) in [("tx_antenna", "TX"), ("rx_antenna", "RX")] {
        match input
            .text(&format!("{end}AntFilePath"))
            .filter(|path| !path.eq_ignore_ascii_case("ISOTROPIC"))
        {
            None => {
                deck.set_fixed_antenna(member, input.number(&format!("{end}GOS"))?.unwrap_or(0.0));
            }
            Some(path) => {
                let bearing_deg = if is_aimed {
                    input.number(&format!("{end}Bearing"))?.or(Some(0.0))
                } else {
                    None
                };
                let path = path.replace('\\', "/");
                deck.set_antenna_file(
                    NamedAntenna { member, path, bearing_deg, design_mhz: None },
                    0.0,
                );
            }
        }
    }
    Ok(())
}
