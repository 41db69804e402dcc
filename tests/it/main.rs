//! The integration tests, in one binary so that the library is linked once.

#[cfg(feature = "cli")]
mod command;
mod layout;
mod library;
