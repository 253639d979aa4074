//! Why a reducible module has no form over a field that holds its traces: finding the reason, and checking it.

use super::cover::Share;
use super::endomorphisms::{Centre, Endomorphisms, Simple};
use super::hom::{overlap, proved_overlap};
use super::stable::separates;
use crate::arithmetic::local::LocalIndex;
use crate::arithmetic::local::Reach;
use crate::descent::number::kind::Kind;
use crate::descent::number::model::Model;
use crate::descent::number::verify::{are_primes, require, require_verified};
use crate::descent::{ModuleObstruction, Verification};
use crate::flint::word;
use crate::matrix::{Matrix, NumberScalars};
use crate::module::check_generators;
use crate::{Control, Error, Result};

/// The endomorphisms of a module modulo their radical, if they are simple and not commutative. With them comes the
/// overlap that the module has with the sum of its different absolutely indecomposable summands.
fn simple<N: NumberScalars>(model: &Model<N>, control: &Control) -> Result<Option<(Simple, usize)>> {
    let ring = Endomorphisms::new(model, control)?;
    match ring.centre(control)? {
        Centre::Field(z, polynomial) if polynomial.len() <= ring.rank() => {
            let simple = ring.simple(&z, &polynomial, control)?;
            let unit = ring.rank() / model.field().degree() / simple.algebra.degree();
            Ok(Some((simple, unit)))
        }
        _ => Ok(None),
    }
}

/// The least number of copies of a module that a local index allows to have a form.
pub(super) fn deficit(index: u64, multiplicity: u64) -> u64 {
    index / word::gcd(index, multiplicity)
}

/// The local indices of a share that do not divide its multiplicity in a module which is isomorphic to its conjugates:
/// the first one, or all.
pub(super) fn multiplicities<N: Kind>(
    input: &Model<N>,
    share: &Share<N>,
    all: bool,
    control: &Control,
) -> Result<Vec<ModuleObstruction<N>>> {
    let (simple, unit) = simple(&share.model, control)?.ok_or_else(|| Error::internal("a share has no local index"))?;
    let multiplicity = (overlap(&share.model, input, control)? / unit) as u64;
    let obstructs = |entry: &LocalIndex| deficit(entry.1, multiplicity) > 1;
    let indices = simple.indices(Reach::All, |found| !all && found.iter().any(obstructs), control)?;
    let summand = || share.model.generators.clone();
    let obstruction =
        |(prime, index)| ModuleObstruction::Multiplicity { summand: summand(), prime, index, multiplicity };
    Ok(indices.into_iter().filter(obstructs).map(obstruction).collect())
}

/// The module that a proof names, if it is one with as many matrices as the input, over this field.
pub(super) fn claimed_summand<N: NumberScalars>(
    matrices: &[Matrix<N>],
    input: &Model<N>,
    field: &N,
) -> std::result::Result<Model<N>, Verification> {
    let is_square = |g: &Matrix<N>| check_generators(std::slice::from_ref(g)) == Ok(matrices[0].rows());
    if matrices.len() != input.generators.len() || !matrices.iter().all(is_square) {
        return Err(Verification::Rejected("the summand is no module with as many matrices as the input".into()));
    }
    let generators = matrices.iter().map(|g| g.coerced(field)).collect::<Option<_>>();
    let outside = || Verification::Rejected(format!("the summand does not lie over {field}"));
    generators.map(|generators| Model { generators }).ok_or_else(outside)
}

/// Checks that the input has no form over a field, by exact linear algebra and one local index.
///
/// If it had one, a module whose endomorphisms are matrices over a division algebra D would meet it in a sum of copies of
/// the indecomposable module with the endomorphisms D. Each of those holds its constituents as often as the index of D.
pub(crate) fn check_obstruction<N: NumberScalars>(
    input: &Model<N>,
    field: &N,
    obstruction: &ModuleObstruction<N>,
    control: &Control,
) -> Result<Verification> {
    let unstable = |witness: &Model<N>| {
        let is_unstable = separates(witness, input, field, proved_overlap, control)?;
        require!(is_unstable, "the overlaps do not tell the input from its conjugates over {field}");
        Ok(Verification::Verified)
    };
    let (summand, prime, index, multiplicity) = match obstruction {
        ModuleObstruction::Conjugate => return unstable(input),
        ModuleObstruction::ConjugateBySummand { summand } => {
            return claimed_summand(summand, input, input.field()).map_or_else(Ok, |witness| unstable(&witness));
        }
        ModuleObstruction::Multiplicity { summand, prime, index, multiplicity } => {
            (summand, prime, index, multiplicity)
        }
    };
    require!(
        *index > 0 && !multiplicity.is_multiple_of(*index),
        "the local index divides the multiplicity, so it is no obstruction"
    );
    let summand = match claimed_summand(summand, input, field) {
        Ok(summand) => summand,
        Err(rejected) => return Ok(rejected),
    };
    require_verified!(are_primes(prime, control)?);
    let Some((simple, unit)) = simple(&summand, control)? else {
        return Ok(Verification::Rejected("the endomorphisms of the summand have no local index".into()));
    };
    let found = simple.index_at(prime.as_ref(), control)?;
    require!(found == *index, "the local index is {found}");
    let shared = proved_overlap(&summand, input, control)?;
    require!(
        Some(shared as u64) == multiplicity.checked_mul(unit as u64),
        "the summand has another multiplicity in the input"
    );
    Ok(Verification::Verified)
}
