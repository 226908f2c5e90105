//! No file of the checker's crates depends on itself through others.

use sdpcert_tests::instances::repository;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

type Module = Vec<String>;

/// The paths that each module imports or names from `crate` or `super`, and those that it re-exports.
#[derive(Default)]
struct Crate {
    uses: BTreeMap<Module, Vec<Module>>,
    exports: BTreeMap<Module, Vec<Module>>,
}

/// The paths in `a::{b, c::{d, e}}`.
fn paths(tree: &str) -> Vec<Module> {
    let (mut stack, mut path, mut all) = (Vec::new(), Vec::new(), Vec::new());
    let spaced =
        tree.replace("::", " ").replace('{', " { ").replace('}', " , } ").replace(',', " , ");
    for word in spaced.split_whitespace().chain([","]) {
        match word {
            "{" => stack.push(path.clone()),
            "}" => path = stack.pop().map(|_| Vec::new()).unwrap(),
            "," => {
                let start: Module = stack.last().cloned().unwrap_or_default();
                all.extend((path.len() > start.len()).then(|| path.clone()));
                path = start;
            }
            _ => path.push(word.to_owned()),
        }
    }
    all
}

impl Crate {
    fn read(&mut self, folder: &Path, parent: &Module) {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let own = (!["mod", "lib"].contains(&stem)).then(|| stem.to_owned());
            let module: Module = parent.iter().cloned().chain(own).collect();
            if path.is_dir() {
                self.read(&path, &module);
                continue;
            }
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|&line| line != "#[cfg(test)]");
            let code: Vec<_> =
                lines.filter(|line| !line.trim_start().starts_with(['/', '#'])).collect();
            self.uses.entry(module.clone()).or_default();
            for statement in code.join(" ").split(';') {
                let Some((before, tree)) = statement.split_once("use ") else { continue };
                let table = match before.trim() {
                    "" => &mut self.uses,
                    "pub" | "pub(crate)" | "pub(super)" => &mut self.exports,
                    _ => continue,
                };
                table.entry(module.clone()).or_default().extend(paths(tree));
            }
        }
    }

    /// The module that defines what a path names, if that is in this crate.
    fn resolve(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut module = from.clone();
        for (n, name) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.uses.contains_key(&child) => module = child,
                // The macros are exported at the root.
                "require" | "rejected" | "malformed" => return None,
                _ if n == 0 => return None,
                _ => {
                    let mut exports = self.exports.get(&module).into_iter().flatten();
                    let origin = exports.find(|export| export.last() == Some(name));
                    return origin.map_or(Some(module.clone()), |path| self.resolve(&module, path));
                }
            }
        }
        Some(module)
    }

    /// What is left once the modules that use no other, or that no other uses, are taken away in turn.
    fn circles(&self) -> BTreeMap<String, BTreeSet<String>> {
        let edges = self.uses.iter().map(|(module, paths)| {
            let used = paths.iter().filter_map(|path| self.resolve(module, path));
            (
                module.join("::"),
                used.filter(|used| used != module).map(|used| used.join("::")).collect(),
            )
        });
        let mut graph: BTreeMap<String, BTreeSet<String>> = edges.collect();
        assert!(graph.values().map(BTreeSet::len).sum::<usize>() > 10);
        for _ in 0..graph.len() {
            let used: BTreeSet<_> = graph.values().flatten().cloned().collect();
            graph.retain(|module, uses| !uses.is_empty() && used.contains(module));
            let left: BTreeSet<_> = graph.keys().cloned().collect();
            graph.values_mut().for_each(|uses| uses.retain(|used| left.contains(used)));
        }
        graph
    }
}

#[test]
fn the_checkers_crates_have_no_circle() {
    for folder in ["kernel", "checker", "cert-format"] {
        let mut modules = Crate::default();
        modules.read(&repository(folder).join("src"), &Vec::new());
        let circles = modules.circles();
        assert!(circles.is_empty(), "{folder}: {circles:#?}");
    }
}

/// Otherwise a fault in lowering a certificate could cancel against the same fault in reading a file.
#[test]
fn the_parsers_and_the_printer_do_not_lower() {
    let mut modules = Crate::default();
    modules.read(&repository("cert-format/src"), &Vec::new());
    let trusted = ["parse", "print", "legend", "message"];
    for (module, paths) in &modules.uses {
        if module.first().is_some_and(|top| trusted.contains(&top.as_str())) {
            for used in paths.iter().filter_map(|path| modules.resolve(module, path)) {
                // A legend has the released `Side`.
                assert!(
                    trusted.contains(&used[0].as_str()) || used == ["problem"],
                    "{module:?} uses {used:?}"
                );
            }
        }
    }
}
