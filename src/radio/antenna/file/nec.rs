//! The radiation patterns that NEC-2 prints, as nec2c and 4nec2 lay them out.
//!
//! NEC measures θ from the zenith and φ anticlockwise from its x axis, which becomes the antenna's
//! bearing. A negative θ is on the far side of the zenith.

use std::collections::BTreeMap;

use super::content::AntennaFile;
use super::fields::{checked_gain_dbi, number, words};
use crate::math::{decibels, ratio};
use crate::radio::antenna::Polarisation;
use crate::radio::antenna::pattern::{ElevationCut, Pattern, Sheet};

/// Angles are kept as NEC prints them, in hundredths of a degree, so that equal ones meet.
const PER_DEGREE: f64 = 100.0;
const TURN: i64 = 36_000;
const HALF_TURN: i64 = TURN / 2;
const RIGHT_ANGLE: i64 = TURN / 4;

/// An antenna counts as polarised one way if the other has less than this share of its power.
const STRAY_SHARE: f64 = 0.05;

const HEADING: &str = "RADIATION PATTERNS";

/// Gains in dBi, by azimuth clockwise and then by elevation.
type Gains = BTreeMap<i64, BTreeMap<i64, f64>>;

/// One line of a pattern.
struct Direction {
    theta: i64,
    phi: i64,
    gain_dbi: f64,
    /// The share of the power that is in E(θ).
    vertical_share: f64,
}

impl Direction {
    /// The columns are θ, φ, two partial gains, the total gain, the axial ratio, the tilt, a word
    /// for the sense (blank in a null), and the size and phase of E(θ) and of E(φ).
    fn read(words: &[String]) -> Option<Self> {
        let numbers: Vec<f64> = words.iter().filter_map(|word| number(word)).collect();
        let [theta, phi, _, _, gain_dbi, _, _, e_theta, _, e_phi, _] = numbers[..] else {
            return None;
        };
        let hundredths =
            |degrees: f64| (degrees.rem_euclid(360.0) * PER_DEGREE).round() as i64 % TURN;
        let size = e_theta.hypot(e_phi);
        let vertical_share = if size > 0.0 { (e_theta / size).powi(2) } else { 0.0 };
        Some(Self { theta: hundredths(theta), phi: hundredths(phi), gain_dbi, vertical_share })
    }

    /// Adds it if it is above the ground. The zenith belongs to both halves of its plane.
    fn add_to(&self, gains: &mut Gains) -> bool {
        let halves = [(self.theta, self.phi), ((TURN - self.theta) % TURN, self.phi + HALF_TURN)];
        let mut is_skyward = false;
        for (theta, phi) in halves.into_iter().filter(|(theta, _)| *theta <= RIGHT_ANGLE) {
            gains
                .entry((-phi).rem_euclid(TURN))
                .or_default()
                .insert(RIGHT_ANGLE - theta, self.gain_dbi);
            is_skyward = true;
        }
        is_skyward
    }
}

pub fn is_recognised(text: &str) -> bool {
    text.contains(HEADING) || text.contains("NUMERICAL ELECTROMAGNETICS CODE")
}

/// The number of a line such as `FREQUENCY : 1.4100E+01 MHz`, if it is above 0.
fn stated(line: &str, name: &str) -> Option<f64> {
    let rest = line.trim_start().strip_prefix(name)?.trim_start().strip_prefix([':', '='])?;
    number(words(rest).first()?).filter(|value| *value > 0.0)
}

pub fn read(text: &str) -> Result<AntennaFile, String> {
    const NO_EFFICIENCY: &str = "has directive gains, which leave out the losses, and no EFFICIENCY \
        above them. Send the whole output, or ask for power gains with RP 0 19 72 1000 0 0 5 5";
    let (mut efficiency_percent, mut losses_db, mut is_in_free_space) = (None, 0.0, false);
    // Positive floats are in the order of their bits.
    let mut by_frequency: BTreeMap<u64, Gains> = BTreeMap::new();
    let (mut frequency, mut rows_so_far) = (None, None);
    let (mut power, mut vertical_power) = (0.0, 0.0);
    for (line, text) in (1..).zip(text.lines()) {
        frequency = stated(text, "FREQUENCY").or(frequency);
        efficiency_percent = stated(text, "EFFICIENCY").or(efficiency_percent);
        is_in_free_space |= text.trim() == "FREE SPACE";
        if text.contains(HEADING) {
            (rows_so_far, losses_db) = (Some(0), 0.0);
        }
        if rows_so_far.is_some() && text.contains("DIRECTIVE") {
            losses_db = -decibels(efficiency_percent.ok_or(NO_EFFICIENCY)? / 100.0);
        }
        let Some(rows) = rows_so_far else { continue };
        let words = words(text);
        let Some(first) = words.first() else { continue };
        if number(first).is_none() {
            // Words above the rows are headings, and words below them end the table.
            rows_so_far = (rows == 0).then_some(0);
            continue;
        }
        rows_so_far = Some(rows + 1);
        let mut direction = Direction::read(&words).ok_or_else(|| {
            format!("has a row of its pattern cut short or garbled, on line {line}")
        })?;
        direction.gain_dbi = checked_gain_dbi(line, direction.gain_dbi - losses_db)?;
        let mhz: f64 =
            frequency.ok_or("names no FREQUENCY above its pattern; send the whole output")?;
        if direction.add_to(by_frequency.entry(mhz.to_bits()).or_default()) {
            let gain = ratio(direction.gain_dbi);
            power += gain;
            vertical_power += gain * direction.vertical_share;
        }
    }
    if by_frequency.is_empty() {
        return Err("is output of NEC with no table of gains; add an RP card to the model".into());
    }
    let sheets =
        by_frequency.into_iter().map(|(bits, gains)| Ok((f64::from_bits(bits), sheet(gains)?)));
    let mut pattern = Pattern::by_frequency(sheets.collect::<Result<_, String>>()?);
    // A model may lie any way round in NEC's axes.
    pattern.front_deg = pattern.main_lobe_deg();
    pattern.polarisation = match vertical_power / power {
        share if share < STRAY_SHARE => Some(Polarisation::Horizontal),
        share if share > 1.0 - STRAY_SHARE => Some(Polarisation::Vertical),
        _ => None,
    };
    let caveat = "was modelled in free space, so its gains lack the ground's lobes and its null at \
                  the horizon. Add a ground to the model, with a GN card";
    Ok(AntennaFile::of_table(pattern, is_in_free_space.then(|| caveat.to_owned())))
}

fn sheet(gains: Gains) -> Result<Sheet, String> {
    const ADVICE: &str = "Use a card such as RP 0 19 72 1000 0 0 5 5";
    let degrees = |hundredths: i64| hundredths as f64 / PER_DEGREE;
    // A cut round the horizon gives its azimuths one elevation each, and the zenith perhaps.
    let cuts = gains.into_iter().filter(|(_, cut)| cut.len() > 2).filter_map(|(azimuth, cut)| {
        Some((azimuth, ElevationCut::new(cut.into_iter().map(|(up, dbi)| (degrees(up), dbi)))?))
    });
    let cuts: Vec<_> = cuts.collect();
    let azimuths: Vec<i64> = cuts.iter().map(|cut| cut.0).collect();
    let Some(&first) = azimuths.first() else {
        return Err(format!("has no cut in elevation that runs up to the zenith. {ADVICE}"));
    };
    // A pattern in one vertical plane is taken to lie along the bearing.
    let is_one_plane = azimuths.iter().all(|azimuth| (azimuth - first) % HALF_TURN == 0);
    let following = azimuths.iter().skip(1).copied().chain([first + TURN]);
    if !is_one_plane && following.zip(&azimuths).any(|(next, azimuth)| next - azimuth >= HALF_TURN)
    {
        return Err(format!("has gains for only half of the azimuths or fewer. {ADVICE}"));
    }
    // Of that plane's halves, the front is the one with φ from 0 up to 180°.
    let front = azimuths.iter().copied().min_by_key(|azimuth| (-azimuth).rem_euclid(TURN));
    let bearing = front.filter(|_| is_one_plane).unwrap_or(0);
    Ok(Sheet::new(
        cuts.into_iter().map(|(azimuth, cut)| (degrees(azimuth - bearing), cut)).collect(),
    ))
}
