//! The lattice behind the measurements of one path at one instant, which no calibration changes.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::Result;
use crate::environment::Resources;
use crate::job::Job;
use crate::predict::{CommonFields, LinkProblem, RadioFields};
use crate::propagation::{Calibration, Circuit, Reception};
use crate::reports::ReportsField;

pub struct TracedPath {
    pub problem: LinkProblem,
    pub circuit: Circuit,
}

impl TracedPath {
    /// Traces a path just as a link does.
    pub fn new(
        common: CommonFields,
        mut radio: RadioFields,
        resources: &Resources,
    ) -> Result<Self> {
        // The scores say themselves which reports each prediction may see.
        radio.reports.reports = Some(ReportsField::Listed(Vec::new()));
        let problem = radio.resolve(common, &[], resources, &Job::default())?;
        let model = problem.spec.densities()?;
        let circuit = problem.with_ionosphere(&model, |ionosphere| {
            Ok(Circuit::trace(ionosphere, &problem.plane(ionosphere)?, problem.limits()))
        })?;
        Ok(Self { problem, circuit })
    }

    pub fn reception<'a>(&'a self, calibration: &'a Calibration) -> Reception<'a> {
        let LinkProblem { stations, modes, time, .. } = &self.problem;
        Reception::new(&self.circuit, stations, modes, calibration, *time)
    }
}

/// Does some work, in parallel, for each group of rows that have the same key.
pub fn for_each_group<Row: Send, T: Send>(
    rows: Vec<Row>,
    key: impl Fn(&Row) -> String,
    job: &Job,
    work: impl Fn(Vec<Row>) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let mut groups: BTreeMap<String, Vec<Row>> = BTreeMap::new();
    for row in rows {
        groups.entry(key(&row)).or_default().push(row);
    }
    job.announce(groups.len());
    let done = groups.into_values().collect::<Vec<_>>().into_par_iter().map(|group| {
        job.check()?;
        job.advance(1);
        work(group)
    });
    done.collect()
}
