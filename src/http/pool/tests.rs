use std::sync::Arc;
use std::time::Duration;

use clap::Parser;
use rayon::prelude::*;
use tokio::task::JoinHandle;

use super::{Client, Job, Options, Pool, Problem};

const CLIENT: Client = Client::Key(0);

/// A pool with one slot and one waiting place in each lane.
fn small_pool(flags: &str) -> Arc<Pool> {
    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        options: Options,
    }
    let line = format!("hfray --max-quick-jobs 1 --max-long-jobs 1 --max-queue 1 {flags}");
    Arc::new(Pool::new(&Line::parse_from(line.split_whitespace()).options, 2).unwrap())
}

/// Keeps every thread of its pool busy until it is stopped.
fn endless(job: &Job) -> Result<(), Problem> {
    let piece = |_| {
        std::thread::sleep(Duration::from_millis(1));
        job.check()
    };
    Ok((0..u32::MAX).into_par_iter().try_for_each(piece)?)
}

fn start_endless(pool: &Arc<Pool>) -> JoinHandle<Result<(), Problem>> {
    let pool = Arc::clone(pool);
    tokio::spawn(async move { pool.run(CLIENT, endless).await })
}

async fn until(what: &str, condition: impl Fn() -> bool) {
    for _ in 0..6000 {
        if condition() {
            return;
        }
        tokio::time::sleep(Duration::from_millis(5)).await;
    }
    panic!("never saw that {what}");
}

#[tokio::test]
async fn quick_work_passes_a_full_long_lane_and_leaving_frees_it() {
    let pool = small_pool("");
    let first = start_endless(&pool);
    until("the first is long", || pool.long.running() == 1).await;
    let second = start_endless(&pool);
    until("the second waits", || pool.long.waiting() == 1).await;

    assert_eq!(pool.run(CLIENT, |_| Ok((1..=4).into_par_iter().sum::<u32>())).await.unwrap(), 10);
    assert_eq!(pool.run(CLIENT, endless).await.unwrap_err().status, 503);

    first.abort();
    until("the second runs", || pool.long.waiting() == 0).await;
    second.abort();
    until("all is idle", || pool.long.running() + pool.quick.running() == 0).await;
}

#[tokio::test]
async fn work_stops_at_its_deadline() {
    let problem = small_pool("--compute-timeout 0.02").run(CLIENT, endless).await.unwrap_err();
    assert_eq!(problem.code, "time_limit_exceeded");
}

#[tokio::test]
async fn a_panic_is_a_500_and_costs_no_slot() {
    let pool = small_pool("");
    for _ in 0..4 {
        let faulty = |_: &Job| Ok(rayon::join(|| (), || -> u8 { panic!("a fault in the tracer") }));
        assert_eq!(pool.run(CLIENT, faulty).await.unwrap_err().status, 500);
    }
    assert_eq!(pool.run(CLIENT, |_| Ok(1)).await.unwrap(), 1);
}
