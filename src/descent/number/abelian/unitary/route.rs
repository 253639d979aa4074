//! From a plain form to a unitary one, over a given field or over a small one that works.

use super::summands::{self, Prospect, Summands};
use super::{M, Model, indefinite};
use crate::arithmetic::factor::prove_prime;
use crate::descent::number::abelian::splitting::{extensions, remaining};
use crate::descent::number::character::character_field;
use crate::descent::number::forms::invariant::keeps;
use crate::descent::number::forms::{self, FormObstruction};
use crate::descent::number::reducible;
use crate::descent::number::verify::require;
use crate::descent::{Descent, Options, Target, Verification, analyse};
use crate::field::AbelianField;
use crate::{Control, Error, Result, Undecided};

type Placed = forms::Placed<AbelianField>;
type Outcome = forms::Outcome<AbelianField>;

/// The conductor of an extension is at most this multiple of that of the plain form's field.
const CONDUCTORS: u64 = 120;

/// The other splitting fields of least degree that are tried. Each costs a plain descent.
const SPLITTING_FIELDS: usize = 6;

/// The degrees over the plain form's field that are tried. Only an even local degree removes a defect.
const DEGREES: [u64; 4] = [2, 4, 8, 16];

/// Whether g·ḡᵀ = 1 for each generator.
pub(crate) fn is_unitary(model: &Model) -> Result<bool> {
    keeps(model, &M::identity(model.field(), model.dimension()), &model.field().complex_conjugation())
}

/// A form of the input with its positive invariant form.
struct Start {
    placed: Placed,
    summands: Summands,
}

impl Start {
    /// The inner error is the proof that no form is definite.
    fn new(input: &Model, plain: Placed, control: &Control) -> Result<Result<Self, Outcome>> {
        let placed = match character_field(&plain.model, control)? {
            _ if is_unitary(&plain.model)? => plain,
            Some(_) => plain.reduced(input, control)?,
            None => plain.decomposed(plain.field(), control)?,
        };
        Self::of(placed, control)
    }

    fn of(placed: Placed, control: &Control) -> Result<Result<Self, Outcome>> {
        if let Some(summands) = Summands::new(&placed.model, control)? {
            return Ok(Ok(Self { placed, summands }));
        }
        let proof = indefinite::find(&placed.model, control)?;
        proof.map(|proof| Err(Outcome::Barred(proof))).ok_or_else(|| Error::internal("a definite form was missed"))
    }

    /// A unitary form over a field that contains the model's, unless there is none or the search gives up.
    fn attempt(&self, field: &AbelianField, control: &Control) -> Result<Option<Placed>> {
        let is_thorough = field == self.placed.field() && self.summands.is_split();
        let Prospect::Standard(forms) = self.summands.prospect(field, is_thorough, control)? else { return Ok(None) };
        match summands::basis(&forms, control) {
            Err(Error::Undecided(Undecided::Limit(_))) => Ok(None),
            basis => self.placed.in_basis(&basis?, control).map(Some),
        }
    }
}

/// The verdict over `field`, given a plain form over it. The form found may lie over a subfield.
pub(crate) fn over_field(input: &Model, plain: Placed, field: &AbelianField, control: &Control) -> Result<Outcome> {
    let mut start = match Start::new(input, plain, control)? {
        Ok(start) => start,
        Err(proof) => return Ok(proof),
    };
    let mut prospect = start.summands.prospect(field, true, control)?;
    // The summands may fall apart over the target, and then have more forms.
    if matches!(prospect, Prospect::Open)
        && !start.summands.is_split()
        && field != start.placed.field()
        && let Ok(finer) = Start::of(start.placed.decomposed(field, control)?, control)?
    {
        (prospect, start) = (finer.summands.prospect(field, true, control)?, finer);
    }
    let forms = match prospect {
        Prospect::Standard(forms) => forms,
        Prospect::Barred(prime) => {
            let (Placed { model, conjugator }, form) = (start.placed.over(field)?, start.summands.gram(field)?);
            let model = model.generators;
            return Ok(Outcome::Barred(FormObstruction::NotOrthonormal { prime, model, conjugator, form }));
        }
        Prospect::Open => {
            return Err(Error::limit(format!(
                "the matrices are reducible, and none of the invariant forms that were tried has an orthonormal basis over {field}"
            )));
        }
    };
    for group in field.subgroups(&field.automorphisms_over(start.placed.field())) {
        if group.len() > 1
            && let Some(found) = start.attempt(&field.fixed_field(&group), control)?
        {
            return Ok(Outcome::Found(found));
        }
    }
    start.placed.in_basis(&summands::basis(&forms, control)?, control).map(Outcome::Found)
}

/// A unitary form over a field of low degree, given a plain form over a field of least degree.
pub(crate) fn over_small_field(input: &Model, plain: Placed, control: &Control) -> Result<Outcome> {
    let (base, entries, is_done) = (plain.field().clone(), input.field(), is_unitary(input)?);
    let suffices = |degree: u64| is_done && entries.degree() <= degree as usize * base.degree();
    if suffices(1) {
        return Ok(Outcome::Found(Placed::unchanged(input)));
    }
    let start = match Start::new(input, plain, control)? {
        Ok(start) => start,
        Err(proof) => return Ok(proof),
    };
    if let Some(found) = start.attempt(&base, control)? {
        return Ok(Outcome::Found(found));
    }
    if let Some(found) = over_other_splitting_field(input, &base, control)? {
        return Ok(Outcome::Found(found));
    }
    for degree in DEGREES {
        if suffices(degree) {
            return Ok(Outcome::Found(Placed::unchanged(input)));
        }
        for field in extensions(&base, degree, entries, CONDUCTORS) {
            control.check()?;
            if let Some(found) = start.attempt(&field, control)? {
                return Ok(Outcome::Found(found));
            }
        }
    }
    Err(Error::limit(format!(
        "the matrices keep a definite form, but no small abelian extension of {base} made them unitary"
    )))
}

/// Where the Schur index is above 1, the fields of least degree differ in the determinant that they give the form.
fn over_other_splitting_field(input: &Model, tried: &AbelianField, control: &Control) -> Result<Option<Placed>> {
    let Some(centre) = character_field(input, control)?.filter(|centre| centre != tried) else { return Ok(None) };
    let indices = analyse(&input.generators, control)?.local_indices;
    let fields = extensions(&centre, (tried.degree() / centre.degree()) as u64, input.field(), CONDUCTORS / 4);
    let splitting = fields.filter(|field| field != tried && remaining(&indices, &centre, field).is_empty());
    for field in splitting.take(SPLITTING_FIELDS) {
        if let Descent::Written(written) =
            reducible::descend(&input.generators, &Target::Field(field.clone()), &Options::default(), control)?
            && let Ok(start) = Start::new(input, Placed::of_written(written)?, control)?
            && let Some(found) = start.attempt(&field, control)?
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Checks a proof that there is no unitary form. The model of the proof, if it has one, is known to be a form of the
/// input over the field in question.
pub(crate) fn check(model: &Model, proof: &FormObstruction<AbelianField>, control: &Control) -> Result<Verification> {
    match proof {
        FormObstruction::Indefinite { words, coefficients } => indefinite::check(model, words, coefficients, control),
        FormObstruction::NotOrthonormal { prime, form, .. } => {
            require!(*prime >= 2 && prove_prime(prime, control)?, "{prime} is not a prime");
            let Some(form) = form.coerced(model.field()) else {
                return Ok(Verification::Rejected(format!("the Hermitian form does not lie over {}", model.field())));
            };
            summands::check(model, &form, prime, control)
        }
        _ => Err(Error::internal("the proof is not about unitary forms")),
    }
}
