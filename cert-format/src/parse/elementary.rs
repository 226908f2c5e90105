//! The transcendental functions, π, and powers whose exponent is no fraction.
//!
//! ```text
//! applied = function [ "^" atom ] ( "(" sum ")" | [ number ] atom )
//! ```

use super::formula::{Translator, folded};
use super::names::Written;
use super::parser::Parser;
use super::token::Token;
use super::transcendental::Transcendental;
use super::tree::{Fold, Function, Join, Kind, Node};
use super::{ReadError, limits};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use sdpcert_kernel::limits::DEGREE;
use sdpcert_kernel::question::Elementary::{self, Cos, Exp, Log, Sin};
use sdpcert_kernel::question::Expression::{self, Negation, Reciprocal, Sum};

impl<'a> Parser<'a> {
    /// The function whose name is next, if something follows that it could be applied to.
    pub fn transcendental(&self) -> Option<Transcendental> {
        let Token::Name(name) = &self.token else { return None };
        let function = Transcendental::named(name).filter(|_| self.dialect.has_logic)?;
        match self.peek() {
            Token::Symbol(symbol) => "(^|√½".contains(symbol),
            next => {
                matches!(next, Token::Name(_) | Token::Number(_) | Token::Power(_))
                    && !self.is_stop(&next)
            }
        }
        .then_some(function)
    }

    /// Reads `sin(x)`, `sin^2(x)`, `\sin x` or `\sin 2x`.
    pub fn applied(&mut self, function: Transcendental) -> Result<Kind<'a>, ReadError> {
        let place = self.place();
        self.advance()?;
        let exponent = if matches!(self.token, Token::Power(_)) {
            Some(self.leaf()?)
        } else if self.eat('^')? {
            Some(self.nested(|parser| parser.signed(Self::atom))?)
        } else {
            None
        };
        if let Some(exponent) = &exponent
            && !exponent.bare().number().is_some_and(|k| k.is_integer() && k.is_positive())
        {
            return Err(exponent
                .refused("could be a power of the value or of the function: write `f(x)^k`"));
        }
        let is_enclosed = self.is_at_symbol("(");
        let is_tight = self.written() == "(" && !self.is_after_space() && exponent.is_none();
        let (start, mut argument) = (self.place(), self.nested(Self::atom)?);
        if argument.number().is_some()
            && matches!(self.token, Token::Name(_))
            && !self.is_after_space()
            && self.transcendental().is_none()
        {
            let factors = vec![(Join::Times, argument), (Join::Touching, self.nested(Self::atom)?)];
            argument = self.node(start, Kind::Product(factors));
        }
        let has_power = matches!(self.token, Token::Power(_)) || self.is_at_symbol("^");
        let has_factor = self.is_at_symbol("([/√½")
            || self.is_at_symbol("|") && !self.in_bars
            || matches!(self.token, Token::Name(_))
                && !self.is_stop(&self.token)
                && self.transcendental().is_none();
        if has_power && !is_tight || has_factor && !is_enclosed {
            return Err(argument.refused("may or may not be the whole argument: write that in parentheses, right after the function"));
        }
        let call = Kind::Call(Function::Transcendental(function), vec![argument]);
        Ok(match exponent {
            Some(exponent) => Kind::Power(Box::new([self.node(place, call), exponent])),
            None => call,
        })
    }
}

fn is_pi(name: &str) -> bool {
    matches!(name, "pi" | "π")
}

/// Whether it is `e^x`, with a name in the exponent.
fn is_exponential(node: &Node) -> bool {
    matches!(&node.kind, Kind::Power(parts) if parts[0].name() == Some("e") && parts[1].has_names())
}

impl<'n> Written<'n> {
    /// Notes a node, if it is `e^x`.
    pub fn note_exponential(&mut self, node: &'n Node<'n>) {
        self.exponentials.extend(is_exponential(node).then_some(node));
    }

    /// Takes π, and the `e` of `e^x`, from the names of variables, unless they are declared.
    pub fn drop_constants(&mut self, declared: &[&[String]]) -> Result<(), ReadError> {
        let is_declared =
            |name: &str| declared.iter().any(|list| list.iter().any(|each| each == name));
        let misused =
            |name: &&String| Transcendental::named(name).is_some() && self.count(name) == 0;
        if let Some(name) = declared.iter().copied().flatten().find(misused) {
            return Err(crate::malformed!(
                "`{name}` is a function here, and cannot be a variable too"
            )
            .into());
        }
        if let Some(node) = self.exponentials.first() {
            if self.count("e") > self.exponentials.len() || is_declared("e") {
                return Err(node.refused("could be an exponential, or a power of the other `e`: write `exp(…)`, or rename that variable"));
            }
            self.forget("e");
        }
        ["pi", "π"]
            .into_iter()
            .filter(|name| !is_declared(name))
            .for_each(|name| self.forget(name));
        Ok(())
    }
}

fn call(function: Elementary, argument: Expression) -> Expression {
    Expression::Elementary(function, argument.into())
}

impl Translator<'_> {
    /// The term for π or a power, if that is what the node is and no polynomial or root can say it.
    pub fn transcendental_term(
        &mut self,
        node: &Node,
    ) -> Result<Option<Vec<Expression>>, ReadError> {
        let is_variable = |name: &str| self.meanings.contains_key(name);
        let [base, exponent] = match &node.kind {
            _ if !self.has_functions => return Ok(None),
            Kind::Name(name) if is_pi(name) && !is_variable(name) => {
                return Ok(Some(vec![Expression::Pi]));
            }
            Kind::Power(parts) => &**parts,
            _ => return Ok(None),
        };
        let is_root = |k: BigRational| {
            k.is_integer()
                || k.denom().max(&k.numer().abs()).to_u64().is_some_and(|k| k <= DEGREE.1)
        };
        match self.expander.fraction(exponent).map(is_root) {
            Err(error) if error.cause.is_past_limit() => return Err(error),
            Ok(true) => return Ok(None),
            // A root and `exp(b*log(a))` differ where the base is not positive.
            Ok(false) if !is_exponential(node) && self.expander.fraction(base).is_err() => {
                return Ok(None);
            }
            _ => {}
        }
        let exponent = self.expression(exponent)?;
        if is_exponential(node) {
            return Ok(Some(vec![call(Exp, exponent)]));
        } else if self.expander.fraction(base).is_ok_and(|base| !base.is_positive()) {
            return Err(base.refused("must be positive, since its exponent is no fraction"));
        }
        // In `ab^x`, the exponent is that of `b`.
        let mut factors = self.factors(base)?;
        let power =
            factors.pop().map(|base| folded(Fold::Product, vec![exponent, call(Log, base)]));
        factors.extend(power.map(|power| call(Exp, power)));
        Ok(Some(factors))
    }

    /// A function of a term.
    pub fn applied(
        &mut self,
        function: Transcendental,
        argument: &Node,
    ) -> Result<Expression, ReadError> {
        const MOST_COPIES: usize = 4;
        let u = self.expression(argument)?;
        let quotient =
            |top, bottom: Expression| Expression::Product(vec![top, Reciprocal(bottom.into())]);
        if let Transcendental::Basic(function) = function {
            return Ok(call(function, u));
        }
        self.written =
            limits::written_out(self.written + MOST_COPIES * u.size()).map_err(argument.blame())?;
        let (rising, falling) = (call(Exp, u.clone()), call(Exp, Negation(u.clone().into())));
        let (even, two) =
            (Sum(vec![rising.clone(), falling.clone()]), BigRational::from_integer(2.into()));
        let odd = Sum(vec![rising, Negation(falling.into())]);
        Ok(match function {
            Transcendental::Sinh => quotient(odd, Expression::Number(two)),
            Transcendental::Cosh => quotient(even, Expression::Number(two)),
            Transcendental::Tanh => quotient(odd, even),
            _ => quotient(call(Sin, u.clone()), call(Cos, u)),
        })
    }
}
