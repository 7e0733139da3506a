//! How a machine is serialised.
