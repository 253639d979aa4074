//! For each kind of field: the work on any module.

use super::answer::only_finite;
use super::obstructions::Descends;
use super::{Answer, Status};
use crate::descent::number::kind::Kind;
use crate::descent::number::model::Model;
use crate::descent::number::reducible;
use crate::descent::{self, Decomposition, Enlargement, Equivalence, Options, Target, Verification};
use crate::field::{AbelianField, FiniteField};
use crate::matrix::Matrix;
use crate::text::Format;
use crate::text::read::Presentation;
use crate::text::write::{Item, Record};
use crate::{Control, Result};

/// The library's functions, under names that do not depend on the kind of field.
pub(super) trait Modules: Descends {
    fn decompose(
        input: &[Matrix<Self>],
        over: Option<&Self>,
        options: &Options,
        control: &Control,
    ) -> Result<Decomposition<Self>>;

    fn verify_decomposition(
        input: &[Matrix<Self>],
        claim: &Decomposition<Self>,
        control: &Control,
    ) -> Result<Verification>;

    fn equivalent(pair: [&[Matrix<Self>]; 2], control: &Control) -> Result<Equivalence<Self>>;

    fn verify_equivalence(
        pair: [&[Matrix<Self>]; 2],
        verdict: &Equivalence<Self>,
        control: &Control,
    ) -> Result<Verification>;

    fn enlarge(
        input: &[Matrix<Self>],
        target: &Target<Self>,
        options: &Options,
        control: &Control,
    ) -> Result<Enlargement<Self>>;

    fn verify_enlargement(input: &[Matrix<Self>], claim: &Enlargement<Self>, control: &Control)
    -> Result<Verification>;

    /// Appends a matrix in MeatAxe text, which only finite fields have.
    fn write_meataxe(_text: &mut String, _matrix: &Matrix<Self>) -> Result<()> {
        Err(only_finite())
    }
}

impl<N: Kind + Descends> Modules for N {
    fn decompose(
        input: &[Matrix<Self>],
        over: Option<&Self>,
        options: &Options,
        control: &Control,
    ) -> Result<Decomposition<Self>> {
        reducible::decompose(input, over, options, control)
    }

    fn verify_decomposition(
        input: &[Matrix<Self>],
        claim: &Decomposition<Self>,
        control: &Control,
    ) -> Result<Verification> {
        reducible::check_decomposition(&Model::of_input(input)?, claim, control)
    }

    fn equivalent([first, second]: [&[Matrix<Self>]; 2], control: &Control) -> Result<Equivalence<Self>> {
        reducible::equivalent(first, second, control)
    }

    fn verify_equivalence(
        [first, second]: [&[Matrix<Self>]; 2],
        verdict: &Equivalence<Self>,
        control: &Control,
    ) -> Result<Verification> {
        reducible::check_equivalence(first, second, verdict, control)
    }

    fn enlarge(
        input: &[Matrix<Self>],
        target: &Target<Self>,
        options: &Options,
        control: &Control,
    ) -> Result<Enlargement<Self>> {
        reducible::enlarge(input, target, options, control)
    }

    fn verify_enlargement(input: &[Matrix<Self>], claim: &Enlargement<Self>, _: &Control) -> Result<Verification> {
        reducible::check_enlargement(input, claim)
    }
}

impl Modules for FiniteField {
    fn decompose(
        input: &[Matrix<Self>],
        over: Option<&Self>,
        options: &Options,
        control: &Control,
    ) -> Result<Decomposition<Self>> {
        descent::decompose_finite(input, over, options, control)
    }

    fn verify_decomposition(
        input: &[Matrix<Self>],
        claim: &Decomposition<Self>,
        control: &Control,
    ) -> Result<Verification> {
        descent::verify_decomposition_finite(input, claim, control)
    }

    fn equivalent([first, second]: [&[Matrix<Self>]; 2], control: &Control) -> Result<Equivalence<Self>> {
        descent::equivalent_finite(first, second, control)
    }

    fn verify_equivalence(
        [first, second]: [&[Matrix<Self>]; 2],
        verdict: &Equivalence<Self>,
        control: &Control,
    ) -> Result<Verification> {
        descent::verify_equivalence_finite(first, second, verdict, control)
    }

    fn enlarge(
        input: &[Matrix<Self>],
        target: &Target<Self>,
        options: &Options,
        control: &Control,
    ) -> Result<Enlargement<Self>> {
        descent::enlarge_finite(input, target, options, control)
    }

    fn verify_enlargement(
        input: &[Matrix<Self>],
        claim: &Enlargement<Self>,
        control: &Control,
    ) -> Result<Verification> {
        descent::verify_enlargement_finite(input, claim, control)
    }

    fn write_meataxe(text: &mut String, matrix: &Matrix<Self>) -> Result<()> {
        crate::text::meataxe::write(text, matrix)
    }
}

/// Rational matrices over a field of any kind.
pub(super) fn from_rationals<R: Modules>(matrices: &[Matrix<AbelianField>], ring: &R) -> Option<Vec<Matrix<R>>> {
    let entry = |g: &Matrix<AbelianField>, x: &_| {
        let x = g.ring().to_rational(x)?;
        ring.div(&ring.integer(x.numer()), &ring.integer(x.denom()))
    };
    matrices.iter().map(|g| g.try_map(ring, |x| entry(g, x))).collect()
}

/// The answer whose record ends with new generators. In MeatAxe text they come first instead, so that a program that
/// reads one matrix finds it at the top.
pub(super) fn with_generators<R: Modules>(
    (status, summary): (Status, [String; 2]),
    mut record: Record<R>,
    generators: Vec<Matrix<R>>,
    format: Format,
    presentation: Option<&Presentation>,
) -> Result<Answer> {
    let (mut text, mut generator_offsets) = (String::new(), Vec::new());
    if format == Format::Meataxe {
        for generator in &generators {
            generator_offsets.push(text.len());
            R::write_meataxe(&mut text, generator)?;
        }
    } else {
        record.push(("generators", Item::matrices(generators)));
    }
    let rest = Answer::new(status, record, summary, format, presentation)?;
    Ok(if text.is_empty() { rest } else { Answer { text: text + &rest.text, generator_offsets, ..rest } })
}
