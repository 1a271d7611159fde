//! The feeds and their outages, against servers on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Output;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rcgen::{BasicConstraints, CertificateParams, DnType, IsCa, Issuer, KeyPair};
use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::{Value, json};

use crate::harness::{Server, assert_near, hfray, warnings, with};

const INDICES: &str = include_str!("../data/space_weather/celestrak.csv");

fn storm(changes: Value) -> Value {
    with(json!({"at": "JN58", "time": "2030-03-02T10:00Z", "height_km": 300}), changes)
}

/// Reads the head of a request, and returns its first line.
fn request_line(stream: &mut impl Read) -> String {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    head.into_iter().next().unwrap_or_default()
}

fn send(stream: &mut impl Write, body: &str) {
    let length = body.len();
    drop(write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {length}\r\n\r\n{body}"));
    drop(stream.flush());
}

/// Listens on loopback. Returns the port, and what `handle` makes of each connection.
fn listen<T: Send + 'static>(
    handle: impl Fn(TcpStream) -> T + Send + 'static,
) -> (u16, Receiver<T>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (port, (report, reports)) = (listener.local_addr().unwrap().port(), mpsc::channel());
    std::thread::spawn(move || {
        listener.incoming().flatten().for_each(|stream| drop(report.send(handle(stream))));
    });
    (port, reports)
}

/// Serves the indices over HTTPS as `localhost`. Returns the port and its own CA's certificate.
fn https_server() -> (u16, String) {
    let [ca_key, key] = [(); 2].map(|()| KeyPair::generate().unwrap());
    let mut ca = CertificateParams::default();
    ca.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    ca.distinguished_name.push(DnType::CommonName, "hfray test CA");
    let root = STANDARD.encode(ca.self_signed(&ca_key).unwrap().der());
    let own = CertificateParams::new(["localhost".to_owned()]).unwrap();
    let own = own.signed_by(&key, &Issuer::new(ca, ca_key)).unwrap();
    #[expect(deprecated, reason = "it lacks post-quantum ciphers, which a test does not need")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config =
        ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let key = PrivatePkcs8KeyDer::from(key.serialize_der()).into();
    let config = config.unwrap().with_no_client_auth().with_single_cert(vec![own.into()], key);
    let config = Arc::new(config.unwrap());
    let (port, _) = listen(move |stream| {
        let mut tls = StreamOwned::new(ServerConnection::new(Arc::clone(&config)).unwrap(), stream);
        request_line(&mut tls);
        send(&mut tls, INDICES);
    });
    (port, format!("-----BEGIN CERTIFICATE-----\n{root}\n-----END CERTIFICATE-----\n"))
}

/// A proxy that tunnels every connection to this loopback port, and reports what it was asked.
fn proxy_to(port: u16) -> (String, Receiver<String>) {
    let (own_port, asked) = listen(move |mut client| {
        let line = request_line(&mut client);
        client.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        let server = TcpStream::connect(("127.0.0.1", port)).unwrap();
        for (from, to) in [(&client, &server), (&server, &client)] {
            let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
            std::thread::spawn(move || std::io::copy(&mut from, &mut to));
        }
        line
    });
    (format!("http://127.0.0.1:{own_port}"), asked)
}

/// Runs `hfray profile` on the indices at `url`, with these variables and none of the machine's.
fn fetch(url: &str, variables: &[(&str, &str)]) -> Output {
    let request = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&request, storm(json!({})).to_string()).unwrap();
    let mut command = hfray();
    command.env_remove("SSL_CERT_FILE").envs(variables.iter().copied());
    command.args(["profile", "--space-weather", url]).arg(request.path()).output().unwrap()
}

#[track_caller]
fn assert_fetched(output: &Output) {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_near(&answer["environment"]["drivers"]["f107"], 130.0, 0.0);
}

#[test]
fn https_works_with_a_ca_in_ssl_cert_file_directly_and_through_a_proxy() {
    let (port, root) = https_server();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, root).unwrap();
    let trust = ("SSL_CERT_FILE", file.path().to_str().unwrap());
    let url = format!("https://localhost:{port}/indices.csv");
    assert_fetched(&fetch(&url, &[trust]));
    for refused in [fetch(&url, &[]), fetch(&url.replace("localhost", "127.0.0.1"), &[trust])] {
        assert!(String::from_utf8_lossy(&refused.stderr).contains("invalid peer certificate"));
    }

    let (proxy, asked) = proxy_to(port);
    let proxy = ("HTTPS_PROXY", &*proxy);
    assert_fetched(&fetch(&url, &[trust, proxy]));
    assert_eq!(asked.recv().unwrap(), format!("CONNECT localhost:{port} HTTP/1.1"));
    assert_fetched(&fetch(&url, &[trust, proxy, ("NO_PROXY", "a.localhost, localhost")]));
    assert!(asked.try_recv().is_err());
}

#[test]
fn an_http_url_keeps_its_commas_and_passes_the_https_proxy_by() {
    let (port, lines) = listen(|mut stream| {
        let line = request_line(&mut stream);
        send(&mut stream, INDICES);
        line
    });
    let (proxy, asked) = proxy_to(port);
    let url = format!("http://127.0.0.1:{port}/get?columns=kp,flux");
    assert_fetched(&fetch(&url, &[("HTTPS_PROXY", &proxy)]));
    assert_eq!(lines.recv().unwrap(), "GET /get?columns=kp,flux HTTP/1.1");
    assert!(asked.try_recv().is_err());
}

#[test]
fn while_sources_hang_the_server_answers_what_it_can_and_is_ready_once_it_has_the_flux() {
    let [(first, indices), (second, soundings)] = [(); 2].map(|()| listen(|stream| stream));
    let server = Server::start(&format!(
        "--space-weather http://127.0.0.1:{first}/indices.csv --ionosondes http://127.0.0.1:{second}/stations.json"
    ));
    server.get("/healthz").ok();
    server.get("/readyz").assert_problem(503, "", "indices.csv could not be read yet");
    let early = server.post("profile", &storm(json!({})));
    early.assert_problem(503, "", "indices.csv could not be read yet");
    assert_eq!((early.header("retry-after"), &early.json()["code"]), ("5", &json!("not_ready")));
    server.answer("profile", &storm(json!({"f107": 100, "kp": 1})));
    let quiet = server.answer("profile", &storm(json!({"f107": 100})));
    assert!(warnings(&quiet, "kp_defaulted")[0].contains("could not be read yet"));

    let deliver = |connections: &Receiver<TcpStream>, body: &str, name: &str| {
        let mut stream = connections.recv().unwrap();
        request_line(&mut stream);
        send(&mut stream, body);
        server.await_metric(&format!("hfray_space_weather_refreshes_total{{source=\"{name}\"}} 1"));
    };
    deliver(&indices, INDICES, "indices.csv");
    let partial = server.answer("profile", &storm(json!({})));
    assert!(warnings(&partial, "feed_not_read")[0].starts_with("stations.json"));
    let uncovered = server.post("profile", &storm(json!({"time": "1991-07-15"})));
    uncovered.assert_problem(422, "time", "does not cover");
    server.get("/readyz").ok();
    deliver(&soundings, include_str!("../data/space_weather/kc2g.json"), "stations.json");
    server.await_metric("hfray_space_weather_skipped_rows{source=\"stations.json\"} 1");
}

#[test]
fn no_optional_feed_holds_readiness() {
    let (port, _hanging) = listen(|stream| stream);
    let indices = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/space_weather/celestrak.csv");
    for flags in [
        format!("--ionosondes http://127.0.0.1:{port}/station"),
        format!("--space-weather http://127.0.0.1:{port}/xrays-6-hour.json"),
        format!("--space-weather http://127.0.0.1:{port}/anything --space-weather {indices}"),
    ] {
        Server::start(&flags).get("/readyz").ok();
    }
}
