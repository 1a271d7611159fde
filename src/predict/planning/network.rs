//! One station against many sites.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::answer::{ForecastHour, NetworkResponse, NetworkSite, OtherSignal};
use super::forecast::hour_count;
use super::problem::{LinkProblem, check_rows};
use super::requests::{AMATEUR_BANDS_MHZ, NetworkRequest};
use super::sites::Site;
use super::{advice, outlook, ways};
use crate::environment::Resources;
use crate::input::{Frequencies, Sweep, quoted};
use crate::job::{Job, Workload};
use crate::math::rounded;
use crate::predict::CommonFields;
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// A site that has been checked.
struct Member {
    name: String,
    frequencies_mhz: Vec<f64>,
    problem: LinkProblem,
}

fn in_site(index: usize) -> impl Fn(Error) -> Error {
    move |error| error.inside(&format!("sites[{index}]"))
}

impl NetworkRequest {
    pub fn answer(
        mut self,
        mut common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<NetworkResponse> {
        let (mut radio, shared) = (self.radio(), self.frequencies()?);
        let count = hour_count(self.hours.unwrap_or(1))?;
        if common.rx.is_some() {
            return Err(Error::invalid("rx", "has no place in a network; add it to `sites`"));
        }
        let (mut sites, mut warnings) = self.sites.into_list()?;
        let continuations: Vec<bool> = sites.iter().map(|site| site.is_continuation).collect();
        warnings.extend((self.paths == Some(true)).then(|| unused("paths", "a network has none")));
        warnings.extend(
            radio.reports.ids[1].take().map(|_| unused("rx_id", "a network has many receivers")),
        );
        warnings.extend(advice::unused_smoothing(&common, false));
        let channels_mhz = channels_mhz(&mut sites, shared, count, resources, &mut warnings)?;

        // The shared fields are checked once, on the way to the first site.
        common.rx = Some(sites[0].at);
        let base =
            radio.resolve(common, &channels_mhz.concat(), resources, job).map_err(|error| {
                if error.field.as_deref() == Some("rx") { error.at("sites[0].at") } else { error }
            })?;
        let members =
            sites.into_iter().zip(channels_mhz).enumerate().map(|(index, (site, channels))| {
                Member::new(index, site, channels, &base, &mut warnings).map_err(in_site(index))
            });
        let members: Vec<Member> = members.collect::<Result<_>>()?;
        warnings.extend(members.iter().find_map(|member| advice::end_in_space(&member.problem)));
        let length_km =
            members.iter().map(|member| member.problem.planned_km()).sum::<Result<f64>>()?;
        job.expect(Workload::planned(
            length_km / members.len() as f64,
            (count * members.len()) as f64,
        ));
        job.announce(
            base.ways()
                * count
                * members.iter().map(|member| member.frequencies_mhz.len()).sum::<usize>(),
        );

        let (mut by_site, mut hourly) = (vec![Vec::new(); members.len()], Vec::new());
        let answers = (0..count).into_par_iter().map(|hour| one_hour(&base, &members, hour, job));
        for (outlooks, of_hour) in answers.collect::<Result<Vec<_>>>()? {
            by_site.iter_mut().zip(outlooks).for_each(|(hours, hour)| hours.push(hour));
            hourly.push(of_hour);
        }
        let parts = members.into_iter().zip(by_site).map(|(member, hours)| member.ranked(hours));
        let mut sites = Vec::new();
        for (part, is_continuation) in parts.zip(continuations) {
            let earlier = sites.pop_if(|_| is_continuation);
            sites.push(earlier.into_iter().fold(part, joined));
        }
        sites.sort_by(best_first);

        warnings.extend_from_slice(&base.warnings);
        let of_hours = advice::on_hours(&base, hourly);
        warnings.extend(
            of_hours.into_iter().filter(|one| count > 1 || one.code != "frozen_ionosphere"),
        );
        warnings.extend(above_muf(&sites));
        warnings.extend(advice::isotropic_antennas(&base, [sites[0].reliability].into_iter()));
        Ok(NetworkResponse {
            environment: base.with_reports(base.spec.used()),
            tx: base.spec.route.used().tx,
            system: base.system_used(),
            sites,
            warnings,
        })
    }
}

fn best_first(a: &NetworkSite, b: &NetworkSite) -> Ordering {
    let margin_db = |site: &NetworkSite| site.snr_db - site.system.required_snr_db;
    b.reliability.total_cmp(&a.reliability).then(margin_db(b).total_cmp(&margin_db(a)))
}

/// One site, of two sets of its channels that take different signals. The better gives its summary.
fn joined(a: NetworkSite, b: NetworkSite) -> NetworkSite {
    let (mut site, other) = if best_first(&a, &b).is_lt() { (a, b) } else { (b, a) };
    let is_named =
        |mhz: &f64| other.other_signals.iter().any(|one| one.frequency_mhz.contains(mhz));
    let channels = other.hours[0].outlook.frequencies.iter().map(|row| row.frequency_mhz);
    let frequency_mhz = channels.filter(|mhz| !is_named(mhz)).collect();
    site.other_signals.push(OtherSignal { frequency_mhz, system: other.system });
    site.other_signals.extend(other.other_signals);
    for (ForecastHour { outlook, .. }, more) in site.hours.iter_mut().zip(other.hours) {
        outlook.frequencies.extend(more.outlook.frequencies);
        outlook.frequencies.sort_by(|a, b| a.frequency_mhz.total_cmp(&b.frequency_mhz));
        outlook.best_frequency_mhz = outlook.best().frequency_mhz;
    }
    site
}

/// The frequencies of each site: its own, or else the shared ones.
fn channels_mhz(
    sites: &mut [Site],
    shared: Option<Sweep>,
    hours: usize,
    resources: &Resources,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Vec<f64>>> {
    let own = sites.iter_mut().enumerate().map(|(index, site)| {
        Frequencies::in_mhz(site.frequency_mhz.take(), site.frequency_khz.take())
            .map_err(in_site(index))
    });
    let own: Vec<Option<Sweep>> = own.collect::<Result<_>>()?;
    if shared.is_some() && own.iter().all(Option::is_some) {
        warnings.push(unused("frequency_mhz", "every site has frequencies of its own"));
    }
    let shared = shared.unwrap_or_else(|| Sweep::Values(AMATEUR_BANDS_MHZ.to_vec()));
    let rows: f64 = own.iter().map(|sweep| sweep.as_ref().unwrap_or(&shared).count()).sum();
    check_rows(rows * hours as f64, false, "sites", resources)?;
    let each = own.iter().enumerate().map(|(index, sweep)| match sweep {
        Some(sweep) => sweep.frequencies_mhz().map_err(in_site(index)),
        None => shared.frequencies_mhz(),
    });
    each.collect()
}

/// The outlook of each site at one hour, through one model, and the warnings on that model.
fn one_hour(
    base: &LinkProblem,
    members: &[Member],
    hour: usize,
    job: &Job,
) -> Result<(Vec<ForecastHour>, Vec<Warning>)> {
    let now = base.after(hour)?;
    let (model, time) = (now.spec.densities()?, now.time);
    let environment = now.spec.used();
    let outlooks = now.with_ionosphere(&model, |ionosphere| {
        let outlooks = members.par_iter().with_max_len(1).map(|member| {
            let problem = member.problem.after(hour)?;
            let one_way = |problem: &LinkProblem| {
                outlook::through_ionosphere(
                    problem,
                    ionosphere,
                    environment.clone(),
                    &member.frequencies_mhz,
                    None,
                    job,
                )
            };
            let mut outlook = one_way(&problem)?;
            if problem.both_ways {
                let other = problem.other_way();
                model.check("path", &outlook::places_along(&other)?)?;
                outlook = ways::better_of(outlook, one_way(&other)?);
            }
            Ok(ForecastHour { time, outlook })
        });
        outlooks.collect()
    })?;
    let places = members.iter().map(|member| outlook::places_along(&member.problem));
    let mut warnings = now.spec.all_warnings();
    warnings.extend(model.check("sites", &places.collect::<Result<Vec<_>>>()?.concat())?);
    Ok((outlooks, warnings))
}

impl Member {
    fn new(
        index: usize,
        site: Site,
        frequencies_mhz: Vec<f64>,
        base: &LinkProblem,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        // The first site's caveats are among those of the shared fields.
        let mut caveats = Vec::new();
        let spec = base.spec.towards(site.at, &mut caveats).map_err(|error| error.at("at"))?;
        warnings.extend(caveats.into_iter().filter(|_| index > 0));
        let mut stations = base.stations.clone();
        match (site.antenna, site.rx_antenna) {
            (Some(_), Some(_)) => {
                return Err(Error::invalid("rx_antenna", "give this or `antenna`, not both"));
            }
            (Some(antenna), None) => {
                stations.rx_antenna = antenna.resolve("antenna", &frequencies_mhz)?.receiving();
            }
            (None, Some(antenna)) => {
                stations.rx_antenna = antenna.resolve("rx_antenna", &frequencies_mhz)?.receiving();
            }
            (None, None) => {}
        }
        let own = stations.rx_antenna.warnings.iter().filter(|one| !base.warnings.contains(one));
        warnings.extend(
            own.map(|one| Warning::new(one.code, format!("in `sites[{index}]`, {}", one.message))),
        );
        if let Some(noise) = site.noise {
            stations.noise = noise.resolve("noise")?;
        }
        if let Some(signal) = site.signal {
            stations.requirement = signal.resolve("signal")?;
        }
        let name = site.name.unwrap_or_else(|| (index + 1).to_string());
        Ok(Self { name, frequencies_mhz, problem: LinkProblem { spec, stations, ..base.clone() } })
    }

    /// There is at least one hour. The earliest of equals is the best.
    fn ranked(self, hours: Vec<ForecastHour>) -> NetworkSite {
        let merit =
            |hour: &ForecastHour| (hour.outlook.best().reliability, hour.outlook.best().snr_db);
        let best = hours
            .iter()
            .fold(&hours[0], |best, hour| if merit(hour) > merit(best) { hour } else { best });
        let ((reliability, snr_db), path) = (merit(best), self.problem.spec.route.used());
        NetworkSite {
            name: self.name,
            at: path.rx.unwrap_or(path.tx),
            distance_km: rounded(path.distance_km.unwrap_or(0.0), 1),
            bearing_deg: rounded(path.bearing_deg, 1) % 360.0,
            best_frequency_mhz: best.outlook.best_frequency_mhz,
            best_time: best.time,
            reliability,
            snr_db,
            system: self.problem.system_used(),
            other_signals: Vec::new(),
            hours,
        }
    }
}

/// Warns of the sites whose every channel is above the MUF at every hour.
fn above_muf(sites: &[NetworkSite]) -> Option<Warning> {
    let mut closed = sites.iter().filter(|site| {
        let required = site.system.required_reliability;
        site.hours.iter().all(|hour| advice::is_above_muf(&hour.outlook, required))
    });
    let first = closed.next()?;
    let message = format!(
        "at {} of the {} sites every frequency is above the MUF; {}, for one, needs {:.1} MHz or less",
        closed.count() + 1,
        sites.len(),
        quoted(&first.name),
        first.hours[0].outlook.fot_mhz?
    );
    Some(Warning::new("above_muf", message))
}
