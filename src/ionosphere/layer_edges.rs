//! The hard lower edge of a tabulated layer, such as a parabolic one with zeros under it.
//!
//! Tables are interpolated in the logarithm, which suits a layer that dies away. A layer that rises
//! from nothing in a straight line would get a cliff just under its first entry, and grazing rays
//! would land tens of kilometres out. So there the density itself is interpolated.

/// An entry is empty below the first of these densities, and holds plasma above the second.
const EMPTY_CM3: (f64, f64) = (10.0, 100.0);

/// A layer rises in a straight line if its slope grows by less than the first of these factors from
/// one interval to the next, and has a tail if by more than the second.
const STEEPENING: (f64, f64) = (1.2, 2.0);

/// Further than this many intervals above an edge, the logarithm is smooth enough.
const INTERVALS: usize = 4;

/// Corrects profiles that were interpolated from a table's heights to others. Both lists ascend.
#[derive(Debug)]
pub struct LayerEdges {
    table_km: Vec<f64>,
    heights_km: Vec<f64>,
}

impl LayerEdges {
    pub fn new(table_km: &[f64], heights_km: &[f64]) -> Self {
        Self { table_km: table_km.to_vec(), heights_km: heights_km.to_vec() }
    }

    /// `ln_out` holds ln(density) as interpolated from `ln_table`.
    pub fn mend(&self, ln_table: &[f64], ln_out: &mut [f64]) {
        for foot in 0..ln_table.len().saturating_sub(3) {
            let weight = self.hardness(ln_table, foot);
            if weight == 0.0 {
                continue;
            }
            let is_rising =
                |&i: &usize| i + 2 < ln_table.len() && ln_table[i + 2] > ln_table[i + 1];
            for interval in
                [foot].into_iter().chain((foot + 1..foot + INTERVALS).take_while(is_rising))
            {
                let (low_km, high_km) = (self.table_km[interval], self.table_km[interval + 1]);
                let (low, high) = (ln_table[interval].exp(), ln_table[interval + 1].exp());
                // The foot is not on the layer, so the layer's own parabola is carried down to zero.
                // If it has not got there by the foot, what is left is taken off evenly.
                let parabola = self.parabola(ln_table, interval.max(foot + 1));
                let excess = (parabola(low_km) - low).max(0.0) / (high_km - low_km);
                let first = self.heights_km.partition_point(|&km| km < low_km);
                let inside = self.heights_km[first..].iter().take_while(|&&km| km < high_km);
                for (&km, ln) in inside.zip(&mut ln_out[first..]) {
                    let density = (parabola(km) - excess * (high_km - km)).max(low).min(high);
                    *ln += weight * (density.ln() - *ln);
                }
            }
        }
    }

    /// From 0 to 1, how far an entry is the empty foot of a layer that rises in a straight line. It
    /// changes gradually, so that neighbouring columns of a grid stay alike.
    fn hardness(&self, ln_table: &[f64], foot: usize) -> f64 {
        let below =
            |value: f64, (low, high): (f64, f64)| ((high - value) / (high - low)).clamp(0.0, 1.0);
        if ln_table[foot] >= EMPTY_CM3.1.ln() || ln_table[foot + 1] <= ln_table[foot] {
            return 0.0;
        }
        let (first, second) = (self.slope(ln_table, foot + 1), self.slope(ln_table, foot + 2));
        let steepening = if second > 0.0 { second / first.max(f64::MIN_POSITIVE) } else { 0.0 };
        below(ln_table[foot].exp(), EMPTY_CM3) * below(steepening, STEEPENING)
    }

    /// The rise in density per km from an entry to the next.
    fn slope(&self, ln_table: &[f64], i: usize) -> f64 {
        (ln_table[i + 1].exp() - ln_table[i].exp()) / (self.table_km[i + 1] - self.table_km[i])
    }

    /// The density through an entry and the next two, as a function of height.
    fn parabola(&self, ln_table: &[f64], i: usize) -> impl Fn(f64) -> f64 + use<> {
        let [first_km, second_km, third_km] = [0, 1, 2].map(|n| self.table_km[i + n]);
        let (start, slope) = (ln_table[i].exp(), self.slope(ln_table, i));
        let bend = (self.slope(ln_table, i + 1) - slope) / (third_km - first_km);
        move |km| start + (km - first_km) * (slope + bend * (km - second_km))
    }
}

#[cfg(test)]
mod tests {
    use super::LayerEdges;

    /// What `mend` makes of a column that it is given as all −1.
    fn mended(ne_cm3: impl Fn(f64) -> f64, heights_km: &[f64]) -> Vec<f64> {
        let table_km: Vec<f64> = (0..60).map(|i| 61.0 + 5.0 * f64::from(i)).collect();
        let ln_table: Vec<f64> = table_km.iter().map(|&km| ne_cm3(km).max(1.0).ln()).collect();
        let mut ln_out = vec![-1.0; heights_km.len()];
        LayerEdges::new(&table_km, heights_km).mend(&ln_table, &mut ln_out);
        ln_out
    }

    #[test]
    fn a_parabolic_layer_gets_its_edge_back_and_a_chapman_layer_is_left_alone() {
        let parabolic = |km: f64| 1e6 * (1.0 - ((km - 300.0) / 100.0).powi(2));
        let heights_km = [198.0, 200.5, 203.0, 214.0];
        for (km, ln) in heights_km.iter().zip(mended(parabolic, &heights_km)) {
            assert!((ln - parabolic(*km).max(1.0).ln()).abs() < 1e-9, "{km}");
        }
        let chapman =
            |km: f64| 1e6 * (0.5 * (1.0 - (km - 300.0) / 40.0 - ((300.0 - km) / 40.0).exp())).exp();
        let heights_km: Vec<f64> = (60..360).map(f64::from).collect();
        assert!(mended(chapman, &heights_km).iter().all(|&ln| ln == -1.0));
    }
}
