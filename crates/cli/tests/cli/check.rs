//! `autolearn check`.
