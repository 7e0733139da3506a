//! The file that keeps a cache's answers between runs.

mod error;
mod reader;
mod record;

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use automata_core::{
    Alphabet, Error, NodeId, ObservationTree, Output, Result, Signature, Symbol, Word,
};

pub use error::{CacheFileError, CacheFileErrorKind};
use reader::Contents;
use record::Record;

use super::push_word;
use crate::numbering::Numbering;

/// A written answer outlives our process at once, and a power cut after at most this long.
const SYNC_INTERVAL: Duration = Duration::from_secs(2);

/// An open, locked cache file.
#[derive(Debug)]
pub(super) struct AnswerFile {
    path: PathBuf,
    file: File,
    /// The answers of earlier runs, over this run's inputs and the file's outputs.
    earlier: ObservationTree,
    numbering: Numbering,
    /// The inputs and outputs that the file has named.
    names: Signature,
    /// The system that the file named when it was opened.
    earlier_system: Option<u32>,
    /// This run's system, if the file is yet to name it.
    unnamed_system: Option<u32>,
    /// The checksum of the last record, from which the next one's goes on.
    checksum: u32,
    /// The word of the last answer written in this run, and its node.
    last: (Word, NodeId),
    /// The last node that was looked up, and the same word in `earlier` if it is there.
    last_recalled: Option<(NodeId, Option<NodeId>)>,
    synced: Instant,
    /// A failed write may have left half a record, which must stay the last.
    broken: Option<io::ErrorKind>,
}

impl AnswerFile {
    pub(super) fn open(
        path: &Path,
        signature: &Signature,
        identity: Option<String>,
    ) -> Result<Self, CacheFileError> {
        if is_pipe(path) {
            return Err(CacheFileError::special(path));
        }
        let unusable = |error| CacheFileError::io(path, "open", error);
        let mut file =
            File::options().read(true).append(true).create(true).open(path).map_err(unusable)?;
        file.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => CacheFileError::locked(path),
            TryLockError::Error(error) => unusable(error),
        })?;
        let length = file.metadata().map_err(unusable)?.len();
        let Contents { tree, names, version, system, checksum, intact } =
            reader::read(io::Read::take(&file, length), path, signature)?;
        let unwritable = |error| CacheFileError::io(path, "write to", error);
        if intact < length {
            file.set_len(intact).map_err(unwritable)?;
        }
        if intact == 0 {
            file.write_all(record::header(signature.kind()).as_bytes()).map_err(unwritable)?;
        }
        Ok(Self {
            path: path.into(),
            file,
            earlier: tree,
            numbering: Numbering::default(),
            names,
            earlier_system: system,
            // A file of version 1 stays one, so that the release that wrote it can still read it.
            unnamed_system: identity
                .as_deref()
                .map(checksum_of)
                .filter(|&it| version > 1 && Some(it) != system),
            checksum,
            last: (Word::new(), NodeId::ROOT),
            last_recalled: None,
            synced: Instant::now(),
            broken: None,
        })
    }

    /// The number of answers from earlier runs.
    pub(super) fn earlier_answers(&self) -> usize {
        let nodes = (0..self.earlier.node_count()).map(NodeId::new);
        nodes.filter_map(|node| self.earlier.output(node)).count()
    }

    pub(super) fn ignore_earlier_answers(&mut self) {
        self.earlier = ObservationTree::new(0);
        self.last_recalled = None;
    }

    /// Whether the file names the system of this identity, if both are known.
    pub(super) fn is_from(&self, identity: Option<&str>) -> Option<bool> {
        Some(self.earlier_system? == checksum_of(identity?))
    }

    /// Up to `count` stored words that no other goes on from, spread evenly over the file.
    pub(super) fn some_words(&self, count: usize) -> Vec<Word> {
        let tree = &self.earlier;
        let is_last =
            |&node: &NodeId| tree.output(node).is_some() && tree.children(node).next().is_none();
        let last: Vec<_> = (0..tree.node_count()).map(NodeId::new).filter(is_last).collect();
        last.iter()
            .step_by(last.len().div_ceil(count).max(1))
            .map(|&node| tree.word(node))
            .collect()
    }

    /// Whether an earlier run was answered for this word.
    pub(super) fn has_answer(&self, word: &[Symbol]) -> bool {
        self.earlier.find(NodeId::ROOT, word).is_some_and(|it| self.earlier.output(it).is_some())
    }

    /// What an earlier run was answered for each prefix of a word, from the empty one on.
    pub(super) fn answer_names(&self, word: &[Symbol]) -> Vec<Option<String>> {
        let mut nodes = vec![Some(NodeId::ROOT)];
        for (length, &input) in word.iter().enumerate() {
            nodes.push(nodes[length].and_then(|node| self.earlier.child(node, input)));
        }
        let name = |node| Some(self.names.outputs().name(self.earlier.output(node?)?).into());
        nodes.into_iter().map(name).collect()
    }

    pub(super) fn stale(&self) -> Error {
        Error::system(CacheFileError::stale(&self.path))
    }

    /// Copies into `tree` what asking for `goal` would have shown, as far as an earlier run saw it.
    /// Copying no more lets a resumed run take the very course of the one before. Returns the nodes
    /// that were given an answer.
    pub(super) fn recall(
        &mut self,
        goal: NodeId,
        with_prefixes: bool,
        tree: &mut ObservationTree,
        signature: &mut Signature,
    ) -> Result<Vec<NodeId>> {
        let mut recalled = Vec::new();
        // A word that is given step by step is not followed from its start each time.
        let parent = tree.parent(goal).map(|(parent, _)| parent);
        let resumed = self.last_recalled.take().filter(|&(last, _)| Some(last) == parent);
        let (mut node, mut position) = resumed.unwrap_or((NodeId::ROOT, Some(NodeId::ROOT)));
        let mut inputs = tree.word_between(node, goal).into_iter();
        while let Some(stored) = position {
            if let (None, Some(output)) = (tree.output(node), self.earlier.output(stored))
                && (with_prefixes || node == goal)
            {
                tree.set_output(node, self.numbering.adopt(output, || &self.names, signature)?);
                recalled.push(node);
            }
            let Some(input) = inputs.next() else { break };
            (node, position) = (tree.extend(node, input), self.earlier.child(stored, input));
        }
        self.last_recalled = Some((goal, position));
        Ok(recalled)
    }

    /// Writes the answer for `node`, after any names that the file lacks.
    pub(super) fn append(
        &mut self,
        node: NodeId,
        output: Output,
        tree: &ObservationTree,
        signature: &Signature,
    ) -> Result<()> {
        let kept = self.move_to(node, tree);
        let added = self.last.0[kept..].to_vec();
        signature.check_word(&added)?;
        let mut text = String::new();
        if let Some(system) = self.unnamed_system.take() {
            Record::System(system).write(&mut self.checksum, &mut text);
        }
        let added =
            added.iter().map(|&input| self.input_number(signature.inputs(), input, &mut text));
        let added = added.collect();
        let output = self.output_number(signature.outputs(), output, &mut text)?;
        Record::Answer { kept, added, output }.write(&mut self.checksum, &mut text);
        self.write(&text)
            .map_err(|error| Error::system(CacheFileError::io(&self.path, "write to", error)))
    }

    /// Notes that the last words' nodes may be given to other words.
    pub(super) fn forget_last_node(&mut self) {
        self.last.1 = NodeId::new(usize::MAX);
        self.last_recalled = None;
    }

    /// Makes `node` the last word, and returns how much of the one before it keeps.
    fn move_to(&mut self, node: NodeId, tree: &ObservationTree) -> usize {
        let (word, last) = &mut self.last;
        let previous = std::mem::replace(last, node);
        if let Some((_, input)) = tree.parent(node).filter(|&(parent, _)| parent == previous) {
            word.push(input);
            return word.len() - 1;
        }
        let before = std::mem::take(word);
        push_word(tree, node, word);
        before.iter().zip(word).take_while(|(old, new)| old == new).count()
    }

    fn input_number(&mut self, inputs: &Alphabet, input: Symbol, text: &mut String) -> usize {
        let name = inputs.name(input);
        if self.names.inputs().get(name).is_none() {
            Record::Input(name.into()).write(&mut self.checksum, text);
        }
        self.names.intern_input(name).index()
    }

    fn output_number(
        &mut self,
        outputs: &Alphabet<Output>,
        output: Output,
        text: &mut String,
    ) -> Result<Option<usize>> {
        if !outputs.contains(output) {
            return Ok(None);
        }
        let name = outputs.name(output);
        if self.names.outputs().get(name).is_none() {
            Record::Output(name.into()).write(&mut self.checksum, text);
        }
        Ok(Some(self.names.intern_output(name)?.index()))
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        if let Some(kind) = self.broken {
            return Err(kind.into());
        }
        let written = self.file.write_all(text.as_bytes()).and_then(|()| self.sync_if_due());
        written.inspect_err(|error| self.broken = Some(error.kind()))
    }

    fn sync_if_due(&mut self) -> io::Result<()> {
        if self.synced.elapsed() < SYNC_INTERVAL {
            return Ok(());
        }
        self.synced = Instant::now();
        // A device such as /dev/null has nothing to sync, and says so.
        self.file.sync_data().or_else(|error| match error.kind() {
            io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported => Ok(()),
            _ => Err(error),
        })
    }
}

fn checksum_of(identity: &str) -> u32 {
    crc32fast::hash(identity.as_bytes())
}

/// Writing to a named pipe would block for good once it is full.
fn is_pipe(path: &Path) -> bool {
    #[cfg(unix)]
    return path
        .metadata()
        .is_ok_and(|it| std::os::unix::fs::FileTypeExt::is_fifo(&it.file_type()));
    #[cfg(not(unix))]
    false
}

impl Drop for AnswerFile {
    fn drop(&mut self) {
        // A child between its fork and its exec shares the lock, so closing may not release it.
        let _ = self.file.unlock();
    }
}
