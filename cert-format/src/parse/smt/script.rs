//! The commands that decide what a `check-sat` asks, and the stack of assertions.

use super::sexp::{Atom, Command, RESERVED, Sexp, pairs};
use super::term::{Id, Operation, Sort, Terms};
use super::theory::FUNCTIONS;
use super::translate::{Query, translate};
use crate::parse::{Cause, ReadError};
use std::collections::BTreeMap;

const LOGICS: [&str; 4] = ["QF_NRA", "QF_LRA", "QF_RDL", "ALL"];

/// The commands that ask for something, and change no assertion.
#[rustfmt::skip]
const PASSIVE: [&str; 12] = [
    "set-info", "set-option", "echo", "get-assertions", "get-assignment", "get-info", "get-model",
    "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core", "get-value",
];

/// What a command did.
#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    /// It changed the logic, the symbols or the assertions.
    Changed,
    /// It asks whether the assertions and these assumptions can all be true.
    Check(Vec<Id>),
    /// It ends the script.
    Exit,
    /// It is for a solver to answer.
    None,
}

/// How much a script held at some time.
#[derive(Clone, Copy, Default)]
struct Mark {
    terms: usize,
    names: usize,
    assertions: usize,
}

/// The state of a script. A command that is refused leaves it as it was.
#[derive(Default)]
pub struct Script {
    pub(super) terms: Terms,
    /// The parameters and the term of each symbol.
    pub(super) symbols: BTreeMap<String, (Vec<Id>, Id)>,
    /// The symbols, from the oldest to the newest.
    names: Vec<String>,
    assertions: Vec<Id>,
    /// For each `push` that is in force, the depth before it, and what there was.
    levels: Vec<(usize, Mark)>,
    depth: usize,
    has_logic: bool,
}

impl Script {
    /// All its terms.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// How many levels have been pushed.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The symbols without parameters and their terms, from the oldest to the newest.
    pub fn symbols(&self) -> impl Iterator<Item = (&str, Id)> {
        let all = self.names.iter().map(|name| (name, &self.symbols[name]));
        all.filter(|(_, (parameters, _))| parameters.is_empty())
            .map(|(name, (_, id))| (&**name, *id))
    }

    /// The statement that the assertions and some assumptions contradict each other.
    pub fn query(&self, assumptions: &[Id]) -> Result<Query, Cause> {
        translate(&self.terms, &[&self.assertions, assumptions].concat())
    }

    /// Shows `look` the term of an S-expression, which is then forgotten.
    pub fn with_term<T>(
        &mut self,
        sexp: Sexp,
        look: impl FnOnce(&Terms, Id) -> T,
    ) -> Result<T, ReadError> {
        let before = self.mark();
        let result = self.term(sexp, &[]).map(|id| look(&self.terms, id));
        self.restore(before);
        result
    }

    /// Carries out a command, as far as it bears on the assertions.
    pub fn execute(&mut self, command: &Command) -> Result<Effect, ReadError> {
        let before = self.mark();
        self.command(command.whole()).inspect_err(|_| {
            self.restore(before);
            self.terms.expander = Default::default();
        })
    }

    fn command(&mut self, whole: Sexp) -> Result<Effect, ReadError> {
        let members = whole.list().unwrap_or_default();
        let Some((Some(name), arguments)) =
            members.split_first().map(|(head, rest)| (head.word(), rest))
        else {
            return Err(whole.refused("is no command"));
        };
        match (name, arguments) {
            ("set-logic", [_]) if self.has_logic => {
                return Err(whole.refused("sets a second logic"));
            }
            ("set-logic", [logic]) if logic.symbol().is_some_and(|name| LOGICS.contains(&name)) => {
                self.has_logic = true;
            }
            ("set-logic", [logic]) => return Err(logic.unsupported("logics")),
            ("set-option", [key, value])
                if key.keyword() == Some(":global-declarations")
                    && value.word() != Some("false") =>
            {
                return Err(key.unsupported("options"));
            }
            ("declare-const", &[name, sort]) => self.declare(name, sort)?,
            ("declare-fun", &[name, domain, sort]) => match domain.list().as_deref() {
                Some([]) => self.declare(name, sort)?,
                Some(_) => return Err(name.unsupported("uninterpreted functions")),
                None => return Err(domain.refused("is no list of sorts")),
            },
            ("define-fun", &[name, parameters, sort, body]) => {
                self.function(name, pairs(parameters)?, sort, body)?
            }
            ("define-const", &[name, sort, body]) => self.function(name, Vec::new(), sort, body)?,
            ("assert", &[formula]) => {
                let formula = self.sorted(formula, Sort::Bool, &[])?;
                self.assertions.push(formula);
            }
            ("check-sat", []) => return Ok(Effect::Check(Vec::new())),
            ("check-sat-assuming", [list]) if let Some(all) = list.list() => {
                let assumptions = all.into_iter().map(|each| self.sorted(each, Sort::Bool, &[]));
                return assumptions.collect::<Result<_, _>>().map(Effect::Check);
            }
            ("push", [] | [_]) => {
                let depth = self.depth.checked_add(count(arguments.first())?);
                self.levels.push((self.depth, self.mark()));
                self.depth = depth.unwrap_or(usize::MAX);
            }
            ("pop", [] | [_]) => {
                let depth = self.depth.checked_sub(count(arguments.first())?);
                self.pop_to(
                    depth.ok_or_else(|| whole.refused("pops more levels than were pushed"))?,
                );
            }
            ("reset-assertions", []) => {
                *self = Self { has_logic: self.has_logic, ..Self::default() }
            }
            ("reset", []) => *self = Self::default(),
            ("exit", []) => return Ok(Effect::Exit),
            _ if PASSIVE.contains(&name) => return Ok(Effect::None),
            (
                "set-logic" | "declare-const" | "declare-fun" | "define-fun" | "define-const"
                | "assert" | "check-sat" | "check-sat-assuming" | "push" | "pop"
                | "reset-assertions" | "reset" | "exit",
                _,
            ) => return Err(whole.refused("has the wrong arguments")),
            _ => return Err(members[0].unsupported("commands")),
        }
        Ok(Effect::Changed)
    }

    /// Returns to what there was when the stack last rose above this depth.
    fn pop_to(&mut self, depth: usize) {
        while self.depth > depth
            && let Some(&(below, mark)) = self.levels.last()
        {
            self.restore(mark);
            self.depth = below.max(depth);
            // What is left of a `push` of several levels stays.
            self.levels.pop_if(|_| below >= depth);
        }
    }

    fn mark(&self) -> Mark {
        Mark {
            terms: self.terms.count(),
            names: self.names.len(),
            assertions: self.assertions.len(),
        }
    }

    fn restore(&mut self, mark: Mark) {
        self.terms.truncate(mark.terms);
        self.assertions.truncate(mark.assertions);
        for name in self.names.drain(mark.names..) {
            self.symbols.remove(&name);
        }
    }

    fn declare(&mut self, name: Sexp, sort: Sexp) -> Result<(), ReadError> {
        let constant = Operation::Constant(self.fresh(name)?.to_owned(), sort_of(sort)?);
        self.terms.expander.forgive("declare");
        let id = self.terms.make(constant, Vec::new()).map_err(|cause| cause.at(name.line()))?;
        self.define(name, Vec::new(), id)
    }

    fn function(
        &mut self,
        name: Sexp,
        sorts: Vec<(&str, Sexp)>,
        sort: Sexp,
        body: Sexp,
    ) -> Result<(), ReadError> {
        let mut parameters = Vec::new();
        for (parameter, sort) in sorts {
            let operation = Operation::Parameter(self.terms.count(), sort_of(sort)?);
            let id =
                self.terms.make(operation, Vec::new()).map_err(|cause| cause.at(sort.line()))?;
            parameters.push((parameter, id));
        }
        let body = self.sorted(body, sort_of(sort)?, &parameters)?;
        self.define(name, parameters.into_iter().map(|(_, id)| id).collect(), body)
    }

    fn sorted<'a>(
        &mut self,
        sexp: Sexp<'a>,
        sort: Sort,
        parameters: &[(&'a str, Id)],
    ) -> Result<Id, ReadError> {
        let id = self.term(sexp, parameters)?;
        if self.terms.sort(id) == sort {
            Ok(id)
        } else {
            Err(sexp.refused(format!("is not of the sort {sort:?}")))
        }
    }

    pub(super) fn define(
        &mut self,
        name: Sexp,
        parameters: Vec<Id>,
        body: Id,
    ) -> Result<(), ReadError> {
        let name = self.fresh(name)?;
        self.symbols.insert(name.to_owned(), (parameters, body));
        self.names.push(name.to_owned());
        Ok(())
    }

    /// A symbol that has no meaning yet.
    fn fresh<'a>(&self, name: Sexp<'a>) -> Result<&'a str, ReadError> {
        let symbol = name.symbol().ok_or_else(|| name.refused("is no symbol"))?;
        let is_reserved = name.word().is_some_and(|word| RESERVED.contains(&word));
        if is_reserved || self.symbols.contains_key(symbol) || FUNCTIONS.contains(&symbol) {
            return Err(name.refused("has a meaning already"));
        }
        Ok(symbol)
    }
}

fn sort_of(sort: Sexp) -> Result<Sort, ReadError> {
    match sort.symbol() {
        Some("Real") => Ok(Sort::Real),
        Some("Bool") => Ok(Sort::Bool),
        _ => Err(sort.unsupported("sorts")),
    }
}

/// The number of levels after `push` or `pop`, which is 1 if none is written.
fn count(written: Option<&Sexp>) -> Result<usize, ReadError> {
    let Some(written) = written else { return Ok(1) };
    let count =
        if let Some(Atom::Number(text)) = written.atom() { text.parse::<u32>().ok() } else { None };
    count.map(|count| count as usize).ok_or_else(|| written.refused("is no numeral below 2^32"))
}
