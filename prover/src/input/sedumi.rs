//! SeDuMi's problem, from a `.mat` file: minimise `c·x` with `A x = b` and `x` in the cone `K`.

use super::conic::{Affine, Cone, Conic, Coordinate, Kind};
use super::mat::{Array, MatFile, Scalar};
use super::workspace::{Constraints, Sparse, Workspace};
use crate::input::entries::{matrix_of, position};
use num_rational::BigRational;
use sdpcert_format::malformed;
use sdpcert_format::problem::Problem;
use sdpcert_format::read::{Cause, limits};
use std::collections::BTreeMap;

/// The problem, and whether YALMIP made it.
pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<(Problem, bool), Cause> {
    let file = MatFile::new(bytes)?;
    let workspace = Workspace::find(file.variables()?)?;
    let k = workspace.cone()?.fields()?;
    let variables = Variables::new(cones(&k)?);
    let Constraints { name, count, entries } = workspace.constraints(variables.count, warnings)?;

    let mut matrix = vec![Vec::new(); limits::constraints(count)?];
    for (k, index, value) in entries {
        matrix[k].push((index, value));
    }
    let mut rows = BTreeMap::new();
    for (k, row) in matrix.into_iter().enumerate() {
        rows.insert(position(0, k, k), variables.linear(row, name)?);
    }
    for (k, value) in workspace.vector("b", count, warnings)? {
        rows.entry(position(0, k, k)).or_default().constant = -exact(value, "b")?;
    }
    let objective = variables.linear(workspace.vector("c", variables.count, warnings)?, "c")?;
    let row_cones = Vec::from_iter((count > 0).then_some(Cone { kind: Kind::Zero, size: count }));
    let conic = Conic { variables: variables.cones, row_cones, rows, objective, maximise: false };
    Ok((conic.matrix_side()?, k.iter().any(|field| field.is_named("dualrank"))))
}

fn exact(value: Scalar, name: &str) -> Result<BigRational, Cause> {
    value.exact().map_err(|cause| malformed!("in `{name}`: {cause}"))
}

/// The cones, in SeDuMi's order. Modelling tools add many fields to `K`; most say nothing.
fn cones(k: &[Array]) -> Result<Vec<Cone>, Cause> {
    let values = |field: &str| -> Result<Vec<_>, Cause> {
        let array = k.iter().find(|array| array.is_named(field)).copied().unwrap_or_default();
        let entries = array.nonzeros(&format!("K.{field}"))?;
        Ok(entries.into_iter().map(|(.., value)| value).collect())
    };
    for (field, feature) in [
        ("scomplex", "complex variables"),
        ("xcomplex", "complex variables"),
        ("ycomplex", "complex variables"),
        ("z", "Hermitian blocks"),
        ("ed", "exponential cones"),
        ("e", "exponential cones"),
        ("ep", "exponential cones"),
        ("p", "power cones"),
    ] {
        if !values(field)?.is_empty() {
            return Err(Cause::Unsupported(format!("{feature} (K.{field})")));
        }
    }
    let (mut cones, mut rows) = (Vec::new(), 0usize);
    for (field, kind, least) in [
        ("f", Kind::Free, 1),
        ("l", Kind::Nonnegative, 1),
        ("q", Kind::SecondOrder, 1),
        ("r", Kind::Rotated, 2),
        ("s", Kind::Psd, 1),
    ] {
        for value in values(field)? {
            let size = value.index().filter(|&size| size >= least);
            let size = size.ok_or_else(|| {
                malformed!("{} is not a valid size in K.{field}", value.approximate())
            })?;
            rows = limits::rows(rows.saturating_add(size))?;
            cones.push(Cone { kind, size });
        }
    }
    // YALMIP lists a rank for each of the last blocks: its size, unless the user asked for less.
    for field in ["rank", "dualrank"] {
        if values(field)?
            .iter()
            .rev()
            .zip(cones.iter().rev())
            .any(|(rank, cone)| rank.approximate() < cone.size as f64)
        {
            return Err(Cause::Unsupported(format!("rank constraints (K.{field})")));
        }
    }
    Ok(cones)
}

/// The vector `x`, in which a PSD block takes the square of its size.
struct Variables {
    cones: Vec<Cone>,
    starts: Vec<usize>,
    count: usize,
}

impl Variables {
    fn new(cones: Vec<Cone>) -> Self {
        let (mut starts, mut count) = (Vec::new(), 0usize);
        for cone in &cones {
            starts.push(count);
            let dimensions = if cone.kind == Kind::Psd { 2 } else { 1 };
            count = count.saturating_add(cone.size.saturating_pow(dimensions));
        }
        Self { cones, starts, count }
    }

    fn coordinate(&self, index: usize) -> Coordinate {
        let block = self.starts.partition_point(|&start| start <= index) - 1;
        let (Cone { kind, size }, offset) = (self.cones[block], index - self.starts[block]);
        let (i, j) =
            if kind == Kind::Psd { (offset % size, offset / size) } else { (offset, offset) };
        position(block, i, j)
    }

    /// A linear form in `x`. Only the symmetric part of its PSD blocks matters.
    fn linear(&self, coefficients: Sparse, name: &str) -> Result<Affine, Cause> {
        let term = |(index, value)| Ok((self.coordinate(index), exact(value, name)?));
        let terms =
            matrix_of(coefficients.into_iter().map(term).collect::<Result<Vec<_>, Cause>>()?);
        Ok(Affine { terms, ..Affine::default() })
    }
}
