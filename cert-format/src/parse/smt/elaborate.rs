//! From an S-expression to a term, without recursion.

use super::script::Script;
use super::sexp::{Atom, Sexp, pairs};
use super::term::{Id, Operation};
use super::theory::FUNCTIONS;
use crate::parse::{Cause, ReadError, number};
use std::collections::BTreeMap;

/// What is still to be done. Each works on a stack of terms.
enum Step<'a> {
    /// Push its term.
    Read(Sexp<'a>),
    /// Replace so many arguments by the function's value.
    Apply(Sexp<'a>, usize),
    /// Pop a term for each name of a `let`, all at once.
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    /// Define a symbol as the top term.
    Name(Sexp<'a>),
}

/// For each bound variable, its terms from the outermost binding to the innermost.
type Bound<'a> = BTreeMap<&'a str, Vec<Id>>;

impl Script {
    /// The term of an S-expression, in which some parameters are bound.
    pub(super) fn term<'a>(
        &mut self,
        whole: Sexp<'a>,
        parameters: &[(&'a str, Id)],
    ) -> Result<Id, ReadError> {
        let mut bound: Bound = parameters.iter().map(|&(name, id)| (name, vec![id])).collect();
        let (mut steps, mut stack) = (vec![Step::Read(whole)], Vec::new());
        while let Some(step) = steps.pop() {
            match step {
                Step::Read(sexp) => match sexp.list() {
                    Some(members) => steps.extend(plan(sexp, &members)?.into_iter().rev()),
                    None => stack.push(self.applied(sexp, &[], &bound)?),
                },
                Step::Apply(function, count) => {
                    let arguments = stack.split_off(stack.len() - count);
                    stack.push(self.applied(function, &arguments, &bound)?);
                }
                Step::Bind(names) => {
                    let values = stack.split_off(stack.len() - names.len());
                    names
                        .into_iter()
                        .zip(values)
                        .for_each(|(name, id)| bound.entry(name).or_default().push(id));
                }
                Step::Unbind(names) => {
                    for name in names {
                        bound.entry(name).or_default().pop();
                    }
                }
                Step::Name(name) if parameters.is_empty() => {
                    self.define(name, Vec::new(), stack[stack.len() - 1])?
                }
                Step::Name(name) => {
                    return Err(name.unsupported("names inside a function with parameters"));
                }
            }
        }
        Ok(stack[0])
    }

    /// A number, or the value of a symbol for some arguments.
    fn applied(&mut self, head: Sexp, arguments: &[Id], bound: &Bound) -> Result<Id, ReadError> {
        let at = |cause: Cause| cause.at(head.line());
        let name = match head.atom() {
            Some(Atom::Word(name) | Atom::Quoted(name)) => name.as_str(),
            Some(Atom::Number(text)) if arguments.is_empty() => {
                self.terms.expander.forgive(text);
                let value = Operation::Number(number(text).map_err(at)?);
                return self.terms.make(value, Vec::new()).map_err(at);
            }
            Some(Atom::Literal(_)) => return Err(head.unsupported("literals")),
            Some(_) => return Err(head.refused("is no term or function")),
            None => return Err(head.unsupported("indexed or qualified functions")),
        };
        self.terms.expander.forgive(name);
        if let Some(&id) = bound.get(name).and_then(|all| all.last()) {
            return if arguments.is_empty() {
                Ok(id)
            } else {
                Err(at(self.terms.misfit(name, arguments)))
            };
        }
        match self.symbols.get(name) {
            Some((parameters, body)) => {
                let sorts = |all: &[Id]| Vec::from_iter(all.iter().map(|&id| self.terms.sort(id)));
                if sorts(parameters) != sorts(arguments) {
                    return Err(at(self.terms.misfit(name, arguments)));
                }
                let values = parameters.iter().copied().zip(arguments.iter().copied());
                self.terms.substituted(*body, values.collect()).map_err(at)
            }
            None if FUNCTIONS.contains(&name) => self.terms.apply(name, arguments).map_err(at),
            None if !arguments.is_empty() => Err(head.unsupported("functions")),
            None if number(name).is_ok() => {
                Err(head.unsupported("signed numbers, which the standard writes as `(- 1)`,"))
            }
            None => Err(head.refused("is not declared")),
        }
    }
}

/// The steps that push the term of a list, in their order.
fn plan<'a>(whole: Sexp<'a>, members: &[Sexp<'a>]) -> Result<Vec<Step<'a>>, ReadError> {
    let Some((head, rest)) = members.split_first().filter(|(_, rest)| !rest.is_empty()) else {
        return Err(whole.refused("is no term"));
    };
    Ok(match (head.word(), rest) {
        (Some("let"), &[bindings, body]) => {
            let (names, values): (Vec<_>, Vec<_>) = pairs(bindings)?.into_iter().unzip();
            let scope = [Step::Bind(names.clone()), Step::Read(body), Step::Unbind(names)];
            values.into_iter().map(Step::Read).chain(scope).collect()
        }
        (Some("let"), _) => return Err(whole.refused("needs a list of bindings, and one term")),
        (Some("!"), [term, attributes @ ..])
            if attributes.first().is_some_and(|a| a.keyword().is_some()) =>
        {
            let names =
                attributes.array_windows().filter(|[key, _]| key.keyword() == Some(":named"));
            [Step::Read(*term)]
                .into_iter()
                .chain(names.map(|[_, name]| Step::Name(*name)))
                .collect()
        }
        (Some("!"), _) => return Err(whole.refused("needs a term, and attributes")),
        (Some("forall" | "exists"), _) => return Err(head.unsupported("quantifiers")),
        (Some("_" | "as" | "match"), _) => return Err(whole.unsupported("terms")),
        _ => rest.iter().copied().map(Step::Read).chain([Step::Apply(*head, rest.len())]).collect(),
    })
}
