//! The Coq library's source, and how a file comes by it.

use crate::export::{join, put};

/// How an export gets its theory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Linking {
    /// It holds a copy of the modules that it uses.
    SelfContained,
    /// It requires the installed library.
    Library,
}

fn source(name: &str) -> &'static str {
    sdpcert_coq::THEORIES.iter().find(|source| source.0 == name).map_or("", |source| source.1)
}

/// The modules that a file has so far.
pub struct Modules {
    linking: Linking,
    present: Vec<&'static str>,
}

impl Modules {
    pub fn new(linking: Linking) -> Self {
        Self { linking, present: Vec::new() }
    }

    /// Text after which the module can be imported. Copies go inside a module called `wrapper`.
    pub fn provide(&mut self, name: &'static str, wrapper: &str) -> String {
        if self.linking == Linking::Library {
            return format!("From Sdpcert Require {name}.\n");
        }
        let mut copies = String::new();
        self.copy(name, &mut copies);
        format!("Module {wrapper}.\n{copies}End {wrapper}.\nImport {wrapper}.\n")
    }

    /// Appends a module after those that it requires, unless it is there.
    fn copy(&mut self, name: &'static str, text: &mut String) {
        if self.present.contains(&name) {
            return;
        }
        self.present.push(name);
        let mut body = Vec::new();
        for line in source(name).lines() {
            let required = line.strip_prefix("From Sdpcert Require Export ");
            if let Some(required) = required.and_then(|names| names.strip_suffix('.')) {
                required.split(' ').for_each(|name| self.copy(name, text));
                body.extend(line.strip_prefix("From Sdpcert Require "));
            } else {
                body.push(line);
            }
        }
        put!(text, "Module {name}.\n{}\nEnd {name}.\n", join(body, "\n"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_copy_is_whole_and_comes_once() {
        for name in ["Sides", "Positivity", "Formulas", "Lemmas", "Reflection"] {
            let mut modules = Modules::new(Linking::SelfContained);
            let text = modules.provide(name, "Theory");
            assert!(modules.present.iter().all(|name| !source(name).is_empty()), "{name}");
            assert!(!text.contains("From Sdpcert"), "{name}");
            for name in modules.present {
                assert_eq!(text.matches(&format!("Module {name}.")).count(), 1, "{name}");
            }
        }
    }
}
