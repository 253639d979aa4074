//! From a plain form to an integral one over the same field.

use super::steinitz::{Classes, Genus};
use super::word::lattice_or_word;
use crate::arithmetic::Ideal;
use crate::arithmetic::ideal::short::shortened;
use crate::descent::Verification;
use crate::descent::number::character::character_field;
use crate::descent::number::forms::{FormObstruction, Outcome, Placed};
use crate::descent::number::kind::Kind;
use crate::descent::number::model::Model;
use crate::descent::number::reduce::{PseudoBasis, SHORT_BITS, balanced};
use crate::descent::number::verify::{self, require, require_verified};
use crate::field::Number;
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Error, Result};

/// Fails if the field's basis may miss integers with the denominators of the model.
pub(crate) fn require_integers<N: Classes>(model: &Model<N>) -> Result<()> {
    let denominator = Number::common_denominator(model.generators.iter().flat_map(Matrix::entries));
    if model.field().unfactored_part().gcd(&denominator.to_integer()) == 1 {
        return Ok(());
    }
    Err(Error::limit(format!("the integers of {} are not known, as its discriminant is hard to factor", model.field())))
}

/// The verdict over `field`, given a plain form over it. The form found may lie over a subfield.
pub(crate) fn over_field<N: Classes + Kind>(
    input: &Model<N>,
    plain: Placed<N>,
    field: &N,
    control: &Control,
) -> Result<Outcome<N>> {
    if plain.model.is_integral() {
        return Ok(Outcome::Found(plain));
    }
    let plain = match character_field(&plain.model, control)? {
        Some(_) => plain.reduced(input, control)?,
        None if plain.model.bits() > SHORT_BITS => plain.decomposed(plain.field(), control)?,
        None => plain,
    };
    require_integers(&plain.model)?;
    control.report("finding a free lattice", 0, None);
    let hermite = match lattice_or_word(&plain.model, control)? {
        Ok(hermite) => hermite,
        Err(word) => return Ok(Outcome::Barred(FormObstruction::NoLattice { word })),
    };
    let found = |plain: &Placed<N>, basis| {
        plain.in_basis(&balanced(&plain.model, basis, control)?, control).map(Outcome::Found)
    };
    let mut lattice = PseudoBasis::new(plain.field(), &hermite, control)?;
    if lattice.normalise(control)? {
        return found(&plain, lattice.matrix());
    }
    // The smaller field has the easier class group, but only the target's can prove anything.
    if plain.field().degree() < field.degree() {
        let mut genus = Genus::new(&plain.model, lattice.clone(), control)?;
        if genus.search()? {
            return found(&plain, genus.free_basis()?);
        }
    }
    let (d, start) = (input.dimension(), plain.in_basis(&lattice.matrix(), control)?.over(field)?);
    let embed = field.coercion(plain.field());
    let ideal = Ideal::new(field, &Vec::from_iter(lattice.ideals[d - 1].basis().iter().filter_map(embed)))?;
    let mut genus = Genus::new(&start.model, PseudoBasis::standard(&ideal, d), control)?;
    let is_irreducible = character_field(&start.model, control)?.is_some();
    if genus.search()? || (is_irreducible && genus.decide()?) {
        return found(&start, genus.free_basis()?);
    }
    if !is_irreducible {
        return Err(Error::limit(format!(
            "no free lattice over {field} was found, and a proof that there is none needs absolutely irreducible matrices"
        )));
    }
    no_free_lattice(&start, &ideal, genus.invariants(), control).map(Outcome::Barred)
}

/// The obstruction, with a small integral ideal in place of the one that the model's lattice has.
fn no_free_lattice<N: NumberScalars>(
    start: &Placed<N>,
    ideal: &Ideal<N>,
    class_group: Vec<rug::Integer>,
    control: &Control,
) -> Result<FormObstruction<N>> {
    let (field, d) = (start.field(), start.model.dimension());
    let (small, x) = shortened(ideal, control)?;
    let mut basis = Matrix::identity(field, d);
    basis[(d - 1, d - 1)] = field.inv(&x).ok_or_else(|| Error::internal("a short element is zero"))?;
    let (Placed { model, conjugator }, minimum) = (start.in_basis(&basis, control)?, small.minimum());
    let mut generators = vec![field.integer(minimum.numer())];
    for x in small.reduced_basis(control)? {
        if !Ideal::new(field, &generators)?.contains(&x) {
            generators.push(x);
        }
    }
    let ideal = Matrix::from_entries(field, 1, generators.len(), generators);
    Ok(FormObstruction::NoFreeLattice { model: model.generators, conjugator, ideal, class_group })
}

/// Checks a proof that there is no integral form. The model of the proof, if it has one, is known to be a form of the
/// input over the field in question.
pub(crate) fn check<N: Classes>(
    model: &Model<N>,
    proof: &FormObstruction<N>,
    control: &Control,
) -> Result<Verification> {
    let (field, d) = (model.field(), model.dimension());
    match proof {
        FormObstruction::NoLattice { word } => {
            require!(
                word.iter().all(|&g| g < model.generators.len()),
                "the word names a matrix that the input does not have"
            );
            let trace = Model { generators: vec![Matrix::scalar(field, 1, &model.word(word)?.trace())] };
            require!(!trace.is_integral(), "the trace of the word is an algebraic integer");
            require_integers(&trace)?;
        }
        FormObstruction::NoFreeLattice { ideal, class_group, .. } => {
            let Some(ideal) = ideal.coerced(field).and_then(|row| Ideal::new(field, row.entries()).ok()) else {
                return Ok(Verification::Rejected(format!("the numbers generate no ideal of {field}")));
            };
            let (inverse, one) = (ideal.inverse(), Ideal::one(field));
            let allowed = |k: usize| match (k / d + 1 == d, k % d + 1 == d) {
                (true, false) => &ideal,
                (false, true) => &inverse,
                _ => &one,
            };
            let keeps = |g: &Matrix<N>| g.entries().iter().enumerate().all(|(k, x)| allowed(k).contains(x));
            require!(model.generators.iter().all(keeps), "the model does not keep the lattice");
            require_verified!(verify::absolutely_irreducible(model, control)?);
            let mut genus = Genus::new(model, PseudoBasis::standard(&ideal, d), control)?;
            require!(!genus.decide()?, "an invariant lattice is free");
            require!(genus.invariants() == *class_group, "the class group is {:?}", genus.invariants());
        }
        _ => return Err(Error::internal("the proof is not about integral forms")),
    }
    Ok(Verification::Verified)
}
