//! The eight points of the compass.

/// Clockwise, 45° apart.
pub const COMPASS_POINTS: [&str; 8] =
    ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

/// The index of the point that is nearest to a bearing.
pub fn compass_point(bearing_deg: f64) -> usize {
    (bearing_deg.rem_euclid(360.0) / 45.0).round() as usize % COMPASS_POINTS.len()
}
