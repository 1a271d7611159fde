//! Finds the database's files in a folder or an archive, and installs them.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;

use super::files::{self, COORDINATES_NAME, MAX_FILE_BYTES, Member};
use crate::{Error, ErrorKind, Result};

const COEFFICIENT_FOLDER: &str = "usudb";
/// Deep enough for PIM's own layout, `usudb/unform/` and `cgmdb/`.
pub const LOAD_DEPTH: usize = 2;
/// Deep enough for the folder around an unpacked ALBUS package.
const INSTALL_DEPTH: usize = 8;

/// The verified canonical content of every file, by name.
pub type Contents = BTreeMap<&'static str, Vec<u8>>;

/// Where the database is kept unless the user names another folder.
pub fn default_dir() -> Option<PathBuf> {
    dirs::data_dir().map(|dir| dir.join("hfray").join("hlism"))
}

/// Reads a whole database from a folder and those up to `depth` below it.
/// The text form of a file is read only if the binary form is absent.
pub fn read_folder(dir: &Path, depth: usize) -> Result<Contents> {
    let mut found = Vec::new();
    list_members(dir, depth, &mut found).map_err(|cause| unreadable(dir, &cause))?;
    found.sort_by(|(a, a_path), (b, b_path)| {
        (a.is_text_form, a_path).cmp(&(b.is_text_form, b_path))
    });
    let mut contents = Contents::new();
    for (member, path) in found {
        if !contents.contains_key(member.name) {
            let bytes = File::open(&path).and_then(read_member);
            let bytes = bytes.map_err(|cause| unreadable(&path, &cause))?;
            let content =
                member.verified(bytes).map_err(|cause| damaged(path.display(), &cause))?;
            contents.insert(member.name, content);
        }
    }
    whole(contents, dir)
}

fn list_members(dir: &Path, depth: usize, found: &mut Vec<(Member, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(dir)? {
        let path = entry?.path();
        match member_at(&path) {
            Some(member) if path.is_file() => found.push((member, path)),
            // A folder that cannot be listed, such as lost+found, matters only if files are
            // missing in the end, and that is reported.
            None if depth > 0 && path.is_dir() => drop(list_members(&path, depth - 1, found)),
            _ => {}
        }
    }
    Ok(())
}

fn member_at(path: &Path) -> Option<Member> {
    Member::named(path.file_name()?.to_str()?)
}

fn read_member(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads a whole database from a tar archive, gzipped or not. Nothing is unpacked to disk, so the
/// paths inside cannot lead anywhere. An archive may hold several copies: one sound one is enough.
fn read_archive(path: &Path) -> Result<Contents> {
    let mut contents = Contents::new();
    let mut faults = BTreeMap::new();
    let mut scan = || -> io::Result<()> {
        let mut file = BufReader::new(File::open(path)?);
        let stream: Box<dyn Read> = if file.fill_buf()?.starts_with(&[0x1f, 0x8b]) {
            Box::new(MultiGzDecoder::new(file))
        } else {
            Box::new(file)
        };
        for entry in tar::Archive::new(stream).entries()? {
            let entry = entry?;
            let inner = entry.path()?.into_owned();
            let Some(member) = member_at(&inner).filter(|m| !contents.contains_key(m.name)) else {
                continue;
            };
            match member.verified(read_member(entry)?) {
                Ok(content) => {
                    faults.remove(member.name);
                    contents.insert(member.name, content);
                }
                Err(cause) => {
                    let place = format!("{} in {}", inner.display(), path.display());
                    faults.insert(member.name, damaged(place, &cause));
                }
            }
        }
        Ok(())
    };
    scan().map_err(|cause| {
        // The tar reader quotes the bytes that it stumbled on.
        let cause: String = cause.to_string().escape_default().take(80).collect();
        missing(format!("{} is not a folder or a whole .tar.gz archive: {cause}", path.display()))
    })?;
    faults.into_values().next().map_or_else(|| whole(contents, path), Err)
}

fn whole(contents: Contents, source: &Path) -> Result<Contents> {
    let names = files::names();
    let absent: Vec<&str> = names.iter().copied().filter(|n| !contents.contains_key(n)).collect();
    let source = source.display();
    match absent.len() {
        0 => Ok(contents),
        count if count == names.len() => Err(missing(format!(
            "{source} holds no HLISM database: expected {COORDINATES_NAME} and {COEFFICIENT_FOLDER}/"
        ))),
        count => Err(missing(format!(
            "the HLISM database in {source} is incomplete: it lacks {count} of its {} files ({}{})",
            names.len(),
            absent[..count.min(3)].join(", "),
            if count > 3 { ", …" } else { "" },
        ))),
    }
}

/// Checks the database in an archive or a folder, and makes it the content of `target`.
///
/// The files are written beside `target` and then renamed, so a reader never sees a part of them,
/// and a failure leaves an earlier installation as it was.
pub fn install(source: &Path, target: &Path) -> Result<()> {
    fs::metadata(source).map_err(|cause| unreadable(source, &cause))?;
    check_replaceable(target)?;
    let contents =
        if source.is_dir() { read_folder(source, INSTALL_DEPTH)? } else { read_archive(source)? };
    replace(target, &contents).map_err(|cause| {
        Error::new(ErrorKind::Internal, format!("cannot write {}: {cause}", target.display()))
    })
}

/// Installing replaces the folder, so it must hold nothing that an installation did not put there.
fn check_replaceable(target: &Path) -> Result<()> {
    let coefficients = target.join(COEFFICIENT_FOLDER);
    let entries = [target, &coefficients].into_iter().flat_map(fs::read_dir).flatten().flatten();
    let is_ours = |path: &PathBuf| {
        *path == coefficients || member_at(path).is_some_and(|member| !member.is_text_form)
    };
    let stranger = entries.map(|entry| entry.path()).find(|path| !is_ours(path));
    match stranger.or_else(|| target.is_file().then(|| target.to_owned())) {
        None => Ok(()),
        Some(path) => Err(Error::new(
            ErrorKind::Invalid,
            format!(
                "installing would replace {}, which is no part of the database; \
                 choose a new or empty folder",
                path.display()
            ),
        )),
    }
}

fn replace(target: &Path, contents: &Contents) -> io::Result<()> {
    // Follows a link, so that the files go where it points and the link stays.
    let target = fs::canonicalize(target).or_else(|_| std::path::absolute(target))?;
    let beside = |role: &str| target.with_added_extension(format!("{role}-{}", std::process::id()));
    let (staged, retired) = (beside("new"), beside("old"));
    let swap = || {
        fs::create_dir_all(staged.join(COEFFICIENT_FOLDER))?;
        for (&name, content) in contents {
            let folder = if name == COORDINATES_NAME { "" } else { COEFFICIENT_FOLDER };
            fs::write(staged.join(folder).join(name), content)?;
        }
        if !target.exists() {
            return fs::rename(&staged, &target);
        }
        fs::rename(&target, &retired)?;
        match fs::rename(&staged, &target) {
            Ok(()) => fs::remove_dir_all(&retired),
            Err(cause) => fs::rename(&retired, &target).and(Err(cause)),
        }
    };
    swap().inspect_err(|_| drop(fs::remove_dir_all(&staged)))
}

fn missing(message: String) -> Error {
    Error::new(ErrorKind::MissingData, message)
}

fn unreadable(path: &Path, cause: &io::Error) -> Error {
    missing(format!("cannot read the HLISM database at {}: {cause}", path.display()))
}

fn damaged(place: impl Display, cause: &Error) -> Error {
    missing(format!("the HLISM file {place} is damaged: {}", cause.message))
}
