//! Standard output, and files that are written whole or not at all.

use super::failure::Failure;
use hilbert90::format::Answer;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

static WRITING: Mutex<()> = Mutex::new(());

/// Held while a temporary file exists. Whoever ends the process takes it first.
pub fn no_file_in_progress() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub enum Output {
    Standard,
    /// A device or a pipe, which a rename would destroy.
    Stream(PathBuf),
    File(PathBuf),
}

impl Output {
    /// Fails now, and not after a long computation, if the file cannot be made.
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::Standard);
        };
        match fs::metadata(path) {
            Ok(data) if data.is_dir() => return Err(Failure::io("write", path, &io::ErrorKind::IsADirectory.into())),
            Ok(data) if !data.is_file() || path.starts_with("/dev/fd") || path == Path::new("/dev/stdout") => {
                return Ok(Self::Stream(path.into()));
            }
            _ => {}
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let _guard = no_file_in_progress();
        beside(&target).map_err(|error| Failure::io("write", path, &error.kind().into()))?;
        Ok(Self::File(target))
    }

    /// As [`write`](Self::write), but MeatAxe generators for `NAME.m1` go to `NAME.m1`, `NAME.m2`, ….
    pub fn write_answer(&self, answer: &Answer) -> Result<bool, Failure> {
        let (text, starts) = (answer.text.as_bytes(), &answer.generator_offsets);
        match self {
            Self::File(path) if !starts.is_empty() && path.extension().is_some_and(|suffix| suffix == "m1") => {
                let ends = starts[1..].iter().copied().chain([text.len()]);
                for ((&start, end), number) in starts.iter().zip(ends).zip(1..) {
                    Self::File(path.with_extension(format!("m{number}"))).write(&text[start..end])?;
                }
                Ok(true)
            }
            _ => self.write(text),
        }
    }

    /// Writes the text; returns false if the reader has gone.
    pub fn write(&self, text: &[u8]) -> Result<bool, Failure> {
        let (result, path) = match self {
            Self::Standard => {
                let mut out = io::stdout().lock();
                (out.write_all(text).and_then(|()| out.flush()), Path::new("standard output"))
            }
            Self::Stream(path) => {
                (fs::File::options().append(true).open(path).and_then(|mut out| out.write_all(text)), path.as_path())
            }
            Self::File(path) => (replace(path, text), path.as_path()),
        };
        match result {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
            Err(error) => Err(Failure::io("write", path, &error)),
        }
    }
}

fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".hilbert90-");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")))
}

fn replace(path: &Path, text: &[u8]) -> io::Result<()> {
    let _guard = no_file_in_progress();
    let mut file = beside(path)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(text)?;
    file.as_file().sync_data()?;
    file.persist(path)?;
    Ok(())
}
