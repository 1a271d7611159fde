mod indices;
mod measurements;

use std::sync::Arc;

use jiff::Timestamp;
use proptest::prelude::*;

use super::Snapshot;
use super::records::Records;
use crate::testing::outside_data;

/// The sources are named by their index.
fn snapshot(all: impl IntoIterator<Item = Records>) -> Snapshot {
    let read = all.into_iter().enumerate().map(|(i, records)| (i.to_string(), Arc::new(records)));
    Snapshot { read: read.collect(), ..Snapshot::default() }
}

fn at(time: &str) -> Timestamp {
    format!("{time}:00Z").parse().unwrap()
}

fn published_text(name: &str) -> String {
    std::fs::read_to_string(outside_data(&format!("space_weather/{name}"))).unwrap()
}

/// One of these files with a few of its bytes changed.
fn spoilt(files: &[&'static str]) -> impl Strategy<Value = Vec<u8>> + use<> {
    let changes =
        prop::collection::vec((any::<prop::sample::Index>(), "[-0-9.,e \n°#]{0,2}"), 1..4);
    (prop::sample::select(files.to_vec()), changes).prop_map(|(file, changes)| {
        let mut bytes = file.as_bytes().to_vec();
        for (index, text) in changes {
            let at = index.index(bytes.len());
            bytes.splice(at..=at, text.bytes());
        }
        bytes
    })
}
