//! The integration tests, in one binary so that the library is linked once.

mod arrangement;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod gallery;
mod layout;
mod library;
#[cfg(feature = "cli")]
mod order_command;
mod order_library;
mod reduce;
mod svg;
