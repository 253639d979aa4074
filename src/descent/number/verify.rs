//! The checks that the proof of a verdict is made of. Nothing here searches.
//!
//! They rest on exact matrix arithmetic, on Norton's test, and on the local symbols of each kind of field.

use super::model::Model;
use crate::arithmetic::factor::prove_prime;
use crate::descent::{Descent, Least, ModuleObstruction, Verification, Written, check_conjugation};
use crate::field::Number;
use crate::matrix::{Echelon, Matrix, NumberScalars, common_field};
use crate::{Control, Result, Undecided};
use rug::Integer;
use std::hash::BuildHasher;

/// The primes at which Norton's test may fail before the matrices are suspected of being reducible.
const PRIMES: u64 = 4;

/// Up to this dimension reducibility is proved by exact linear algebra on d² columns.
const EXACT_DIMENSION: usize = 8;

pub(crate) type Verdict<N> = Descent<N, <N as Certificates>::Obstruction>;

/// Returns "rejected", with the reason, unless a condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Ok($crate::descent::Verification::Rejected(format!($($reason)+)));
        }
    };
}

/// Returns the outcome of a check unless it is "verified".
macro_rules! require_verified {
    ($outcome:expr) => {
        if let rejected @ $crate::descent::Verification::Rejected(_) = $outcome {
            return Ok(rejected);
        }
    };
}

pub(crate) use {require, require_verified};

/// The certificates that depend on the kind of field.
pub(crate) trait Certificates: NumberScalars {
    /// Why matrices cannot be written over a field.
    type Obstruction: Clone + std::fmt::Debug + PartialEq + Send + Sync + 'static;

    fn module_obstruction(reason: ModuleObstruction<Self>) -> Self::Obstruction;

    /// The inverse of [`module_obstruction`](Self::module_obstruction).
    fn as_module_obstruction(obstruction: &Self::Obstruction) -> Option<&ModuleObstruction<Self>>;

    fn check_obstruction(
        input: &Model<Self>,
        field: &Self,
        obstruction: &Self::Obstruction,
        control: &Control,
    ) -> Result<Verification>;

    /// Checks that no extension of `base` of lower degree than `field` works. `base` holds the field `traces`, which
    /// some traces generate, and is smaller than `field`.
    fn check_degree(
        input: &Model<Self>,
        field: &Self,
        base: &Self,
        traces: &Self,
        proof: &Least,
        control: &Control,
    ) -> Result<Verification>;

    /// Checks that there is a form over a field that holds `traces`, without being given one.
    fn check_splitting(
        input: &Model<Self>,
        field: &Self,
        traces: &Self,
        proof: &Least,
        control: &Control,
    ) -> Result<Verification>;
}

/// Checks that the new matrices lie over their field, and that the conjugator takes the input to them.
pub(crate) fn form<N: NumberScalars>(input: &Model<N>, claim: &Written<N>) -> Result<Verification> {
    require!(claim.scalars.is_none(), "a result over a number field has no scalars");
    claim.conjugator.check_entries("the conjugator")?;
    for (g, number) in claim.generators.iter().zip(1..) {
        g.check_entries(format_args!("matrix {number} of the result"))?;
        let inside = g.ring().is_subfield_of(&claim.field) || g.coerced(&claim.field).is_some();
        require!(inside, "matrix {number} of the result does not lie over {}", claim.field);
    }
    conjugation(input, &claim.conjugator, &claim.generators, None)
}

/// Checks exactly that A is invertible and that `left`·A = A·α(`right`).
///
/// Without an automorphism the matrices may lie over different fields.
pub(crate) fn conjugation<N: NumberScalars>(
    left: &Model<N>,
    a: &Matrix<N>,
    right: &[Matrix<N>],
    alpha: Option<&N::Automorphism>,
) -> Result<Verification> {
    let (field, d) = (common_field(left.field(), right.iter().chain([a]))?, left.dimension());
    let alpha = alpha.cloned().unwrap_or_else(|| field.identity());
    if right.len() == left.generators.len()
        && right.iter().chain([a]).all(|g| (g.rows(), g.columns()) == (d, d))
        && a.has_full_rank_modulo_p()
        && field.proves_intertwining(&left.generators, a, right, &alpha)
    {
        return Ok(Verification::Verified);
    }
    let right = right.iter().map(|g| Ok(g.moved(&field)?.apply(&alpha))).collect::<Result<Vec<_>>>()?;
    check_conjugation(&left.over(&field)?.generators, &a.moved(&field)?, &right)
}

/// Checks that numbers are primes, with a proof.
pub(crate) fn are_primes<'a>(
    numbers: impl IntoIterator<Item = &'a Integer>,
    control: &Control,
) -> Result<Verification> {
    for p in numbers {
        require!(*p >= 2 && prove_prime(p, control)?, "{p} is not a prime");
    }
    Ok(Verification::Verified)
}

pub(crate) fn is_word<N: NumberScalars>(input: &Model<N>, word: &[usize]) -> bool {
    word.iter().all(|&g| g < input.generators.len())
}

/// Checks that a word has the claimed trace, which is `None` if it does not even lie in the input's field, and that the
/// trace lies outside `field`.
pub(crate) fn trace_outside<N: NumberScalars>(
    input: &Model<N>,
    field: &N,
    word: &[usize],
    trace: Option<&Number>,
) -> Result<Verification> {
    require!(is_word(input, word), "the word names a matrix that the input does not have");
    let found = input.word(word)?.trace();
    require!(trace == Some(&found), "the word has another trace");
    require!(field.coercion(input.field())(&found).is_none(), "the trace lies in {field}");
    Ok(Verification::Verified)
}

/// Checks that the matrices are absolutely irreducible, which Norton's test at any one prime proves.
///
/// A failure at a prime proves nothing. Without a proof either way the outcome is undecided.
pub(crate) fn absolutely_irreducible<N: NumberScalars>(input: &Model<N>, control: &Control) -> Result<Verification> {
    let mut rng = control.stream("verifying irreducibility");
    for attempt in 0..PRIMES {
        control.check()?;
        if input.random_module(&mut rng).prove_absolutely_irreducible(&mut rng).is_ok() {
            return Ok(Verification::Verified);
        }
        // The entries choose the later primes, so they cannot have been made to contain them.
        let entries = Vec::from_iter(input.generators.iter().flat_map(Matrix::entries));
        rng = control.numbered_stream("primes of the entries", rustc_hash::FxBuildHasher.hash_one((attempt, entries)));
    }
    require!(!spans_a_proper_algebra(input, &mut rng)?, "the input is not absolutely irreducible");
    Err(Undecided::NotAbsolutelyIrreducible(format!("so it seems modulo {PRIMES} primes, which proves nothing")).into())
}

/// Whether the words are proved to span less than all matrices, which by Burnside's theorem makes them reducible.
fn spans_a_proper_algebra<N: NumberScalars>(input: &Model<N>, rng: &mut crate::Rng) -> Result<bool> {
    let (field, d, residue) = (input.field(), input.dimension(), [input.field().random_residue(rng)]);
    let (mut words, mut span, mut next) = (vec![Matrix::identity(field, d)], None, 0);
    while d <= EXACT_DIMENSION && next < words.len() {
        let Some(image) = words[next].residues(&residue).and_then(|mut images| images.pop()) else { return Ok(false) };
        if span.get_or_insert_with(|| Echelon::new(image.modulus, d * d)).insert(image.into_entries()).is_none() {
            let longer = input.generators.iter().map(|g| words[next].mul(g)).collect::<Result<Vec<_>>>()?;
            words.extend(longer);
        }
        next += 1;
    }
    // If the longer words add nothing over the field either, the independent ones span the algebra.
    let all =
        Matrix::from_entries(field, words.len(), d * d, words.iter().flat_map(Matrix::entries).cloned().collect());
    Ok(span.is_some_and(|span| span.rank() < d * d && all.rank() == span.rank()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{AbelianField, DivisionRing, NumberField, Residue};
    use crate::{Error, Integer};

    /// A lower unitriangular matrix, and an upper one with `corner` in its corner.
    fn unipotent(corner: &Integer) -> Model<AbelianField> {
        let field = AbelianField::rationals();
        let mut generators = vec![Matrix::identity(&field, 2); 2];
        (generators[0][(1, 0)], generators[1][(0, 1)]) = (field.one(), field.integer(corner));
        Model { generators }
    }

    #[test]
    fn entries_that_hold_the_verifiers_primes_do_not_make_a_true_claim_false() {
        let (control, field) = (Control::new(), AbelianField::rationals());
        // Each prime is drawn after an unknown number of other draws, so the corner holds those of every offset.
        let prime = |offset| {
            let mut rng = control.stream("verifying irreducibility");
            for _ in 0..offset {
                rand::RngExt::random::<u64>(&mut rng);
            }
            Integer::from(field.random_residue(&mut rng).modulus().p)
        };
        let input = unipotent(&(0..200).map(prime).product());
        let mut rng = control.stream("verifying irreducibility");
        assert!(input.random_module(&mut rng).prove_absolutely_irreducible(&mut rng).is_err());
        assert_eq!(absolutely_irreducible(&input, &control), Ok(Verification::Verified));
    }

    #[test]
    fn reducibility_is_proved_or_left_open() {
        let (control, field) = (Control::new(), AbelianField::rationals());
        assert!(matches!(absolutely_irreducible(&unipotent(&0.into()), &control), Ok(Verification::Rejected(_))));
        let large = Model { generators: vec![Matrix::identity(&field, EXACT_DIMENSION + 1)] };
        assert!(matches!(absolutely_irreducible(&large, &control), Err(Error::Undecided(_))));
    }
}
