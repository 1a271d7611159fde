//! Reception reports: who heard whom, when and how well, from the logs that operators hold.

mod adif;
mod field;
mod file;
mod listed;
mod modes;
mod networks;
mod plain;
mod report;
mod sources;
mod stations;
#[cfg(test)]
mod tests;
mod wsjtx;

pub use field::ReportsField;
pub use listed::StationId;
pub use modes::REPORT_BANDWIDTH_HZ;
pub use report::{
    MOST_REPORTS, POWER_W, Report, ReportsRead, Tally, UNSTATED_THRESHOLD_DB, too_many,
};
pub use sources::{ReportFeeds, ReportSources, digest};
#[cfg(test)]
use {file::read, report::Logbook};
