//! Spreads the sites' departures over the globe, by simple kriging.

use jiff::Timestamp;

use super::covariance::Point;
use super::departure::BASE_KM;
use super::observation::hours;
use super::soundings::{SiteHistory, Soundings};
use crate::math::Vec3;

/// The share of a site's departure that is its own: small structure, and the habits of its scaler.
const LOCAL_SHARE: f64 = 0.03;
/// A site that explains less of the variance than this changes foF2 by under 0.01 %.
const LEAST_EXPLAINED: f64 = 1e-8;

/// What the soundings do to the F2 layer above one place.
#[derive(Debug, Clone, Copy)]
pub struct F2Change {
    /// The natural logarithm of the factor on foF2.
    pub ln_fof2: f64,
    ln_height: f64,
}

impl F2Change {
    pub const NONE: Self = Self { ln_fof2: 0.0, ln_height: 0.0 };

    /// Where a peak at this height moves to.
    pub fn hmf2_km(self, model_km: f64) -> f64 {
        model_km + (model_km - BASE_KM) * self.ln_height.exp_m1()
    }
}

/// The correction to a model at one time. It has every derivative everywhere.
#[derive(Debug, Clone)]
pub struct Correction {
    fof2: Kriging,
    /// Each site, and the change that its correlation with a place multiplies.
    weights: Vec<(Point, F2Change)>,
}

impl Correction {
    pub fn new(soundings: &Soundings, time: Timestamp) -> Self {
        let [fof2, height] =
            [&soundings.fof2, &soundings.height].map(|sites| Kriging::new(sites, hours(time)));
        let weight =
            |site: &KrigingSite| (site.centre, F2Change { ln_fof2: site.weight, ln_height: 0.0 });
        let mut weights: Vec<_> = fof2.sites.iter().map(weight).collect();
        for site in height.sites {
            match weights.iter_mut().find(|(centre, _)| *centre == site.centre) {
                Some((_, weight)) => weight.ln_height += site.weight,
                None => {
                    weights.push((site.centre, F2Change { ln_fof2: 0.0, ln_height: site.weight }));
                }
            }
        }
        Self { fof2, weights }
    }

    /// `up` is the place's unit vector.
    pub fn at(&self, up: Vec3) -> F2Change {
        let (point, mut change) = (Point::new(up), F2Change::NONE);
        for &(centre, weight) in &self.weights {
            let correlation = point.correlation(centre);
            change.ln_fof2 += weight.ln_fof2 * correlation;
            change.ln_height += weight.ln_height * correlation;
        }
        change
    }

    /// The share of the variance of ln foF2 that is left.
    pub fn unexplained_share(&self, up: Vec3) -> f64 {
        self.fof2.unexplained_share(Point::new(up))
    }
}

/// The best linear estimate of the departure anywhere, from the sites' own estimates.
///
/// A site's estimate has the variance e that it explains, and a covariance ρe with the departure
/// at a place whose correlation is ρ. Two sites' estimates have the covariance ρ min(e₁, e₂): what
/// the staler one knows, the fresher one knows too. So ten stale sites do not add up to a fresh
/// one, as they would if their errors were taken as independent. Each estimate is divided by √e,
/// which keeps the matrix well conditioned.
#[derive(Debug, Clone)]
struct Kriging {
    sites: Vec<KrigingSite>,
}

#[derive(Debug, Clone)]
struct KrigingSite {
    centre: Point,
    /// √e.
    strength: f64,
    /// Its row of the Cholesky factor of the covariance matrix, up to the diagonal.
    row: Vec<f64>,
    /// What multiplies its correlation with a place.
    weight: f64,
}

impl Kriging {
    fn new(histories: &[SiteHistory], time_h: f64) -> Self {
        let mut kriging = Self { sites: Vec::with_capacity(histories.len()) };
        let mut solution = Vec::with_capacity(histories.len());
        for SiteHistory { centre, history } in histories {
            let estimate = history.estimate(time_h);
            if estimate.explained < LEAST_EXPLAINED {
                continue;
            }
            let strength = estimate.explained.sqrt();
            let mut row = kriging.forward(|other| {
                let overlap = strength.min(other.strength) / strength.max(other.strength);
                centre.correlation(other.centre) * overlap
            });
            let diagonal = (1.0 + LOCAL_SHARE - dot(&row, &row)).sqrt();
            solution.push((estimate.departure / strength - dot(&row, &solution)) / diagonal);
            row.push(diagonal);
            kriging.sites.push(KrigingSite { centre: *centre, strength, row, weight: 0.0 });
        }
        for (i, site) in kriging.sites.iter_mut().enumerate().rev() {
            let solved = solution[i] / site.row[i];
            for (earlier, factor) in solution.iter_mut().zip(&site.row) {
                *earlier -= factor * solved;
            }
            site.weight = solved * site.strength;
        }
        kriging
    }

    /// Forward substitution with the Cholesky factor, of the vector that has `entry` for each site.
    fn forward(&self, entry: impl Fn(&KrigingSite) -> f64) -> Vec<f64> {
        let mut solved = Vec::with_capacity(self.sites.len() + 1);
        for (i, site) in self.sites.iter().enumerate() {
            solved.push((entry(site) - dot(&site.row, &solved)) / site.row[i]);
        }
        solved
    }

    fn unexplained_share(&self, at: Point) -> f64 {
        let solved = self.forward(|site| site.strength * at.correlation(site.centre));
        1.0 - dot(&solved, &solved)
    }
}

/// Over the length of the shorter.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
