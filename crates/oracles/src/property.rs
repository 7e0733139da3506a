//! Learning-based testing.
