//! Reading many models, from files and folders.

use std::fs;
use std::path::{Path, PathBuf};

use automata_core::Machine;
use automata_formats::{Loaded, ModelOptions, has_model_extension, looks_like_model, read_model};
use itertools::Itertools;
use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};

use crate::error::{Error, Result};

/// Reads each file, and the models in and below each folder in the order of their names. In a folder,
/// hidden files and those that hold no model are passed over.
///
/// # Errors
/// If a folder has no models, and as for [`automata_formats::read_model`].
pub fn load_all(
    paths: impl IntoIterator<Item = impl AsRef<Path>>,
    options: &ModelOptions,
) -> Result<Vec<(PathBuf, Loaded<Machine>)>> {
    let files = paths.into_iter().map(|path| model_files(path.as_ref())).flatten_ok();
    let files = files.process_results(|files| files.unique().collect_vec())?;
    let read = |file| read_model(file, options);
    let models: Vec<_> = match &files[..] {
        // Any parallel iterator starts the threads.
        [] | [_] => files.iter().map(read).collect(),
        _ => files.par_iter().map(read).collect(),
    };
    files.into_iter().zip(models).map(|(file, model)| Ok((file, model?))).collect()
}

fn model_files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_shown) {
        let file = entry.map_err(|cause| Error::Folder(path.into(), cause.into()))?.into_path();
        if !file.is_dir() && holds_model(&file) {
            files.push(file);
        }
    }
    if files.is_empty() { Err(Error::NoModels(path.into())) } else { Ok(files) }
}

/// Counts and system files have the extensions of some models, so those are told by their contents.
/// A file that cannot be read is kept, so that it is reported.
fn holds_model(file: &Path) -> bool {
    match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("ron" | "json") => match fs::read(file) {
            Ok(contents) => looks_like_model(&file.to_string_lossy(), contents),
            Err(_) => true,
        },
        // A packed file in a folder is more likely a backup.
        Some("gz") => false,
        _ => has_model_extension(&file.to_string_lossy()),
    }
}
