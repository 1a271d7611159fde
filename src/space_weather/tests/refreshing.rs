//! Reading from a web server on loopback, on a clock that jumps to each next attempt.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::at;
use crate::space_weather::feed::Feed;
use crate::space_weather::source::Source;
use crate::space_weather::transfer::read_within_limit;
use crate::space_weather::{Role, Sources, SpaceWeather, forms, schedule};

const CSV: &str = include_str!("../../../tests/data/space_weather/celestrak.csv");
const SWPC: &str = include_str!("../../../tests/data/space_weather/swpc.json");
const XRAYS: &str = include_str!("../../../tests/data/space_weather/xrays.json");
const KC2G: &str = include_str!("../../../tests/data/space_weather/kc2g.json");
const HOUR: Duration = Duration::from_hours(1);

/// Gives whatever it was last told to, and keeps the heads of the requests in lower case.
#[derive(Clone, Default)]
struct Mock {
    url: String,
    response: Arc<Mutex<String>>,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Mock {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/data/indices.csv?key=secret", listener.local_addr().unwrap());
        let mock = Self { url, ..Self::default() };
        let shared = mock.clone();
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                shared.requests.lock().unwrap().push(head.join("\n").to_lowercase());
                let _ = stream.write_all(shared.response.lock().unwrap().as_bytes());
            }
        });
        mock
    }

    /// `head` is a status, and any headers on further lines.
    fn answer(&self, head: &str, body: &str) {
        let (status, headers) = head.split_at(3);
        let (headers, length) = (headers.replace('\n', "\r\n"), body.len());
        *self.response.lock().unwrap() =
            format!("HTTP/1.1 {status} Mock{headers}\r\nContent-Length: {length}\r\n\r\n{body}");
    }

    fn feed(&self, role: Role) -> Feed {
        Feed::new(Source::new(&self.url, role).unwrap(), HOUR)
    }

    fn last_request(&self) -> String {
        self.requests.lock().unwrap().last().unwrap().clone()
    }
}

/// Makes one attempt at 10 UT, and checks that the next is due in this many minutes, plus jitter.
#[track_caller]
fn assert_next_attempt_min(feed: &Feed, minutes: f64) {
    let now = at("2030-03-02T10:00");
    drop(feed.refresh(|| now));
    let wait = feed.status().next_attempt.unwrap().duration_since(now);
    let wait_min = wait.as_secs_f64() / 60.0;
    assert!((minutes..=1.2 * minutes).contains(&wait_min), "{wait_min} is not {minutes} minutes");
    assert_eq!(feed.wait(), wait.unsigned_abs());
}

#[test]
fn failures_double_the_wait_up_to_an_hour_and_a_success_resets_it() {
    let mock = Mock::start();
    let feed = mock.feed(Role::SpaceWeather);
    for (head, body) in [("500", CSV), ("200", "<html>")] {
        mock.answer(head, body);
        for minutes in [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 60.0, 60.0] {
            assert_next_attempt_min(&feed, minutes);
        }
        mock.answer("200", XRAYS);
        assert_next_attempt_min(&feed, 2.0);
    }
}

#[test]
fn a_day_of_outage_costs_few_requests_and_replicas_drift_apart() {
    let day_of = |head| {
        let (mock, mut now) = (Mock::start(), at("2030-03-02T00:00"));
        mock.answer(head, "");
        let feed = mock.feed(Role::SpaceWeather);
        while now < at("2030-03-03T00:00") {
            feed.refresh(|| now).unwrap_err();
            now += feed.wait();
        }
        (mock.requests.lock().unwrap().len(), now)
    };
    let (first, second) = (day_of("503"), day_of("503"));
    assert!((25..=30).contains(&first.0) && first.1 != second.1, "{first:?} {second:?}");
    assert!((7..=8).contains(&day_of("403").0));
}

#[test]
fn a_refusal_waits_hours_and_retry_after_is_honoured() {
    let mock = Mock::start();
    for (head, minutes) in [
        ("404", 180.0),
        ("429", 180.0),
        ("403\nRetry-After: 60", 180.0),
        ("403\nRetry-After: 86400", 1440.0),
        ("429\nRetry-After: 600", 10.0),
        ("503\nRetry-After: Sat, 02 Mar 2030 12:00:00 GMT", 120.0),
        ("503\nRetry-After: Fri, 01 Mar 2030 12:00:00 GMT", 1.0),
        ("503\nRetry-After: 18446744073709551615", 7.0 * 1440.0),
        ("408", 1.0),
    ] {
        mock.answer(head, "");
        assert_next_attempt_min(&mock.feed(Role::SpaceWeather), minutes);
    }
}

#[test]
fn requests_are_named_and_conditional_and_failures_keep_the_last_good_data() {
    let mock = Mock::start();
    let feed = mock.feed(Role::SpaceWeather);
    let refresh = || feed.refresh(|| at("2030-03-02T10:00"));
    mock.answer("200\nETag: \"one\"\nLast-Modified: Sat, 02 Mar 2030 09:00:00 GMT", CSV);
    refresh().unwrap();
    assert!(
        mock.last_request().contains("user-agent: hfray/") && !mock.last_request().contains("if-")
    );
    let good = feed.records();
    for (head, body) in [("500", CSV), ("200\nETag: \"two\"", &CSV[..CSV.len() - 20]), ("304", "")]
    {
        mock.answer(head, body);
        assert_eq!((refresh().is_ok(), &feed.records()), (head == "304", &good));
        assert!(mock.last_request().contains("if-none-match: \"one\""));
        assert!(mock.last_request().contains("if-modified-since: sat, 02 mar 2030 09:00:00 gmt"));
    }
    mock.answer("200", &CSV.replace(",77,", ",80,"));
    refresh().unwrap();
    assert_ne!(feed.records(), good);
    assert_eq!((feed.status().successes, feed.status().failures), (3, 2));
}

#[test]
fn redirects_are_followed_but_not_for_ever() {
    let (first, second) = (Mock::start(), Mock::start());
    let refresh = || first.feed(Role::SpaceWeather).refresh(|| at("2030-03-02T10:00"));
    second.answer("200", CSV);
    first.answer(&format!("301\nLocation: {}", second.url), "");
    refresh().unwrap();
    for (location, path) in [("/a?b=c:", "/a?b=c:"), ("new.csv", "/data/new.csv")] {
        first.answer(&format!("302\nLocation: {location}"), "");
        assert!(refresh().unwrap_err().message.ends_with("redirects more than 10 times"));
        assert!(first.last_request().starts_with(&format!("get {path} ")));
    }
}

#[test]
fn soundings_gather_over_refreshes() {
    let mock = Mock::start();
    let feed = mock.feed(Role::Ionosondes);
    for file in [KC2G, KC2G, &KC2G.replace("T09:45", "T09:55")] {
        mock.answer("200", file);
        assert_next_attempt_min(&feed, 10.0);
    }
    let status = feed.status();
    assert_eq!((status.soundings, status.skipped_rows), (4, 1));
    assert_eq!(status.newest, Some(at("2030-03-02T09:55")));
}

#[test]
fn a_failure_stops_the_start_unless_it_is_of_a_url_that_will_be_refreshed() {
    let mock = Mock::start();
    let open = |location: &str, interval| {
        SpaceWeather::open(Sources::new(&[location.into()], false, &[]).unwrap(), interval)
    };
    mock.answer("503", "");
    let error = open(&mock.url, None).err().unwrap().message;
    assert_eq!(error, "cannot read the space weather in indices.csv: http status: 503");
    let error = open("absent.csv", Some(HOUR)).err().unwrap().message;
    assert!(error.starts_with("cannot read the space weather in absent.csv"));
    let weather = open(&mock.url, Some(HOUR)).unwrap();
    weather.await_first_attempts();
    assert_eq!(weather.snapshot().coverage(), "indices.csv could not be read yet");

    mock.answer("200", CSV);
    let config = crate::Config {
        space_weather: vec![mock.url.clone()],
        space_weather_refresh: Some(HOUR),
        ..crate::Config::default()
    };
    let predictor = crate::Predictor::new(config).unwrap();
    predictor.profile(r#"{"at": "JN58", "time": "2030-03-02T10:00Z"}"#).unwrap();
}

#[test]
fn endless_content_is_cut_off() {
    assert_eq!(
        read_within_limit(std::io::repeat(b' ')).unwrap_err().cause,
        "it is larger than 32 MiB"
    );
}

/// The sources are only listed here, never read.
#[test]
fn live_adds_the_publishers_who_are_asked_no_faster_than_their_files_change() {
    assert!(Sources::new(&[], false, &[]).unwrap().is_empty());
    let sources = Sources::new(&["own.csv".into()], true, &[]).unwrap().0;
    let names: Vec<&str> = sources.iter().map(|source| &*source.name).collect();
    let expected = "own.csv SW-Last5Years.csv noaa-planetary-k-index-forecast.json f107_cm_flux.json \
                    xrays-6-hour.json integral-protons-6-hour.json rtsw_mag_1m.json";
    assert_eq!(names.join(" "), expected);
    assert!(sources[1..].iter().all(|s| s.is_publisher && s.location.starts_with("https://")));
    assert_eq!(Sources::new(&[sources[1].location.clone()], true, &[]).unwrap().0.len(), 6);

    let waits_min = |source, interval| {
        let records = [CSV, SWPC, XRAYS].map(|file| forms::parse(file.as_bytes()).unwrap());
        records.map(|records| schedule::after_success(source, &records, interval).as_secs() / 60)
    };
    assert_eq!(waits_min(&sources[0], HOUR), [60, 60, 2]);
    assert_eq!(waits_min(&sources[0], HOUR / 60), [1, 1, 1]);
    assert_eq!(waits_min(&sources[1], HOUR), [180, 60, 2]);
    assert_eq!(waits_min(&sources[1], HOUR / 60), [180, 30, 2]);
}
