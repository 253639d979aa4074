//! The descent to an integral or a unitary form: a plain descent, the step that refines its form, and the checks.

use super::forms::{FormObstruction, Outcome, Placed};
use super::integral::{self, Classes};
use super::kind::Kind;
use super::model::Model;
use super::reducible;
use super::verify::{self, Verdict, require, require_verified};
use crate::descent::{Among, Descent, Impossible, Options, Target, Verification, Written};
use crate::matrix::Matrix;
use crate::{Control, Error, Result};

/// What integral and unitary forms ask of a kind of number field.
pub(crate) trait Refines: Kind + Classes {
    fn refusal_of_form(proof: FormObstruction<Self>) -> Self::Obstruction;

    /// The inverse of [`refusal_of_form`](Self::refusal_of_form).
    fn form_obstruction(obstruction: &Self::Obstruction) -> Option<&FormObstruction<Self>>;

    /// Whether g·ḡᵀ = 1 for each generator; `None` if complex conjugation is not known on their field.
    fn is_unitary(model: &Model<Self>, control: &Control) -> Result<Option<bool>>;

    /// The verdict over a field, or over a small one that works, given a plain form over that or over a least field.
    fn unitary_form(
        input: &Model<Self>,
        plain: Placed<Self>,
        field: Option<&Self>,
        control: &Control,
    ) -> Result<Outcome<Self>>;

    /// Checks a proof that there is no unitary form. If the proof has a model, this is it, over the field in question.
    fn check_unitary(model: &Model<Self>, proof: &FormObstruction<Self>, control: &Control) -> Result<Verification>;
}

/// Where the least field has no free lattice, the target `minimal` tries so many extensions of each degree.
const EXTENSIONS: usize = 8;

/// The descent without scalars, to a form of the kind that the options ask for.
pub(crate) fn descend<N: Refines>(
    generators: &[Matrix<N>],
    target: &Target<N>,
    options: &Options,
    control: &Control,
) -> Result<Verdict<N>> {
    if !options.integral && !options.unitary {
        return reducible::descend(generators, target, options, control);
    }
    let (input, is_free) = (Model::of_input(generators)?, matches!(target, Target::Subfield | Target::Minimal));
    let plain_target = if is_free && options.unitary { &Target::Minimal } else { target };
    let plain_options = Options { integral: false, unitary: false, ..options.clone() };
    let plain = match reducible::descend(generators, plain_target, &plain_options, control)? {
        Descent::Written(written) => written,
        // A field that has a plain form need not have one of this kind.
        Descent::Impossible(proof) => return Ok(Descent::Impossible(proof.suggesting(None))),
    };
    let (least_field, least, fully_reduced) = (plain.field.clone(), plain.least.clone(), plain.fully_reduced);
    let (placed, mut field) = (Placed::of_written(plain)?, least_field.clone());
    let outcome = if options.unitary {
        unitary_form(&input, placed, (&field, is_free), options.integral, control)?
    } else {
        integral_form(&input, placed, &mut field, is_free.then_some(target), control)?
    };
    let found = match outcome {
        Outcome::Found(found) => found,
        Outcome::Barred(proof) => return Ok(Descent::Impossible(Impossible::new(field, N::refusal_of_form(proof)))),
    };
    if is_free && options.unitary {
        field = found.field().clone();
    }
    // No field of lower degree has even a plain form.
    let least = least.filter(|proof| {
        field.degree() == least_field.degree() && (proof.among == Among::Fields || field.is_subfield_of(input.field()))
    });
    let (integral, unitary) = (options.integral, options.unitary);
    let written = Written { integral, unitary, least, fully_reduced, ..found.written(&field)? };
    match (verify::form(&input, &written)?, check_form(&written, &control.without_limits())?) {
        (Verification::Verified, Verification::Verified) => Ok(Descent::Written(written)),
        (Verification::Rejected(reason), _) | (_, Verification::Rejected(reason)) => Err(Error::internal(reason)),
    }
}

/// The integral form over `field`. If a target that names no field is given, larger fields follow where no lattice is
/// free, and `field` becomes the one that the verdict is about.
fn integral_form<N: Refines>(
    input: &Model<N>,
    plain: Placed<N>,
    field: &mut N,
    target: Option<&Target<N>>,
    control: &Control,
) -> Result<Outcome<N>> {
    let outcome = integral::over_field(input, plain, field, control)?;
    let (Outcome::Barred(FormObstruction::NoFreeLattice { .. }), Some(target)) = (&outcome, target) else {
        return Ok(outcome);
    };
    let mut larger = input.field().fields_above(&field.prime_field(), control)?;
    let is_minimal = matches!(target, Target::Minimal);
    if is_minimal {
        // Only a degree that shares a factor with the dimension can make the class a power.
        let degrees = (2..=input.dimension()).filter(|&degree| input.dimension().is_multiple_of(degree));
        larger.extend(degrees.flat_map(|degree| field.extensions(degree as u64).take(EXTENSIONS)));
        larger.sort_by_key(N::degree);
    }
    let mut last = (field.clone(), outcome);
    for other in larger.into_iter().filter(|other| other.degree() >= field.degree() && other != field) {
        let target = Target::Field(other.clone());
        let Descent::Written(plain) = reducible::descend(&input.generators, &target, &Options::default(), control)?
        else {
            continue;
        };
        last = (other.clone(), integral::over_field(input, Placed::of_written(plain)?, &other, control)?);
        if matches!(last.1, Outcome::Found(_)) {
            break;
        }
    }
    if is_minimal && matches!(last.1, Outcome::Barred(_)) {
        let message = format!("no lattice is free over {field}, nor over the small extensions that were tried");
        return Err(Error::limit(message));
    }
    *field = last.0;
    Ok(last.1)
}

/// The unitary form over `field`, or over any small field if the choice is free.
///
/// If it must be integral too and is not, only the lack of an integral form decides.
fn unitary_form<N: Refines>(
    input: &Model<N>,
    plain: Placed<N>,
    (field, is_free): (&N, bool),
    integral: bool,
    control: &Control,
) -> Result<Outcome<N>> {
    let input_serves = (!integral || input.is_integral()) && N::is_unitary(input, control)? == Some(true);
    if input_serves && input.field().is_subfield_of(field) {
        return Ok(Outcome::Found(Placed::unchanged(input)));
    }
    match N::unitary_form(input, plain.clone(), (!is_free).then_some(field), control)? {
        Outcome::Found(found) if integral && !found.model.is_integral() => {}
        outcome => return Ok(outcome),
    }
    if input_serves && is_free {
        return Ok(Outcome::Found(Placed::unchanged(input)));
    }
    match integral::over_field(input, plain, field, control)? {
        barred @ Outcome::Barred(FormObstruction::NoLattice { .. }) => Ok(barred),
        barred @ Outcome::Barred(_) if !is_free => Ok(barred),
        _ => Err(Error::limit(
            "the unitary form found has denominators; one that is integral too would be monomial, and is not sought",
        )),
    }
}

/// Checks what a verdict says about integral and unitary forms, and leaves all else that it says to `rest`.
pub(crate) fn check<N: Refines>(
    input: &Model<N>,
    verdict: &Verdict<N>,
    rest: fn(&Model<N>, &Verdict<N>, &Control) -> Result<Verification>,
    control: &Control,
) -> Result<Verification> {
    match verdict {
        Descent::Written(claim) => require_verified!(check_form(claim, control)?),
        Descent::Impossible(claim) => {
            if let Some(proof) = N::form_obstruction(&claim.obstruction) {
                return check_obstruction(input, claim, proof, control);
            }
        }
    }
    rest(input, verdict, control)
}

/// What a proof is worth where a plain descent is to be ruled out.
pub(crate) fn misplaced() -> Verification {
    Verification::Rejected("a reason rules out only integral or unitary forms".into())
}

/// Checks that the new matrices are integral and unitary where the result says so.
fn check_form<N: Refines>(claim: &Written<N>, control: &Control) -> Result<Verification> {
    if !claim.integral && !claim.unitary {
        return Ok(Verification::Verified);
    }
    for (g, number) in claim.generators.iter().zip(1..) {
        require!(g.is_square() && g.rows() > 0, "matrix {number} of the result is not square");
        let model = Model::of_input(std::slice::from_ref(g))?;
        if claim.integral && !model.is_integral() {
            integral::require_integers(&model)?;
            return Ok(Verification::Rejected(format!("matrix {number} of the result has a denominator")));
        }
        let unknown = || Error::limit("unitary matrices are checked over real and over abelian fields");
        let holds = !claim.unitary || N::is_unitary(&model, control)?.ok_or_else(unknown)?;
        require!(holds, "matrix {number} of the result is not unitary");
    }
    Ok(Verification::Verified)
}

fn check_obstruction<N: Refines>(
    input: &Model<N>,
    claim: &Impossible<N, N::Obstruction>,
    proof: &FormObstruction<N>,
    control: &Control,
) -> Result<Verification> {
    let (field, is_bare) = (&claim.field, claim.suggestion.is_none() && claim.scalar_field.is_none());
    require!(is_bare, "a reason of this kind goes with no scalars and no suggested field");
    let model = match proof {
        FormObstruction::NoFreeLattice { model, conjugator, .. }
        | FormObstruction::NotOrthonormal { model, conjugator, .. } => {
            let form = Written::new(field.clone(), conjugator.clone(), model.clone(), None);
            require_verified!(verify::form(input, &form)?);
            Model { generators: model.clone() }.over(field)?
        }
        _ => input.clone(),
    };
    if proof.is_against_unitary() {
        N::check_unitary(&model, proof, control)
    } else {
        integral::check(&model, proof, control)
    }
}
