//! What HTTP and JSON add to a warm request.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use hfray::internals::{Launch, Settings};
use serde_json::{Value, json};

use crate::sample::{DISTANCE_KM, Sample, fan};
use crate::{Table, by_turns, pool};

/// The real server on one compute thread, and a connection that is kept open.
struct Server {
    child: Child,
    connection: Option<BufReader<TcpStream>>,
}

impl Server {
    fn start() -> Self {
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_hfray"));
        command.args(["serve", "--threads", "1", "--listen", &address.to_string()]);
        let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let mut server = Self { child, connection: None };
        server.connection = (0..200).find_map(|_| {
            std::thread::sleep(Duration::from_millis(50));
            TcpStream::connect(address).ok().map(BufReader::new)
        });
        server
    }

    fn trace(&mut self, body: &str) -> Vec<u8> {
        let connection = self.connection.as_mut().expect("the server starts");
        let request = format!(
            "POST /v1/trace HTTP/1.1\r\nhost: localhost\r\ncontent-length: {}\r\n\r\n{body}",
            body.len()
        );
        connection.get_mut().write_all(request.as_bytes()).unwrap();
        let headers: Vec<String> =
            connection.lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        let length = headers.iter().find_map(|line| line.strip_prefix("content-length: ")).unwrap();
        let mut answer = vec![0; length.parse().unwrap()];
        connection.read_exact(&mut answer).unwrap();
        answer
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub fn row(sample: &Sample) {
    let past_receiver =
        |launch| Launch { max_hops: 100, stop_range_km: DISTANCE_KM - 1.0, ..launch };
    let launches: Vec<Launch> =
        sample.launches(12.0, [2.0, 40.0], 100).into_iter().map(past_receiver).collect();
    let (fit, settings) =
        (sample.fit(json!({})), Settings { point_error_km: Some(0.5), ..Settings::default() });
    let elevations_deg: Vec<f64> = launches.iter().map(|launch| launch.elevation_deg).collect();
    let request = sample.request(json!({"frequency_mhz": 12, "elevation_deg": elevations_deg}));

    let mut server = Server::start();
    let answer: Value = serde_json::from_slice(&server.trace(&request)).unwrap();
    let (served_s, traced_s) =
        pool(1).install(|| by_turns(|| server.trace(&request), || fan(&fit, &launches, &settings)));
    let differences_km =
        fan(&fit, &launches, &settings).into_iter().enumerate().filter_map(|(index, ray)| {
            let served_km = answer["rays"][index]["hops"][0]["ground_range_km"].as_f64();
            Some((ray.hops.first()?.ground_range_km - served_km.unwrap()).abs())
        });
    Table::row(
        "Warm 100-ray request over HTTP, with points, against its tracing",
        "≤ 1.5 times",
        &format!("{:.2} times ({:.1} ms)", served_s / traced_s, served_s * 1e3),
        &format!("rounding of range: {:.5} km", differences_km.fold(0.0, f64::max)),
    );
}
