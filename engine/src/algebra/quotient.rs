//! Linear algebra in `F_p[v] / I`, given a reduced Gröbner basis of `I`.
//!
//! The quotient may have infinite dimension. Its basis, the standard monomials, is numbered as it
//! is met, so a [`Vector`] is zero past its end.

use crate::budget::Budget;
use crate::exact::Prime;
use crate::undecided::Undecided;
use polycore::{Fp, Monomial, Poly};
use std::collections::HashMap;
use std::rc::Rc;

/// The most residues that the table of normal forms, or a span, may hold: 512 MB.
const MAX_RESIDUES: usize = 1 << 26;

/// Residues, by standard monomial or by power.
pub type Vector = Vec<u64>;

/// `sum += factor * vector`.
pub fn add_multiple(sum: &mut Vector, factor: u64, vector: &[u64], prime: Prime) {
    if sum.len() < vector.len() {
        sum.resize(vector.len(), 0);
    }
    let times = prime.times(factor);
    for (sum, &entry) in sum.iter_mut().zip(vector) {
        *sum = prime.add(*sum, times(entry));
    }
}

fn check_size(residues: usize) -> Result<(), Undecided> {
    if residues > MAX_RESIDUES {
        return Err(Undecided::SystemTooLarge("the system has too many complex solutions".into()));
    }
    Ok(())
}

#[derive(Clone)]
enum NormalForm {
    Standard(usize),
    Combination(Rc<Vector>),
}

impl NormalForm {
    fn add_to(&self, sum: &mut Vector, factor: u64, prime: Prime) {
        match self {
            Self::Combination(vector) => add_multiple(sum, factor, vector, prime),
            &Self::Standard(index) => {
                sum.resize(sum.len().max(index + 1), 0);
                sum[index] = prime.add(sum[index], factor);
            }
        }
    }
}

/// The quotient by a proper ideal. Its first standard monomial is 1.
pub struct Quotient<'a> {
    pub prime: Prime,
    basis: &'a [Poly<Fp>],
    budget: &'a Budget,
    variables: Vec<Monomial>,
    standard: Vec<Monomial>,
    known: HashMap<Monomial, NormalForm>,
    /// For each variable, its products with the standard monomials, where they are known.
    products: Vec<Vec<Option<NormalForm>>>,
    residues: usize,
}

impl<'a> Quotient<'a> {
    pub fn new(basis: &'a [Poly<Fp>], variables: usize, prime: Prime, budget: &'a Budget) -> Self {
        let one = Monomial::one(variables);
        Self {
            prime,
            basis,
            budget,
            variables: (0..variables).map(|index| Monomial::var(index, variables)).collect(),
            standard: vec![one.clone()],
            known: HashMap::from([(one, NormalForm::Standard(0))]),
            products: vec![Vec::new(); variables],
            residues: 0,
        }
    }

    /// The product of an element with a linear form, given as variables and their coefficients.
    pub fn multiply(
        &mut self,
        form: &[(usize, u64)],
        element: &[u64],
    ) -> Result<Vector, Undecided> {
        self.budget.check()?;
        let mut product = Vector::new();
        for &(variable, weight) in form {
            self.products[variable].resize(self.standard.len(), None);
            for (index, &entry) in element.iter().enumerate().filter(|(_, entry)| **entry != 0) {
                let term = match self.products[variable][index].take() {
                    Some(term) => term,
                    None => self.normal_form(&self.standard[index] * &self.variables[variable])?,
                };
                term.add_to(&mut product, self.prime.mul(weight, entry), self.prime);
                self.products[variable][index] = Some(term);
            }
        }
        Ok(product)
    }

    /// Works down the monomial order on a stack of its own, as the descent can be very long.
    fn normal_form(&mut self, wanted: Monomial) -> Result<NormalForm, Undecided> {
        let mut pending = vec![wanted.clone()];
        while let Some(monomial) = pending.pop() {
            self.budget.check()?;
            if self.known.contains_key(&monomial) {
                continue;
            }
            let Some(terms) = self.rewrite(&monomial) else {
                self.known.insert(monomial.clone(), NormalForm::Standard(self.standard.len()));
                self.standard.push(monomial);
                continue;
            };
            let missing = terms.iter().filter(|(term, _)| !self.known.contains_key(term));
            let missing: Vec<_> = missing.map(|(term, _)| term.clone()).collect();
            if missing.is_empty() {
                let mut sum = Vector::new();
                for (term, factor) in &terms {
                    self.known[term].add_to(&mut sum, *factor, self.prime);
                }
                self.residues += sum.len() + self.variables.len();
                check_size(self.residues)?;
                self.known.insert(monomial, NormalForm::Combination(Rc::new(sum)));
            } else {
                pending.push(monomial);
                pending.extend(missing);
            }
        }
        Ok(self.known[&wanted].clone())
    }

    /// Smaller terms whose sum equals the monomial modulo the ideal, or `None` if it is standard.
    ///
    /// If a proper divisor is not standard either and its normal form is unknown, that divisor is
    /// returned instead, so that the caller finds it first and asks again.
    fn rewrite(&self, monomial: &Monomial) -> Option<Vec<(Monomial, u64)>> {
        let reducer = self.basis.iter().find(|g| g.terms[0].0.divides(monomial))?;
        let cofactor = monomial.quo(&reducer.terms[0].0)?;
        let Some(variable) = self.variables.iter().rfind(|v| v.divides(&cofactor)) else {
            let tail = reducer.terms[1..].iter();
            return Some(tail.map(|(term, c)| (term.clone(), (-*c).value())).collect());
        };
        let divisor = monomial.quo(variable)?;
        let Some(NormalForm::Combination(vector)) = self.known.get(&divisor) else {
            return Some(vec![(divisor, 0)]);
        };
        let terms = self.standard.iter().zip(vector.iter()).filter(|(_, entry)| **entry != 0);
        Some(terms.map(|(term, &entry)| (term * variable, entry)).collect())
    }
}

/// A subspace in echelon form. Each vector carries a tag, which undergoes the same row operations.
#[derive(Clone, Default)]
pub struct Span {
    /// The index of an entry 1 that is 0 in all later rows, the vector, and its tag.
    rows: Vec<(usize, Vector, Vector)>,
}

impl Span {
    /// Adds the vector if it is new. Otherwise returns its tag, less the tags of the combination
    /// of rows that it equals.
    pub fn insert(
        &mut self,
        mut vector: Vector,
        mut tag: Vector,
        prime: Prime,
    ) -> Result<Option<Vector>, Undecided> {
        for (pivot, row, row_tag) in &self.rows {
            if let Some(&entry @ 1..) = vector.get(*pivot) {
                add_multiple(&mut vector, prime.0 - entry, row, prime);
                add_multiple(&mut tag, prime.0 - entry, row_tag, prime);
            }
        }
        let Some(pivot) = vector.iter().rposition(|&entry| entry != 0) else {
            return Ok(Some(tag));
        };
        check_size(self.rows.len() * (vector.len() + tag.len()))?;
        vector.truncate(pivot + 1);
        let divide = prime.times(prime.inverse(vector[pivot]));
        for entry in vector.iter_mut().chain(&mut tag) {
            *entry = divide(*entry);
        }
        self.rows.push((pivot, vector, tag));
        Ok(None)
    }
}
