use proptest::prelude::*;

use super::{MAX_BYTES, SiteList};
use crate::ErrorKind;
use crate::earth::Position;
use crate::input::account::{Account, Loss};
use crate::testing::outside_data;

const CLEAN: &str = "name,lat,lon,frequency,mode\n\
                     Dover,51.1,1.3,7.1035,VARA\n\
                     007,48.4,-4.5,14.1,\n\
                     Dover,51.1,1.3,3.59,Pactor 3\n\
                     Dover,51.1,1.3,7.1035,Pactor 3\n";

fn read(text: &str) -> SiteList {
    SiteList::read(text.as_bytes()).unwrap()
}

#[test]
fn the_rows_of_one_site_are_merged() {
    let SiteList { sites, account } = read(CLEAN);
    assert_eq!((sites.len(), account), (2, Account::default()));
    assert_eq!(sites[0].frequencies_mhz, [3.59, 7.1035]);
    let modes = |mhz| sites[0].modes(Some(mhz)).collect::<Vec<_>>();
    assert_eq!((modes(3.59), modes(7.1035)), (vec!["Pactor 3"], vec!["Pactor 3", "VARA"]));
    assert_eq!((sites[1].name.as_str(), sites[1].position), ("007", Position::new(48.4, -4.5)));
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let windows = format!("\u{feff}Sites by locator\r\n\r\n{}", CLEAN.replace('\n', "\r\n"));
    let forms: [Vec<u8>; 5] = [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into(),
        CLEAN.replace(',', ";").replace('.', ",").into(),
        CLEAN.replace(',', "\t").into(),
        CLEAN
            .replace("name,lat,lon", "\"Call sign\",Latitude (°N),LONG_DEG")
            .replace('\n', ",,\n")
            .into(),
    ];
    for form in forms {
        assert_eq!(SiteList::read(&form), Ok(read(CLEAN)));
    }
}

#[test]
fn a_place_may_be_spread_over_columns() {
    for file in [
        "name,lat,NS,lon,EW\nSantiago,33.4,S,70.6,W",
        "name,lat,lon,N/S,E/W\nSantiago,33.4,70.6,S,W",
        "name,lat,,lon,\nSantiago,33.4,south,70.6,west",
        "name,lat,lat_ref,lon,lon_ref\nSantiago,-33.4,S,-70.6,W",
        "name,lat_deg,lat_min,side,lon_deg,lon_min,side\nSantiago,33,24,S,70,36,W",
    ] {
        let SiteList { sites, account } = read(file);
        assert_eq!((sites[0].position, account), (Position::new(-33.4, -70.6), Account::default()));
    }
}

#[test]
fn a_bare_band_is_in_metres_unless_its_column_is_in_megahertz() {
    for (cells, expected) in [
        ("20\nJO01,40", &[7.1, 14.1][..]),
        ("10", &[28.2]),
        ("80 40 10", &[3.6, 7.1, 28.2]),
        ("7/10/14", &[7.0, 10.0, 14.0]),
        ("4 6 8 12 16 22", &[4.0, 6.0, 8.0, 12.0, 16.0, 22.0]),
        ("20/40/21", &[7.1, 14.1]),
    ] {
        let list = read(&format!("locator,band\nJO01,{cells}"));
        assert_eq!(list.sites[0].frequencies_mhz, expected, "{cells}");
    }
    assert_eq!(read("locator,channel\nJO01,16").account.unused_columns, ["channel"]);
}

#[test]
fn a_frequency_has_the_unit_of_its_cell_its_heading_or_its_column() {
    for (heading, cell, expected) in [
        ("frequency", "7103500", &[7.1035][..]),
        ("Freq", "\"7,103,500\"", &[7.1035]),
        ("Freq", "7 103.5", &[7.1035]),
        ("Dial (kHz)", "\"7,100\"", &[7.1]),
        ("frequency_khz", "518", &[0.518]),
        ("frequency_mhz", "\"7,100\"", &[7.1]),
        ("frequency_mhz", "14.1 7.1 / 3590 kHz", &[3.59, 7.1, 14.1]),
        ("bands", "\"40m, 20m\"", &[7.1, 14.1]),
        ("frequency,bandwidth_hz", "7.1,500", &[7.1]),
        ("frequency", "", &[]),
    ] {
        let list = read(&format!("locator,{heading}\nJO01,{cell}"));
        assert_eq!(list.sites[0].frequencies_mhz, expected, "{heading}: {cell}");
    }
}

#[test]
fn what_is_mistyped_is_named_by_its_line_and_the_rest_is_kept() {
    let SiteList { sites, account } = read(
        "Gateways\nGrid,Frequency,Notes\nJO01,7103500\n\n\nJO0,7103500\nJO02,14100/3590500\n,7103500\n\
         JO03,7103500,\"two\nlines\"\nJO04,7103500,a,b\nJO05,3590500\nJO06,3590500,\"open\nJO07,3590500,x\n",
    );
    let names: Vec<_> = sites.iter().map(|site| site.name.as_str()).collect();
    assert_eq!(names, ["JO01", "JO02", "JO03", "JO05", "JO06", "JO07"]);
    assert_eq!(sites[1].frequencies_mhz, [3.5905]);
    assert_eq!(lines(&account.rows), ["line 6", "line 8", "line 11"]);
    assert_eq!(lines(&account.cells), ["line 7"]);
    assert_eq!(account.unused_columns, ["Notes"]);

    let rescued = read("lat,lon,locator\n95,1,JO01");
    assert_eq!((rescued.sites[0].position.lat_deg, rescued.account.cells.len()), (51.5, 1));
}

fn lines(losses: &[Loss]) -> Vec<String> {
    losses.iter().flat_map(|loss| &loss.named).map(|(place, _)| place.to_string()).collect()
}

#[test]
fn a_list_that_gives_no_site_is_refused_with_the_reason() {
    for (text, words) in [
        ("Dover,51.1,1.3", "no header line"),
        ("lat,lon (W)\n1,2", "no header line"),
        ("lat,lon,latitude\n1,2,3", "two columns like `lat`"),
        ("lat,lon\n", "no rows"),
        ("lat,lon\n91,0", "the latitude is not in degrees from -90 to 90"),
    ] {
        let message = SiteList::read(text.as_bytes()).unwrap_err().message;
        assert!(message.contains(words), "{message}");
    }
    assert_eq!(SiteList::read(&vec![b' '; MAX_BYTES + 1]).unwrap_err().kind, ErrorKind::TooLarge);
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_winlink_list_loses_only_its_mistyped_frequencies() {
    let bytes = std::fs::read(outside_data("user_files/gateway_channels_hf.csv")).unwrap();
    let list = SiteList::read(&bytes).unwrap();
    let mistyped = ["line 679", "line 695", "line 1093", "line 1239", "line 1464"];
    assert_eq!(
        (lines(&list.account.cells), list.account.rows),
        (mistyped.map(String::from).into(), vec![])
    );
    assert_eq!(list.sites.len(), 258);
}

proptest! {
    #![proptest_config(crate::testing::seeded_properties())]

    #[test]
    fn a_damaged_row_is_read_within_range_or_reported_and_spares_the_others(
        row in "[a-c]{0,2},[-0-9.NS°' ]{0,6},[-0-9.EW ]{0,6},[0-9.,mk/ ]{0,8}",
    ) {
        let list = read(&format!("{CLEAN}{row}"));
        prop_assert_eq!(&list.sites[..2], &read(CLEAN).sites[..]);
        let is_blank = row.chars().all(|c| c == ',' || c == ' ');
        prop_assert_eq!(list.sites.len() + list.account.rows_left_out(), if is_blank { 2 } else { 3 });
        for site in &list.sites {
            prop_assert!(site.position.lat_deg.abs() <= 90.0);
            prop_assert!(site.frequencies_mhz.iter().all(|mhz| (0.1..=300.0).contains(mhz)));
        }
    }
}
