//! The variables or the constraints of a CBF file, as it numbers them: scalars and matrices apart.

use super::conic::{Cone, Coordinate, Kind};
use super::norms::Norm;
use crate::input::entries::position;
use sdpcert_format::malformed;
use sdpcert_format::message::quoted;
use sdpcert_format::read::sdpa::natural;
use sdpcert_format::read::{Cause, limits};

#[derive(Default)]
pub(super) struct Space {
    pub cones: Vec<Cone>,
    /// The cones of norms, which are free until the whole file is read.
    pub norms: Vec<(usize, Norm)>,
    scalars: Vec<Coordinate>,
    /// The cone of each matrix, in rising order. Any other PSD cone is made of scalars.
    matrices: Vec<usize>,
    size: usize,
}

impl Space {
    pub fn push_matrix(&mut self, size: usize) -> Result<(), Cause> {
        self.matrices.push(self.cones.len());
        self.push(Kind::Psd, size, size)
    }

    pub fn push_scalars(&mut self, name: &str, count: usize) -> Result<(), Cause> {
        let block = self.cones.len();
        let kind = match name {
            "SVECPSD" => return self.push_triangle(count),
            "ONENORM" | "INFNORM" => {
                self.norms
                    .push((block, if name == "ONENORM" { Norm::One } else { Norm::Infinity }));
                Kind::Free
            }
            _ => kind(name)?,
        };
        self.push(kind, count, count)?;
        self.scalars.extend((0..count).map(|i| position(block, i, i)));
        Ok(())
    }

    /// The lower triangle of a PSD matrix by columns, times √2 off the diagonal.
    fn push_triangle(&mut self, count: usize) -> Result<(), Cause> {
        let (block, size) = (self.cones.len(), count.saturating_mul(2).isqrt());
        if size * (size + 1) / 2 != count {
            return Err(malformed!("{count} is not the size of a triangle, as SVECPSD needs"));
        } else if size == 2 {
            // `[a, x/√2; x/√2, b]` is PSD if `2ab >= x²`, which keeps the data rational.
            self.scalars.extend([0, 2, 1].map(|i| position(block, i, i)));
            return self.push(Kind::Rotated, count, count);
        }
        self.push(Kind::Psd, size, count)?;
        self.scalars.extend((0..size).flat_map(|j| (j..size).map(move |i| position(block, i, j))));
        Ok(())
    }

    fn push(&mut self, kind: Kind, size: usize, cost: usize) -> Result<(), Cause> {
        if size < if kind == Kind::Rotated { 2 } else { 1 } {
            return Err(malformed!("{size} is too small a size for this cone"));
        }
        let total = self.size.saturating_add(cost);
        self.size = Cause::limit(total, limits::ROWS, "the total size of the cones")?;
        self.cones.push(Cone { kind, size });
        Ok(())
    }

    pub fn scalar_count(&self) -> usize {
        self.scalars.len()
    }

    pub fn has_psd(&self) -> bool {
        self.cones.iter().any(|cone| cone.kind == Kind::Psd)
    }

    /// Whether the file means √2 times this entry.
    pub fn is_scaled(&self, coordinate: Option<Coordinate>) -> bool {
        coordinate.is_some_and(|at| {
            at.row != at.column && self.matrices.binary_search(&at.block).is_err()
        })
    }

    pub fn scalar(&self, index: &str) -> Result<Coordinate, Cause> {
        Ok(self.scalars[below(index, self.scalars.len())?])
    }

    pub fn entry(&self, index: &str, i: &str, j: &str) -> Result<Coordinate, Cause> {
        let block = self.matrices[below(index, self.matrices.len())?];
        let (i, j) = (below(i, self.cones[block].size)?, below(j, self.cones[block].size)?);
        Ok(position(block, i, j))
    }
}

fn below(field: &str, count: usize) -> Result<usize, Cause> {
    match natural(field, "an index")? {
        index if index < count => Ok(index),
        index => {
            Err(malformed!("index {index} is out of range: there are {count}, counted from 0"))
        }
    }
}

fn kind(name: &str) -> Result<Kind, Cause> {
    let family = match name {
        "F" => return Ok(Kind::Free),
        "L=" => return Ok(Kind::Zero),
        "L+" => return Ok(Kind::Nonnegative),
        "L-" => return Ok(Kind::Nonpositive),
        "Q" => return Ok(Kind::SecondOrder),
        "QR" => return Ok(Kind::Rotated),
        "EXP" | "EXP*" => "exponential cones",
        _ if name.contains(":POW") => "power cones",
        _ if name.starts_with("GMEAN") => "geometric mean cones",
        _ => "cones of this kind",
    };
    Err(Cause::Unsupported(format!("{family} ({})", quoted(name))))
}
