//! Traces the request on each line of standard input, and prints the highest point of its rays.

use hfray::{Config, Predictor};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let predictor = Predictor::new(Config::default())?;
    for request in std::io::stdin().lines() {
        let fan = predictor.trace(request?)?;
        let tracks = fan.rays.iter().filter_map(|ray| ray.points.as_ref());
        let points = tracks.flat_map(|points| points.height_km.iter().copied());
        let apogees = fan.rays.iter().flat_map(|ray| &ray.hops).map(|hop| hop.apogee_km);
        let highest_km = points.chain(apogees).fold(0.0, f64::max);
        drop(fan);
        println!("{highest_km}");
    }
    Ok(())
}
