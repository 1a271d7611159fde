//! Antennas, units, places and signals.
