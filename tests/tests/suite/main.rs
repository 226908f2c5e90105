//! End-to-end tests, one module to a topic.

mod formats;
mod generators;
mod symbolic;
