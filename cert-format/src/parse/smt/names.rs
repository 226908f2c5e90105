//! Names that the text of a statement can hold, for symbols that may be anything.

use crate::parse::grammar::OTHER_FUNCTIONS;
use crate::parse::names::check_names;
use crate::parse::spelling::folded;
use crate::parse::statement::is_reserved;
use std::collections::{BTreeMap, BTreeSet};

/// The characters of a symbol that are kept, which leaves room for a prefix and a number.
const KEPT: usize = 48;

/// Different names, one for each wish. A declared symbol that can be printed keeps its name.
pub(super) fn printable(wishes: &[(&str, bool)]) -> Vec<String> {
    let stays = |&(symbol, is_declared): &(&str, bool)| is_declared && is_printable(symbol);
    let kept = wishes.iter().filter(|wish| stays(wish));
    let mut taken: BTreeSet<String> = kept.map(|wish| wish.0.to_owned()).collect();
    let mut counts = BTreeMap::new();
    let name = |wish: &(&str, bool)| {
        if stays(wish) {
            return wish.0.to_owned();
        }
        let stem = nearest(wish.0);
        let count = counts.entry(stem.clone()).or_insert(usize::from(!wish.1));
        loop {
            let name = if *count == 0 { stem.clone() } else { folded(format!("{stem}_{count}")) };
            *count += 1;
            if taken.insert(name.clone()) {
                return name;
            }
        }
    };
    wishes.iter().map(name).collect()
}

fn is_printable(name: &str) -> bool {
    name.is_ascii()
        && check_names(&[name.to_owned()]).is_ok()
        && !is_reserved(name)
        && !OTHER_FUNCTIONS.contains(&name)
}

/// A printable name that is like a symbol: `b.time` becomes `b_time`, and `x_1` becomes `x1`.
fn nearest(symbol: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    let plain: String = symbol.chars().take(KEPT).map(plain).collect();
    let parts = Vec::from_iter(plain.split('_').filter(|part| !part.is_empty()));
    let name = folded(parts.join("_"));
    if is_printable(&name) {
        name
    } else {
        folded(["v", &name].join("_").trim_end_matches('_').to_owned())
    }
}
