//! GeoJSON (RFC 7946). Nothing in it crosses the 180° meridian.

use serde::Serialize;
use serde_json::json;

use crate::Warning;
use crate::predict::EnvironmentUsed;
use crate::predict::{CoverageResponse, NetworkResponse, Points, TraceResponse};

/// Longitude, latitude and height in metres.
type Position = [f64; 3];
/// A closed ring on the ground, anticlockwise.
type Square = [[f64; 2]; 5];

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point([f64; 2]),
    LineString(Vec<Position>),
    MultiLineString(Vec<Vec<Position>>),
    Polygon([Square; 1]),
    MultiPolygon([[Square; 1]; 2]),
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<P> {
    geometry: Option<Geometry>,
    properties: P,
}

/// The environment and the warnings go along as foreign members.
#[derive(Serialize)]
#[serde(tag = "type")]
struct FeatureCollection<'a, P> {
    environment: &'a EnvironmentUsed,
    warnings: &'a [Warning],
    features: Vec<Feature<P>>,
}

impl<P: Serialize> FeatureCollection<'_, P> {
    fn text(&self) -> String {
        serde_json::to_string(self).expect("every key is a string") + "\n"
    }
}

/// One feature for each ray, with the figures of its last landing or of its end.
pub fn rays_geojson(answer: &TraceResponse) -> String {
    let features = answer.rays.iter().map(|ray| {
        let last = ray.end.as_ref().or(ray.hops.last());
        let mut properties = json!({
            "frequency_mhz": ray.frequency_mhz,
            "mode": ray.mode,
            "azimuth_deg": ray.azimuth_deg,
            "elevation_deg": ray.elevation_deg,
            "outcome": ray.outcome,
            "hops": ray.hops.len(),
            "ground_range_km": last.map(|hop| hop.ground_range_km),
            "group_path_km": last.map(|hop| hop.group_path_km),
            "absorption_db": last.map(|hop| hop.absorption_db),
        });
        if answer.doppler_computed {
            properties["doppler_hz"] = json!(last.map(|hop| hop.doppler_hz));
        }
        if !ray.crossings.is_empty() {
            properties["crossings"] = json!(ray.crossings);
        }
        Feature { geometry: ray.points.as_ref().and_then(track), properties }
    });
    let (environment, warnings) = (&answer.environment, &answer.warnings);
    FeatureCollection { environment, warnings, features: features.collect() }.text()
}

/// One polygon for each cell, with the cell's figures.
pub fn coverage_geojson(answer: &CoverageResponse) -> String {
    let features = answer.cells.iter().map(|cell| {
        let mut properties = json!(cell);
        properties["bandwidth_hz"] = answer.system.bandwidth_hz.into();
        Feature { geometry: Some(square(cell.lon, cell.lat, answer.grid_deg / 2.0)), properties }
    });
    let (environment, warnings) = (&answer.environment, &answer.warnings);
    FeatureCollection { environment, warnings, features: features.collect() }.text()
}

/// One point for each site, best first, with its best hour's figures.
pub fn network_geojson(answer: &NetworkResponse) -> String {
    let features = (1..).zip(&answer.sites).map(|(rank, site): (usize, _)| {
        let properties = json!({
            "rank": rank,
            "name": site.name,
            "distance_km": site.distance_km,
            "bearing_deg": site.bearing_deg,
            "best_frequency_mhz": site.best_frequency_mhz,
            "best_time": site.best_time,
            "reliability": site.reliability,
            "snr_db": site.snr_db,
            "bandwidth_hz": site.system.bandwidth_hz,
        });
        Feature { geometry: Some(Geometry::Point([site.at.lon, site.at.lat])), properties }
    });
    let (environment, warnings) = (&answer.environment, &answer.warnings);
    FeatureCollection { environment, warnings, features: features.collect() }.text()
}

fn square(lon: f64, lat: f64, half_deg: f64) -> Geometry {
    let (south, north) = ((lat - half_deg).max(-90.0), (lat + half_deg).min(90.0));
    let ring = |west: f64, east: f64| {
        let corners = [[west, south], [east, south], [east, north], [west, north], [west, south]];
        [corners.map(|corner| corner.map(|degrees| crate::math::rounded(degrees, 6)))]
    };
    let (west, east) = (lon - half_deg, lon + half_deg);
    if west < -180.0 {
        Geometry::MultiPolygon([ring(west + 360.0, 180.0), ring(-180.0, east)])
    } else if east > 180.0 {
        Geometry::MultiPolygon([ring(west, 180.0), ring(-180.0, east - 360.0)])
    } else {
        Geometry::Polygon(ring(west, east))
    }
}

/// Six decimals of a degree are 0.1 m.
fn rounded([lon, lat, height_m]: Position) -> Position {
    [crate::math::rounded(lon, 6), crate::math::rounded(lat, 6), crate::math::rounded(height_m, 0)]
}

fn track(points: &Points) -> Option<Geometry> {
    let places = points.lon.iter().zip(&points.lat).zip(&points.height_km);
    let mut parts = Vec::new();
    let mut part: Vec<Position> = Vec::new();
    for to in places.map(|((lon, lat), height_km)| rounded([*lon, *lat, height_km * 1000.0])) {
        if let Some(&from) = part.last().filter(|from| (from[0] - to[0]).abs() > 180.0) {
            let edge = 180f64.copysign(from[0]);
            let step = to[0] + 2.0 * edge - from[0];
            let share = if step == 0.0 { 0.0 } else { (edge - from[0]) / step };
            let [lat, height_m] = [1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
            part.push(rounded([edge, lat, height_m]));
            parts.push(std::mem::replace(&mut part, vec![rounded([-edge, lat, height_m])]));
        }
        part.push(to);
    }
    parts.push(part);
    parts.iter_mut().for_each(Vec::dedup);
    parts.retain(|part| part.len() > 1);
    if parts.len() > 1 {
        Some(Geometry::MultiLineString(parts))
    } else {
        parts.pop().map(Geometry::LineString)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn geometry(lon: &[f64]) -> serde_json::Value {
        let rising: Vec<f64> = (0..lon.len()).map(|index| 4.0 * index as f64).collect();
        let points = Points {
            lon: lon.to_vec(),
            lat: rising.clone(),
            height_km: rising,
            ..Default::default()
        };
        json!(track(&points))
    }

    #[test]
    fn a_ray_is_cut_where_it_crosses_the_date_line() {
        let eastward = json!([
            [[179.0, 0.0, 0.0], [180.0, 1.0, 1000.0]],
            [[-180.0, 1.0, 1000.0], [-177.0, 4.0, 4000.0]],
        ]);
        assert_eq!(geometry(&[179.0, -177.0])["coordinates"], eastward);
        let there_and_back = geometry(&[-179.0, 179.0, -179.0]);
        assert_eq!(there_and_back["type"], "MultiLineString");
        assert_eq!(there_and_back["coordinates"].as_array().unwrap().len(), 3);
    }

    #[test]
    fn a_cell_stops_at_the_pole_and_is_cut_at_the_date_line() {
        let halves = json!([
            [[[179.0, 89.0], [180.0, 89.0], [180.0, 90.0], [179.0, 90.0], [179.0, 89.0]]],
            [[[-180.0, 89.0], [-179.0, 89.0], [-179.0, 90.0], [-180.0, 90.0], [-180.0, 89.0]]],
        ]);
        assert_eq!(json!(square(-180.0, 90.0, 1.0))["coordinates"], halves);
        assert_eq!(json!(square(178.0, 0.0, 1.0))["type"], "Polygon");
    }

    #[test]
    fn a_ray_that_starts_on_the_date_line_stays_whole() {
        let line = json!([[180.0, 0.0, 0.0], [170.0, 4.0, 4000.0]]);
        assert_eq!(geometry(&[-180.0, 170.0]), json!({"type": "LineString", "coordinates": line}));
        assert!(geometry(&[10.0]).is_null());
    }
}
