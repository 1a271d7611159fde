//! The request's choice of ionosphere.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use super::waves::{MOST_WAVES, WaveRequest, WithWaves};
use crate::analytic::Analytic;
use crate::environment::{ModelOptions, Resources};
use crate::ionosphere::CustomIonosphere;
use crate::ionosphere::grid::{Grid, Upload};
use crate::ionosphere::hlism::{Bottomside, Database, HOW_TO_INSTALL};
use crate::warning::unused;
use crate::{Error, ErrorKind, Result, Warning};

/// The `ionosphere` member. The request reader takes the variant from `model`.
#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ModelChoice {
    Auto(WithWaves<GlobalOptions>),
    Global(WithWaves<GlobalOptions>),
    Hlism(WithWaves<HlismOptions>),
    Blended(WithWaves<NoOptions>),
    Grid(WithWaves<Box<Upload>>),
    Analytic(WithWaves<Box<Analytic>>),
}

impl ModelChoice {
    pub fn waves(&self) -> &[WaveRequest] {
        match self {
            Self::Auto(WithWaves { waves, .. })
            | Self::Global(WithWaves { waves, .. })
            | Self::Hlism(WithWaves { waves, .. })
            | Self::Blended(WithWaves { waves, .. })
            | Self::Grid(WithWaves { waves, .. })
            | Self::Analytic(WithWaves { waves, .. }) => waves,
        }
    }

    /// Checks the options and fills in their defaults. `has_by` says whether the sign of By is
    /// known, which lets `auto` be `blended`.
    pub(super) fn resolve(
        &self,
        custom: Option<&CustomIonosphere>,
        has_by: bool,
        resources: &Resources,
        warnings: &mut Vec<Warning>,
    ) -> Result<ModelOptions> {
        let mut drop_disturbances = |options: &GlobalOptions, reason| {
            warnings
                .extend(options.disturbances.map(|_| unused("ionosphere.disturbances", reason)));
        };
        Ok(match (self, custom) {
            // Beside a custom ionosphere, `ionosphere` may only add waves.
            (Self::Auto(auto), Some(custom)) => {
                drop_disturbances(&auto.options, CUSTOM_IS_USED_AS_IT_IS);
                ModelOptions::Custom { custom: custom.clone() }
            }
            (_, Some(_)) => {
                let message = "cannot go with a custom ionosphere; keep one";
                return Err(Error::invalid("ionosphere.model", message));
            }
            (Self::Auto(auto), _) if has_by && resources.hlism.is_some() => {
                drop_disturbances(&auto.options, "`by` made the model `blended`; ask for `global`");
                ModelOptions::Blended { database: database(resources, "blended")? }
            }
            (Self::Auto(global) | Self::Global(global), _) => {
                ModelOptions::Global { disturbances: global.options.disturbances.unwrap_or(true) }
            }
            (Self::Hlism(hlism), _) => ModelOptions::Hlism {
                bottomside: hlism.options.bottomside.unwrap_or_default(),
                database: database(resources, "hlism")?,
            },
            (Self::Blended(_), _) => {
                ModelOptions::Blended { database: database(resources, "blended")? }
            }
            (Self::Grid(upload), _) => {
                let grid = Grid::read(&upload.options, resources.limits.max_upload_values)?;
                ModelOptions::Grid(Arc::new(grid))
            }
            (Self::Analytic(medium), _) => {
                medium.options.validate().map_err(|error| error.inside("ionosphere"))?;
                ModelOptions::Analytic(medium.options.clone())
            }
        })
    }
}

pub const CUSTOM_IS_USED_AS_IT_IS: &str = "a custom ionosphere's densities are used as they are";

fn database(resources: &Resources, model: &str) -> Result<Arc<Database>> {
    resources.hlism.clone().ok_or_else(|| {
        let message = format!(
            "`{model}` needs the HLISM database, which is not installed: {HOW_TO_INSTALL}. \
             The model `global` needs no database"
        );
        Error::new(ErrorKind::MissingData, message).at("ionosphere.model")
    })
}

#[derive(Debug, Clone, Deserialize, ToSchema)]
pub struct HlismOptions {
    pub bottomside: Option<Bottomside>,
}

#[derive(Debug, Clone, Deserialize, ToSchema)]
pub struct NoOptions {}

#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
pub struct GlobalOptions {
    /// False leaves the storm, trough and auroral terms out of the global model.
    #[schema(default = true)]
    pub disturbances: Option<bool>,
}

impl PartialSchema for ModelChoice {
    fn schema() -> RefOr<Schema> {
        let variants = [
            ("auto", GlobalOptions::schema()),
            ("global", GlobalOptions::schema()),
            ("hlism", HlismOptions::schema()),
            ("blended", NoOptions::schema()),
            ("grid", Upload::schema()),
            ("analytic", Analytic::schema()),
        ];
        let variants = variants.map(|(name, members)| {
            let mut schema = json!(members);
            schema["title"] = name.into();
            schema["properties"]["model"] = json!({"type": "string", "enum": [name]});
            schema["properties"]["waves"] = json!({
                "type": "array",
                "description": "Travelling disturbances on top of the model.",
                "items": {"$ref": "#/components/schemas/Wave"},
                "maxItems": MOST_WAVES
            });
            schema["additionalProperties"] = false.into();
            if name != "auto" {
                let others = schema["required"].as_array().cloned().unwrap_or_default();
                schema["required"] = Value::Array([vec!["model".into()], others].concat());
            }
            schema
        });
        let description = "The source of the electron densities. `auto` is `blended` if `by` is \
                           given and the HLISM database is installed, and otherwise `global`.";
        serde_json::from_value(json!({"description": description, "oneOf": variants}))
            .expect("a valid schema")
    }
}

impl ToSchema for ModelChoice {
    fn name() -> std::borrow::Cow<'static, str> {
        "Ionosphere".into()
    }

    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        schemas.push((WaveRequest::name().into(), WaveRequest::schema()));
        WaveRequest::schemas(schemas);
        HlismOptions::schemas(schemas);
        Upload::schemas(schemas);
        Analytic::schemas(schemas);
    }
}
