//! Requests that ask for too much.

use std::io::{Read, Write};

use flate2::{Compression, write::GzEncoder};
use serde_json::json;

use crate::harness::{Server, fan, scene};

const GZIP: [(&str, &str); 1] = [("content-encoding", "gzip")];

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn the_default_limits_refuse_before_any_work() {
    let server = Server::start("");
    let tiny = |step: f64| json!({"from": 1, "to": 89, "step": step});
    let refuse = |endpoint, request, field, flag| {
        server.post(endpoint, &request).assert_problem(422, field, flag);
    };
    refuse("trace", fan(json!({"elevation_deg": tiny(1e-7)})), "elevation_deg", "--max-rays");
    refuse("trace", fan(json!({"azimuth_deg": tiny(5e-324)})), "azimuth_deg", "--max-rays");
    let tall = scene(json!({"at": "JN58", "height_km": tiny(1e-3)}));
    refuse("profile", tall, "height_km", "20001 values");
    refuse("section", scene(json!({"range_km": tiny(1e-3)})), "range_km", "--max-points");
    refuse(
        "profile",
        scene(json!({"at": "JN58", "height_km": tiny(1e-9)})),
        "height_km",
        "--max-points",
    );
    let fine = json!({"smoothing": {"spacing_km": 10}, "max_hops": 9});
    refuse("trace", fan(fine), "smoothing", "--max-grid-nodes");
    let nested = format!("{{\"tx\": {}", "[".repeat(100_000));
    server.send("POST /v1/trace", &[], nested).assert_problem(422, "tx", "--max-nesting");
    assert!(server.get("/metrics").text().contains("hfray_cache_misses_total 0\n"));
}

#[test]
fn what_is_known_only_from_tracing_is_limited_too() {
    let server = Server::start("");
    let dense = fan(json!({"elevation_deg": {"from": 1, "to": 40, "step": 0.0004}}));
    server.post("trace", &dense).assert_problem(422, "points", "--max-points");
    server.await_metric("hfray_rays_traced_total 64");

    let server = Server::start("--max-points 30 --max-response-bytes 2000");
    server.post("trace", &fan(json!({}))).assert_problem(422, "points", "--max-points");
    let hops = fan(json!({"points": false, "frequency_mhz": 5, "elevation_deg": 60}));
    server.post("trace", &hops).assert_problem(422, "", "--max-response-bytes");
    let hurried = Server::start("--compute-timeout 0.000001");
    hurried.post("trace", &fan(json!({}))).assert_problem(422, "", "time limit");
}

#[test]
fn a_body_is_limited_before_and_after_decompression() {
    let server = Server::start("--max-body-bytes 100KiB");
    let send = |body: &[u8]| server.send("POST /v1/trace", &GZIP, body);
    let bomb = gzip(" ".repeat(3_000_000));
    send(&bomb).assert_problem(413, "", "--max-body-bytes");
    // The size at the end of this one is that of its last, tiny, member.
    send(&[bomb, gzip("{}")].concat()).assert_problem(413, "", "--max-body-bytes");
    send(b"{}").assert_problem(400, "", "not valid gzip");
    send(&gzip(fan(json!({})).to_string())).ok();
    server
        .send("POST /v1/trace", &[("content-encoding", "br")], "x")
        .assert_problem(415, "", "gzip");

    // This client sends all of its body before it reads.
    let huge = server.send("POST /v1/trace", &[], " ".repeat(20_000_000));
    huge.assert_problem(413, "", "--max-body-bytes");
    let chunks = format!("Transfer-Encoding: chunked\r\n\r\n19001\r\n{}", " ".repeat(0x19001));
    for rest in ["Content-Length: 999999999999\r\n\r\n", &chunks] {
        let mut status = [0; 12];
        server.raw(format!("POST /v1/trace HTTP/1.1\r\n{rest}")).read_exact(&mut status).unwrap();
        assert_eq!(&status, b"HTTP/1.1 413");
    }
}
