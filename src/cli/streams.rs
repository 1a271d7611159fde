//! The command's input and output.

use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use crate::input::text;
use crate::{Error, ErrorKind, Result};

/// Reads a file, or standard input for `-`, stopping one byte past `most_bytes`.
pub fn read_input(path: &Path, most_bytes: usize) -> Result<Vec<u8>> {
    let read = || {
        let source: Box<dyn Read> = if path != "-" {
            Box::new(std::fs::File::open(path)?)
        } else if io::stdin().is_terminal() {
            return Err(io::Error::other("name a file, or pipe one in; --help says more"));
        } else {
            Box::new(io::stdin())
        };
        let mut bytes = Vec::new();
        source.take((most_bytes as u64).saturating_add(1)).read_to_end(&mut bytes).map(|_| bytes)
    };
    let name = if path == "-" { Path::new("standard input") } else { path }.display();
    read().map_err(|error| Error::new(ErrorKind::NotFound, format!("cannot read {name}: {error}")))
}

/// For a table that holds names, which a wrong guess at its code page would garble.
pub fn warn_if_not_unicode(path: &Path, bytes: &[u8]) {
    if text::is_guessed(bytes) {
        eprintln!(
            "warning: {} is not Unicode, so it was read as Windows-1252; save it as UTF-8 if a \
             name is misspelt",
            path.display()
        );
    }
}

/// Writes to standard output. A reader that leaves early, as `head` does, is no failure.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::Internal, format!("cannot write the answer: {error}")))
        }
        _ => Ok(()),
    }
}
