//! Chooses the variables that hold the electron density, or that add up to it.

use super::file::{File, Variable, list};
use super::roles::Role;
use crate::input::{quoted, within};
use crate::ionosphere::grid::units::Units;
use crate::{Error, Result, Warning};

const VARIABLE: &str = "ionosphere.variable";
/// The usual names of the electron density, in lower case and without underscores, spaces,
/// brackets or a final 0.
const ELECTRON_NAMES: [&str; 11] = [
    "ne",
    "necm3",
    "nem3",
    "electrondensity",
    "electronnumberdensity",
    "edp",
    "edens",
    "edensity",
    "elecdens",
    "dene",
    "e-",
];
/// Bounds the work of one request. Models of the ionosphere carry about ten species of ion.
const MOST_TERMS: f64 = 32.0;

/// The variables to add up, of which there is at least one, and any caveat on the choice.
pub fn choose<'a>(
    file: &'a File,
    names: &[String],
) -> Result<(Vec<&'a Variable>, Option<Warning>)> {
    let terms = if names.is_empty() {
        recognise(file)?
    } else {
        names.iter().map(|name| file.named(name, VARIABLE)).collect::<Result<_>>()?
    };
    within(VARIABLE, terms.len() as f64, 1.0..=MOST_TERMS).map_err(|error| {
        Error::invalid(VARIABLE, format!("the number of variables to add {}", error.message))
    })?;
    let first = terms[0];
    for (count, term) in terms.iter().enumerate() {
        if terms[..count].iter().any(|earlier| earlier.path == term.path) {
            return Err(Error::invalid(VARIABLE, format!("names `{}` twice", term.path)));
        }
        if !(term.lies_on(first) && first.lies_on(term)) {
            let (first, term) = (&first.path, &term.path);
            let message =
                format!("`{first}` and `{term}` cannot be added: their dimensions differ");
            return Err(Error::invalid(VARIABLE, message));
        }
    }
    let warning = ion_warning(file, &terms, names.is_empty());
    Ok((terms, warning))
}

/// The variable with a usual name, or else the one that is described as the electron density, or
/// else all the ions, or else the only density, or else the only variable that is no coordinate.
fn recognise(file: &File) -> Result<Vec<&Variable>> {
    let matching = |test: fn(&Variable) -> bool| {
        let mut found: Vec<&Variable> = file.variables.iter().filter(|own| test(own)).collect();
        // The root group outranks the others, and a volume outranks a map of the layer's peak.
        let rank = |own: &Variable| (own.group().is_empty(), own.dimensions().len());
        let best = found.iter().map(|own| rank(own)).max();
        found.retain(|own| Some(rank(own)) == best);
        found
    };
    let only = |test| Some(matching(test)).filter(|found| found.len() == 1);
    let has_electrons = file.variables.iter().any(has_electron_name);
    let ions = || {
        let ions = matching(is_ion);
        let group = ions.first()?.group();
        (!has_electrons && ions.iter().all(|ion| ion.group() == group)).then_some(ions)
    };
    only(has_electron_name)
        .or_else(|| only(is_described_as_electrons))
        .or_else(ions)
        .or_else(|| only(|own| stated_units(own).is_ok()))
        .or_else(|| only(is_data))
        .ok_or_else(|| {
            let message = format!(
                "must name the variable that holds the electron density, or list those that add \
                 up to it; the file has: {}",
                list(&file.variables)
            );
            Error::invalid(VARIABLE, message)
        })
}

fn has_electron_name(variable: &Variable) -> bool {
    let name = variable.name().to_lowercase().replace(['_', ' ', '[', ']'], "");
    ELECTRON_NAMES.contains(&name.trim_end_matches('0'))
}

fn is_described_as_electrons(variable: &Variable) -> bool {
    let description = variable.description();
    let says = |words: &[&str]| words.iter().any(|word| description.contains(word));
    says(&["electron"])
        && says(&["density", "concentration"])
        && !says(&["peak", "max", "error", "uncertainty", "column"])
}

/// Whether it is the density of one species of positive ion: `O_plus_density`, `NO+`, `deni1`.
fn is_ion(variable: &Variable) -> bool {
    let name = variable.name().to_lowercase();
    let is_charged = name.contains("plus")
        || name.contains('+')
        || name.starts_with("deni")
        || variable.description().contains('+');
    let is_bare_density = variable.attribute("units").is_empty() && name.contains("den");
    is_charged && (stated_units(variable).is_ok() || is_bare_density)
}

fn is_data(variable: &Variable) -> bool {
    !variable.dimensions().is_empty()
        && Role::ALL.iter().all(|role| role.evidence(variable).is_none())
}

/// Says that ions stand in for the electrons, or that the request names only some of them.
fn ion_warning(file: &File, terms: &[&Variable], was_recognised: bool) -> Option<Warning> {
    if !terms.iter().all(|term| is_ion(term)) {
        return None;
    }
    let sum =
        format!("the electron density is taken as the sum of {}", list(terms.iter().copied()));
    if was_recognised {
        return Some(Warning::new("grid_ions_summed", sum));
    }
    let is_left_out = |other: &&Variable| {
        is_ion(other)
            && other.group() == terms[0].group()
            && terms.iter().all(|term| term.path != other.path)
    };
    let left_out: Vec<_> = file.variables.iter().filter(is_left_out).collect();
    (!left_out.is_empty()).then(|| {
        let message = format!(
            "{sum}, without the file's other ions: {}. Molecular ions make the E layer. List them \
             all in `variable`, or leave it out",
            list(left_out)
        );
        Warning::new("grid_ions_left_out", message)
    })
}

pub fn stated_units(density: &Variable) -> Result<Units> {
    let stated = density.attribute("units");
    let text = if stated.is_empty() { density.name().strip_prefix("ne_") } else { Some(&*stated) };
    text.and_then(Units::parse).ok_or_else(|| {
        let fault = if stated.is_empty() {
            "no units".into()
        } else {
            format!("units of {}", quoted(&stated))
        };
        let message = format!(
            "the variable `{}` states {fault}; say which it has, `m-3` or `cm-3`",
            density.path
        );
        Error::invalid("ionosphere.units", message)
    })
}
