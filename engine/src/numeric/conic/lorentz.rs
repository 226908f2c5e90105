//! Nesterov and Todd's scaling of a second-order cone (see Alizadeh and Goldfarb, "Second-order cone
//! programming").
//!
//! With `J = diag(1, -1, …, -1)`, a vector's *determinant* is `vᵀ J v`. If that is 1, the *boost* by `v` is
//! the symmetric map of the cone onto itself that takes the centre to `v`.

use crate::numeric::{DoubleDouble as Long, Real, add_multiple};

/// `H = η² (2 w wᵀ - J)`, which is the square of `η` times the boost by `w`, and takes `z` to `x`.
pub struct Lorentz {
    w: Vec<Long>,
    /// `η²`.
    pub weight: Long,
    /// `x` and `z`, each scaled to the determinant 1, and the factors that did so.
    points: [(Vec<Long>, Long); 2],
}

impl Lorentz {
    /// There is none unless both points are inside the cone.
    pub fn new(x: &[Long], z: &[Long]) -> Option<Self> {
        let points = [normalised(x)?, normalised(z)?];
        let [(x, x_factor), (z, z_factor)] = &points;
        let factor = (Long::from_f64(1.0) + Long::dot(x, z)).scale(1).inverse_sqrt();
        let w = x.iter().zip(reflected(z)).map(|(&x, z)| (x + z) * factor).collect();
        Some(Self { w, weight: *z_factor / *x_factor, points })
    }

    /// Multiplies by `H`.
    pub fn apply(&self, vector: &mut [Long]) {
        let along = Long::dot(&self.w, vector).scale(1);
        vector[0] = -vector[0];
        vector.iter_mut().zip(&self.w).for_each(|(v, &w)| *v = (*v + along * w) * self.weight);
    }

    /// Two vectors with weights, whose squares add up to `H / η² - I`. The first weight is the positive one.
    pub fn axes(&self) -> [(Vec<Long>, Long); 2] {
        let (one, square) = (Long::from_f64(1.0), Long::dot(&self.w[1..], &self.w[1..]));
        let inverse = if square.is_positive() { square.inverse_sqrt() } else { Long::ZERO };
        let mut axis: Vec<_> = self.w.iter().map(|&w| w * inverse).collect();
        axis[0] = one;
        let (stretch, other) = (self.w[0] + square * inverse, reflected(&axis).collect());
        let weight = |stretch: Long| (stretch * stretch - one).scale(-1);
        [(axis, weight(stretch)), (other, weight(stretch.inverse()))]
    }

    /// Adds `μ z⁻¹ - W (λ \ (W⁻¹ dx ∘ W dz))`, where `W² = H` and `λ = W z`.
    pub fn add_target(&self, mu: Long, [dx, dz]: [&[Long]; 2], sum: &mut [Long]) {
        // All the factors `η` cancel, and λ is taken with the determinant 1.
        let (z, factor) = &self.points[1];
        let (lambda, a, b) =
            (boost(&self.w, z, false), boost(&self.w, dx, true), boost(&self.w, dz, false));
        let mut product: Vec<_> = a.iter().zip(&b).map(|(&p, &q)| a[0] * q + b[0] * p).collect();
        let first = lambda[0] * Long::dot(&a, &b) - Long::dot(&lambda[1..], &product[1..]);
        let inverse = lambda[0].inverse();
        product.iter_mut().zip(&lambda).for_each(|(p, &l)| *p = (*p - first * l) * inverse);
        product[0] = first;
        add_multiple(sum, -*factor, &boost(&self.w, &product, false));
        add_multiple(sum, mu * *factor, &reflected(z).collect::<Vec<_>>());
    }

    /// How many times each step goes to the boundary.
    pub fn reach(&self, steps: [&[Long]; 2]) -> [f64; 2] {
        [0, 1].map(|side| {
            let (point, factor) = &self.points[side];
            let seen = boost(point, steps[side], true);
            (Long::dot(&seen[1..], &seen[1..]).to_f64().sqrt() - seen[0].to_f64()) * factor.to_f64()
        })
    }
}

/// A point inside the cone scaled to the determinant 1, and the factor.
fn normalised(v: &[Long]) -> Option<(Vec<Long>, Long)> {
    let determinant = v[0] * v[0] - Long::dot(&v[1..], &v[1..]);
    let factor =
        (v[0].is_positive() && determinant.is_positive()).then(|| determinant.inverse_sqrt())?;
    Some((v.iter().map(|&v| v * factor).collect(), factor))
}

/// `J v`.
fn reflected(v: &[Long]) -> impl Iterator<Item = Long> {
    [v[0]].into_iter().chain(v[1..].iter().map(|&v| -v))
}

/// The image of `v` under the boost by `w`, or under its inverse.
fn boost(w: &[Long], v: &[Long], is_inverse: bool) -> Vec<Long> {
    let signed = |value: Long| if is_inverse { -value } else { value };
    let (along, mut image) = (Long::dot(&w[1..], &v[1..]), v.to_vec());
    image[0] = w[0] * v[0] + signed(along);
    add_multiple(&mut image[1..], signed(v[0]) + along / (Long::from_f64(1.0) + w[0]), &w[1..]);
    image
}
