//! Reading samples: the options, and the choice of format.

use std::path::Path;

use automata_core::{Alphabet, Kind, Sample, Signature};

use crate::loaded::Remarks;
use crate::text::Text;
use crate::{Loaded, Result, file, labels};

/// The layout of a sample file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleFormat {
    /// A header `count alphabet-size`, then lines of `label length symbols…`.
    Abbadingo,
}

/// Settles what a sample file leaves open. Whatever is `None` is detected.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SampleOptions {
    /// The kind of machine that the examples describe.
    pub kind: Option<Kind>,
}

impl SampleOptions {
    /// Reads the file as examples for this kind of machine.
    #[must_use]
    pub fn kind(self, kind: Kind) -> Self {
        Self { kind: Some(kind) }
    }
}

/// Reads a sample from a file, or from standard input if the path is `-`.
///
/// # Errors
/// If the file cannot be read, and as for [`parse_sample`].
pub fn read_sample(path: impl AsRef<Path>, options: &SampleOptions) -> Result<Loaded<Sample>> {
    parse_sample(&file::name_of(path.as_ref()), file::read_bytes(path)?, options)
}

/// Reads a sample from the contents of a file. Messages call it `name`.
///
/// # Errors
/// If the contents are malformed.
pub fn parse_sample(
    name: &str,
    contents: impl AsRef<[u8]>,
    options: &SampleOptions,
) -> Result<Loaded<Sample>> {
    let mut remarks = Remarks::default();
    let text = Text::decode(name, contents.as_ref(), None, &mut remarks)?;
    let mut sample =
        Sample::new(Signature::new(options.kind.unwrap_or(Kind::Dfa), Alphabet::new()));
    sample.begin_source(name);
    let mut word = Vec::new();
    for (number, line) in text.lines().skip(1) {
        let mut fields = line.split_ascii_whitespace();
        let label = fields.next().and_then(labels::verdict).map(Into::into);
        let length = fields.next().and_then(|length| length.parse().ok());
        word.clear();
        word.extend(fields.map(|name| sample.intern_input(name)));
        if length != Some(word.len()) {
            return Err(text.error_on_line(number, "the word disagrees with its length"));
        }
        let pushed = sample.push_from_line(&word, label.as_slice(), number);
        pushed.map_err(|error| text.error_on_line(number, error.to_string()))?;
    }
    sample.sort_alphabets();
    Ok(remarks.about(sample))
}
