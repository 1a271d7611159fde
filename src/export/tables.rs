//! CSV tables: a header, then one row for each record. Columns are named as in the JSON.

use serde::Serialize;

use crate::predict::{
    CoverageResponse, ForecastResponse, LinkResponse, NetworkResponse, Outlook, ProfileResponse,
    SectionResponse, StationResponse, TraceResponse,
};

/// Each row is a tuple, in which a struct or another tuple fills several columns.
pub(super) fn table(header: &str, rows: impl Iterator<Item = impl Serialize>) -> String {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    writer.write_record(header.split(',')).expect("memory can be written");
    for row in rows {
        writer.serialize(row).expect("each row has the header's columns");
    }
    let bytes = writer.into_inner().expect("memory can be written");
    String::from_utf8(bytes).expect("the fields are text")
}

/// One row for each landing, and one with no `hop` for the end of a ray that did not land there. A
/// raised receiver adds a column, and a row for each passage through its height, in the hop under way.
/// The delay and any focusing gain come last.
pub fn hops_csv(answer: &TraceResponse, with_focusing: bool) -> String {
    const HEADER: &str = "ray,frequency_mhz,mode,launch_azimuth_deg,launch_elevation_deg,outcome,\
        hop,ground_range_km,lat,lon,height_km,group_path_km,phase_path_km,path_length_km,\
        apogee_km,absorption_db,doppler_hz,elevation_deg,azimuth_deg";
    let is_raised = answer.path.rx_height_km.is_some();
    let rows = answer.rays.iter().enumerate().flat_map(|(index, ray)| {
        let launch = (index, ray.frequency_mhz, ray.mode, ray.azimuth_deg, ray.elevation_deg);
        let landings = (1..).zip(&ray.hops).map(|(number, hop)| (Some(number), hop, None));
        let crossings = ray.crossings.iter().map(|one| {
            (Some(one.landings + 1), &one.at, Some(if one.rising { "rising" } else { "falling" }))
        });
        let end = ray.end.iter().map(|end| (None, end, None));
        let mut records: Vec<_> = crossings.chain(landings).chain(end).collect();
        records.sort_by(|a, b| a.1.group_path_km.total_cmp(&b.1.group_path_km));
        records.into_iter().map(move |(number, hop, crossing)| {
            let place = [hop.ground_range_km, hop.lat, hop.lon, hop.height_km];
            let lengths = [hop.group_path_km, hop.phase_path_km, hop.path_length_km, hop.apogee_km];
            let wave = [hop.absorption_db, hop.doppler_hz, hop.elevation_deg, hop.azimuth_deg];
            let crossing = Vec::from_iter(is_raised.then_some(crossing));
            let focusing = Vec::from_iter(with_focusing.then_some(hop.focusing_db));
            (launch, ray.outcome, number, [place, lengths, wave], crossing, hop.delay_ms, focusing)
        })
    });
    let crossing = if is_raised { ",crossing" } else { "" };
    let focusing = if with_focusing { ",focusing_db" } else { "" };
    table(&format!("{HEADER}{crossing},delay_ms{focusing}"), rows)
}

pub fn profile_csv(answer: &ProfileResponse) -> String {
    table("height_km,ne_cm3", answer.height_km.iter().zip(&answer.ne_cm3))
}

pub fn sections_csv(answer: &SectionResponse) -> String {
    let rows = answer.sections.iter().flat_map(|section| {
        section.range_km.iter().zip(&section.log10_ne_cm3).flat_map(|(range_km, column)| {
            let place = (section.bearing_offset_deg, *range_km);
            section.height_km.iter().zip(column).map(move |value| (place, value))
        })
    });
    table("bearing_offset_deg,range_km,height_km,log10_ne_cm3", rows)
}

const OUTLOOK_HEADER: &str = "frequency_mhz,field_strength_dbuvm,method,reason,received_power_dbw,\
    noise_db,snr_db,bandwidth_hz,reliability,muf_probability,multipath_spread_ms,path_count,\
    strongest_path,strongest_elevation_deg,sporadic_e_probability,muf_mhz,fot_mhz,luf_mhz,\
    best_frequency_mhz,snr_lower_decile_db,snr_upper_decile_db,required_power_w,mechanism,path,\
    reliability_without_reports,doppler_spread_hz";

fn outlook_rows(outlook: &Outlook) -> impl Iterator<Item = impl Serialize> {
    let limits = (outlook.muf_mhz, outlook.fot_mhz, outlook.luf_mhz, outlook.best_frequency_mhz);
    outlook.frequencies.iter().map(move |one| {
        let strongest = one.paths.first();
        (
            (one.frequency_mhz, one.field_strength_dbuvm, one.method, one.reason),
            (one.received_power_dbw, one.noise_db, one.snr_db, one.bandwidth_hz),
            (one.reliability, one.muf_probability, one.multipath_spread_ms, one.paths.len()),
            (strongest.map(|path| &path.name), strongest.map(|path| path.elevation_deg)),
            one.sporadic_e.as_ref().map(|path| path.probability),
            limits,
            (one.snr_lower_decile_db, one.snr_upper_decile_db, one.required_power_w),
            (one.mechanism, one.path, one.reliability_without_reports, one.doppler_spread_hz),
        )
    })
}

/// One row for each frequency.
pub fn link_csv(answer: &LinkResponse) -> String {
    table(OUTLOOK_HEADER, outlook_rows(&answer.outlook))
}

/// One row for each hour and frequency.
pub fn forecast_csv(answer: &ForecastResponse) -> String {
    let hours = answer.hours.iter();
    let rows = hours.flat_map(|hour| outlook_rows(&hour.outlook).map(|row| (hour.time, row)));
    table(&format!("time,{OUTLOOK_HEADER}"), rows)
}

/// One row for each site, hour and frequency, with the best site first.
pub fn network_csv(answer: &NetworkResponse) -> String {
    let rows = (1..).zip(&answer.sites).flat_map(|(rank, site): (usize, _)| {
        let about = (
            rank,
            as_text(&site.name),
            site.at.lat,
            site.at.lon,
            site.distance_km,
            site.bearing_deg,
        );
        let hours = site.hours.iter();
        hours
            .flat_map(|hour| outlook_rows(&hour.outlook).map(|row| (hour.time, row)))
            .map(move |row| (about.clone(), row))
    });
    table(&format!("rank,name,lat,lon,distance_km,bearing_deg,time,{OUTLOOK_HEADER}"), rows)
}

/// One row for each offset. An empty band or direction stands for all.
pub fn station_csv(answer: &StationResponse) -> String {
    const HEADER: &str = "id,role,frequency_mhz,direction,spots,stations,days,offset_db,\
        offset_lower_db,offset_upper_db,verdict";
    let id = answer.id.as_deref().map(as_text);
    let rows = answer.offsets.iter().map(|one| {
        (
            (&id, one.role, one.frequency_mhz, &one.direction),
            [one.spots, one.stations, one.days],
            [one.offset_db, one.offset_lower_db, one.offset_upper_db],
            one.verdict,
        )
    });
    table(HEADER, rows)
}

/// A user's text, with an apostrophe before it if a spreadsheet would run it as a formula.
fn as_text(name: &str) -> String {
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{name}", if is_formula { "'" } else { "" })
}

pub fn coverage_csv(answer: &CoverageResponse) -> String {
    const HEADER: &str = "lat,lon,distance_km,field_strength_dbuvm,method,snr_db,reliability,bandwidth_hz,\
         muf_mhz,elevation_deg,mechanism";
    table(
        HEADER,
        answer.cells.iter().map(|cell| {
            (
                (cell.lat, cell.lon, cell.distance_km),
                (cell.field_strength_dbuvm, cell.method, cell.snr_db, cell.reliability),
                (answer.system.bandwidth_hz, cell.muf_mhz, cell.elevation_deg, cell.mechanism),
            )
        }),
    )
}
