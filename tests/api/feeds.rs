//! The feeds and their outages.
