//! The Steinitz classes of all invariant lattices, and a free lattice if 1 is among them.
//!
//! Multiplying a lattice of rank d by an ideal changes its class by a d-th power. Every other change comes from a
//! sublattice at a prime where the reduction is reducible (Cliff, Ritter and Weiss).

use super::sublattices::{over_integers, sublattices};
use crate::arithmetic::factor::{factor, prove_prime};
use crate::arithmetic::ideal::short::{power, shortened};
use crate::arithmetic::{Ideal, PrimeIdeal};
use crate::descent::number::model::Model;
use crate::descent::number::reduce::PseudoBasis;
use crate::field::Number;
use crate::flint::word;
use crate::matrix::{Echelon, Matrix, NumberScalars};
use crate::{Control, Error, Result};
use rand::seq::SliceRandom;
use rug::Integer;
use std::collections::BTreeMap;

/// The primes up to here are tried first. They mostly give a free lattice if there is one, and need no discriminant.
const SMALL_PRIMES: u64 = 60;

/// The largest order of the determinant that bounds the primes with a reducible reduction.
const DETERMINANT_SIZE: usize = 1200;

/// The bases of words whose determinants are compared, so that primes which only one basis brought in drop out.
const BASES: usize = 3;

/// A kind of field whose class groups can be computed.
pub(crate) trait Classes: NumberScalars {
    type Group;

    /// The part of the discriminant at whose primes the field's basis may not span all integers.
    fn unfactored_part(&self) -> Integer {
        1.into()
    }

    fn class_group(&self, control: &Control) -> Result<Self::Group>;

    /// The orders of the cyclic factors, each with an ideal whose class generates it.
    fn cyclic_factors_of(group: &Self::Group) -> Result<Vec<(Integer, Ideal<Self>)>>;

    /// The exponents of those generators in the class of an ideal.
    fn class_of(group: &Self::Group, ideal: &Ideal<Self>, control: &Control) -> Result<Vec<Integer>>;

    fn generator_of(group: &Self::Group, ideal: &Ideal<Self>, control: &Control) -> Result<Option<Number>>;

    /// Whether the group rests on no assumption.
    fn is_proved(group: &mut Self::Group, control: &Control) -> Result<bool>;
}

/// A class modulo d-th powers, by its exponents.
type Class = Vec<u64>;

/// The search for a free lattice among those that a model keeps.
pub(super) struct Genus<'a, N: Classes> {
    model: &'a Model<N>,
    lattice: PseudoBasis<N>,
    group: N::Group,
    factors: Vec<(Integer, Ideal<N>)>,
    /// The classes met so far, each with the primes and exponents of the index of a lattice that has it.
    reached: BTreeMap<Class, Vec<(PrimeIdeal<N>, usize)>>,
    control: &'a Control,
}

impl<'a, N: Classes> Genus<'a, N> {
    pub fn new(model: &'a Model<N>, lattice: PseudoBasis<N>, control: &'a Control) -> Result<Self> {
        control.report("finding the class group", 0, None);
        let group = model.field().class_group(control)?;
        let factors = N::cyclic_factors_of(&group)?;
        let mut genus = Self { model, lattice, group, factors, reached: BTreeMap::new(), control };
        genus.reached.insert(genus.class(&genus.lattice.steinitz()?)?, Vec::new());
        Ok(genus)
    }

    pub fn invariants(&self) -> Vec<Integer> {
        self.factors.iter().map(|factor| factor.0.clone()).collect()
    }

    /// The orders of the cyclic factors modulo d-th powers.
    fn moduli(&self) -> impl Iterator<Item = u64> {
        let d = self.model.dimension() as u32;
        self.factors.iter().map(move |factor| word::gcd(factor.0.mod_u(d).into(), d.into()))
    }

    fn class(&self, ideal: &Ideal<N>) -> Result<Class> {
        let exponents = N::class_of(&self.group, ideal, self.control)?;
        Ok(exponents.iter().zip(self.moduli()).map(|(e, n)| e.mod_u(n as u32).into()).collect())
    }

    fn path_to_one(&self) -> Option<&Vec<(PrimeIdeal<N>, usize)>> {
        self.reached.get(&vec![0; self.factors.len()])
    }

    /// Adds the classes that the sublattices at the primes over p give, and tells whether none was missed.
    fn visit(&mut self, p: &Integer) -> Result<bool> {
        let (mut is_complete, hermite) = (true, self.lattice.hermite());
        for prime in PrimeIdeal::above(self.model.field(), p, self.control)? {
            let step = self.class(&prime.to_ideal())?;
            if self.path_to_one().is_some() || step.iter().all(|&e| e == 0) {
                continue;
            }
            let found = sublattices(self.model, &hermite, &prime, self.control)?;
            is_complete &= found.is_complete;
            for (class, path) in self.reached.clone() {
                for &k in found.by_exponent.keys() {
                    let terms = class.iter().zip(&step).zip(self.moduli());
                    let sum = terms.map(|((a, b), n)| (a + k as u64 * b) % n).collect();
                    self.reached.entry(sum).or_insert_with(|| [path.clone(), vec![(prime.clone(), k)]].concat());
                }
            }
        }
        Ok(is_complete)
    }

    /// For an absolutely irreducible model: whether some lattice is free. "No" is proved.
    pub fn decide(&mut self) -> Result<bool> {
        let mut is_complete = true;
        if self.path_to_one().is_none() {
            for p in reducible_primes(self.model, self.control)? {
                is_complete &= self.visit(&p)?;
            }
        }
        match self.path_to_one().is_some() {
            true => Ok(true),
            false if !is_complete => Err(Error::limit("no free lattice was found, but there are too many to list")),
            false if N::is_proved(&mut self.group, self.control)? => Ok(false),
            false => Err(Error::limit(format!(
                "no invariant lattice seems to be free, but the class group of {} is not proved",
                self.model.field()
            ))),
        }
    }

    /// For any model: whether the small primes, and those of the generators of the class group, give a free lattice.
    pub fn search(&mut self) -> Result<bool> {
        let mut primes: Vec<_> = (2..SMALL_PRIMES).filter(|&p| word::is_prime(p)).map(Integer::from).collect();
        for (_, generator) in &self.factors {
            let own = generator.factor(self.control)?.into_iter().map(|(prime, _)| prime.characteristic());
            primes.extend(own.filter(|p| *p >= SMALL_PRIMES));
        }
        primes.sort();
        primes.dedup();
        for p in primes {
            if self.path_to_one().is_none() {
                self.visit(&p)?;
            }
        }
        Ok(self.path_to_one().is_some())
    }

    /// A basis of the free lattice that was found.
    pub fn free_basis(&self) -> Result<Matrix<N>> {
        let (field, d, control) = (self.model.field(), self.model.dimension(), self.control);
        let (lost, mut lattice) = (|| Error::internal("a free lattice was lost"), self.lattice.clone());
        for (prime, k) in self.path_to_one().ok_or_else(lost)? {
            let found = sublattices(self.model, &lattice.hermite(), prime, control)?;
            lattice = PseudoBasis::new(field, found.by_exponent.get(k).ok_or_else(lost)?, control)?;
        }
        let (exponents, mut root) = (N::class_of(&self.group, &lattice.steinitz()?, control)?, Ideal::one(field));
        for (((order, generator), exponent), common) in self.factors.iter().zip(exponents).zip(self.moduli()) {
            // The power of this generator whose d-th power cancels the exponent.
            let order = Integer::from(order / common);
            let inverse = Integer::from(d as u64 / common).invert(&order).unwrap_or_default();
            let factor = power(generator, &((-exponent / common) * inverse).modulo(&order), control)?;
            root = shortened(&root.mul(&factor)?, control)?.0;
        }
        let mut lattice = lattice.times(&root)?;
        if !lattice.normalise(control)? {
            let generator = N::generator_of(&self.group, &lattice.ideals[d - 1], control)?;
            lattice.rescale(d - 1, &generator.ok_or_else(lost)?)?;
        }
        Ok(lattice.matrix())
    }
}

/// Rational primes that include all those below a prime where the reduction of an absolutely irreducible model is
/// reducible. At any other, some d² words are a basis of all matrices, as their determinant shows.
fn reducible_primes<N: NumberScalars>(model: &Model<N>, control: &Control) -> Result<Vec<Integer>> {
    let (field, d, mut rng) = (model.field(), model.dimension(), control.stream("bases of words"));
    if d * d * field.degree() > DETERMINANT_SIZE {
        return Err(Error::limit(format!(
            "no free lattice was found, and a proof that there is none needs dimension² × degree ≤ {DETERMINANT_SIZE}"
        )));
    }
    let (mut common, mut bases) = (Integer::new(), 0);
    while bases < BASES {
        let residue = [field.random_residue(&mut rng)];
        let (mut words, mut span, mut pending) = (Vec::new(), None, vec![Matrix::identity(field, d)]);
        while !pending.is_empty() {
            control.check()?;
            pending.shuffle(&mut rng);
            for word in std::mem::take(&mut pending) {
                let Some(image) = word.residues(&residue).and_then(|mut images| images.pop()) else { continue };
                let span = span.get_or_insert_with(|| Echelon::new(image.modulus, d * d));
                if span.insert(image.into_entries()).is_none() {
                    pending.extend(model.generators.iter().map(|g| word.mul(g)).collect::<Result<Vec<_>>>()?);
                    words.extend_from_slice(word.entries());
                }
            }
        }
        if words.len() == d.pow(4) {
            let (matrix, denominator) = over_integers(&Matrix::from_entries(field, d * d, d * d, words));
            common.gcd_mut(&matrix.det().div_exact(&denominator.pow(matrix.rows() as u32)).to_integer());
            bases += 1;
        }
    }
    let primes: Vec<_> = factor(&common, control)?.into_iter().map(|factor| factor.0).collect();
    for p in &primes {
        if !prove_prime(p, control)? {
            return Err(Error::internal(format!("{p} passed for a prime")));
        }
    }
    Ok(primes)
}
