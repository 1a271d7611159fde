//! Reading from a web server on loopback, on a clock that jumps to each next attempt.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::host::{CELESTRAK, GIRO, Host, Hosts, MIRROR};
use super::reading::Watched;
use super::source::Source;
use super::transfer::read_within_limit;
use super::{Data, Feed, Feeds, Kind, schedule};
use crate::space_weather::{LIVE, Records, SpaceWeather, soundings_kind, weather_kind};

const CSV: &str = include_str!("../../tests/data/space_weather/celestrak.csv");
const SWPC: &str = include_str!("../../tests/data/space_weather/swpc.json");
const XRAYS: &str = include_str!("../../tests/data/space_weather/xrays.json");
const KC2G: &str = include_str!("../../tests/data/space_weather/kc2g.json");
const HOUR: Duration = Duration::from_hours(1);

fn at(time: &str) -> Timestamp {
    format!("{time}:00Z").parse().unwrap()
}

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

    fn feed(&self, kind: Kind<Records>) -> Feed<Records> {
        self.feed_at(&Arc::new(Host::new(MIRROR, Instant::now())), kind)
    }

    /// Lets the mock stand for a host with rules of its own.
    fn feed_at(&self, host: &Arc<Host>, kind: Kind<Records>) -> Feed<Records> {
        let source = Source::new(&self.url, &mut Hosts::default()).unwrap();
        Feed::new(Source { host: Some(Arc::clone(host)), ..source }, kind, HOUR)
    }

    fn last_request(&self) -> String {
        self.requests.lock().unwrap().last().unwrap().clone()
    }
}

/// Makes one attempt at 10 UT, and checks that the next is due in this many minutes, plus jitter.
#[track_caller]
fn assert_next_attempt_min(feed: &Feed<Records>, minutes: f64) {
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
    let feed = mock.feed(weather_kind());
    for (head, body) in [("500", CSV), ("429", ""), ("404", ""), ("200", "<html>")] {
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
        let feed = mock.feed(weather_kind());
        while now < at("2030-03-03T00:00") {
            feed.refresh(|| now).unwrap_err();
            now += feed.wait();
        }
        (mock.requests.lock().unwrap().len(), now)
    };
    let (first, second) = (day_of("503"), day_of("503"));
    assert!((25..=30).contains(&first.0) && first.1 != second.1, "{first:?} {second:?}");
}

#[test]
fn retry_after_is_honoured() {
    let mock = Mock::start();
    for (head, minutes) in [
        ("403\nRetry-After: 86400", 1440.0),
        ("429\nRetry-After: 600", 10.0),
        ("503\nRetry-After: Sat, 02 Mar 2030 12:00:00 GMT", 120.0),
        ("503\nRetry-After: Fri, 01 Mar 2030 12:00:00 GMT", 1.0),
        ("503\nRetry-After: 18446744073709551615", 7.0 * 1440.0),
    ] {
        mock.answer(head, "");
        assert_next_attempt_min(&mock.feed(weather_kind()), minutes);
    }
}

/// The minutes for which a feed would sleep before its next request.
fn minutes_to_turn(feed: &Feed<Records>) -> f64 {
    let asked = std::cell::Cell::new(Duration::ZERO);
    feed.refresh_in_turn(|wait| {
        asked.set(wait);
        false
    });
    asked.get().as_secs_f64() / 60.0
}

#[test]
fn a_rate_limit_pauses_every_feed_of_its_host_and_another_failure_does_not() {
    let (mock, host) = (Mock::start(), Arc::new(Host::new(GIRO, Instant::now())));
    let [first, second] = [(); 2].map(|()| mock.feed_at(&host, soundings_kind()));
    let booked = host.book(Instant::now());
    mock.answer("404", "");
    assert_next_attempt_min(&first, 1.0);
    assert!(host.take(booked).is_some() && minutes_to_turn(&second) < 0.01);
    mock.answer("429", "");
    assert_next_attempt_min(&first, 2.0);
    assert!(host.take(booked).is_none() && (0.5..=1.0).contains(&minutes_to_turn(&second)));
    // A feed that has been put off does not hold up the start.
    second.await_first_attempt();
}

#[test]
fn a_slow_refusal_is_heard_before_the_next_request_and_a_hang_is_passed_by() {
    let host = Host::new(MIRROR, Instant::now());
    let [first, second] = [(); 2].map(|()| host.book(Instant::now()));
    let hanging = host.take(first);
    assert!(hanging.is_some() && host.take(second).is_some());
    std::thread::scope(|scope| {
        let next = scope.spawn(|| host.take(second).is_some());
        std::thread::sleep(Duration::from_millis(300));
        host.hold(Instant::now() + HOUR);
        drop(hanging);
        assert!(!next.join().unwrap());
    });
}

/// GIRO's limit as its clients estimate it: 90 requests, refilled at 3 a minute.
#[test]
fn two_hundred_stations_take_turns_within_the_limit_of_giro() {
    let start = Instant::now();
    let host = Host::new(GIRO, start);
    let turns_s: Vec<f64> = (0..200).map(|_| (host.book(start).at - start).as_secs_f64()).collect();
    assert!(turns_s.windows(2).all(|pair| pair[1] - pair[0] > 0.19));
    assert!(turns_s.iter().zip(1..).all(|(s, sent)| f64::from(sent) <= 90.0 + 3.0 * s / 60.0));
    assert!(turns_s[39] < 10.0 && turns_s[199] < 3900.0, "{turns_s:?}");

    // A quiet day earns the burst back, and a pause spends it.
    let later = start + 24 * HOUR;
    assert!((0..40).all(|_| host.book(later).at < later + HOUR / 360));
    host.hold(later + HOUR);
    let turns = [(); 2].map(|()| host.book(later).at);
    assert_eq!(turns, [later + HOUR, later + HOUR + GIRO.refill]);
}

#[test]
fn celestrak_is_left_alone_for_a_day_after_any_answer_but_200() {
    let (mock, elsewhere) = (Mock::start(), Mock::start());
    elsewhere.answer("200", CSV);
    for head in [&*format!("301\nLocation: {}", elsewhere.url), "304", "403", "500", "503"] {
        let host = Arc::new(Host::new(CELESTRAK, Instant::now()));
        let [feed, other] = [(); 2].map(|()| mock.feed_at(&host, weather_kind()));
        mock.answer("200\nETag: \"one\"", CSV);
        assert_next_attempt_min(&feed, 180.0);
        mock.answer(head, "");
        assert_next_attempt_min(&feed, 1440.0);
        assert!(!mock.last_request().contains("if-"));
        assert!(feed.data().is_some() && minutes_to_turn(&other) > 1430.0);
    }
    assert!(elsewhere.requests.lock().unwrap().is_empty());
}

#[test]
fn an_empty_source_is_read_and_displaces_nothing() {
    for (kind, full, minutes) in [(weather_kind(), XRAYS, 2.0), (soundings_kind(), KC2G, 10.0)] {
        let mock = Mock::start();
        let feed = mock.feed(kind);
        mock.answer("200", "");
        assert_next_attempt_min(&feed, 10.0);
        assert!(feed.data().unwrap().is_empty());
        mock.answer("200", full);
        assert_next_attempt_min(&feed, minutes);
        let good = feed.data();
        for (head, body) in [("204", ""), ("200", "\u{feff}\r\n")] {
            mock.answer(head, body);
            assert_next_attempt_min(&feed, minutes);
        }
        assert_eq!((feed.data(), feed.status().failures), (good, 0));
    }
}

#[test]
fn requests_are_named_and_conditional_and_failures_keep_the_last_good_data() {
    let mock = Mock::start();
    let feed = mock.feed(weather_kind());
    let refresh = || feed.refresh(|| at("2030-03-02T10:00"));
    mock.answer("200\nETag: \"one\"\nLast-Modified: Sat, 02 Mar 2030 09:00:00 GMT", CSV);
    refresh().unwrap();
    assert!(
        mock.last_request().contains("user-agent: hfray/") && !mock.last_request().contains("if-")
    );
    let good = feed.data();
    for (head, body) in [("500", CSV), ("200\nETag: \"two\"", &CSV[..CSV.len() - 20]), ("304", "")]
    {
        mock.answer(head, body);
        assert_eq!((refresh().is_ok(), &feed.data()), (head == "304", &good));
        assert!(mock.last_request().contains("if-none-match: \"one\""));
        assert!(mock.last_request().contains("if-modified-since: sat, 02 mar 2030 09:00:00 gmt"));
    }
    mock.answer("200", &CSV.replace(",77,", ",80,"));
    refresh().unwrap();
    assert_ne!(feed.data(), good);
    assert_eq!((feed.status().successes, feed.status().failures), (3, 2));
}

#[test]
fn redirects_are_followed_but_not_for_ever() {
    let (first, second) = (Mock::start(), Mock::start());
    let refresh = || first.feed(weather_kind()).refresh(|| at("2030-03-02T10:00"));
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
    let feed = mock.feed(soundings_kind());
    for file in [KC2G, KC2G, &KC2G.replace("T09:45", "T09:55")] {
        mock.answer("200", file);
        assert_next_attempt_min(&feed, 10.0);
    }
    let status = feed.status().summary;
    assert_eq!((status.soundings, status.skipped_rows), (4, 1));
    assert_eq!(status.newest, Some(at("2030-03-02T09:55")));
}

#[test]
fn a_failure_stops_the_start_unless_it_is_of_a_url_that_will_be_refreshed() {
    let mock = Mock::start();
    let open = |location: &str, interval| -> crate::Result<_> {
        let mut feeds = Feeds::new(interval);
        let weather = SpaceWeather::open(&mut feeds, &[location.into()], false, &[])?;
        feeds.await_first_attempts();
        Ok(weather.unwrap())
    };
    mock.answer("503", "");
    let error = open(&mock.url, None).err().unwrap().message;
    assert_eq!(error, "cannot read the space weather in indices.csv: http status: 503");
    let error = open("absent.csv", Some(HOUR)).err().unwrap().message;
    assert!(error.starts_with("cannot read the space weather in absent.csv"));
    let weather = open(&mock.url, Some(HOUR)).unwrap();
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

/// The sources are only named here, never read.
#[test]
fn publishers_are_known_by_domain_and_asked_no_faster_than_their_files_change() {
    let hosts = &mut Hosts::default();
    let live = LIVE.map(|url| Source::new(url, hosts).unwrap().host.unwrap());
    assert!(live.iter().all(|host| host.rules.is_publisher));
    assert!(Arc::ptr_eq(&live[1], &live[5]));
    assert!(Arc::ptr_eq(&live[0], &hosts.named("WWW.CelesTrak.com.", Some(443))));
    let rules = ["celestrak.org", "lgdc.uml.edu", "notcelestrak.org"];
    assert_eq!(rules.map(|name| hosts.named(name, None).rules), [CELESTRAK, GIRO, MIRROR]);

    let waits_min = |rules, interval| {
        let paces =
            [CSV, SWPC, XRAYS].map(|file| (weather_kind().parse)(file.as_bytes()).unwrap().pace());
        paces.map(|pace| schedule::after_success(Some(rules), pace, interval).as_secs() / 60)
    };
    assert_eq!(waits_min(MIRROR, HOUR), [60, 60, 2]);
    assert_eq!(waits_min(MIRROR, HOUR / 60), [1, 1, 1]);
    assert_eq!(waits_min(CELESTRAK, HOUR), [180, 60, 2]);
    assert_eq!(waits_min(CELESTRAK, HOUR / 60), [180, 30, 2]);
}
