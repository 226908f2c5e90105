//! Where a Cholesky factor has entries, in the order of approximate minimum degree.

use crate::numeric::interior::memory::afford_entries;

/// Consecutive columns that have the same rows below them.
pub struct Supernode {
    /// How many columns there are.
    pub width: usize,
    /// Those columns, and then the rows below.
    pub rows: Vec<u32>,
}

/// The pattern of `L`. Its rows and columns are *places*: indices in the order of elimination.
pub struct Pattern {
    /// The place of each index.
    pub places: Vec<usize>,
    /// In rising order of their columns.
    pub supernodes: Vec<Supernode>,
    /// For each column, its supernode.
    pub owners: Vec<usize>,
    /// Where each column starts in a list of all entries, and where that ends.
    pub starts: Vec<usize>,
}

impl Pattern {
    /// The pattern for a matrix that is dense on each of these sets of indices, and in so many more
    /// rows, its *border*, which stay last. There is none if the factor would not fit in memory.
    pub fn new(size: usize, cliques: &[&[usize]], border: usize) -> Option<Self> {
        let (starts, neighbours) = graph(size, cliques)?;
        let (order, places, counts) =
            amd::order(size as isize, &starts, &neighbours, &amd::Control::default()).ok()?;
        afford_entries(counts.lnz + (border + 1) * (size + border)).ok()?;
        let all = size + border;
        let places = places.into_iter().map(|place| place as usize).chain(size..all).collect();
        let mut pattern =
            Self { places, supernodes: Vec::new(), owners: Vec::new(), starts: vec![0] };

        // A column has the matrix's own entries, and those of each column whose first row it is.
        let (mut children, mut marks) = (vec![Vec::<usize>::new(); all], vec![usize::MAX; all]);
        for j in 0..all {
            let own = order.get(j).map_or(&[][..], |&i| {
                &neighbours[starts[i as usize] as usize..starts[i as usize + 1] as usize]
            });
            let own = own.iter().map(|&i| pattern.places[i as usize]);
            let inherited =
                children[j].iter().flat_map(|&child| pattern.rows(child)).map(|&i| i as usize);
            let is_new = |&i: &usize| i >= j && std::mem::replace(&mut marks[i], j) != j;
            let rows: Vec<u32> =
                own.chain(inherited).chain(size..all).filter(is_new).map(|i| i as u32).collect();
            let continues = children[j]
                .last()
                .is_some_and(|&c| c + 1 == j && pattern.rows(c).len() == rows.len() + 1);
            pattern.push(rows, continues);
            if let Some(&parent) = pattern.rows(j).get(1) {
                children[parent as usize].push(j);
            }
        }
        Some(pattern)
    }

    /// Adds a column, which may continue the last supernode.
    fn push(&mut self, mut rows: Vec<u32>, continues: bool) {
        self.starts.push(self.entries() + rows.len());
        match self.supernodes.last_mut().filter(|_| continues) {
            Some(last) => last.width += 1,
            None => {
                rows.sort_unstable();
                self.supernodes.push(Supernode { width: 1, rows });
            }
        }
        self.owners.push(self.supernodes.len() - 1);
    }

    /// The rows of a column, from the diagonal on.
    pub fn rows(&self, column: usize) -> &[u32] {
        let rows = &self.supernodes[self.owners[column]].rows;
        &rows[column - rows[0] as usize..]
    }

    /// The index in each place.
    pub fn order(&self) -> Vec<usize> {
        let mut order = vec![0; self.places.len()];
        self.places.iter().enumerate().for_each(|(index, &place)| order[place] = index);
        order
    }

    /// The number of entries of `L`.
    pub fn entries(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The multiplications in one factorisation.
    pub fn work(&self) -> f64 {
        self.starts.windows(2).map(|ends| ((ends[1] - ends[0]) as f64).powi(2) / 2.0).sum()
    }
}

/// The rising neighbours of each index, itself among them, in one list; and where those of each start.
fn graph(size: usize, cliques: &[&[usize]]) -> Option<(Vec<isize>, Vec<isize>)> {
    let longest = cliques.iter().map(|clique| clique.len()).max().unwrap_or(0);
    afford_entries(longest * longest).ok()?;
    let mut memberships = vec![Vec::new(); size];
    for equal in cliques.chunk_by(|a, b| a == b) {
        equal[0].iter().for_each(|&i| memberships[i].push(equal[0]));
    }
    let (mut starts, mut neighbours, mut marks) = (vec![0], Vec::new(), vec![usize::MAX; size]);
    for (i, cliques) in memberships.iter().enumerate() {
        let start = neighbours.len();
        for &clique in [&&[i][..]].into_iter().chain(cliques) {
            if neighbours.len() - start < size {
                let new = clique.iter().filter(|&&j| std::mem::replace(&mut marks[j], i) != i);
                neighbours.extend(new.map(|&j| j as isize));
            }
        }
        neighbours[start..].sort_unstable();
        if neighbours.len().leading_zeros() < start.leading_zeros() {
            afford_entries(neighbours.len()).ok()?;
        }
        starts.push(neighbours.len() as isize);
    }
    Some((starts, neighbours))
}
