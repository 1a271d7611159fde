//! How time and memory grow with the size of a request.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

use serde_json::{Value, json};

use crate::sample::Sample;
use crate::{Table, pool, ratio};

/// The system's allocator, which counts bytes only while asked to, so as not to slow the timings.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

fn count(bytes: isize) {
    if COUNTING.load(Relaxed) {
        PEAK.fetch_max(HELD.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

// SAFETY: every call is passed unchanged to the system's allocator.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub fn peak_bytes<T>(work: impl FnOnce() -> T) -> f64 {
    HELD.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    work();
    COUNTING.store(false, Relaxed);
    PEAK.load(Relaxed) as f64
}

/// The time and the memory of one cold trace request over those of another, on one thread.
fn growth(sample: &Sample, small: Value, large: Value) -> (f64, f64) {
    let (predictor, requests) =
        (sample.cold_predictor(), [small, large].map(|members| sample.request(members)));
    let [small, large] =
        requests.each_ref().map(|request| || predictor.trace(request.as_bytes()).unwrap());
    pool(1).install(|| (ratio(large, small), peak_bytes(large) / peak_bytes(small)))
}

pub fn rows(sample: &Sample) {
    let rays = |step: f64| json!({"frequency_mhz": 12, "elevation_deg": {"from": 2, "to": 40, "step": step}});
    // Along the equator, 2000 and 20,000 km, at a frequency that the night reflects too.
    let path = |lon: f64| {
        json!({"tx": {"lat": 0, "lon": 0}, "rx": {"lat": 0, "lon": lon}, "frequency_mhz": 7,
               "elevation_deg": {"from": 5, "to": 25, "step": 0.2}})
    };
    for (work, small, large) in [
        ("Ten times the rays", rays(0.038), rays(0.0038)),
        ("Ten times the path length", path(17.99), path(179.9)),
    ] {
        let (time, memory) = growth(sample, small, large);
        Table::row(
            work,
            "≤ 12 times",
            &format!("time {time:.1} times, memory {memory:.1} times"),
            "",
        );
    }
}
