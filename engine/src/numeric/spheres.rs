//! Maximises `<C, V Vᵀ>` over a narrow `V` whose rows, group by group, have the length 1.
//!
//! This is Burer and Monteiro's form of a program that fixes sums of diagonal entries. Each group in turn
//! moves to its best place (the mixing method of Wang, Chang and Kolter), and beyond it, as in
//! successive over-relaxation. A sparse Cholesky factorisation tells when the multipliers prove a bound.

use super::sparse::ldl::Ldl;
use super::sparse::pattern::Pattern;
use super::{Matrix, Real, add_multiple};
use crate::budget::{Budget, OutOfTime};
use polycore::sample::Rng;

/// The columns of `V` at first. Optima of sparse problems seldom have a higher rank.
const FIRST_RANK: usize = 24;
/// In sweep `t`, a group overshoots by `t / (t + this)`. Errors that are quick to go fall like `t^-this`.
const DAMPING: f64 = 12.0;
/// The sweeps before the first look at the value. Each later look comes after half as many again.
const FIRST_SWEEPS: usize = 50;
/// The sweeps may take about so many multiplications for each cubed row, as an interior-point method would.
const WORK_PER_CUBE: f64 = 400.0;
/// A value that still moves after so many sweeps will not settle.
const MOST_SWEEPS: f64 = 1e5;
/// A value that gains less than this share of the allowed gap between two looks has settled.
const SETTLED: f64 = 1e-4;
/// The share of the gap that is tested to make the slack definite. The rest is the witness's margin.
const TESTED_SHARE: f64 = 0.75;
/// The size of the entries in a new column, which should hardly disturb the others.
const NUDGE: f64 = 1e-2;

/// The problem, and the iterate.
pub struct Spheres<'a> {
    groups: &'a [Vec<usize>],
    /// The upper triangle of `C`.
    objective: &'a [((usize, usize), f64)],
    /// The rows of `C` plus a multiple of the identity on each group, which makes it PSD there.
    convex: Vec<Vec<(usize, f64)>>,
    /// The share of each group in a gap.
    shares: Vec<f64>,
    pattern: Pattern,
    /// `V`.
    pub factor: Matrix<f64>,
}

impl<'a> Spheres<'a> {
    /// A random start for groups that hold each row once, unless the slack's factor would not fit in memory.
    pub fn new(groups: &'a [Vec<usize>], objective: &'a [((usize, usize), f64)]) -> Option<Self> {
        let size = groups.iter().map(Vec::len).sum();
        let pairs: Vec<_> = objective.iter().map(|&((i, j), _)| [i, j]).collect();
        let pattern = Pattern::new(size, &Vec::from_iter(pairs.iter().map(|pair| &pair[..])), 0)?;
        let (mut convex, mut diagonal) = (vec![Vec::new(); size], vec![0.0; size]);
        for &((i, j), value) in objective {
            if i == j {
                diagonal[i] = value;
            } else {
                convex[i].push((j, value));
                convex[j].push((i, value));
            }
        }
        let mut shares = Vec::new();
        for group in groups {
            let inside =
                |i: usize| convex[i].iter().filter(|entry| group.binary_search(&entry.0).is_ok());
            let least =
                |&i: &usize| diagonal[i] - inside(i).map(|entry| entry.1.abs()).sum::<f64>();
            let least = group.iter().map(least).fold(f64::INFINITY, f64::min);
            for &i in group.iter().filter(|&&i| diagonal[i] > least) {
                convex[i].push((i, diagonal[i] - least));
            }
            shares.push(group.iter().flat_map(|&i| &convex[i]).map(|entry| entry.1.abs()).sum());
        }
        // Half is shared equally, and half by the size of the data.
        let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        shares
            .iter_mut()
            .for_each(|share| *share = (*share / total).midpoint(1.0 / groups.len() as f64));
        let mut spheres =
            Self { groups, objective, convex, shares, pattern, factor: Matrix::zeros(size, 0) };
        spheres.widen(FIRST_RANK);
        Some(spheres)
    }

    /// Improves `V` until it is within the gap that is `allowed` at its value, if it gets there.
    /// Then returns a `y` for which `Diag(y) - C` is positive definite.
    pub fn maximise(
        &mut self,
        allowed: &dyn Fn(f64) -> f64,
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>, OutOfTime> {
        let (mut sweeps, mut last) = (0, f64::NEG_INFINITY);
        let (size, entries) = (self.factor.rows() as f64, 2.0 * self.objective.len() as f64);
        let most =
            MOST_SWEEPS.min(WORK_PER_CUBE * size.powi(3) / (FIRST_RANK as f64 * (size + entries)));
        while sweeps < most as usize {
            for _ in 0..FIRST_SWEEPS.max(sweeps / 2) {
                budget.check()?;
                sweeps += 1;
                self.sweep(sweeps as f64 / (sweeps as f64 + DAMPING));
            }
            let (value, rank) = (self.multipliers().iter().sum::<f64>(), self.factor.columns());
            budget.report(format_args!("rank {rank}, sweep {sweeps}"));
            let (gap, gain) = (allowed(value), value - std::mem::replace(&mut last, value));
            if gain <= gap
                && let Some(y) = self.bound(gap, budget)?
            {
                return Ok(Some(y));
            }
            if gain <= SETTLED * gap {
                // Beyond this rank almost every local maximum is global (Boumal, Voroninski and Bandeira).
                if rank * rank > 2 * self.groups.len() {
                    break;
                }
                self.widen(2 * rank);
                (sweeps, last) = (0, f64::NEG_INFINITY);
            } else if !value.is_finite() {
                break;
            }
        }
        Ok(None)
    }

    /// A `y` whose sum is the value plus the gap, if that makes `Diag(y) - C` positive definite.
    pub fn bound(&self, gap: f64, budget: &Budget) -> Result<Option<Vec<f64>>, OutOfTime> {
        let (multipliers, places) = (self.multipliers(), &self.pattern.places);
        let raised =
            |gap: f64| multipliers.iter().zip(&self.shares).map(move |(y, share)| y + gap * share);
        let mut slack = Ldl::zero(&self.pattern);
        self.objective
            .iter()
            .for_each(|&((i, j), value)| slack.add((places[i], places[j]), -value));
        for (group, y) in self.groups.iter().zip(raised(TESTED_SHARE * gap)) {
            group.iter().for_each(|&i| slack.add((places[i], places[i]), y));
        }
        Ok(slack.definite(budget)?.map(|_| raised(gap).collect()))
    }

    /// Each group's part of the value.
    pub fn multipliers(&self) -> Vec<f64> {
        let mut parts = vec![0.0; self.factor.rows()];
        for &((i, j), value) in self.objective {
            let term = value * f64::dot(self.factor.row(i), self.factor.row(j));
            parts[i] += term;
            parts[j] += if i == j { 0.0 } else { term };
        }
        self.groups.iter().map(|group| group.iter().map(|&i| parts[i]).sum()).collect()
    }

    /// Moves each group to its gradient's direction, and on by this share of the way there.
    fn sweep(&mut self, overshoot: f64) {
        let (rank, mut moved) = (self.factor.columns(), Vec::new());
        for group in self.groups {
            moved.clear();
            moved.resize(group.len() * rank, 0.0);
            for (&i, gradient) in group.iter().zip(moved.chunks_mut(rank)) {
                self.convex[i]
                    .iter()
                    .for_each(|&(j, value)| add_multiple(gradient, value, self.factor.row(j)));
            }
            let length = f64::dot(&moved, &moved).sqrt();
            for (&i, row) in group.iter().zip(moved.chunks_mut(rank)) {
                add_multiple(row, -length * overshoot / (1.0 + overshoot), self.factor.row(i));
            }
            self.place(group, &moved);
        }
    }

    /// Gives a group these rows, scaled to the length 1, unless they are zero.
    fn place(&mut self, group: &[usize], rows: &[f64]) {
        // Rows that tend to zero are kept from becoming subnormal, which is slow.
        const FLUSH: f64 = 1e-100;
        let scale = f64::dot(rows, rows).inverse_sqrt();
        if scale.is_finite() {
            for (&i, row) in group.iter().zip(rows.chunks(self.factor.columns())) {
                self.factor
                    .row_mut(i)
                    .iter_mut()
                    .zip(row)
                    .for_each(|(own, new)| *own = scale * new + FLUSH);
            }
        }
    }

    /// Adds small random columns, up to this rank.
    fn widen(&mut self, rank: usize) {
        let (old, mut random) = (&self.factor, Rng::new(rank as u64));
        let mut noise = || NUDGE * (random.next_u64() as f64 / u64::MAX as f64 - 0.5);
        self.factor = Matrix::from_fn(old.rows(), rank, |i, k| {
            old.row(i).get(k).copied().unwrap_or_else(&mut noise)
        });
        for group in self.groups {
            self.place(group, self.factor.select_rows(group).entries());
        }
    }
}
