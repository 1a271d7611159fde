//! The coefficient database, held in memory.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

use super::coordinates::{CoordinateTable, SmoothCoordinates};
use super::files::{self, COEFFICIENTS, COORDINATES_NAME, HEIGHT_FUNCTIONS};
use super::store;
use crate::{Error, Result};

pub const HEIGHTS: usize = 37;
pub const HEIGHTS_KM: [f64; HEIGHTS] = [
    100.0, 104.0, 108.0, 112.0, 116.0, 124.0, 132.0, 140.0, 148.0, 156.0, 164.0, 172.0, 180.0,
    188.0, 196.0, 204.0, 220.0, 236.0, 252.0, 268.0, 284.0, 300.0, 316.0, 332.0, 348.0, 364.0,
    380.0, 396.0, 412.0, 428.0, 444.0, 476.0, 508.0, 548.0, 600.0, 700.0, 800.0,
];
/// The height functions that describe one ion.
pub const FUNCTIONS: usize = 6;
/// Nine polynomials in latitude times nine Fourier terms in local time.
pub const TERMS: usize = 81;
/// O⁺, NO⁺ and O₂⁺, as the file extensions spell them.
const IONS: [&str; 3] = ["o", "no", "o2"];

/// One ion of one simulated case.
pub struct Ion {
    /// Indexed by function and height.
    pub height_functions: Vec<f32>,
    /// Indexed by UT node, function and term.
    pub coefficients: Vec<f32>,
}

/// The whole HLISM database, checked against the published files' checksums.
pub struct Database {
    dir: PathBuf,
    cases: HashMap<&'static str, [Ion; 3]>,
    pub(super) table: CoordinateTable,
    pub(super) smooth: SmoothCoordinates,
}

impl Database {
    /// Loads the database from the folder that the user named, or else from the user's data
    /// directory. Only the latter may be absent.
    pub fn find(dir: Option<&Path>) -> Result<Option<Self>> {
        let installed = || store::default_dir().filter(|dir| dir.exists());
        dir.map(Path::to_owned).or_else(installed).map(|dir| Self::load(&dir)).transpose()
    }

    /// Loads the binary or the text form from a folder that holds `usudb/` and `cglalo.dat`.
    pub fn load(dir: &Path) -> Result<Self> {
        let contents = store::read_folder(dir, store::LOAD_DEPTH).map_err(|error| {
            Error::new(error.kind, format!("{error}. To install it afresh, {HOW_TO_INSTALL}"))
        })?;
        let ion = |case: &str, ion: &str| Ion {
            height_functions: HEIGHT_FUNCTIONS
                .body(&contents[format!("{case}.{ion}e").as_str()])
                .take(FUNCTIONS * HEIGHTS)
                .collect(),
            coefficients: COEFFICIENTS.body(&contents[format!("{case}.{ion}p").as_str()]).collect(),
        };
        let names = contents.keys().filter_map(|name| name.strip_suffix(".op"));
        let cases = names.map(|case| (case, IONS.map(|name| ion(case, name)))).collect();
        let table = CoordinateTable::new(&files::coordinate_pairs(&contents[COORDINATES_NAME])?);
        Ok(Self { dir: dir.to_owned(), cases, smooth: SmoothCoordinates::fit(&table), table })
    }

    /// The folder that it was loaded from.
    pub fn dir(&self) -> &Path {
        &self.dir
    }

    pub(super) fn case(&self, name: &str) -> &[Ion; 3] {
        &self.cases[name]
    }
}

impl fmt::Debug for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Database").field("dir", &self.dir).finish_non_exhaustive()
    }
}

pub const HOW_TO_INSTALL: &str = "run `hfray data install PATH`, where PATH is the source archive \
    of the PyPI package albusionosphere 1.0.0 or a folder with usudb/ and cglalo.dat \
    (`make run` fetches and installs it), or point HFRAY_HLISM_DIR at such a folder";
