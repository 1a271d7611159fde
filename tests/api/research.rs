//! Doppler, waves, the ellipsoid and raised ends.
