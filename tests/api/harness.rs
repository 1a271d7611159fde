//! Starts the real binary on a free loopback port, and talks to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use ureq::http::{HeaderMap, Request};

/// Only a hang reaches this.
const PATIENCE: Duration = Duration::from_mins(2);

/// The binary, with no settings from the environment and no HLISM database.
pub fn hfray() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hfray"));
    let nowhere = concat!(env!("CARGO_TARGET_TMPDIR"), "/empty-home");
    let is_setting =
        |name: &str| name.starts_with("HFRAY_") || name.to_uppercase().ends_with("_PROXY");
    for (name, _) in std::env::vars().filter(|(name, _)| is_setting(name)) {
        command.env_remove(name);
    }
    command.env("HOME", nowhere).env("XDG_DATA_HOME", nowhere);
    command
}

/// Runs a subcommand with this on its standard input.
pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = hfray();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A command that fails early does not read its input.
    drop(child.stdin.take().unwrap().write_all(input.as_ref()));
    child.wait_with_output().unwrap()
}

/// `base` with these members added or replaced, and those that are null removed.
pub fn with(mut base: Value, changes: Value) -> Value {
    let Value::Object(changes) = changes else { panic!("not an object") };
    let members = base.as_object_mut().unwrap();
    members.extend(changes);
    members.retain(|_, value| !value.is_null());
    base
}

/// The shared fields of the 1991 report's sample problem, less By, with these changes.
pub fn scene(changes: Value) -> Value {
    let sample = json!({"tx": {"lat": 40, "lon": -90}, "rx": {"lat": 80, "lon": -90},
        "time": "1991-07-15T18:00:00Z", "f107": 200, "kp": 5});
    with(sample, changes)
}

/// A small trace of that problem, with these changes.
pub fn fan(changes: Value) -> Value {
    with(scene(json!({"frequency_mhz": 12, "elevation_deg": [10, 20]})), changes)
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

pub fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(number).collect()
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((number(value) - expected).abs() <= tolerance, "{value} is not {expected}");
}

/// The messages of the answer's warnings that have this code.
pub fn warnings<'a>(answer: &'a Value, code: &str) -> Vec<&'a str> {
    let all = answer["warnings"].as_array().unwrap().iter();
    all.filter(|w| w["code"] == code).map(|w| w["message"].as_str().unwrap()).collect()
}

pub struct Server {
    pub child: Child,
    /// `host:port`.
    pub address: String,
    log: Receiver<String>,
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Server {
    pub fn start(flags: &str) -> Self {
        Self::start_with(flags, &[])
    }

    /// Starts with these environment variables.
    pub fn start_with(flags: &str, variables: &[(&str, &str)]) -> Self {
        let mut command = hfray();
        command.envs(variables.iter().copied());
        command.args(["serve", "--listen", "127.0.0.1:0"]).args(flags.split_whitespace());
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let (lines, log) = mpsc::channel();
        let errors = BufReader::new(child.stderr.take().unwrap());
        std::thread::spawn(move || errors.lines().try_for_each(|line| lines.send(line.unwrap())));
        let mut server = Self { child, address: String::new(), log };
        let url = server.logged("listening")["url"].as_str().unwrap().to_owned();
        url.split('/').nth(2).unwrap().clone_into(&mut server.address);
        server
    }

    /// Waits for the next line of the log that has this text in it.
    pub fn logged(&self, text: &str) -> Value {
        loop {
            let line = self.log.recv_timeout(PATIENCE).unwrap();
            let entry = serde_json::from_str(&line).unwrap_or_else(|_| panic!("not JSON: {line}"));
            if line.contains(text) {
                return entry;
            }
        }
    }

    /// `request` is a method and a path.
    pub fn send(&self, request: &str, headers: &[(&str, &str)], body: impl AsRef<[u8]>) -> Reply {
        let (method, path) = request.split_once(' ').unwrap();
        let mut request =
            Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        for &(name, value) in headers {
            request = request.header(name, value);
        }
        let config = ureq::Agent::config_builder().proxy(None).http_status_as_error(false);
        let config =
            config.max_redirects(0).accept_encoding("identity").timeout_global(Some(PATIENCE));
        let agent = config.build().new_agent();
        let response = match body.as_ref() {
            [] if method != "POST" => agent.run(request.body(()).unwrap()),
            body => agent.run(request.body(body).unwrap()),
        };
        let (head, body) = response.unwrap().into_parts();
        let mut bytes = Vec::new();
        body.into_reader().read_to_end(&mut bytes).unwrap();
        Reply { status: head.status.as_u16(), headers: head.headers, body: bytes }
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[], "")
    }

    /// `endpoint` is like `trace` or `trace?format=svg`.
    pub fn post(&self, endpoint: &str, request: &Value) -> Reply {
        self.send(&format!("POST /v1/{endpoint}"), &[], request.to_string())
    }

    /// The JSON answer to a request that must succeed.
    #[track_caller]
    pub fn answer(&self, endpoint: &str, request: &Value) -> Value {
        self.post(endpoint, request).ok().json()
    }

    /// A connection on which these bytes have been sent.
    pub fn raw(&self, bytes: impl AsRef<[u8]>) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(bytes.as_ref()).unwrap();
        stream
    }

    /// Waits until `/metrics` has this line.
    pub fn await_metric(&self, line: &str) {
        for _ in 0..PATIENCE.as_millis() / 10 {
            if self.get("/metrics").text().lines().any(|metric| metric == line) {
                return;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("/metrics never had {line}");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        drop(self.child.kill());
        drop(self.child.wait());
    }
}

impl Reply {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, 200, "{}", self.text());
        self
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    /// Asserts a problem document that blames `field`, or none if that is empty, and says `words`.
    #[track_caller]
    pub fn assert_problem(&self, status: u16, field: &str, words: &str) {
        assert_eq!(self.status, status, "{:.300}", self.text());
        assert_eq!(self.header("content-type"), "application/problem+json");
        let problem = self.json();
        assert_eq!(problem["status"], status);
        assert_eq!(problem["field"].as_str().unwrap_or_default(), field, "{problem}");
        assert!(problem["detail"].as_str().unwrap().contains(words), "{problem}");
    }
}
