//! One Gauss-Newton correction of a point, computed in floating point from exact residuals.

use super::iterate::{Triple, short};
use super::operator::Operator;
use crate::budget::{Budget, OutOfTime};
use crate::numeric::dense::blocks::{Blocks, product, sum};
use crate::numeric::dense::pivoted::PseudoInverse;
use crate::numeric::{Cholesky, Matrix, Real, add_multiple};
use malachite::Integer;

/// A [`Corrector`] of any floating-point type.
pub trait Correct {
    /// Moves `X` and `y` so as to cancel the residuals, which have at most `size` bits.
    fn correct(
        &self,
        point: &mut Triple<Integer>,
        products: &[Matrix<Integer>],
        values: &[Integer],
        size: i64,
    );
}

/// The linearised equations, with `P` the projector onto the range of `X`, and `R = X S`:
///
/// `P ΔS P = -X⁺ R P`, and `ΔX = P (sum w_k G_k) P - (I + P)(R + X ΔS) S⁺`, symmetrised, has `A(ΔX) = -A(X)`.
///
/// The first fixes `Δy` up to the kernel of `K = <G_k, P G_l P>`, and the second fixes the rest.
pub struct Corrector<T> {
    operator: Operator<T>,
    x: Blocks<T>,
    projector: Blocks<T>,
    x_inverse: Blocks<T>,
    s_inverse: Blocks<T>,
    /// `K`, and its kernel by rows and by columns.
    inside: PseudoInverse<T>,
    kernel: [Matrix<T>; 2],
    /// `M = <G_k, X G_l S⁺>`, and its restriction to that kernel.
    across: Matrix<T>,
    restricted: PseudoInverse<T>,
}

impl<T: Real> Corrector<T> {
    /// Linearises at a point, unless `X + S` is singular. Pivots below `2^floor` count as zero.
    pub fn new(
        operator: Operator<T>,
        point: &Triple<T>,
        floor: f64,
        budget: &Budget,
    ) -> Result<Option<Self>, OutOfTime> {
        let (mut x, mut projector, mut x_inverse, mut s_inverse) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let one = T::from_f64(1.0);
        for (whole, block) in sum(point.x.clone(), one, &point.s).into_iter().zip(&point.x) {
            let Some(inverse) = Cholesky::new(whole).map(|whole| whole.inverse()) else {
                return Ok(None);
            };
            let p = nearest_projector(block.times(&inverse));
            let mut q = Matrix::scalar(p.rows(), one);
            q.add(-one, &p);
            x.push(p.times(block).times(&p));
            x_inverse.push(p.times(&inverse).times(&p));
            s_inverse.push(q.times(&inverse).times(&q));
            projector.push(p);
        }
        let (inside, pivoted) =
            PseudoInverse::new(&operator.schur(&projector, &projector, budget)?, floor);
        let kernel = pivoted.kernel();
        let across = operator.schur(&x, &s_inverse, budget)?;
        let (restricted, _) = PseudoInverse::new(&kernel.times(&across).times(&kernel), floor);
        let kernel = [kernel.clone(), kernel.transpose()];
        Ok(Some(Self {
            operator,
            x,
            projector,
            x_inverse,
            s_inverse,
            inside,
            kernel,
            across,
            restricted,
        }))
    }

    /// The transpose of `(I + P) E S⁺`, given that of `E`.
    fn turn(&self, transposed: &Blocks<T>) -> Blocks<T> {
        let right =
            product(&self.s_inverse, &transposed.iter().map(Matrix::transpose).collect::<Vec<_>>());
        sum(product(&right, &self.projector), T::from_f64(1.0), &right)
    }
}

impl<T: Real> Correct for Corrector<T> {
    fn correct(
        &self,
        point: &mut Triple<Integer>,
        products: &[Matrix<Integer>],
        values: &[Integer],
        size: i64,
    ) {
        let (one, two) = (T::from_f64(1.0), T::from_f64(2.0));
        let real = |value: &Integer| T::from_dyadic(value, -size);
        let r: Blocks<T> = products.iter().map(|block| block.map(real).transpose()).collect();
        // The corrections below are all negated, and subtracted at the end.
        let within = product(&product(&self.x_inverse, &r), &self.projector);
        let mut y = self.inside.solve(&self.operator.apply(&within));
        let mut unmet: Vec<T> = values.iter().map(real).collect();
        add_multiple(&mut unmet, -one, &self.operator.apply(&self.turn(&r)));
        add_multiple(&mut unmet, two, &self.across.apply(&y));
        let more = self.kernel[1].apply(&self.restricted.solve(&self.kernel[0].apply(&unmet)));
        add_multiple(&mut y, T::from_f64(-0.5), &more);
        add_multiple(&mut unmet, -one, &self.across.apply(&more));

        let spanned = self.operator.adjoint(&self.inside.solve(&unmet));
        let inside = product(&product(&self.projector, &spanned), &self.projector);
        let moved = sum(r, -one, &product(&self.operator.adjoint(&y), &self.x));
        point.subtract_from_x(sum(inside, one, &self.turn(&moved)), size);
        point.y.iter_mut().zip(y).for_each(|(y, change)| *y -= short(change, size));
    }
}

/// Drives the eigenvalues to 0 and 1 by `P ← 3P² - 2P³`, which squares their distance from there.
fn nearest_projector<T: Real>(mut p: Matrix<T>) -> Matrix<T> {
    for _ in 0..4 {
        p.symmetrise();
        let square = p.times(&p);
        let cube = square.times(&p);
        p = square.map(|&entry| entry * T::from_f64(3.0));
        p.add(T::from_f64(-2.0), &cube);
    }
    p
}
