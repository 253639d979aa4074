//! The files of a call, and which of them form one representation.

use super::failure::Failure;
use hilbert90::Control;
use hilbert90::format::{self, Input, Settings};
use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Enough of a file to get past its comments to a MeatAxe header.
const HEAD: u64 = 1 << 14;

pub struct Source {
    pub path: PathBuf,
    /// The content of a pipe, which can be read only once, if it had to be looked at.
    pub content: Option<Vec<u8>>,
}

impl Source {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), content: None }
    }

    /// The content, which may not be larger than what the input may expand to.
    pub fn bytes(&mut self, settings: &Settings) -> Result<Vec<u8>, Failure> {
        let limit = settings.limits.size;
        let bytes = self.content.take().map_or_else(|| self.head(limit.saturating_add(1)), Ok)?;
        if bytes.len() as u64 > limit {
            let message = format!("the file is larger than the limit of {} MiB (--max-size)", limit >> 20);
            return Err(Failure::in_file(&self.path, hilbert90::Error::Invalid(message)));
        }
        Ok(bytes)
    }

    fn head(&self, length: u64) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let read = if self.path == Path::new("-") {
            std::io::stdin().take(length).read_to_end(&mut bytes)
        } else {
            File::open(&self.path).and_then(|file| {
                bytes.try_reserve_exact(file.metadata()?.len().min(length) as usize)?;
                file.take(length).read_to_end(&mut bytes)
            })
        };
        read.map_err(|error| Failure::io("read", &self.path, &error))?;
        Ok(bytes)
    }

    /// A file that cannot be read fails later, in its own job.
    fn is_meataxe(&mut self, settings: &Settings) -> bool {
        if self.path != Path::new("-") && self.path.is_file() {
            return self.head(HEAD).is_ok_and(|head| format::is_meataxe(&head));
        }
        self.content = self.head(settings.limits.size.saturating_add(1)).ok();
        self.content.as_ref().is_some_and(|content| format::is_meataxe(content))
    }

    /// The k of a name that ends in `.mk`.
    fn generator_number(&self) -> Option<u32> {
        self.path.extension()?.to_str()?.strip_prefix('m')?.parse().ok()
    }
}

/// One list of files for each representation.
///
/// MeatAxe files are the generators of one representation, unless a suffix such as `.m1` occurs with two stems: then each
/// stem is a representation. Any other file is one by itself.
pub fn representations(paths: &[PathBuf], settings: &Settings) -> Vec<Vec<Source>> {
    let mut sources: Vec<Source> = paths.iter().map(|path| Source::new(path)).collect();
    if sources.len() == 1 {
        return vec![sources];
    }
    let mut meataxe: Vec<bool> = sources.iter_mut().map(|source| source.is_meataxe(settings)).collect();
    if meataxe.contains(&true) {
        // A missing or damaged generator must fail its representation, and not leave the others to be descended alone.
        meataxe.iter_mut().zip(&sources).for_each(|(flag, source)| *flag |= source.generator_number().is_some());
    }
    let mut stems = HashMap::new();
    let by_stem = sources
        .iter()
        .any(|s| s.generator_number().is_some_and(|k| stems.insert(k, &s.path).is_some_and(|other| *other != s.path)));
    let mut groups: Vec<Vec<Source>> = Vec::new();
    let mut places = HashMap::new();
    for (source, meataxe) in sources.into_iter().zip(meataxe) {
        let stem = if by_stem { source.path.with_extension("") } else { PathBuf::new() };
        let place = if meataxe { *places.entry(stem).or_insert(groups.len()) } else { groups.len() };
        match groups.get_mut(place) {
            Some(group) => group.push(source),
            None => groups.push(vec![source]),
        }
    }
    groups
}

/// The matrices of all the files, in order.
pub fn read(sources: Vec<Source>, settings: &Settings, control: &Control) -> Result<Option<Input>, Failure> {
    let mut all: Option<Input> = None;
    for mut source in sources {
        let bytes = source.bytes(settings)?;
        let input = format::read(&bytes, settings, control).and_then(|input| match all.take() {
            Some(earlier) => earlier.join(input),
            None => Ok(input),
        });
        all = Some(input.map_err(|error| Failure::in_file(&source.path, error))?);
    }
    Ok(all)
}
