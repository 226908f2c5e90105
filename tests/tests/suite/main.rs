//! End-to-end tests, one module to a topic.

mod generators;
mod symbolic;
