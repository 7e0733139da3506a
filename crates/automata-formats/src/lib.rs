//! Reads and writes models and samples, in the formats that people and other tools use.
//!
//! Use this crate to load a machine or labelled words from a file, or to save or draw a machine.
//! The format, the dialect, the encoding and the kind of machine are detected, and [`Loaded`]
//! reports what was decided. A file that could mean two things gives an [`Error`] that names the
//! option to set. A [`Spelling`] makes such messages name your own flags or keywords.
//!
//! | To | Call | Formats |
//! |---|---|---|
//! | read a model | [`read_model`], [`parse_model`] | DOT, RON, JSON, JFLAP |
//! | write a model | [`write_model`], [`to_dot`], [`to_jflap`], [`to_regex`] | DOT, RON, JSON, JFLAP, a regular expression |
//! | draw a model, or the changes between two | [`write_model`], [`write_diagram`], [`to_svg`] | HTML, Mermaid; SVG, PNG, PDF through Graphviz |
//! | read a sample | [`read_sample`], [`parse_sample`], [`read_word_lists`] | see [`SampleFormat`] |
//! | write a sample | [`to_csv`] | CSV |
//!
//! ```
//! use automata_formats::{ModelOptions, parse_model, to_dot};
//!
//! let dot = r#"digraph {
//!     start -> locked
//!     locked -> open [label="coin/unlock"]
//!     open -> locked [label="push/lock"]
//! }"#;
//! let turnstile = parse_model("turnstile.dot", dot, &ModelOptions::default())?.value;
//! assert_eq!(turnstile.state_count(), 2);
//! assert!(to_dot(&turnstile).contains(r#"s0 -> s1 [label="coin/unlock"];"#));
//! # Ok::<(), automata_formats::Error>(())
//! ```

mod any;
mod decode;
mod error;
mod file;
mod foreign;
mod labels;
mod limits;
mod loaded;
mod lookalikes;
mod model;
mod names;
mod notation;
mod sample;
mod setting;
mod source;
mod text;
mod xml;

pub use any::{ModelOrSample, read_model_or_sample};
pub use automata_core::{Alphabet, Kind, Machine, Sample, Symbol, Word};
pub use decode::{load_text, read_text, read_text_with};
pub use error::{Error, ErrorKind, Result};
pub use file::{check_writable, write_file};
pub use loaded::Loaded;
pub use model::write::{
    Diagram, check_output_path, is_diagram_path, to_dot, to_jflap, to_regex, to_svg, write_diagram,
    write_model, write_model_with, write_model_within,
};
pub use model::{
    Commas, ModelOptions, Shorthand, has_model_extension, looks_like_model, parse_model, read_model,
};
pub use sample::{
    Lifecycle, SampleFormat, SampleOptions, Split, parse_sample, parse_word, read_sample,
    read_word_lists, spell_word, to_csv, words_to_csv,
};
pub use setting::{Setting, Spelling};
pub use source::read_bytes;
