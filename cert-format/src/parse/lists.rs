//! Lists in constraints: `a, b, c > 0` is three comparisons, and `0 <= a, b, c <= 1` is six.

use super::chain::{Chain, direction};
use super::tree::Node;
use super::{Cause, ReadError, limits};

/// A relation, between its two sides.
pub(super) type Compared<'n> = (&'n Node<'n>, char, &'n Node<'n>);

/// A chain whose members are lists.
struct ListChain<'n> {
    members: Vec<Vec<&'n Node<'n>>>,
    relations: Vec<char>,
}

/// The comparisons in chains and single expressions that stood with commas between them.
pub(super) fn comparisons<'n>(items: &'n [Chain<'n>]) -> Result<Vec<Compared<'n>>, ReadError> {
    let limit = |count| Cause::limit(count, limits::COMPARISONS, "the number of comparisons");
    limit(items.len())?;
    let (mut chains, mut single): (Vec<ListChain>, Vec<&Node>) = (Vec::new(), Vec::new());
    for item in items {
        let Some(&(relation, _)) = item.links.first() else {
            single.push(&item.first);
            continue;
        };
        if item.links.len() > 1 && item.links.iter().any(|link| link.0 == '≠') {
            return Err(item.refused("does not say which sides differ: write each `!=` apart"));
        }
        let mut members: Vec<_> = item.members().map(|member| vec![member]).collect();
        let mut relations: Vec<_> = item.links.iter().map(|link| link.0).collect();
        if !item.first.has_names() {
            end_list(chains.last_mut(), &mut single)?;
        } else if let Some(first) = single.first() {
            check_items(&single)?;
            if let Some(before) = chains.pop_if(|before| before.ends_in_names()) {
                if !before.opens_range(relation) {
                    return Err(
                        first.refused("could belong to either relation: write `and` between them")
                    );
                }
                single.splice(..0, before.members.last().into_iter().flatten().copied());
                members.splice(..0, before.members.into_iter().take(before.relations.len()));
                members[before.relations.len()].splice(..0, single.drain(..));
                relations.splice(..0, before.relations);
            } else {
                members[0].splice(..0, single.drain(..));
            }
        }
        chains.push(ListChain { members, relations });
    }
    end_list(chains.last_mut(), &mut single)?;

    let mut all = Vec::new();
    for chain in &chains {
        for ([lefts, rights], &relation) in chain.members.array_windows().zip(&chain.relations) {
            for &left in lefts {
                all.extend(rights.iter().map(|&right| (left, relation, right)));
                limit(all.len()).map_err(|cause| cause.at(left.line))?;
            }
        }
    }
    Ok(all)
}

impl ListChain<'_> {
    fn ends_in_names(&self) -> bool {
        self.members.last().is_some_and(|last| last.iter().all(|node| node.has_names()))
    }

    /// Whether this is the `0 <= a` of `0 <= a, b, c <= 1`.
    fn opens_range(&self, next: char) -> bool {
        let starts_constant = self.members.first().is_some_and(|first| !first[0].has_names());
        starts_constant && self.relations.iter().all(|&own| direction(own) * direction(next) == 1)
    }
}

/// Adds the single expressions to the chain before them, as in `0 < a, b, c`.
fn end_list<'n>(
    before: Option<&mut ListChain<'n>>,
    single: &mut Vec<&'n Node<'n>>,
) -> Result<(), ReadError> {
    let Some(first) = single.first() else { return Ok(()) };
    let last =
        before.filter(|before| before.ends_in_names()).and_then(|before| before.members.last_mut());
    let last = last.ok_or_else(|| no_relation(first))?;
    check_items(single).map(|()| last.append(single))
}

/// Refuses a number in a list, which is more likely the rest of `0, 5`.
fn check_items(single: &[&Node]) -> Result<(), ReadError> {
    single.iter().find(|node| !node.has_names()).map_or(Ok(()), |node| Err(no_relation(node)))
}

fn no_relation(node: &Node) -> ReadError {
    node.refused("lacks a relation, such as `>= 0` (to continue a line, end it with an operator)")
}
