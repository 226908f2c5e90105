//! End-to-end tests, one module to a topic.

mod examples;
mod formats;
mod generators;
mod symbolic;
