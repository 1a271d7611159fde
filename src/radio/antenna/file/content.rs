//! What an antenna's file holds.

use std::sync::Arc;

use crate::radio::antenna::curtain::CurtainDesign;
use crate::radio::antenna::pattern::Pattern;
use crate::radio::ground::Surface;

#[derive(Debug, Clone, PartialEq)]
pub struct AntennaFile {
    pub content: Content,
    /// How it was read, where that is in doubt. It completes the name of the antenna's field.
    pub caveat: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Content {
    Table(Arc<Pattern>),
    Curtain(CurtainDesign, Surface),
}

impl AntennaFile {
    pub fn of_table(pattern: Pattern, caveat: Option<String>) -> Self {
        Self { content: Content::Table(Arc::new(pattern)), caveat }
    }
}
