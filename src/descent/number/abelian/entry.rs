//! The public functions over abelian fields.

use super::{AbelianObstruction, Job, Model, indices};
use crate::descent::number::character::{TraceTest, character_field};
use crate::descent::number::intertwiner::intertwiner;
use crate::descent::number::projective::{Projective, Proof};
use crate::descent::number::{entry, verify};
use crate::descent::{Descent, Impossible, Least, Options, Target, Verification};
use crate::field::{AbelianField, NumberField};
use crate::matrix::{Matrix, common_field};
use crate::module::check_generators;
use crate::{Control, Error, Result};

/// Finds A with A⁻¹ρA over the target field, or proves that there is none.
///
/// ρ may be any module: irreducible, a direct sum, or not semisimple. It gets a verdict, given time and the factors of
/// its algebra's discriminant.
///
/// With [`Options::mod_scalars`] each matrix may first be multiplied by a scalar from the compositum of the entries'
/// field and the target. The verdict records that field, and holds for no larger one.
///
/// # Errors
///
/// [`Error::Invalid`] unless the matrices are square, of one size and over one field; [`Error::Undecided`] if the time
/// passes before a form is found, or the question is beyond the methods.
///
/// ```
/// use hilbert90::descent::{Descent, Options, Target, descend_abelian};
/// use hilbert90::field::{AbelianField, DivisionRing};
/// use hilbert90::{Control, matrix::Matrix};
///
/// // The dihedral group of order 10.
/// let e = AbelianField::cyclotomic(5)?;
/// let (zero, one, zeta) = (e.zero(), e.one(), e.root_of_unity(5)?);
/// let rho = [
///     Matrix::new(&e, 2, 2, vec![zero.clone(), one.clone(), one, zero.clone()])?,
///     Matrix::new(&e, 2, 2, vec![zeta.clone(), zero.clone(), zero, e.inv(&zeta).unwrap()])?,
/// ];
/// let descend = |target| descend_abelian(&rho, &target, &Options::default(), &Control::new());
/// assert!(matches!(descend(Target::Subfield)?, Descent::Written(w) if w.field == e.real_subfield()));
/// assert!(matches!(descend(Target::Field(AbelianField::rationals()))?, Descent::Impossible(_)));
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub fn descend_abelian(
    generators: &[Matrix<AbelianField>],
    target: &Target<AbelianField>,
    options: &Options,
    control: &Control,
) -> Result<Descent<AbelianField, AbelianObstruction>> {
    entry::descend(generators, target, options, control)
}

/// Checks a verdict about these matrices exactly: the form or the obstruction, the suggested field, and that a field is
/// least if the verdict says so. It solves no norm equation and does no hard factoring.
///
/// # Errors
///
/// As [`descend_abelian`]. A verdict that is neither proved nor refuted is [`Error::Undecided`], and never rejected.
///
/// ```
/// use hilbert90::descent::{Descent, Options, Target, Verification, descend_abelian, verify_abelian};
/// use hilbert90::{Control, field::AbelianField, matrix::Matrix};
///
/// let (field, control) = (AbelianField::cyclotomic(4)?, Control::new());
/// let rho = [Matrix::scalar(&field, 1, &field.root_of_unity(4)?)];
/// let mut verdict = descend_abelian(&rho, &Target::Real, &Options::default(), &control)?;
/// assert_eq!(verify_abelian(&rho, &verdict, &control)?, Verification::Verified);
/// if let Descent::Impossible(proof) = &mut verdict {
///     proof.suggestion = Some(AbelianField::cyclotomic(3)?);
/// }
/// assert_ne!(verify_abelian(&rho, &verdict, &control)?, Verification::Verified);
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub fn verify_abelian(
    generators: &[Matrix<AbelianField>],
    verdict: &Descent<AbelianField, AbelianObstruction>,
    control: &Control,
) -> Result<Verification> {
    let (input, mut verdict) = (Model::of_input(generators)?, verdict.clone());
    if let Descent::Impossible(claim @ Impossible { scalar_field: None, .. }) = &mut verdict {
        complete(&input, claim, control)?;
        if let Some(Least { algebra: shared @ None, .. }) = &mut claim.least {
            *shared = claim.obstruction.intertwiners();
        }
    }
    entry::check(&input, &verdict, control)
}

impl Projective for AbelianField {
    fn obstruction(proof: Proof<Self>) -> AbelianObstruction {
        AbelianObstruction::Scalings(proof)
    }

    fn proof(obstruction: &AbelianObstruction) -> Option<&Proof<Self>> {
        if let AbelianObstruction::Scalings(proof) = obstruction { Some(proof) } else { None }
    }
}

/// Finds the parts of a certificate that the first release did not write. They are then checked like any others.
fn complete(input: &Model, claim: &mut Impossible<AbelianField, AbelianObstruction>, control: &Control) -> Result<()> {
    let lacks_proof = claim.suggestion.is_some() && claim.least.is_none();
    let lacks_conjugator =
        claim.obstruction.intertwiners().is_some_and(|p| !p.model.is_empty() && p.conjugator.is_none());
    if !lacks_proof && !lacks_conjugator {
        return Ok(());
    }
    let Some(characters) = character_field(input, control)? else {
        return verify::absolutely_irreducible(input, control).map(|_| ());
    };
    let job = Job { input: input.clone(), characters, options: &Options::default(), control };
    if let AbelianObstruction::Local { model, conjugator: missing @ None, .. } = &mut claim.obstruction {
        *missing = conjugator(&job, model)?;
    }
    if lacks_proof {
        claim.least = indices::suggestion_by_indices(&job, &claim.field, None)?.map(|found| found.1);
    }
    Ok(())
}

/// Very probably the conjugator to a model; `None` only if the model has another shape or other traces.
fn conjugator(job: &Job, model: &[Matrix<AbelianField>]) -> Result<Option<Matrix<AbelianField>>> {
    model.iter().try_for_each(|g| g.check_entries("the model"))?;
    let own = common_field(&job.characters, model)?;
    let model = Model { generators: model.iter().map(|g| g.moved(&own)).collect::<Result<_>>()? };
    let d = job.input.dimension();
    if model.generators.len() != job.input.generators.len() || check_generators(&model.generators) != Ok(d) {
        return Ok(None);
    }
    let (top, mut rng) = (own.compositum(job.input.field())?, job.control.stream("comparing a model"));
    let components = loop {
        let residue = [top.random_residue(&mut rng)];
        if let Some((first, second)) = job.input.modules(&residue).zip(model.modules(&residue)) {
            break [first, second].concat();
        }
    };
    if TraceTest::comparing(components).is_nonzero(d) {
        return Ok(None);
    }
    match intertwiner(&job.input, &model, &job.characters, job.control) {
        Err(Error::Internal(_)) => Err(Error::limit("the model was neither matched with the input nor told from it")),
        other => other.map(Some),
    }
}
