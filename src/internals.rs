//! Private code, opened to the benchmarks and fuzz targets. None of it is stable.

pub mod fuzz;
