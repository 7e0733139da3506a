//! `autolearn run`, `diff`, `convert` and `info`.
