//! Elements of the algebra whose eigenspaces are defined over a small field: the ways around a norm equation.

use super::model::Model;
use crate::descent::Corner;
use crate::field::{Modulus, Number, Residue};
use crate::flint::word;
use crate::matrix::{Matrix, ModMatrix, NumberScalars};
use crate::module::Module;
use crate::{Control, Error, Result, Rng};
use rand::RngExt;
use std::ops::RangeInclusive;

/// The integers that are tried as eigenvalues of words and of sums of two words.
const SMALL_INTEGERS: [i64; 7] = [1, -1, 0, 2, -2, 3, -3];

/// Random walks restart at this length, since an eigenspace is later computed exactly from its word.
const LONGEST_WORD: usize = 24;

/// Entries of more bits are taken for a bad basis, which a line escapes even if it gains no smaller field.
const BAD_BASIS_BITS: u64 = 8;

/// A line above this degree leaves long numbers in a large field, so in these dimensions the search for a better one goes
/// on for so many rounds. For SL(2,19) in dimension 20 a better line turns 47 s into one.
const DEAR_DEGREE: usize = 8;
const DEAR_DIMENSIONS: RangeInclusive<usize> = 12..=35;
const ROUNDS: u64 = 16;

/// The words of one search. Larger groups have more classes of elements, but each word costs the cube of the dimension.
const LEAST_WORDS: usize = 40;
const WORDS_PER_DIMENSION: usize = 4;
const MOST_WORDS: usize = 120;

/// A sum of words, each with a sign.
pub(super) type Element = Vec<(bool, Vec<usize>)>;

/// A number that may be an eigenvalue.
pub(crate) struct Candidate<N> {
    /// Its image under the residue map of the search.
    pub image: u64,
    /// Its degree over the base field.
    pub degree: usize,
    /// The field that it generates, and the number there. Most candidates are never asked.
    pub value: Box<dyn Fn() -> Result<(N, Number)>>,
}

/// The eigenvalues that a kind of field knows to try, beside small integers.
pub(crate) trait Eigenvalues: NumberScalars {
    /// A residue map of `field` and `base`, and numbers of degree at most `limit` over `base`, by increasing degree.
    fn candidates(
        field: &Self,
        base: &Self,
        _limit: usize,
        rng: &mut Rng,
    ) -> Result<(Self::Residue, Vec<Candidate<Self>>)> {
        Ok((field.compositum(base)?.random_residue(rng), Vec::new()))
    }
}

/// The kernel of an element of the algebra minus one of its eigenvalues.
#[derive(Clone, Debug)]
pub(crate) struct Eigenspace<N: NumberScalars> {
    element: Element,
    /// A matrix of one entry, over the field that the eigenvalue generates.
    eigenvalue: Matrix<N>,
    pub dimension: usize,
}

/// The generators, then the words along random walks, then sums and differences of two of those.
pub(super) fn elements(module: Module, mut rng: Rng) -> impl Iterator<Item = (Element, ModMatrix)> {
    let (count, words) =
        (module.generators.len(), MOST_WORDS.min(LEAST_WORDS + WORDS_PER_DIMENSION * module.dimension()));
    let mut seen: Vec<(Vec<usize>, ModMatrix)> = Vec::new();
    (0..count + words * 3 / 2).map(move |step| {
        if step >= count + words {
            let [(a, x), (b, y)] = [0, 1].map(|_| &seen[rng.random_range(0..seen.len())]);
            let (plus, mut sum) = (rng.random(), x.clone());
            sum.add_multiple(if plus { 1 } else { x.modulus.neg(1) }, y);
            return (vec![(true, a.clone()), (plus, b.clone())], sum);
        }
        let (word, image) = if step < count {
            (vec![step], module.generators[step].clone())
        } else {
            let g = rng.random_range(0..count);
            let (word, image) = seen
                .last()
                .filter(|last| last.0.len() < LONGEST_WORD)
                .unwrap_or_else(|| &seen[rng.random_range(0..count)]);
            ([&word[..], &[g]].concat(), module.generators[g].mul(image))
        };
        seen.push((word.clone(), image.clone()));
        (vec![(true, word)], image)
    })
}

/// The value of a polynomial and of its derivative.
pub(super) fn value_and_slope(polynomial: &[u64], x: u64, modulus: Modulus) -> (u64, u64) {
    polynomial.iter().rev().fold((0, 0), |(value, slope), &c| {
        (modulus.add(modulus.mul(value, x), c), modulus.add(modulus.mul(slope, x), value))
    })
}

/// A residue map, the model's component there, and the eigenvalues of degree at most the limit that are worth trying.
pub(super) fn all_candidates<N: Eigenvalues>(
    model: &Model<N>,
    base: &N,
    limit: usize,
    rng: &mut Rng,
) -> Result<(N::Residue, Module, Vec<Candidate<N>>)> {
    let (residue, module, others) = loop {
        let (residue, others) = N::candidates(model.field(), base, limit, rng)?;
        if let Some(mut modules) = model.modules(std::slice::from_ref(&residue)) {
            break (residue, modules.swap_remove(0), others);
        }
    };
    let integer = |n: i64| {
        let rationals = base.prime_field();
        let value = Box::new(move || Ok((rationals.clone(), rationals.integer(&n.into()))));
        Candidate { image: module.modulus().reduce(n), degree: 1, value }
    };
    let candidates = SMALL_INTEGERS.into_iter().map(integer).chain(others).collect();
    Ok((residue, module, candidates))
}

/// Calls `visit` with each element and each eigenvalue of degree at most the limit, and says whether that is simple.
/// `visit` returns a new limit; 0 ends the search.
fn search<N: Eigenvalues>(
    model: &Model<N>,
    base: &N,
    mut limit: usize,
    round: u64,
    control: &Control,
    mut visit: impl FnMut(&Element, &ModMatrix, &Candidate<N>, bool) -> Result<usize>,
) -> Result<()> {
    let mut rng = control.numbered_stream("eigenspaces", round);
    let (residue, module, candidates) = all_candidates(model, base, limit, &mut rng)?;
    let modulus = residue.modulus();
    let mut polynomials = std::collections::HashSet::new();
    for (element, image) in elements(module, rng) {
        control.check()?;
        let polynomial = image.characteristic_polynomial();
        if polynomials.contains(&polynomial) {
            continue;
        }
        for candidate in &candidates {
            if candidate.degree > limit {
                break;
            }
            if let (0, slope) = value_and_slope(&polynomial, candidate.image, modulus) {
                limit = limit.min(visit(&element, &image, candidate, slope != 0)?);
            }
        }
        if limit == 0 {
            break;
        }
        polynomials.insert(polynomial);
    }
    Ok(())
}

impl<N: Eigenvalues> Eigenspace<N> {
    fn new(element: &Element, candidate: &Candidate<N>, dimension: usize) -> Result<Self> {
        let (field, value) = (candidate.value)()?;
        Ok(Self { element: element.clone(), eigenvalue: Matrix::scalar(&field, 1, &value), dimension })
    }

    /// Finds an eigenspace of dimension 1 whose eigenvalue has as small a degree over `base` as the search can.
    ///
    /// That degree must be below the degree of the model's own field over `base`. If the entries are large it may be
    /// equal, since the form that a line spans owes nothing to the given basis.
    pub fn useful_line(model: &Model<N>, base: &N, control: &Control) -> Result<Option<Self>> {
        let degree = model.field().degree() / model.field().intersection(base).degree();
        let mut limit = if model.bits() > BAD_BASIS_BITS { degree } else { degree - 1 };
        let mut best = None;
        for round in 0..if DEAR_DIMENSIONS.contains(&model.dimension()) { ROUNDS } else { 1 } {
            search(model, base, limit, round, control, |element, _, candidate, simple| {
                if simple {
                    (best, limit) = (Some(Self::new(element, candidate, 1)?), candidate.degree - 1);
                }
                Ok(limit)
            })?;
            if best.is_none() || limit < DEAR_DEGREE {
                break;
            }
        }
        Ok(best)
    }

    /// Eigenspaces over the base field, each of which lowers the common divisor of `modulus` and the dimensions.
    pub fn coprime(model: &Model<N>, base: &N, mut modulus: u64, control: &Control) -> Result<Vec<Self>> {
        let mut spaces = Vec::new();
        search(model, base, 1, 0, control, |element, image, candidate, _| {
            let dimension = image.columns() - image.shifted(candidate.image).rank();
            if !(dimension as u64).is_multiple_of(modulus) {
                modulus = word::gcd(modulus, dimension as u64);
                spaces.push(Self::new(element, candidate, dimension)?);
            }
            Ok(usize::from(modulus > 1))
        })?;
        Ok(spaces)
    }

    /// The least eigenspace over the base field that the search meets, among those with an invariant complement whose
    /// dimension is in a range. The search stops at the lower end.
    pub fn least(model: &Model<N>, base: &N, range: RangeInclusive<usize>, control: &Control) -> Result<Option<Self>> {
        let (mut best, mut bound) = (None, *range.end());
        search(model, base, 1, 0, control, |element, image, candidate, _| {
            let shifted = image.shifted(candidate.image);
            let rank = shifted.rank();
            if image.columns() - rank <= bound && shifted.mul(&shifted).rank() == rank {
                best = Some(Self::new(element, candidate, image.columns() - rank)?);
                bound = image.columns() - rank - 1;
            }
            Ok(usize::from(bound >= *range.start()))
        })?;
        Ok(best)
    }

    /// The least proper eigenspace for an integer, as a certificate names it.
    pub fn smallest_corner(model: &Model<N>, control: &Control) -> Result<Option<Corner>> {
        let space = Self::least(model, &model.field().prime_field(), 1..=model.dimension() - 1, control)?;
        let integer = |eigenvalue: Matrix<N>| eigenvalue[(0, 0)].numerator()[0].to_integer();
        Ok(space.map(|space| Corner { terms: space.element, eigenvalue: integer(space.eigenvalue) }))
    }

    /// The base field with the eigenvalue adjoined.
    pub fn field(&self, base: &N) -> Result<N> {
        base.compositum(self.eigenvalue.ring())
    }

    /// The element minus its eigenvalue, in one component; `None` if the prime divides a denominator.
    pub fn shifted_element(&self, residue: &N::Residue, module: &Module) -> Option<ModMatrix> {
        let (modulus, d) = (residue.modulus(), module.dimension());
        let mut sum = ModMatrix::new(modulus, d, vec![0; d * d]);
        for (plus, word) in &self.element {
            sum.add_multiple(if *plus { 1 } else { modulus.neg(1) }, &module.word(word));
        }
        Some(sum.shifted(self.eigenvalue.residues(std::slice::from_ref(residue))?[0][(0, 0)]))
    }

    /// The form that this line spans over a field that holds the traces and the eigenvalue.
    pub fn form(&self, model: &Model<N>, field: &N, control: &Control) -> Result<Model<N>> {
        model.spun(field, control, |residue, module| self.shifted_element(residue, module)?.eigenvector(0))
    }

    /// Columns that are a basis of the space, over a model whose field holds the eigenvalue.
    pub fn basis(&self, model: &Model<N>) -> Result<Matrix<N>> {
        Ok(self.shifted(model)?.kernel())
    }

    /// The element less the eigenvalue.
    pub fn shifted(&self, model: &Model<N>) -> Result<Matrix<N>> {
        let eigenvalue = self.eigenvalue.coerced(model.field());
        let eigenvalue = eigenvalue.ok_or_else(|| Error::internal("an eigenvalue left its field"))?;
        let mut sum = Matrix::scalar(model.field(), model.dimension(), &model.field().neg(&eigenvalue[(0, 0)]));
        for (plus, word) in &self.element {
            sum = if *plus { sum.add(&model.word(word)?) } else { sum.sub(&model.word(word)?) }?;
        }
        Ok(sum)
    }
}
