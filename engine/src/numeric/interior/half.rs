//! The two subspaces that a list of symmetric matrices defines.

/// One of two subspaces of symmetric matrices that are each other's orthogonal complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    /// The matrices `X` with `<G_k, X> = 0` for every generator.
    Annihilator,
    /// The matrices `S = sum y_k G_k`.
    Span,
}

impl Half {
    /// The orthogonal complement.
    pub fn other(self) -> Self {
        if self == Self::Span { Self::Annihilator } else { Self::Span }
    }
}
