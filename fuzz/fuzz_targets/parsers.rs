//! Feeds the parser that the variable `PARSER` names. One binary for all of them builds faster.
#![no_main]

use std::sync::LazyLock;

use hfray::internals::fuzz::{PARSERS, Parser};

static PARSER: LazyLock<Parser> = LazyLock::new(|| {
    let wanted = std::env::var("PARSER").unwrap_or_default();
    let found = PARSERS.iter().find(|(name, _)| *name == wanted);
    let names: Vec<_> = PARSERS.iter().map(|(name, _)| name).collect();
    found.unwrap_or_else(|| panic!("set PARSER to one of {names:?}")).1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| PARSER(bytes));
