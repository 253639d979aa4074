//! The invariants of the absolutely irreducible constituents of a module.

use super::components::direct_sum;
use super::cover::{below, cover};
use super::decompose::with_classes;
use super::endomorphisms::{Centre, Endomorphisms, schur_index};
use super::hom::overlap;
use super::integral::combination;
use super::obstruction::{deficit, multiplicities};
use super::polynomial::rational_factors;
use super::summand::{Shape, Summand, make_small};
use crate::arithmetic::local::LocalIndex;
use crate::arithmetic::local::Reach;
use crate::descent::number::character::trace_field;
use crate::descent::number::kind::Kind;
use crate::descent::number::model::Model;
use crate::descent::{Constituent, Decomposition, ModuleObstruction};
use crate::field::PolynomialField;
use crate::field::order::unit_vector;
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, word};
use crate::{Control, Error, Result};
use rand::RngExt;

/// So many sums of commuting matrices are tried as generators of their field. The range of the weights doubles each time.
const GENERIC_SUMS: usize = 10;

/// The constituents of a module, and what keeps their sum from the field of its traces.
pub(crate) struct Invariants<N> {
    pub traces: N,
    /// For each place, the copies of that sum that it takes to have a form there, if more than one.
    pub indices: Vec<LocalIndex>,
    pub constituents: Vec<Constituent>,
    pub semisimple: bool,
}

/// By increasing prime, with infinity last.
fn sorted(mut indices: Vec<LocalIndex>) -> Vec<LocalIndex> {
    indices.sort_by_key(|entry| (entry.0.is_none(), entry.0.clone()));
    indices
}

/// Very probably the polynomial of a generator of the field of the eigenvalues, if the matrices of an irreducible module
/// commute.
fn eigenvalue_polynomial<N: Kind>(model: &Model<N>, control: &Control) -> Result<Option<RationalPolynomial>> {
    let (rng, count) = (&mut control.stream("commuting generators"), model.generators.len());
    let images = model.random_module(rng).generators;
    if !images.iter().enumerate().all(|(i, g)| images[..i].iter().all(|h| g.mul(h) == h.mul(g))) {
        return Ok(None);
    }
    // A generator's own polynomial is the shortest, and often cyclotomic.
    let sums = (0..if count > 1 { GENERIC_SUMS } else { 0 })
        .map(|k| Vec::from_iter((0..count).map(|_| Int::from(rng.random_range(1..=2i64 << k)))));
    let mut best = RationalPolynomial::zero();
    for weights in (0..count).map(|i| unit_vector(count, i)).chain(sums) {
        let own = rational_factors(&combination(&weights, &model.generators)?, control)?.swap_remove(0);
        best = if own.len() > best.len() { own } else { best };
        if best.len() > model.dimension() * model.field().degree() {
            break;
        }
    }
    Ok(Some(best))
}

/// The constituent of an irreducible module that splits over a larger field. The endomorphisms of the irreducible module
/// over Q have the character field as their centre.
fn relative<N: Kind>(part: &Summand<N>, control: &Control) -> Result<Constituent> {
    if let Some(polynomial) = eigenvalue_polynomial(&part.model, control)? {
        let found = Constituent::of_polynomial(1, &polynomial, control)?;
        return Ok(Constituent { conjugates: part.model.dimension(), ..found });
    }
    let mut rational = below(part, &part.model.field().prime_field(), control)?;
    make_small(&mut rational, control)?;
    let ring = Endomorphisms::new(&rational, control)?;
    let Centre::Field(z, polynomial) = ring.centre(control)? else { return Err(Error::internal("a factor splits")) };
    let indices = match polynomial.len() > ring.rank() {
        true => Vec::new(),
        false => sorted(ring.simple(&z, &polynomial, control)?.indices(Reach::All, |_| false, control)?),
    };
    let dimension = rational.dimension() / (polynomial.len() - 1) / schur_index(&indices) as usize;
    let multiplicity = overlap(&part.model, &part.model, control)? * dimension / part.model.dimension();
    let characters = PolynomialField::of(polynomial, control).map_err(|error| match error {
        Error::Invalid(limit) => Error::limit(format!("the character field of a constituent is too large: {limit}")),
        other => other,
    })?;
    let found = Constituent::over(dimension, &characters, indices, control)?;
    Ok(Constituent { multiplicity, conjugates: part.model.dimension() / dimension / multiplicity, ..found })
}

/// The local indices of the sum of some irreducible modules over the field of its traces.
fn deficits<N: Kind>(factors: &[Summand<N>], traces: &N, control: &Control) -> Result<Vec<LocalIndex>> {
    let (field, mut indices) = (factors[0].model.field(), Vec::<LocalIndex>::new());
    if traces.degree() == field.degree() {
        return Ok(indices);
    }
    let sum = direct_sum(factors.iter().flat_map(|part| std::iter::repeat_n(&part.model, part.multiplicity)), field)?;
    for share in cover(factors, traces, control)?.iter_mut().filter(|share| !share.divides) {
        make_small(&mut share.model, control)?;
        for obstruction in multiplicities(&sum, share, true, control)? {
            let ModuleObstruction::Multiplicity { prime, index, multiplicity, .. } = obstruction else { continue };
            match indices.iter_mut().find(|entry| entry.0 == prime) {
                Some(entry) => entry.1 = word::lcm(entry.1, deficit(index, multiplicity)),
                None => indices.push((prime, deficit(index, multiplicity))),
            }
        }
    }
    Ok(sorted(indices))
}

impl<N: Kind> Invariants<N> {
    /// Very probably those of a module over the field that its entries generate. `absolute` gives the invariants of an
    /// absolutely irreducible one.
    pub fn new(
        input: &Model<N>,
        control: &Control,
        absolute: impl Fn(&Model<N>) -> Result<Constituent>,
    ) -> Result<Self> {
        let traces = trace_field(input, None, control)?.0;
        let (Decomposition { semisimple, .. }, classes) = with_classes(input, input.field(), false, control)?;
        let constituent = |part: &Summand<N>| {
            let found = match part.shape {
                Shape::AbsolutelyIrreducible => absolute(&part.model.clone().over_entries_field()?)?,
                _ => relative(part, control)?,
            };
            Ok(Constituent { multiplicity: found.multiplicity * part.multiplicity, ..found })
        };
        let mut constituents = classes.iter().map(constituent).collect::<Result<Vec<_>>>()?;
        constituents.sort_by_key(|c| (c.dimension, c.conjugates));
        Ok(Self { indices: deficits(&classes, &traces, control)?, traces, constituents, semisimple })
    }
}
