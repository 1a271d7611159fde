//! Traces rays through an ionosphere that is written in Rust, and plans a circuit under it.
//!
//!     cargo run --release --example own_ionosphere

use hfray::{
    Antenna, Config, Coordinates, CustomIonosphere, IonosphereModel, Predictor, Request,
    SignalType, Timestamp,
};

/// Chapman E and F layers that follow local time, with a trough in the F layer at 55° N.
struct TroughModel {
    /// The share of the F layer that is missing in the middle of the trough.
    depth: f64,
}

fn chapman(height_km: f64, peak_km: f64, scale_km: f64) -> f64 {
    let z = (height_km - peak_km) / scale_km;
    (0.5 * (1.0 - z - (-z).exp())).exp()
}

impl IonosphereModel for TroughModel {
    fn ne_cm3(&self, at: Coordinates, height_km: f64, time: Timestamp) -> f64 {
        // The Sun moves a degree in 240 s. Daylight runs from 0 at local midnight to 1 at noon.
        let from_midnight_deg = time.as_duration().as_secs_f64() / 240.0 + at.lon;
        let daylight = 0.5 - 0.5 * from_midnight_deg.to_radians().cos();
        let trough = 1.0 - self.depth * (-((at.lat - 55.0) / 5.0).powi(2)).exp();
        let e_layer = (5e3 + 1.2e5 * daylight) * chapman(height_km, 110.0, 10.0);
        let f_layer = (2e5 + 8e5 * daylight) * chapman(height_km, 300.0, 50.0);
        e_layer + trough * f_layer
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let predictor = Predictor::new(Config::default())?;
    let time: Timestamp = "2024-03-20T12:00Z".parse()?;
    let (tx, rx) = ((45.0, 10.0), (65.0, 10.0));

    for depth in [0.0, 0.6] {
        // Each set of parameters is an ionosphere of its own, with its own fits in the cache.
        let ionosphere = CustomIonosphere::new(TroughModel { depth });

        let profile =
            predictor.run(&Request::profile((55.0, 10.0), time).ionosphere(&ionosphere))?;
        println!("Depth {depth}: foF2 is {:.2} MHz at the midpoint", profile.fof2_mhz);

        let fan = Request::trace(tx, [14.1], [12.0, 18.0, 24.0], time).towards(rx);
        for ray in predictor.run(&fan.ionosphere(&ionosphere))?.rays {
            match ray.hops.first() {
                Some(hop) => {
                    println!("  {}° lands at {:.0} km", ray.elevation_deg, hop.ground_range_km);
                }
                None => println!("  {}° does not land: {:?}", ray.elevation_deg, ray.outcome),
            }
        }

        let link = Request::link(tx, rx, time)
            .ionosphere(&ionosphere)
            .tx_antenna(Antenna::dipole(15.0))
            .signal(SignalType::Cw)
            .paths(false);
        let outlook = predictor.run(&link)?.outlook;
        if let Some(muf_mhz) = outlook.muf_mhz {
            println!("  the MUF is {muf_mhz:.1} MHz; use {} MHz", outlook.best_frequency_mhz);
        }
    }
    Ok(())
}
