//! What an operator relies on.

use std::io::{Read, Write};
use std::net::TcpStream;

use flate2::read::GzDecoder;
use serde_json::json;

use crate::harness::{Reply, Server, fan, hfray, scene};

fn request_text(headers: &str, body: &str) -> String {
    let length = body.len();
    format!(
        "POST /v1/trace HTTP/1.1\r\nConnection: close\r\n{headers}Content-Length: {length}\r\n\r\n{body}"
    )
}

/// All that the server sends before it closes the connection.
fn until_closed(mut stream: TcpStream) -> Vec<u8> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn keys_guard_the_api_alone_and_stay_out_of_the_log() {
    let server = Server::start("--api-keys first-secret,second-secret");
    let body = scene(json!({"at": "JN58"})).to_string();
    let ask = |value: &str| server.send("POST /v1/profile", &[("authorization", value)], &body);
    for wrong in ["", "Bearer ", "Bearer first", "Basic  first-secret", "first-secret"] {
        let reply = ask(wrong);
        reply.assert_problem(401, "", "Authorization: Bearer");
        assert_eq!(reply.header("www-authenticate"), "Bearer");
    }
    ask("Bearer first-secret").ok();
    ask("bearer second-secret").ok();
    assert_eq!(server.get("/v1/environments/0").status, 401);
    for _ in 0..8 {
        assert!(!server.logged("").to_string().contains("secret"));
    }
    for open in ["/healthz", "/readyz", "/metrics", "/openapi.yaml"] {
        server.get(open).ok();
    }
}

#[test]
fn cors_admits_the_listed_origins_only() {
    let allowed = |server: &Server, origin: &str| {
        let headers = [("origin", origin), ("access-control-request-method", "POST")];
        server
            .send("OPTIONS /v1/trace", &headers, "")
            .header("access-control-allow-origin")
            .to_owned()
    };
    let server = Server::start("--cors-origins https://a.example/,https://b.example --api-keys k");
    assert_eq!(allowed(&server, "https://a.example"), "https://a.example");
    assert_eq!(allowed(&server, "https://c.example"), "");
    let refusal = server.send("POST /v1/trace", &[("origin", "https://b.example")], "");
    assert_eq!(refusal.header("access-control-allow-origin"), "https://b.example");
    assert_eq!(allowed(&Server::start(""), "https://a.example"), "");
}

#[test]
fn answers_are_compressed_on_request() {
    let request = request_text("Accept-Encoding: br, gzip\r\n", &fan(json!({})).to_string());
    let split = |flags: &str| {
        let mut head = until_closed(Server::start(flags).raw(&request));
        let body =
            head.split_off(head.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap() + 4);
        (String::from_utf8(head).unwrap().contains("content-encoding: gzip"), body)
    };
    let ((marked, packed), (plain_marked, plain)) = (split(""), split("--no-compression"));
    let mut unpacked = Vec::new();
    GzDecoder::new(&packed[..]).read_to_end(&mut unpacked).unwrap();
    assert!(marked && !plain_marked && unpacked == plain);
}

#[test]
fn a_weight_of_zero_forbids_gzip_in_either_case() {
    let server = Server::start("");
    for (codings, is_allowed) in
        [("gzip;Q=0", false), ("*, gzip; q=0.0", false), ("GZIP;Q=0.5", true), ("*", true)]
    {
        let header = format!("Accept-Encoding: {codings}\r\n");
        let page = format!("GET / HTTP/1.1\r\nConnection: close\r\n{header}\r\n");
        for request in [request_text(&header, &fan(json!({})).to_string()), page] {
            let reply = until_closed(server.raw(&request));
            let is_gzip = String::from_utf8_lossy(&reply).contains("content-encoding: gzip");
            assert_eq!(is_gzip, is_allowed, "{request}");
        }
    }
}

#[test]
fn a_page_is_not_sent_again_if_any_listed_tag_is_its_own() {
    let server = Server::start("");
    let page = server.get("/").ok();
    let (tag, vary) = (page.header("etag"), |reply: &Reply| {
        reply.headers.get_all("vary").iter().cloned().collect::<Vec<_>>()
    });
    assert_eq!(vary(&page), ["accept-encoding"]);
    let ask = |lines: &[&str]| {
        let headers: Vec<_> = lines.iter().map(|&line| ("if-none-match", line)).collect();
        server.send("GET /", &headers, "")
    };
    let (list, strong) = (format!("\"old\", {tag} ,W/\"older\""), tag.trim_start_matches("W/"));
    for lines in [&[tag][..], &[&list], &["\"old\"", tag], &[strong], &["*"]] {
        let reply = ask(lines);
        assert_eq!((reply.status, vary(&reply)), (304, vary(&page)), "{lines:?}");
    }
    ask(&["\"old\", W/\"older\""]).ok();
}

#[test]
fn a_prefix_moves_everything_and_stays_out_of_the_labels() {
    let server = Server::start("--path-prefix radio/hf/");
    server.send("POST /radio/hf/v1/trace", &[], fan(json!({})).to_string()).ok();
    server.post("trace", &json!({})).assert_problem(404, "", "/radio/hf/openapi.yaml");
    server.get("/radio/hf/v1/trace").assert_problem(405, "", "method");
    server.get("/radio/hf/nothing-here").assert_problem(404, "", "nothing-here");
    assert_eq!(server.get("/radio/hf").header("location"), "/radio/hf/");
    assert_eq!(server.get("/radio/hf/openapi.json").json()["servers"][0]["url"], "/radio/hf");
    server.get("/radio/hf/healthz").ok();
    let metrics = server.get("/radio/hf/metrics").text();
    let lines = [
        "hfray_http_requests_total{route=\"/v1/trace\",status=\"200\"} 1\n",
        "hfray_http_requests_total{route=\"other\",status=\"404\"} 2\n",
        "hfray_rays_traced_total 2\n",
        "hfray_cache_entries 1\n",
    ];
    assert!(lines.iter().all(|line| metrics.contains(line)), "{metrics}");
}

#[test]
fn a_request_id_ties_the_answer_to_the_log() {
    let server = Server::start("");
    let ask = |id: &str| server.send("POST /v1/trace", &[("x-request-id", id)], r#"{"a\nb": 1}"#);
    assert_eq!(ask("job-17").header("x-request-id"), "job-17");
    let line = server.logged("job-17");
    assert_eq!((&line["status"], &line["route"]), (&json!(422), &json!("/v1/trace")));
    let replaced = ask("<b>\"bold\"</b>");
    assert_eq!(replaced.header("x-request-id").len(), 36);
    server.logged(replaced.header("x-request-id"));
}

#[test]
fn idle_and_slow_clients_are_cut_off() {
    let server = Server::start("--client-timeout 0.2");
    let sent = [
        "",
        "POST /v1/tr",
        "GET /healthz HTTP/1.1\r\n\r\n",
        "POST /v1/trace HTTP/1.1\r\nContent-Length: 9\r\n\r\n{",
    ];
    let [_, _, kept_alive, stalled] = sent.map(|bytes| server.raw(bytes)).map(until_closed);
    assert!(kept_alive.starts_with(b"HTTP/1.1 200") && stalled.starts_with(b"HTTP/1.1 408"));
}

#[test]
fn long_work_is_bounded_passed_by_quick_work_and_stopped_when_its_client_leaves() {
    let server = Server::start("--max-long-jobs 1 --max-queue 0 --compute-timeout 600 --threads 1");
    let huge = fan(json!({"elevation_deg": {"from": 1, "to": 89, "step": 0.001}, "points": false,
        "tolerance_km": 1e-6, "smoothing": {"method": "akp1991"}}));
    let client = server.raw(request_text("", &huge.to_string()));
    server.await_metric("hfray_jobs_running{lane=\"long\"} 1");
    let refused = server.post("trace", &huge);
    refused.assert_problem(503, "", "busy");
    assert_eq!(refused.header("retry-after"), "1");
    server.answer("profile", &scene(json!({"at": "JN58"})));

    drop(client);
    server.await_metric("hfray_http_requests_total{route=\"/v1/trace\",status=\"499\"} 1");
    server.await_metric("hfray_jobs_running{lane=\"long\"} 0");
}

/// A fit that takes minutes.
fn slow_fit(headers: &str) -> String {
    let smoothing =
        json!({"method": "akp1991", "spacing_km": 50, "max_iterations": 10000, "max_error": 1e-9});
    request_text(headers, &fan(json!({"smoothing": smoothing})).to_string())
}

#[test]
fn clients_that_wait_on_anothers_fit_free_their_slots_when_they_leave() {
    let server = Server::start("--max-quick-jobs 2 --compute-timeout 600 --threads 1");
    let _first = server.raw(slow_fit(""));
    server.await_metric("hfray_jobs_running{lane=\"long\"} 1");
    let retries = [(); 3].map(|()| server.raw(slow_fit("")));
    server.await_metric("hfray_queue_depth{lane=\"long\"} 2");
    server.answer("profile", &scene(json!({"at": "JN58"})));
    drop(retries);
    server.await_metric("hfray_http_requests_total{route=\"/v1/trace\",status=\"499\"} 3");
    server.await_metric("hfray_jobs_running{lane=\"long\"} 1");
    server.await_metric("hfray_jobs_running{lane=\"quick\"} 0");
}

#[test]
fn a_client_that_has_filled_the_queue_must_make_room_for_another() {
    for (flags, greedy, other) in [
        ("--api-keys a,b", "Authorization: Bearer a\r\n", "Authorization: Bearer b\r\n"),
        ("--client-address-header X-Real-IP", "", "X-Real-IP: 127.0.0.2\r\n"),
    ] {
        let limits = "--max-long-jobs 1 --max-queue 2 --queue-timeout 600 --compute-timeout 600";
        let server = Server::start(&format!("{flags} {limits} --threads 1"));
        let states = [
            "jobs_running{lane=\"long\"} 1",
            "queue_depth{lane=\"long\"} 1",
            "queue_depth{lane=\"long\"} 2",
        ];
        let [_running, _oldest, newest] = states.map(|state| {
            let client = server.raw(slow_fit(greedy));
            server.await_metric(&format!("hfray_{state}"));
            client
        });
        let _other = server.raw(slow_fit(other));
        let refusal = String::from_utf8(until_closed(newest)).unwrap();
        assert!(refusal.starts_with("HTTP/1.1 503") && refusal.contains("its share"), "{refusal}");
    }
}

#[test]
fn a_blank_variable_is_unset_unless_it_is_the_keys() {
    let names = ["CORS_ORIGINS", "SPACE_WEATHER", "IONOSONDES", "LIVE", "THREADS", "HLISM_DIR"];
    let names = names.map(|name| format!("HFRAY_{name}"));
    let blanks: Vec<_> = names.iter().map(|name| (&**name, "")).collect();
    Server::start_with("", &blanks).get("/readyz").ok();
    Server::start("--cors-origins https://a.example,").get("/readyz").ok();
    let keyless =
        hfray().args(["serve", "--listen", "127.0.0.1:0"]).env("HFRAY_API_KEYS", "").output();
    assert!(String::from_utf8_lossy(&keyless.unwrap().stderr).contains("keys is empty"));
}

#[cfg(unix)]
#[test]
fn sigterm_fails_readiness_finishes_the_request_in_flight_and_exits() {
    let mut server = Server::start("--shutdown-delay 0");
    let body = fan(json!({})).to_string();
    let request = request_text("Expect: 100-continue\r\n", &body);
    let mut client = server.raw(request.strip_suffix(&body).unwrap());
    client.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
    let _idle = server.raw("");

    let kill = format!("kill -TERM {}", server.child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    server.logged("finishing the requests in flight");
    server.get("/readyz").assert_problem(503, "", "finishing");
    server.get("/healthz").ok();
    client.write_all(body.as_bytes()).unwrap();
    assert!(until_closed(client).starts_with(b"HTTP/1.1 200"));
    assert!(server.child.wait().unwrap().success());
}
