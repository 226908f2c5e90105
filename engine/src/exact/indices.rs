//! Sets of indices.

/// The indices below `size` that are not listed, in rising order.
pub fn complement(indices: &[usize], size: usize) -> Vec<usize> {
    let mut listed = vec![false; size];
    indices.iter().for_each(|&i| listed[i] = true);
    (0..size).filter(|&i| !listed[i]).collect()
}

/// The connected components of the graph with these edges, in the order of their first vertices.
pub fn components(edges: impl Iterator<Item = (usize, usize)>, size: usize) -> Vec<Vec<usize>> {
    fn root(parents: &mut [usize], mut i: usize) -> usize {
        while parents[i] != i {
            parents[i] = parents[parents[i]];
            i = parents[i];
        }
        i
    }
    let mut parents: Vec<usize> = (0..size).collect();
    for (i, j) in edges {
        let (a, b) = (root(&mut parents, i), root(&mut parents, j));
        parents[a.max(b)] = a.min(b);
    }
    let mut members = vec![Vec::new(); size];
    (0..size).for_each(|i| members[root(&mut parents, i)].push(i));
    members.retain(|component| !component.is_empty());
    members
}

/// Steps to the next subset of `0..count` of the same size, in lexicographic order, if there is one.
pub fn next_subset(subset: &mut [usize], count: usize) -> bool {
    let size = subset.len();
    let Some(place) = (0..size).rfind(|&place| subset[place] + size - place < count) else {
        return false;
    };
    let values = subset[place] + 1..;
    subset[place..].iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
    true
}

/// All those subsets, from the first on. The size must not exceed the count.
pub fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect()), move |subset: &Vec<usize>| {
        let mut next = subset.clone();
        next_subset(&mut next, count).then_some(next)
    })
}
