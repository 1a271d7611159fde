//! Recognises the input of other programs, which users also call decks.

use crate::{Error, ErrorKind, Result};

/// A title card may start with any word, so it takes this many different keywords to tell.
const TELLING_KEYWORDS: usize = 2;

struct ForeignInput {
    what: &'static str,
    /// What its lines start with, in capitals.
    keywords: &'static [&'static str],
    advice: &'static str,
}

const FOREIGN_INPUTS: [ForeignInput; 3] = [
    ForeignInput {
        what: "a VOACAP (or IONCAP or ICEPAC) deck",
        keywords: &[
            "LINEMAX",
            "COEFFS",
            "TIME",
            "MONTH",
            "SUNSPOT",
            "LABEL",
            "CIRCUIT",
            "SYSTEM",
            "FPROB",
            "ANTENNA",
            "FREQUENCY",
            "METHOD",
            "EXECUTE",
            "QUIT",
        ],
        advice: "For a circuit by the hour use /v1/forecast (`hfray forecast`): CIRCUIT gives `tx` \
                 and `rx`, MONTH `time`, SUNSPOT `sunspot_number` and FREQUENCY `frequency_mhz`. For \
                 an area use /v1/coverage",
    },
    ForeignInput {
        what: "an input file of ITURHFProp",
        keywords: &[
            "PATHNAME",
            "PATHTXNAME",
            "PATHRXNAME",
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
            "TXANTFILEPATH",
            "RXANTFILEPATH",
            "DATAFILEPATH",
        ],
        advice: "For a circuit by the hour use /v1/forecast (`hfray forecast`): Path.L_tx gives \
                 `tx`, Path.L_rx `rx`, Path.SSN `sunspot_number` and Path.frequency `frequency_mhz`. \
                 Path.txpower is in dB(kW), so add 30 for `power_dbw`. For an area use /v1/coverage",
    },
    ForeignInput {
        what: "a NEC model of an antenna",
        keywords: &["GW", "GE", "EX", "FR", "RP"],
        advice: "Run it through nec2c or 4nec2, and give the output to /v1/link or /v1/forecast as \
                 an antenna of the type `file`",
    },
];

/// Says what such an input is, and which job does its work.
pub fn refuse(deck: &str) -> Result<()> {
    let starts_a_line = |keyword: &&&str| {
        let mut first_words = deck.lines().filter_map(|line| line.split_whitespace().next());
        first_words.any(|word| word.eq_ignore_ascii_case(keyword))
    };
    let is_it = |input: &&ForeignInput| {
        input.keywords.iter().filter(starts_a_line).count() >= TELLING_KEYWORDS
    };
    let Some(ForeignInput { what, advice, .. }) = FOREIGN_INPUTS.iter().find(is_it) else {
        return Ok(());
    };
    let message =
        format!("this is {what}, not a ray-tracing deck of Jones and Stephenson. {advice}");
    Err(Error::new(ErrorKind::Malformed, message).at("deck"))
}
