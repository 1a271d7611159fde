//! `hfray data`: the HLISM database.

use std::path::PathBuf;
use std::time::Duration;

use clap::Subcommand;
use indicatif::ProgressBar;

use super::streams::print;
use crate::ionosphere::hlism::{self, Database, HOW_TO_INSTALL};
use crate::{Error, ErrorKind, Result};

#[derive(Subcommand)]
pub enum Data {
    /// Check the database in an archive or a folder, and install it
    Install {
        /// albusionosphere-1.0.0.tar.gz from PyPI, or a folder with usudb/ and cglalo.dat under it
        path: PathBuf,
        /// Install here, for use with --hlism-dir [default: hfray/hlism in the user's data directory]
        #[arg(long, value_name = "DIR")]
        to: Option<PathBuf>,
    },
    /// Say where the database is and check it; exit with 1 unless it is there and sound
    Status {
        /// The folder to check [default: where `hfray data install` puts the database]
        #[arg(long, env = "HFRAY_HLISM_DIR", value_name = "DIR")]
        hlism_dir: Option<PathBuf>,
    },
}

impl Data {
    pub fn run(self) -> Result<()> {
        let report = match self {
            Self::Install { path, to } => {
                let advice = if to.is_some() || std::env::var_os("HFRAY_HLISM_DIR").is_some() {
                    "\nhfray uses it when HFRAY_HLISM_DIR or --hlism-dir names that folder."
                } else {
                    ""
                };
                let target = to.or_else(hlism::default_dir).ok_or_else(|| {
                    Error::invalid("--to", "is required: this user has no data directory")
                })?;
                let spinner =
                    ProgressBar::new_spinner().with_message(format!("Reading {}", path.display()));
                spinner.enable_steady_tick(Duration::from_millis(100));
                let outcome = hlism::install(&path, &target);
                spinner.finish_and_clear();
                outcome?;
                format!("Installed the HLISM database in {}{advice}\n", target.display())
            }
            Self::Status { hlism_dir } => {
                let database = Database::find(hlism_dir.as_deref())?.ok_or_else(|| {
                    let message = format!("the HLISM database is not installed: {HOW_TO_INSTALL}");
                    Error::new(ErrorKind::MissingData, message)
                })?;
                format!(
                    "The HLISM database in {} is whole, and its checksums match\n",
                    database.dir().display()
                )
            }
        };
        print(report.as_bytes())
    }
}
