//! Real systems, and `autolearn test` and `serve`.
