//! Cliques that cover the edges of a graph.

use std::collections::BTreeSet;

/// The neighbours of each vertex.
pub struct Graph(Vec<BTreeSet<usize>>);

impl Graph {
    pub fn new(vertices: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut graph = Self(vec![BTreeSet::new(); vertices]);
        for (a, b) in edges.into_iter().filter(|(a, b)| a != b) {
            graph.0[a].insert(b);
            graph.0[b].insert(a);
        }
        graph
    }

    /// The maximal cliques of a chordal extension, by the order of minimum degree, unless one has
    /// more than `largest` vertices.
    pub fn chordal_cliques(self, largest: usize) -> Option<Vec<Vec<usize>>> {
        let ranks = Vec::from_iter(0..self.0.len());
        self.eliminate(&ranks, largest)
    }

    /// The same with ties broken by a breadth-first search. That cuts a cycle into a strip of
    /// triangles, where a fan would put one vertex into all and make the Schur complement dense.
    pub fn banded_cliques(self, largest: usize) -> Option<Vec<Vec<usize>>> {
        let (mut ranks, mut found, mut next) = (vec![usize::MAX; self.0.len()], Vec::new(), 0);
        for seed in 0..self.0.len() {
            let mut pending = vec![seed];
            loop {
                for vertex in pending {
                    if ranks[vertex] == usize::MAX {
                        ranks[vertex] = found.len();
                        found.push(vertex);
                    }
                }
                let Some(&vertex) = found.get(next) else { break };
                (pending, next) = (Vec::from_iter(self.0[vertex].iter().copied()), next + 1);
            }
        }
        self.eliminate(&ranks, largest)
    }

    fn eliminate(self, ranks: &[usize], largest: usize) -> Option<Vec<Vec<usize>>> {
        let mut neighbours = self.0;
        let key = |vertex: usize, own: &BTreeSet<usize>| (own.len(), ranks[vertex], vertex);
        let mut queue: BTreeSet<_> = (0..).zip(&neighbours).map(|(v, own)| key(v, own)).collect();
        let (mut cliques, mut latest) =
            (Vec::<BTreeSet<usize>>::new(), vec![None; neighbours.len()]);
        while let Some((degree, _, vertex)) = queue.pop_first() {
            (degree < largest).then_some(())?;
            let mut clique = std::mem::take(&mut neighbours[vertex]);
            for &other in &clique {
                queue.remove(&key(other, &neighbours[other]));
                neighbours[other].extend(clique.iter().filter(|&&third| third != other));
                neighbours[other].remove(&vertex);
                queue.insert(key(other, &neighbours[other]));
            }
            clique.insert(vertex);
            let earlier = clique.iter().filter_map(|&member| latest[member]);
            if !earlier.into_iter().any(|k: usize| clique.is_subset(&cliques[k])) {
                clique.iter().for_each(|&member| latest[member] = Some(cliques.len()));
                cliques.push(clique);
            }
        }
        Some(cliques.into_iter().map(Vec::from_iter).collect())
    }

    /// Cliques of the graph itself, which cover its edges and vertices.
    pub fn own_cliques(&self) -> Vec<Vec<usize>> {
        let (mut cliques, mut covered) = (Vec::new(), BTreeSet::new());
        for (a, neighbours) in self.0.iter().enumerate() {
            cliques.extend(neighbours.is_empty().then(|| vec![a]));
            for &b in neighbours.range(a..) {
                if covered.contains(&(a, b)) {
                    continue;
                }
                let mut clique = vec![a, b];
                for &c in neighbours {
                    if clique.iter().all(|member| self.0[c].contains(member)) {
                        clique.push(c);
                    }
                }
                clique.sort_unstable();
                covered.extend(pairs(&clique).map(|(&a, &b)| (a, b)));
                cliques.push(clique);
            }
        }
        cliques
    }
}

/// Each item with itself, and with each later one.
pub fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(move |(i, a)| items[i..].iter().map(move |b| (a, b)))
}

#[test]
fn a_cycle_is_cut_into_triangles_or_covered_by_its_edges() {
    let cycle = || Graph::new(6, (0..5).map(|i| (i, (i + 1) % 5)));
    let sizes = |cliques: Vec<Vec<usize>>| Vec::from_iter(cliques.iter().map(Vec::len));
    assert_eq!(cycle().chordal_cliques(3).map(sizes), Some(vec![1, 3, 3, 3]));
    assert_eq!(cycle().chordal_cliques(2), None);
    assert_eq!(sizes(cycle().own_cliques()), [2, 2, 2, 2, 2, 1]);
}

#[test]
fn no_vertex_of_a_long_cycle_is_in_many_banded_cliques() {
    let cliques = Graph::new(40, (0..40).map(|i| (i, (i + 1) % 40))).banded_cliques(3).unwrap();
    let uses = |vertex| cliques.iter().filter(|clique| clique.contains(&vertex)).count();
    assert_eq!((cliques.len(), (0..40).map(uses).max()), (38, Some(3)));
}
