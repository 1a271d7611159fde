//! Refits the constants.
fn main() {}
