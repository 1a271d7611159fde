//! Reception reports: who heard whom, when and how well, from the logs that operators hold.

mod adif;
mod field;
mod file;
mod listed;
mod modes;
mod networks;
mod plain;
mod report;
mod stations;
#[cfg(test)]
mod tests;
mod wsjtx;

pub use field::ReportsField;
pub use file::read;
pub use report::{Logbook, Report, ReportsRead, Tally, UNSTATED_THRESHOLD_DB};
