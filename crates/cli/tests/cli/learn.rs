//! `autolearn learn` and `algorithms`.
