//! Covers a sparse pattern by the cliques of a chordal one (see Vandenberghe and Andersen, "Chordal
//! graphs and semidefinite optimization").

use super::pattern::Pattern;
use std::collections::BTreeMap;

/// A clique is merged into its parent if the two have at most so many rows for each that they share.
/// Each shared entry costs an equation, which is dearer than a few more rows.
const ROWS_PER_SHARED: usize = 2;

/// Some rows, and the earlier clique that holds all that they share with earlier ones.
#[derive(Clone)]
pub struct Clique {
    /// In rising order.
    pub rows: Vec<usize>,
    /// The number of that clique, if anything is shared.
    pub parent: Option<usize>,
}

/// Cliques that hold every row and each of these pairs, if none needs more than `most` rows.
pub fn cliques(size: usize, pairs: &[(usize, usize)], most: usize) -> Option<Vec<Clique>> {
    if pairs.len() > most * size {
        return None;
    }
    let pairs: Vec<_> = pairs.iter().map(|&(i, j)| [i, j]).collect();
    let pattern = Pattern::new(size, &Vec::from_iter(pairs.iter().map(|pair| &pair[..])), 0)?;
    let (nodes, order) = (&pattern.supernodes, pattern.order());
    if nodes.iter().any(|node| node.rows.len() > most) {
        return None;
    }
    let shared = |n: usize| &nodes[n].rows[nodes[n].width..];
    let parent = |n: usize| shared(n).first().map(|&row| pattern.owners[row as usize]);

    // Children come before their parents. A merged clique hands over the rows that only it has.
    let mut own: Vec<_> = nodes.iter().map(|node| node.rows[..node.width].to_vec()).collect();
    for n in 0..nodes.len() {
        let Some(above) = parent(n) else { continue };
        let before = own[above].len() + shared(above).len();
        let is_cheap = before + own[n].len() <= most.min(ROWS_PER_SHARED * shared(n).len());
        if is_cheap || before == shared(n).len() {
            let rows = std::mem::take(&mut own[n]);
            own[above].extend(rows);
        }
    }
    let (mut cliques, mut numbers) = (Vec::<Clique>::new(), vec![0; nodes.len()]);
    let mut youngest = BTreeMap::new();
    for n in (0..nodes.len()).rev() {
        let parent = parent(n).map(|above| numbers[above]);
        numbers[n] = parent.filter(|_| own[n].is_empty()).unwrap_or(cliques.len());
        if !own[n].is_empty() {
            let mut rows: Vec<_> =
                own[n].iter().chain(shared(n)).map(|&row| order[row as usize]).collect();
            rows.sort_unstable();
            // Many children of one parent would all be coupled, where a chain of them is sparse.
            let sibling = parent.and_then(|parent| youngest.insert(parent, cliques.len()));
            let holds_shared = |&sibling: &usize| {
                shared(n)
                    .iter()
                    .all(|&row| cliques[sibling].rows.binary_search(&order[row as usize]).is_ok())
            };
            cliques.push(Clique { rows, parent: sibling.filter(holds_shared).or(parent) });
        }
    }
    Some(cliques)
}
