//! Validated requests and their answers: what the command line and the HTTP service both call.

mod answer;

pub use answer::*;
