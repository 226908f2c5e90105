//! End-to-end tests, one module to a topic.

mod examples;
mod feasibility;
mod formats;
mod generators;
mod optima;
mod public_problems;
mod symbolic;
