//! Chooses the models of a run, and fills in their parameters from the W values and the tables.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use super::cards::{CardTable, Reader, TABLE_COUNT, TABLE_HEIGHT, TABLE_VALUE, fault};
use super::options::{Collisions, DeckOptions, Density, Field, Perturbation, name_of};
use super::values::{ANGLE_HINT, EARTH_RADIUS, Values};
use crate::analytic::{Analytic, Overlay, RefractiveIndex};
use crate::earth::Position;
use crate::{Error, ErrorKind, Result};

/// The W values that announce a table when they are 1, in the order that the tables come.
const DENSITY_FLAG: u16 = 100;
const DOPPLER_FLAG: u16 = 151;
const COLLISION_FLAG: u16 = 250;
const PERTURBATION_ON: u16 = 150;
const HARMONY_FLAG: u16 = 200;
/// The value of W100 that asks AKPMODEL to keep its coefficients.
pub const ALREADY_FITTED: f64 = 9.0;

/// The members of an analytic model that W101, W151, W201 or W251 and those after it become.
/// An empty name skips an index.
fn parameters(model: &str) -> &'static [&'static str] {
    const WAVE: &[&str] = &[
        "h0_km",
        "scale_km",
        "delta",
        "speed_km_s",
        "lambda_x_km",
        "lambda_z_km",
        "phase_cycles",
        "colatitude_deg",
        "lat_width_deg",
        "lon_width_deg",
        "group_speed_km_s",
    ];
    const RINGS: &[&str] =
        &["delta", "a_km", "b_km", "tilt_deg", "h0_km", "delta2", "a2_km", "b2_km", "h2_km"];
    match model {
        "CHAPX" => &[
            "fc_mhz",
            "hm_km",
            "scale_km",
            "alpha",
            "ripple",
            "ripple_period_deg",
            "gradient_per_rad",
            "tilt_deg",
        ],
        "VCHAPX" => &["fc_mhz", "hm_km", "chi"],
        "DCHAPT" => &[
            "fc_mhz",
            "hm_km",
            "scale_km",
            "fc2_mhz",
            "hm2_km",
            "scale2_km",
            "gradient_per_rad",
            "tilt_deg",
        ],
        "LINEAR" => &["slope_cm3_per_km", "", "hmin_km"],
        "QPARAB" => &["fc_mhz", "hm_km", "ym_km"],
        "EXPX" => &["n0_cm3", "h0_km", "a_per_km"],
        "WAVE" => &WAVE[..7],
        "WAVE2" => WAVE,
        "TROUGH" => &["delta", "width_deg", "lat_deg", "south_factor"],
        "TORUS" => &RINGS[..5],
        "DTORUS" => RINGS,
        "SHOCK" => &["delta", "width_km", "lat_deg", "lon_deg", "slope", "h0_km"],
        "DIPOLY" => &["fh0_mhz"],
        "CONSTY" | "CUBEY" => &["fh0_mhz", "dip_deg"],
        "CONSTZ" => &["nu_per_s", "hmin_km"],
        "EXPZ" => &["nu_per_s", "h0_km", "a_per_km"],
        "EXPZ2" => &["nu1_per_s", "h1_km", "a1_per_km", "nu2_per_s", "h2_km", "a2_per_km"],
        _ => &[],
    }
}

/// The tables read so far. Like the W values, they carry over.
#[derive(Default)]
pub struct Tables {
    density: Option<CardTable>,
    doppler: Option<CardTable>,
    collisions: Option<CardTable>,
}

/// The models of one run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Models {
    pub density: Density,
    pub perturbation: Perturbation,
    pub field: Field,
    pub collisions: Collisions,
    pub index: RefractiveIndex,
}

impl Models {
    /// Takes the models that are named, infers the others, and reads the tables that they announce.
    pub fn choose(
        options: &DeckOptions,
        w: &mut Values,
        tables: &mut Tables,
        reader: &mut Reader<'_>,
    ) -> Result<Self> {
        let mut models = Self::infer(options, w, tables);
        if w.is(HARMONY_FLAG, |flag| flag == 1.0) {
            let message = "announces HARMONY's coefficients, which hfray does not read; AKPMODEL \
                           takes the field IGRF";
            return Err(w.invalid(HARMONY_FLAG, message));
        }
        for (flag, wanted, name, slot) in [
            (DENSITY_FLAG, models.density == Density::Tablex, "TABLEX", &mut tables.density),
            (
                DOPPLER_FLAG,
                models.perturbation == Perturbation::Doppler,
                "DOPPLER",
                &mut tables.doppler,
            ),
            (
                COLLISION_FLAG,
                models.collisions == Collisions::Tablez,
                "TABLEZ",
                &mut tables.collisions,
            ),
        ] {
            if wanted {
                if let Some(card) = w.take_flag(flag) {
                    *slot = Some(reader.table(card)?);
                } else if w.get(flag) != 0.0 || (slot.is_none() && flag != DOPPLER_FLAG) {
                    return Err(w.invalid(flag, format!("must be 1 for {name} to read a table")));
                }
            } else if flag != DOPPLER_FLAG && w.is(flag, |value| value == 1.0) {
                return Err(
                    w.invalid(flag, format!("announces a table, but the model is not {name}"))
                );
            }
        }
        if models.perturbation != Perturbation::None && w.get(PERTURBATION_ON) == 0.0 {
            models.perturbation = Perturbation::None;
        }
        if models.perturbation == Perturbation::Doppler && tables.doppler.is_none() {
            return Err(w.invalid(DOPPLER_FLAG, "must be 1 for DOPPLER to read a table"));
        }
        let needs_fit = [
            ("field", models.field == Field::Igrf),
            ("collisions", models.collisions == Collisions::Akpmodel),
        ];
        match needs_fit.iter().find(|need| need.1 && models.density != Density::Akpmodel) {
            Some(need) => {
                Err(Error::invalid(need.0, "goes only with the density AKPMODEL, which has a date"))
            }
            None => Ok(models),
        }
    }

    fn infer(options: &DeckOptions, w: &Values, tables: &Tables) -> Self {
        let set = |index: u16| w.is(index, |value| value != 0.0);
        let announced = |index: u16| w.is(index, |value| value == 1.0);
        let fitted = w.is(DENSITY_FLAG, |value| value == ALREADY_FITTED)
            || (111..=126).any(set)
            || options.environment_id.is_some();
        let density = match () {
            () if announced(DENSITY_FLAG) => Density::Tablex,
            () if fitted => Density::Akpmodel,
            () if tables.density.is_some() => Density::Tablex,
            () => Density::Chapx,
        };
        // Every other perturbation has a width in W152.
        let tabulated = !set(152) && (announced(DOPPLER_FLAG) || tables.doppler.is_some());
        let collisions = match () {
            () if announced(COLLISION_FLAG) || tables.collisions.is_some() => Collisions::Tablez,
            () if set(251) || set(254) => Collisions::Expz2,
            () => Collisions::None,
        };
        Self {
            density: options.density.unwrap_or(density),
            perturbation: options.perturbation.unwrap_or(if tabulated {
                Perturbation::Doppler
            } else {
                Perturbation::Wave
            }),
            field: options.field.unwrap_or(if set(201) { Field::Dipoly } else { Field::None }),
            collisions: options.collisions.unwrap_or(collisions),
            index: options.index.unwrap_or_default(),
        }
    }

    /// Everything but the density.
    pub fn overlay(self, w: &Values, tables: &Tables) -> Result<Overlay> {
        let [_, perturbation, field, collisions] = self.parts(tables);
        let pole = Position::new(
            w.angle_deg(24, "pole latitude", 90.0)?,
            w.angle_deg(25, "pole longitude", 720.0)?,
        );
        let has_field = !matches!(self.field, Field::None | Field::Igrf);
        let has_collisions = !matches!(self.collisions, Collisions::None | Collisions::Akpmodel);
        let overlay = Overlay {
            pole,
            perturbation: (self.perturbation != Perturbation::None)
                .then(|| model(perturbation.members(w)))
                .transpose()?,
            field: has_field.then(|| model(field.members(w))).transpose()?,
            collisions: has_collisions.then(|| model(collisions.members(w))).transpose()?,
            index: self.index,
        };
        overlay.validate().map_err(|error| self.locate(error, w, tables))?;
        Ok(overlay)
    }

    /// The whole medium, unless the density is AKPMODEL.
    pub fn analytic(self, overlay: &Overlay, w: &Values, tables: &Tables) -> Result<Analytic> {
        let mut density = self.parts(tables)[0].members(w);
        match self.density {
            Density::Qparab => {
                density["parabolic"] = (w.whole(104, "kind of QPARAB", 0.0..=1.0)? == 0).into();
            }
            Density::Chapx if w.get(106) == 0.0 => density["ripple"] = 0.into(),
            _ => {}
        }
        let Overlay { pole, perturbation, field, collisions, index } = overlay.clone();
        let analytic = Analytic {
            earth_radius_km: w.within(EARTH_RADIUS, "Earth's radius", 1000.0..=1e6)?,
            pole_lat_deg: pole.lat_deg,
            pole_lon_deg: pole.lon_deg,
            density: model(density)?,
            perturbation,
            field,
            collisions,
            index,
            waves: crate::ionosphere::waves::Waves::default(),
        };
        analytic.validate().map_err(|error| self.locate(error, w, tables))?;
        Ok(analytic)
    }

    fn parts(self, tables: &Tables) -> [Part<'_>; 4] {
        let part = |member, name, first_index, table| Part { member, name, first_index, table };
        let density = tables.density.as_ref().filter(|_| self.density == Density::Tablex);
        let doppler =
            tables.doppler.as_ref().filter(|_| self.perturbation == Perturbation::Doppler);
        let collisions =
            tables.collisions.as_ref().filter(|_| self.collisions == Collisions::Tablez);
        [
            part("density", name_of(self.density), 101, density.map(|table| (table, "ne_cm3"))),
            part(
                "perturbation",
                name_of(self.perturbation),
                151,
                doppler.map(|table| (table, "rate_cm3_per_s")),
            ),
            part("field", name_of(self.field), 201, None),
            part(
                "collisions",
                name_of(self.collisions),
                251,
                collisions.map(|table| (table, "nu_per_s")),
            ),
        ]
    }

    /// Turns an error about a member of an analytic model into one about the card that it came from.
    fn locate(self, error: Error, w: &Values, tables: &Tables) -> Error {
        let located = error.field.as_deref().and_then(|field| {
            let (member, name) = field.split_once('.')?;
            let part = self.parts(tables).into_iter().find(|part| part.member == member)?;
            part.locate(name, &error.message, w)
        });
        located.unwrap_or(error)
    }
}

/// One of the four models, and where its parameters lie in the deck.
struct Part<'a> {
    member: &'static str,
    name: String,
    first_index: u16,
    /// With the name of its values.
    table: Option<(&'a CardTable, &'static str)>,
}

impl Part<'_> {
    fn members(&self, w: &Values) -> Value {
        let mut members = Map::from_iter([("model".into(), self.name.clone().into())]);
        for (&name, index) in parameters(&self.name).iter().zip(self.first_index..) {
            if !name.is_empty() {
                let value = if name.ends_with("_deg") { w.degrees(index) } else { w.get(index) };
                members.insert(name.into(), value.clamp(f64::MIN, f64::MAX).into());
            }
        }
        if let Some((table, name)) = self.table {
            members.insert("height_km".into(), json!(table.heights_km));
            members.insert(name.into(), json!(table.values));
        }
        members.into()
    }

    fn locate(&self, name: &str, message: &str, w: &Values) -> Option<Error> {
        if let Some((table, _)) = self.table {
            let point = name.split(['[', ']']).nth(1).and_then(|i| i.parse::<usize>().ok());
            let (line, columns, what) = match point {
                Some(i) if name.starts_with("height_km") => {
                    (table.line + 1 + i, TABLE_HEIGHT, "heights")
                }
                Some(i) => (table.line + 1 + i, TABLE_VALUE, "values"),
                None => (table.line, TABLE_COUNT, "table"),
            };
            return Some(fault(
                ErrorKind::Invalid,
                line,
                &columns,
                format!("{}'s {what} {message}", self.name),
            ));
        }
        let index = self.first_index
            + parameters(&self.name).iter().position(|&known| known == name)? as u16;
        let hint =
            if name.ends_with("_deg") && message.contains(", not") { ANGLE_HINT } else { "" };
        let model = format!("{name} of the {} {}", self.member, self.name);
        Some(w.invalid(index, format!("({model}) {message}{hint}")))
    }
}

fn model<T: DeserializeOwned>(members: Value) -> Result<T> {
    serde_json::from_value(members).map_err(|error| {
        Error::new(ErrorKind::Internal, format!("a deck's model was misread: {error}"))
    })
}
