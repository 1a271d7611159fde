//! The paths of a link or a forecast as CSV.

use serde_json::{Value, json};

use crate::harness::{Server, with};

#[test]
fn each_path_is_a_row_with_all_its_members() {
    let server = Server::start("");
    let circuit = json!({"tx": "IO91", "rx": "KM17", "time": "2024-03-20T12:00Z", "f107": 150,
        "kp": 2, "frequency_mhz": [14.1, 60, 21.1]});
    for (job, more) in [("link", json!({"doppler": true})), ("forecast", json!({"hours": 2}))] {
        let request = with(circuit.clone(), more);
        let answer = server.answer(job, &request);
        let mut expected = Vec::new();
        for hour in answer["hours"].as_array().unwrap_or(&vec![answer.clone()]) {
            for one in hour["frequencies"].as_array().unwrap() {
                let keys = json!({"time": hour["time"], "frequency_mhz": one["frequency_mhz"]});
                let paths = one["paths"].as_array().unwrap().iter();
                expected.extend(paths.map(|path| with(path.clone(), keys.clone())));
            }
        }

        let route = format!("POST /v1/{job}?format=paths");
        let reply = server.send(&route, &[], request.to_string()).ok();
        assert_eq!(reply.header("content-type"), "text/csv; charset=utf-8");
        let mut table = csv::Reader::from_reader(&*reply.body);
        let names = table.headers().unwrap().clone();
        let as_object = |row: csv::Result<csv::StringRecord>| -> Value {
            let row = row.unwrap();
            let cells = names.iter().zip(&row).filter(|(_, cell)| !cell.is_empty());
            cells.map(|(name, cell)| (name, cell.parse().unwrap_or(json!(cell)))).collect()
        };
        assert!(expected.len() >= 4);
        assert_eq!(table.records().map(as_object).collect::<Vec<_>>(), expected);

        let without = with(request, json!({"paths": false})).to_string();
        server.send(&route, &[], without).assert_problem(422, "paths", "must be true");
    }
}
