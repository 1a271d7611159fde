//! Latitudes and longitudes as people write them: `51.5`, `51°30′N`, `N 51 30`, `24N11`, `5130N`.

use super::number::number_in_text;
use super::quote::quoted;

/// No way of writing a pair comes near this, and the work grows with its square.
const MAX_BYTES: usize = 120;

/// What may stand between a latitude and a longitude.
const SEPARATORS: [char; 4] = [' ', ',', ';', '/'];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Latitude,
    Longitude,
}

/// Where the letter of the hemisphere stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum LetterPlace {
    Before,
    /// Between the degrees and the minutes.
    Inside,
    After,
}

/// One coordinate, and how it was written.
#[derive(Debug, Clone, Copy)]
struct Angle {
    degrees: f64,
    letter: Option<(Axis, LetterPlace)>,
    /// How many numbers it has, or none if each bears its mark.
    bare_numbers: Option<usize>,
}

/// One coordinate in degrees north or east. The error completes the name of its field.
pub fn coordinate_deg(text: &str, axis: Axis) -> Result<f64, String> {
    // Nearly every coordinate of a long file is a plain number. `5E07` is not: it is 5°07′ east.
    if let (Ok(degrees), false) = (text.parse::<f64>(), text.contains(char::is_alphabetic))
        && degrees.is_finite()
    {
        return Ok(degrees);
    }
    let example = match axis {
        Axis::Latitude => "51.5, \"51.5N\" or \"51°30'N\"",
        Axis::Longitude => "-0.12, \"0.12W\" or \"0°07'W\"",
    };
    match plain(text).as_deref().and_then(angle) {
        Some(Angle { letter: Some((other, _)), .. }) if other != axis => Err(format!(
            "cannot be {}: N and S go with a latitude, and E and W with a longitude",
            quoted(text)
        )),
        Some(angle) => Ok(angle.degrees),
        // No coordinate has thousands, so `51 300` is none.
        None => number_in_text(text).filter(|_| text.contains(['e', 'E'])).ok_or_else(|| {
            format!(
                "must be a number of degrees such as {example}, with a sign or a letter but not \
                 both, and minutes and seconds under 60; not {}",
                quoted(text)
            )
        }),
    }
}

/// Every distinct latitude and longitude that a text could mean. Latitude is first, unless the
/// letters say otherwise.
///
/// The text is cut at each place where it could be, and a cut counts if its halves are coordinates
/// in one style. That tells a decimal comma from a separating one wherever it can be told.
pub fn pair_readings(text: &str) -> Vec<[f64; 2]> {
    let text = plain(text).unwrap_or_default();
    let text = text.trim_matches(['(', ')', '[', ']', ' ']);
    let is_edge = |c: char| SEPARATORS.contains(&c) || c.is_alphabetic() || "°'\"".contains(c);
    let mut readings = Vec::new();
    for (cut, _) in text.char_indices() {
        let (first, second) = text.split_at(cut);
        if first.ends_with(is_edge) || second.starts_with(is_edge) {
            let reading =
                pair(first.trim_end_matches(SEPARATORS), second.trim_start_matches(SEPARATORS));
            readings.extend(reading.filter(|reading| !readings.contains(reading)));
        }
    }
    readings
}

fn pair(first: &str, second: &str) -> Option<[f64; 2]> {
    let (first, second) = (angle(first)?, angle(second)?);
    match (first.letter, second.letter) {
        (None, None) if first.bare_numbers == second.bare_numbers => {
            Some([first.degrees, second.degrees])
        }
        (Some((axis, place)), Some((other_axis, other_place)))
            if axis != other_axis && place == other_place =>
        {
            Some(match axis {
                Axis::Latitude => [first.degrees, second.degrees],
                Axis::Longitude => [second.degrees, first.degrees],
            })
        }
        _ => None,
    }
}

/// In lower case, with one spelling for each mark, sign and hemisphere.
fn plain(text: &str) -> Option<String> {
    if text.len() > MAX_BYTES {
        return None;
    }
    let characters = text.chars().map(|c| match c {
        'º' | '˚' | '*' => '°',
        '′' | '’' | '‘' | '´' | '`' => '\'',
        '″' | '”' | '“' => '"',
        '−' | '–' => '-',
        _ if c.is_whitespace() => ' ',
        _ => c.to_ascii_lowercase(),
    });
    let words = [
        ("''", "\""),
        ("north", "n"),
        ("south", "s"),
        ("east", "e"),
        ("west", "w"),
        ("degrees", "°"),
        ("deg", "°"),
    ];
    Some(
        words
            .iter()
            .fold(characters.collect(), |text: String, (word, mark)| text.replace(word, mark)),
    )
}

/// Reads a [`plain`] text.
fn angle(text: &str) -> Option<Angle> {
    /// The marks of degrees, minutes and seconds.
    const MARKS: [[char; 2]; 3] = [['°', 'd'], ['\'', 'm'], ['"', 's']];
    let text = text.trim();
    let unsigned = text.strip_prefix(['-', '+']);
    let mut rest = unsigned.unwrap_or(text).trim_start();
    let (mut numbers, mut marks) = (Vec::new(), 0);
    // The hemisphere, and how many numbers stand before it.
    let mut hemisphere = None;
    while let Some(next) = rest.chars().next() {
        if next.is_ascii_digit() || next == '.' {
            let end = rest.find(|c: char| !c.is_ascii_digit() && !".,".contains(c));
            let (number, tail) = rest.split_at(end.unwrap_or(rest.len()));
            let [symbol, letter] = *MARKS.get(numbers.len())?;
            numbers.push(number);
            // An `s` is south, unless the minutes were marked with an `m`.
            let is_mark = |c| c == symbol || (c == letter && (c != 's' || text.contains('m')));
            let marked = tail.trim_start().strip_prefix(is_mark);
            marks += usize::from(marked.is_some());
            let joined =
                tail.strip_prefix([':', '-']).filter(|tail| tail.starts_with(char::is_numeric));
            rest = marked.or(joined).unwrap_or(tail);
        } else if "nsew".contains(next) && hemisphere.is_none() && unsigned.is_none() {
            hemisphere = Some((next, numbers.len()));
            rest = &rest[1..];
        } else {
            return None;
        }
        rest = rest.trim_start();
    }

    let letter = match hemisphere {
        None => None,
        Some((letter, before)) => {
            let place = match before {
                0 => LetterPlace::Before,
                _ if before == numbers.len() => LetterPlace::After,
                // Two digits tell `5E07` from the exponent of `5e1`.
                1 if whole_digits(numbers[1]) >= 2 => LetterPlace::Inside,
                _ => return None,
            };
            Some((if "ns".contains(letter) { Axis::Latitude } else { Axis::Longitude }, place))
        }
    };
    // Without a letter, `51-30` could as well be two numbers.
    if letter.is_none() && unsigned.unwrap_or(text).contains('-') {
        return None;
    }
    let bare_numbers = (marks < numbers.len()).then_some(numbers.len());
    if let (Some((axis, _)), &[number]) = (letter, &numbers[..]) {
        numbers = unpacked(number, axis);
    }
    let size = sexagesimal(&numbers).filter(|size| letter.is_none() || *size <= 360.0)?;
    let is_negative = text.starts_with('-') || matches!(hemisphere, Some(('s' | 'w', _)));
    Some(Angle { degrees: if is_negative { -size } else { size }, letter, bare_numbers })
}

fn whole_digits(number: &str) -> usize {
    number.find(['.', ',']).unwrap_or(number.len())
}

/// Parts the digits that charts and flight plans run together: `5130`N, `0000730`W.
fn unpacked(number: &str, axis: Axis) -> Vec<&str> {
    let degrees = if axis == Axis::Latitude { 2 } else { 3 };
    match whole_digits(number).saturating_sub(degrees) {
        2 => vec![&number[..degrees], &number[degrees..]],
        4 => vec![&number[..degrees], &number[degrees..degrees + 2], &number[degrees + 2..]],
        _ => vec![number],
    }
}

/// Degrees, then minutes and seconds if there are any. Only the last may have a fraction.
fn sexagesimal(numbers: &[&str]) -> Option<f64> {
    let last = numbers.len().checked_sub(1)?;
    let mut degrees = 0.0;
    for (index, number) in numbers.iter().enumerate() {
        // No coordinate has thousands, so a comma is a decimal one.
        let value: f64 = number.replace(',', ".").parse().ok()?;
        let early_fraction = index < last && whole_digits(number) < number.len();
        if early_fraction || number.ends_with(',') || (index > 0 && value >= 60.0) {
            return None;
        }
        degrees += value / 60f64.powi(index as i32);
    }
    Some(degrees)
}
