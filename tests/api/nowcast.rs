//! Observations and absorption events.
