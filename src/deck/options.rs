//! What a deck cannot say for itself: in 1975 the models were chosen by linking subroutines.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::analytic::RefractiveIndex;
use crate::smoothing::Method;
use crate::{Error, Result};

/// The models to run a deck with. Those left out are inferred from its cards.
#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
pub struct DeckOptions {
    /// The density model.
    pub density: Option<Density>,
    /// The perturbation, which W150 turns on.
    pub perturbation: Option<Perturbation>,
    /// The magnetic field.
    pub field: Option<Field>,
    /// The collision frequency.
    pub collisions: Option<Collisions>,
    /// The refractive index.
    pub index: Option<RefractiveIndex>,
    /// The ionosphere that AKPMODEL samples.
    pub ionosphere: Option<Sampled>,
    /// How AKPMODEL fits it.
    pub smoothing: Option<Method>,
    /// A cached fit for AKPMODEL to use, in place of W111 to W126.
    pub environment_id: Option<String>,
}

/// The same options, as query parameters and flags.
pub const OPTIONS: &[(&str, &str)] = &[
    (
        "density",
        "CHAPX, VCHAPX, DCHAPT, LINEAR, QPARAB, BULGE, EXPX, TABLEX or AKPMODEL. The default is CHAPX, unless the cards call for one of the last two",
    ),
    (
        "perturbation",
        "WAVE (the default), WAVE2, TROUGH, TORUS, DTORUS, SHOCK, DOPPLER or NONE; W150 turns it on",
    ),
    ("field", "DIPOLY (the default if W201 is set), CONSTY, CUBEY, NONE, or with AKPMODEL, IGRF"),
    (
        "collisions",
        "EXPZ2 (the default if W251 is set), EXPZ, CONSTZ, TABLEZ, NONE, or AKPMODEL for those of its ionosphere",
    ),
    ("index", "appleton_hartree (the default) or sen_wyller"),
    (
        "ionosphere",
        "What AKPMODEL samples: hlism (the default if it is installed), blended or global",
    ),
    ("smoothing", "How AKPMODEL fits it: akp1991 (the default), akp or spline"),
    ("environment_id", "A cached fit for AKPMODEL to use, in place of W111 to W126"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "UPPERCASE")]
#[schema(as = DeckDensity)]
pub enum Density {
    Chapx,
    Vchapx,
    Dchapt,
    Linear,
    Qparab,
    Bulge,
    Expx,
    Tablex,
    Akpmodel,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "UPPERCASE")]
#[schema(as = DeckPerturbation)]
pub enum Perturbation {
    Wave,
    Wave2,
    Trough,
    Torus,
    Dtorus,
    Shock,
    Doppler,
    None,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "UPPERCASE")]
#[schema(as = DeckField)]
pub enum Field {
    Dipoly,
    Consty,
    Cubey,
    Igrf,
    None,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "UPPERCASE")]
#[schema(as = DeckCollisions)]
pub enum Collisions {
    Expz2,
    Expz,
    Constz,
    Tablez,
    Akpmodel,
    None,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[schema(as = DeckIonosphere)]
pub enum Sampled {
    Hlism,
    Blended,
    Global,
}

/// The name by which an option is given.
pub fn name_of(choice: impl Serialize) -> String {
    serde_json::json!(choice).as_str().unwrap_or_default().into()
}

impl DeckOptions {
    /// Joins the options of the query to those of a JSON body.
    pub fn merge(self, other: Self) -> Result<Self> {
        fn either<T>(name: &str, a: Option<T>, b: Option<T>) -> Result<Option<T>> {
            if a.is_some() && b.is_some() {
                return Err(Error::invalid(
                    name,
                    "is given both in the body and beside it; keep one",
                ));
            }
            Ok(a.or(b))
        }
        Ok(Self {
            density: either("density", self.density, other.density)?,
            perturbation: either("perturbation", self.perturbation, other.perturbation)?,
            field: either("field", self.field, other.field)?,
            collisions: either("collisions", self.collisions, other.collisions)?,
            index: either("index", self.index, other.index)?,
            ionosphere: either("ionosphere", self.ionosphere, other.ionosphere)?,
            smoothing: either("smoothing", self.smoothing, other.smoothing)?,
            environment_id: either("environment_id", self.environment_id, other.environment_id)?,
        })
    }
}
