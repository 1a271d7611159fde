//! Spreads the sites' departures over the globe, by simple kriging.

use jiff::Timestamp;
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::covariance::Point;
use super::departure::BASE_KM;
use super::observation::hours;
use super::soundings::{SiteHistory, Soundings};
use crate::math::Vec3;

/// The share of a site's variance that is local (the kriging nugget): small structure,
/// and the bias of its ionogram scaling.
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

/// The correction to a model at one time. It is infinitely differentiable.
#[derive(Debug, Clone)]
pub struct Correction {
    fof2: Kriging,
    /// Each site with its kriging weights, which multiply its correlation with a place.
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
    /// The Cholesky factor of the covariance matrix of the sites' estimates.
    covariance: Cholesky<f64, Dyn>,
}

#[derive(Debug, Clone)]
struct KrigingSite {
    centre: Point,
    /// √e.
    strength: f64,
    /// Its kriging weight, which multiplies its correlation with a place.
    weight: f64,
}

impl Kriging {
    fn new(histories: &[SiteHistory], time_h: f64) -> Self {
        let (mut sites, mut departures) = (Vec::new(), Vec::new());
        for SiteHistory { centre, history } in histories {
            let estimate = history.estimate(time_h);
            if estimate.explained >= LEAST_EXPLAINED {
                let strength = estimate.explained.sqrt();
                sites.push(KrigingSite { centre: *centre, strength, weight: 0.0 });
                departures.push(estimate.departure / strength);
            }
        }
        // Only the lower triangle is read. The local share keeps the matrix positive definite.
        let mut matrix =
            DMatrix::from_diagonal_element(sites.len(), sites.len(), 1.0 + LOCAL_SHARE);
        for (i, site) in sites.iter().enumerate() {
            for (j, other) in sites[..i].iter().enumerate() {
                let overlap = site.strength.min(other.strength) / site.strength.max(other.strength);
                matrix[(i, j)] = site.centre.correlation(other.centre) * overlap;
            }
        }
        let covariance = Cholesky::new_unchecked(matrix);
        let solution = covariance.solve(&DVector::from_vec(departures));
        for (site, solved) in sites.iter_mut().zip(&solution) {
            site.weight = solved * site.strength;
        }
        Self { sites, covariance }
    }

    fn unexplained_share(&self, at: Point) -> f64 {
        let with_place = self.sites.iter().map(|site| site.strength * at.correlation(site.centre));
        let with_place = DVector::from_iterator(self.sites.len(), with_place);
        1.0 - self.covariance.l_dirty().solve_lower_triangular_unchecked(&with_place).norm_squared()
    }
}
