//! Backscatter soundings as a CSV table.

use super::tables::table;
use crate::predict::BackscatterResponse;

/// One row for each time, frequency and range gate. The power is empty where there is no echo.
pub fn backscatter_csv(answer: &BackscatterResponse) -> String {
    let rows = answer.times.iter().enumerate().flat_map(|(step, time)| {
        answer.frequency_mhz.iter().enumerate().flat_map(move |(index, frequency_mhz)| {
            let gates = answer.group_range_km.iter().zip(&answer.power_dbw[step][index]);
            gates.map(move |gate| (time, frequency_mhz, gate, answer.leading_edge_km[step][index]))
        })
    });
    table("time,frequency_mhz,group_range_km,power_dbw,leading_edge_km", rows)
}
