//! A Gram matrix as the sum of squares that it stands for.

use super::Account;
use crate::export::lemmas::sheet::Sheet;
use crate::export::squares;
use sdpcert_engine::exact::Symmetric;
use sdpcert_format::gram::{Gram, Role};
use sdpcert_format::sos::SosProblem;

impl<S: Sheet> Account<'_, S> {
    /// The identity, and then each of its unknown polynomials.
    pub fn identity(&mut self, sos: &SosProblem, gram: &Gram, x: &Symmetric) {
        let (fact, notation) = (self.fact, &self.notation);
        let t = fact.value_at_point().filter(|t| sos.lower_bound && !t.is_zero());
        let identity = squares::identity(S::MARKUP, sos, gram, t.map(|t| notation.number(&-&t)));
        self.sheet.say("The identity is");
        self.sheet.formulas([identity].into_iter());
        let mut ranks = fact.witnesses().iter().map(|witness| witness.pivots.len());
        for (block, values) in gram.blocks.iter().zip(fact.program.split(x)) {
            let Some((symbol, terms)) = squares::summand(notation, sos, block, &values) else {
                continue;
            };
            let (size, is_gram) = (block.monomials.len(), !matches!(block.role, Role::Equality(_)));
            let rank = if is_gram { ranks.next() } else { None };
            let note = rank.map(|rank| format!(" (Gram matrix {size} by {size}, rank {rank})"));
            let (symbol, equals) = (S::math(symbol), Self::math("=", "="));
            self.sheet.say(&format!("{symbol}{} {equals}", note.unwrap_or_default()));
            let signs = ["  "].into_iter().chain(std::iter::repeat(S::MARKUP.pick("+ ", "{} + ")));
            let terms = terms.chain((rank == Some(0)).then(|| "0".to_owned()));
            self.sheet.formulas(signs.zip(terms).map(|(sign, term)| format!("{sign}{term}")));
        }
    }
}
