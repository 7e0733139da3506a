//! `autolearn infer`.
