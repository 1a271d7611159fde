//! The request's choice of ionosphere.

use serde::Deserialize;
use serde_json::{Value, json};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use super::waves::{MOST_WAVES, WaveRequest, WithWaves};
use crate::analytic::Analytic;
use crate::ionosphere::grid::Upload;
use crate::ionosphere::hlism::Bottomside;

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
