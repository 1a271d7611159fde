//! CelesTrak's SW-All.csv and SW-Last5Years.csv, also as a spreadsheet saves them again.

use super::fields::{AP, CUT_SHORT, FLUX, KP_TENTHS, MEAN_FLUX, check_whole};
use crate::input::account::{Account, BadCells, Flaw};
use crate::input::cell;
use crate::input::table::{CsvText, Headings, Row};
use crate::space_weather::records::{
    Fault, Quality, Records, SLOTS_PER_DAY, StatedMean, slot_number,
};

/// The table in this text, if it is such a file.
pub fn table(text: &str) -> Option<CsvText<'_>> {
    CsvText::under_header(text, |headings| headings.has(&["f107obs"]) && headings.has(&["date"]))
}

pub fn parse(text: &str, table: &CsvText<'_>) -> Result<Records, Fault> {
    let columns = IndexColumns::find(table.headings())?;
    let (mut records, mut account) = (Records::default(), Account::default());
    table.read_rows(&mut account, |row, bad| columns.read(row, bad, &mut records));
    check_whole(text, &account)?;
    Ok(Records { account, ..records })
}

struct IndexColumns {
    date: usize,
    kind: usize,
    kp_and_ap: Vec<[usize; 2]>,
    flux: [usize; 3],
}

impl IndexColumns {
    fn find(mut headings: Headings<'_>) -> Result<Self, Fault> {
        let mut column = |name: &str| {
            let key = name.replace(['.', '_'], "").to_ascii_lowercase();
            headings.take(&[&key])?.ok_or_else(|| format!("it has no column {name}"))
        };
        Ok(Self {
            date: column("DATE")?,
            kind: column("F10.7_DATA_TYPE")?,
            kp_and_ap: (1..=8)
                .map(|i| Ok([column(&format!("KP{i}"))?, column(&format!("AP{i}"))?]))
                .collect::<Result<_, Fault>>()?,
            flux: [
                column("F10.7_OBS")?,
                column("F10.7_OBS_LAST81")?,
                column("F10.7_OBS_CENTER81")?,
            ],
        })
    }

    fn read(&self, row: &Row<'_>, bad: &mut BadCells, records: &mut Records) -> Result<(), Flaw> {
        if row.is_too_short() {
            return Err(CUT_SHORT.into());
        }
        let day = slot_number(cell::time(row.at(self.date))?).div_euclid(SLOTS_PER_DAY);
        let quality = match row.at(self.kind).to_ascii_uppercase().as_str() {
            "PRD" => Quality::Daily,
            "PRM" => Quality::Monthly,
            _ => Quality::Observed,
        };
        for (slot, &[kp, ap]) in (day * SLOTS_PER_DAY..).zip(&self.kp_and_ap) {
            let kp = KP_TENTHS.read(row.at(kp), bad).map(|tenths| tenths / 10.0);
            records.add_slot(slot, kp, AP.read(row.at(ap), bad), quality);
        }
        let [daily, trailing, centred] = self.flux.map(|index| row.at(index));
        let [trailing, centred] = [trailing, centred].map(|mean| MEAN_FLUX.read(mean, bad));
        let mean = StatedMean::trailing(trailing, 81).or(StatedMean::centred(centred, 81));
        records.add_flux(day, FLUX.read(daily, bad), mean, quality);
        Ok(())
    }
}
