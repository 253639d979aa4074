//! The scalars of (10) and (11), and the part of them that only the basis brought in.

use super::conjugation;
use super::model::{M, Model};
use crate::arithmetic::Ideal;
use crate::descent::Verification;
use crate::field::{AbelianNumber, DivisionRing};
use crate::{Control, Error, Result};

/// The semilinear map u = D∘α, which commutes with the representation.
#[derive(Clone, Debug)]
pub(super) struct Lift {
    pub automorphism: u64,
    pub order: u64,
    pub matrix: M,
}

/// λ with a = λ·b, for columns that are known to be proportional.
fn ratio(a: &M, b: &M) -> Result<AbelianNumber> {
    let shortest = a.entries().iter().zip(b.entries()).filter(|(_, y)| !y.is_zero()).min_by_key(|(_, y)| y.bits());
    let ratio = shortest.and_then(|(x, y)| a.ring().div(x, y));
    ratio.filter(|ratio| !ratio.is_zero()).ok_or_else(|| Error::internal("an intertwiner is singular"))
}

impl Lift {
    pub fn new(automorphism: u64, matrix: M) -> Self {
        Self { automorphism, order: matrix.ring().automorphism_order(automorphism), matrix }
    }

    pub fn act(&self, column: &M) -> Result<M> {
        self.matrix.mul(&column.apply(&self.automorphism))
    }

    /// The image of the first basis vector.
    fn first_column(&self) -> M {
        M::from_fn(self.matrix.ring(), self.matrix.rows(), 1, |i, _| self.matrix[(i, 0)].clone())
    }

    /// λ with u^order = λ. By Schur's lemma one vector tells.
    pub fn power(&self) -> Result<AbelianNumber> {
        Ok((1..self.order).try_fold(self.first_column(), |column, _| self.act(&column))?[(0, 0)].clone())
    }

    /// λ with `later`·self = λ·self·`later`.
    pub fn commutator(&self, later: &Self) -> Result<AbelianNumber> {
        ratio(&later.act(&self.first_column())?, &self.act(&later.first_column())?)
    }

    /// Whether the matrix is invertible and satisfies (9) exactly.
    pub fn intertwines(&self, model: &Model) -> Result<bool> {
        Ok(conjugation::check(model, &self.matrix, &model.generators, self.automorphism)? == Verification::Verified)
    }
}

/// For each lift u, an ideal 𝔟 with u(Λ) = 𝔟·Λ for an invariant lattice Λ, at all primes but a few.
///
/// Where the generators span a maximal order, the numbers y·w·x for words w generate the content of the column x
/// relative to Λ, up to a factor that depends on the row y alone. So no ideal is factored, and what remains of the
/// relations after dividing by these ideals involves only small primes and those of the algebra's discriminant.
pub(super) fn contents(model: &Model, lifts: &[Lift], control: &Control) -> Result<Vec<Ideal>> {
    let (field, mut rng) = (model.field(), control.rng(4));
    let (rows, column) = (model.probe(8, &mut rng)?, model.random_row(&mut rng).transpose());
    let content = |column: &M| {
        control.check()?;
        Ideal::new(field, rows.mul(column)?.entries())
    };
    let before = content(&column)?;
    lifts.iter().map(|lift| content(&lift.act(&column)?)?.div(&before.conjugate(lift.automorphism))).collect()
}
