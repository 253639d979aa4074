//! A form of the input together with the basis that gives it.

use crate::descent::number::character::character_field;
use crate::descent::number::intertwiner::intertwiner;
use crate::descent::number::kind::Kind;
use crate::descent::number::model::Model;
use crate::descent::number::{reduce, reducible};
use crate::descent::{Options, Written};
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Result};

/// input·`conjugator` = `conjugator`·`model`, very probably. The verdict checks it.
#[derive(Clone)]
pub(crate) struct Placed<N: NumberScalars> {
    pub model: Model<N>,
    pub conjugator: Matrix<N>,
}

impl<N: NumberScalars> Placed<N> {
    /// The input in its own basis.
    pub fn unchanged(input: &Model<N>) -> Self {
        Self { model: input.clone(), conjugator: Matrix::identity(input.field(), input.dimension()) }
    }

    /// The form of a plain descent, over the field that its entries generate.
    pub fn of_written(written: Written<N>) -> Result<Self> {
        Ok(Self {
            model: Model { generators: written.generators }.over_entries_field()?,
            conjugator: written.conjugator,
        })
    }

    pub fn field(&self) -> &N {
        self.model.field()
    }

    /// The same over a field that holds the entries of the model.
    pub fn over(&self, field: &N) -> Result<Self> {
        Ok(Self { model: self.model.over(field)?, conjugator: self.conjugator.clone() })
    }

    /// The form in a new basis, whose columns lie over a field that contains the model's.
    pub fn in_basis(&self, basis: &Matrix<N>, control: &Control) -> Result<Self> {
        self.followed_by(basis, self.model.conjugated(basis, basis.ring(), control)?)
    }

    /// The same, where the form in the new basis is known.
    pub fn followed_by(&self, basis: &Matrix<N>, model: Model<N>) -> Result<Self> {
        let top = self.conjugator.ring().compositum(basis.ring())?;
        Ok(Self { model, conjugator: self.conjugator.moved(&top)?.mul(&basis.moved(&top)?)?.primitive() })
    }

    /// The claim that this is a form over `field`.
    pub fn written(&self, field: &N) -> Result<Written<N>> {
        let conjugator = self.conjugator.moved(&self.conjugator.ring().compositum(field)?)?;
        Ok(Written::new(field.clone(), conjugator, self.model.over(field)?.generators, None))
    }
}

impl<N: Kind> Placed<N> {
    /// The same with small entries, in a basis that nearly spans an invariant lattice.
    pub fn reduced(self, input: &Model<N>, control: &Control) -> Result<Self> {
        let Some(characters) = character_field(&self.model, control)? else { return Ok(self) };
        let model = reduce::reduce(self.model.clone(), control)?;
        if model == self.model {
            return Ok(self);
        }
        Ok(Self { conjugator: intertwiner(input, &model, &characters, control)?, model })
    }

    /// The same in a basis that shows the irreducible constituents over a field, each with small entries.
    pub fn decomposed(&self, field: &N, control: &Control) -> Result<Self> {
        let found = reducible::decompose(&self.model.generators, Some(field), &Options::default(), control)?;
        self.followed_by(&found.conjugator, Model { generators: found.generators }.over_entries_field()?)
    }
}
