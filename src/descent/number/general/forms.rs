//! What integral and unitary forms ask of the field of a polynomial. Unitary forms need it to be abelian.

use super::identification::Identification;
use super::{M, Model, PolynomialObstruction};
use crate::arithmetic::{Certainty, ClassUnitGroup, Ideal};
use crate::descent::number::abelian::unitary;
use crate::descent::number::character::Traces;
use crate::descent::number::forms::invariant::{bilinear_form, keeps};
use crate::descent::number::forms::{FormObstruction, Outcome, Placed};
use crate::descent::number::integral::Classes;
use crate::descent::number::refinement::Refines;
use crate::descent::{Verification, invariant_forms};
use crate::field::{AbelianField, Automorphisms, Number, PolynomialField};
use crate::matrix::{Matrix, common_field};
use crate::{Control, Error, Result, Undecided};
use rug::Integer;

impl Classes for PolynomialField {
    type Group = ClassUnitGroup<Self>;

    fn unfactored_part(&self) -> Integer {
        self.unfactored_discriminant()
    }

    fn class_group(&self, control: &Control) -> Result<Self::Group> {
        ClassUnitGroup::new(self, control)
    }

    fn cyclic_factors_of(group: &Self::Group) -> Result<Vec<(Integer, Ideal<Self>)>> {
        Ok(group.invariants().into_iter().zip(group.generators()?).collect())
    }

    fn class_of(group: &Self::Group, ideal: &Ideal<Self>, control: &Control) -> Result<Vec<Integer>> {
        group.log(ideal, control)
    }

    fn generator_of(group: &Self::Group, ideal: &Ideal<Self>, control: &Control) -> Result<Option<Number>> {
        let too_long = || Error::limit("a lattice is free, but the generator of its ideal is too long to write out");
        let product = group.principal_generator(ideal, control)?;
        product.map(|product| product.as_number().cloned().ok_or_else(too_long)).transpose()
    }

    fn is_proved(group: &mut Self::Group, control: &Control) -> Result<bool> {
        match group.certify(control) {
            Err(Error::Undecided(Undecided::Limit(_))) => Ok(false),
            proved => Ok(proved?.certainty() == Certainty::Proved),
        }
    }
}

fn identified(field: &PolynomialField, control: &Control) -> Result<Identification> {
    let message = || Error::limit(format!("unitary forms are sought over abelian fields, and {field} is not one"));
    Identification::of(field, control)?.ok_or_else(message)
}

impl Refines for PolynomialField {
    fn refusal_of_form(proof: FormObstruction<Self>) -> PolynomialObstruction {
        PolynomialObstruction::Form(proof)
    }

    fn form_obstruction(obstruction: &PolynomialObstruction) -> Option<&FormObstruction<Self>> {
        if let PolynomialObstruction::Form(proof) = obstruction { Some(proof) } else { None }
    }

    fn is_unitary(model: &Model, control: &Control) -> Result<Option<bool>> {
        let field = model.field();
        if field.is_real() {
            return keeps(model, &M::identity(field, model.dimension()), &field.identity()).map(Some);
        }
        let Some(identification) = Identification::of(field, control)? else { return Ok(None) };
        unitary::is_unitary(&identification.abelian_model(model)?).map(Some)
    }

    fn unitary_form(
        input: &Model,
        plain: Placed<Self>,
        field: Option<&Self>,
        control: &Control,
    ) -> Result<Outcome<Self>> {
        let base = identified(field.unwrap_or(plain.field()), control)?;
        let model = base.abelian_model(&plain.model)?.over_entries_field()?;
        let outcome =
            AbelianField::unitary_form(&model, Placed::unchanged(&model), field.map(|_| &base.abelian), control)?;
        // The form in a basis over an abelian field, with one more matrix over that field.
        let back = |generators: &[Matrix<AbelianField>], basis, other| {
            let top = base.extended(&common_field(&base.abelian, generators.iter().chain([basis, other]))?, control)?;
            let generators = generators.iter().map(|g| top.to_polynomial(g)).collect::<Result<_>>()?;
            let placed = plain.followed_by(&top.to_polynomial(basis)?, Model { generators }.over_entries_field()?)?;
            Ok::<_, Error>((placed, top.to_polynomial(other)?))
        };
        Ok(match &outcome {
            Outcome::Found(found) => {
                Outcome::Found(back(&found.model.generators, &found.conjugator, &found.conjugator)?.0)
            }
            Outcome::Barred(FormObstruction::NotOrthonormal { prime, model, conjugator, form }) => {
                let (Placed { model, conjugator }, form) = back(model, conjugator, form)?;
                let (prime, model) = (prime.clone(), model.generators);
                Outcome::Barred(FormObstruction::NotOrthonormal { prime, model, conjugator, form })
            }
            Outcome::Barred(FormObstruction::Indefinite { words, coefficients }) => {
                // The proof is checked on the input.
                identified(input.field(), control)?;
                let own = coefficients.ring().subfield_generated_by(coefficients.entries());
                let top = base.extended(&base.abelian.compositum(&own)?, control)?;
                let coefficients = top.to_polynomial(coefficients)?;
                Outcome::Barred(FormObstruction::Indefinite { words: words.clone(), coefficients })
            }
            Outcome::Barred(_) => return Err(Error::internal("the proof is not about unitary forms")),
        })
    }

    fn check_unitary(model: &Model, proof: &FormObstruction<Self>, control: &Control) -> Result<Verification> {
        let outside = || Ok(Verification::Rejected(format!("the proof does not lie over {}", model.field())));
        let (identification, proof) = match proof {
            FormObstruction::Indefinite { words, coefficients } => {
                let own = coefficients.ring().subfield(coefficients.entries())?;
                let identification = identified(&model.field().compositum(&own, control)?, control)?;
                let Some(coefficients) = identification.to_abelian(coefficients) else { return outside() };
                (identification, FormObstruction::Indefinite { words: words.clone(), coefficients })
            }
            FormObstruction::NotOrthonormal { prime, form, .. } => {
                let identification = identified(model.field(), control)?;
                let Some(form) = identification.to_abelian(form) else { return outside() };
                let (prime, conjugator) = (prime.clone(), Matrix::identity(form.ring(), model.dimension()));
                let model = identification.abelian_model(model)?.generators;
                (identification, FormObstruction::NotOrthonormal { prime, model, conjugator, form })
            }
            _ => return Err(Error::internal("the proof is not about unitary forms")),
        };
        unitary::check(&identification.abelian_model(model)?, &proof, control)
    }
}

/// The invariant forms of an absolutely irreducible representation.
pub(crate) struct PolynomialForms {
    pub bilinear: Option<M>,
    pub indicator: i8,
    /// If the entries' field is abelian: the Hermitian form if there is one, and whether it is definite.
    pub hermitian: Option<(Option<M>, bool)>,
}

pub(crate) fn polynomial_forms(generators: &[M], control: &Control) -> Result<PolynomialForms> {
    let model = Model::of_input(generators)?;
    let identification = match Identification::of(model.field(), control) {
        Err(Error::Undecided(Undecided::Limit(_))) => None,
        found => found?,
    };
    let Some(identification) = identification else {
        PolynomialField::character_field(&model, control)?;
        let (bilinear, indicator) = bilinear_form(&model, control)?;
        return Ok(PolynomialForms { bilinear, indicator, hermitian: None });
    };
    let forms = invariant_forms(&identification.abelian_model(&model)?.generators, control)?;
    let back = |form: Option<Matrix<AbelianField>>| form.map(|form| identification.to_polynomial(&form)).transpose();
    let hermitian = Some((back(forms.hermitian)?, forms.is_definite));
    Ok(PolynomialForms { bilinear: back(forms.bilinear)?, indicator: forms.indicator, hermitian })
}
