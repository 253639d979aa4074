//! What the analytic class number formula says about a real abelian field, with no hypothesis.

use crate::arithmetic::local::Periods;
use crate::field::{AbelianField, Automorphisms};
use crate::flint::ball::Ball;
use crate::flint::word;
use crate::{Control, Result};
use std::collections::BTreeSet;

/// One of the faithful characters of a cyclic subfield. It takes the value exp(2πi·t/`order`) at a residue with
/// exponent t.
struct Character {
    subfield: AbelianField,
    order: u64,
    /// The exponent at each automorphism of the subfield.
    exponents: Vec<usize>,
}

impl Character {
    /// The residues below `limit` that are prime to the conductor, with their exponents.
    fn values(&self, limit: u64) -> impl Iterator<Item = (u64, usize)> {
        let units = (1..limit).filter(|&a| word::gcd(a, self.subfield.conductor()) == 1);
        units.map(|a| (a, self.exponents[self.subfield.automorphism_index(a)]))
    }
}

/// A character for each cyclic subfield but Q. The other characters are their powers.
fn characters(field: &AbelianField) -> Vec<Character> {
    let factors = field.cyclic_factors(field.galois_group());
    let exponent = factors.first().map_or(1, |factor| factor.1);
    let mut elements = vec![(1, Vec::new())];
    for &(k, order) in &factors {
        let extend = |(x, digits): &(u64, Vec<u64>), t| {
            (field.compose(x, &field.automorphism_power(k, t)), [digits, &[t][..]].concat())
        };
        elements = elements.iter().flat_map(|element| (0..order).map(|t| extend(element, t))).collect();
    }
    let (mut characters, mut seen) = (Vec::new(), BTreeSet::new());
    // The group is its own dual, so the same digits list the characters.
    for (_, weights) in &elements[1..] {
        let value = |digits: &[u64]| {
            digits.iter().zip(weights).zip(&factors).map(|((t, w), f)| t * w * (exponent / f.1)).sum::<u64>() % exponent
        };
        let kernel: Vec<_> =
            elements.iter().filter(|element| value(&element.1) == 0).map(|element| element.0).collect();
        if seen.insert(kernel.clone()) {
            let subfield = field.fixed_field(&kernel);
            let (order, mut exponents) = (subfield.degree() as u64, vec![0; subfield.degree()]);
            for (k, digits) in &elements {
                exponents[subfield.automorphism_index(*k)] = (value(digits) * order / exponent) as usize;
            }
            characters.push(Character { subfield, order, exponents });
        }
    }
    characters
}

/// The product of |Σ χ(a)·log(2 sin(πa/f))|, summed over a < f/2, for the conjugates of an even character.
fn factor_of(character: &Character, bits: i64, control: &Control) -> Result<Ball> {
    let (f, order) = (character.subfield.conductor(), character.order);
    let mut products = vec![Ball::integer(1); order as usize];
    let (mut sines, wide) = ((0..).zip(Periods::roots(2 * f, bits)), bits + 16 + i64::from(f.ilog2()));
    for (a, t) in character.values(f.div_ceil(2)) {
        if let Some((_, (_, sine))) = sines.find(|sine| sine.0 == a) {
            products[t] = products[t].mul(&sine.scaled(1), wide);
        }
    }
    let logarithms: Vec<_> = products.iter().map(|x| x.log(wide)).collect();
    let (roots, mut square): (Vec<_>, _) = (Periods::roots(order, bits).collect(), Ball::integer(1));
    for j in (1..=order / 2).filter(|&j| word::gcd(j, order) == 1) {
        control.check()?;
        let (mut x, mut y) = (Ball::zero(), Ball::zero());
        for (t, logarithm) in (0..).zip(&logarithms) {
            let (cosine, sine) = &roots[(t * j % order) as usize];
            (x, y) = (x.add(&logarithm.mul(cosine, wide), wide), y.add(&logarithm.mul(sine, wide), wide));
        }
        square = square.mul(&if order == 2 { x.abs() } else { Ball::square_sum(&x, &y, wide) }, wide);
    }
    Ok(square)
}

/// The factors of hR, one for each cyclic subfield.
pub(super) struct ClassNumberFormula {
    field: AbelianField,
    factors: Vec<(Character, Ball)>,
    pub bits: i64,
}

impl ClassNumberFormula {
    pub fn new(real: &AbelianField, bits: i64, control: &Control) -> Result<Self> {
        let factor = |character| Ok(factor_of(&character, bits, control)?).map(|value| (character, value));
        Ok(Self {
            field: real.clone(),
            factors: characters(real).into_iter().map(factor).collect::<Result<_>>()?,
            bits,
        })
    }

    /// The class number times the regulator.
    pub fn product(&self) -> Ball {
        self.factors.iter().fold(Ball::integer(1), |product, (_, factor)| product.mul(factor, self.bits))
    }

    /// The logarithm of the discriminant of a subfield: the product of the conductors of its characters.
    fn discriminant(&self, subfield: &AbelianField) -> f64 {
        let inside = self.factors.iter().map(|factor| &factor.0).filter(|chi| chi.subfield.is_subfield_of(subfield));
        inside.map(|chi| word::totient(chi.order) as f64 * (chi.subfield.conductor() as f64).ln()).sum()
    }

    /// A bound on h, which may be infinite. The Hilbert class field has the same root discriminant δ, and Weil's
    /// explicit formula with a Gaussian gives log δ ≥ 1 + γ + log 4π − 8.6·N^(−2/3) for a real field of degree N.
    fn discriminant_bound(&self) -> f64 {
        let degree = self.field.degree() as f64;
        let gap = 4.108 - self.discriminant(&self.field) / degree;
        if gap > 0.0 { (8.6 / gap).powf(1.5) / degree } else { f64::INFINITY }
    }

    /// A lower bound on the mean of the |log| of the conjugates of a unit that generates the field of a character.
    ///
    /// That mean is 2·log(M)/k for the Mahler measure M and the degree k. It is at least log((1 + √5)/2) (Schinzel),
    /// and the discriminant is at most kᵏ·M^(2k − 2) (Mahler).
    fn least_height(&self, chi: &Character) -> f64 {
        let k = chi.order as f64;
        ((self.discriminant(&chi.subfield) - k * k.ln()) / (k * (k - 1.0))).max(0.4812)
    }

    /// For each character, its order k and the logarithm of a bound on the index of the cyclotomic units in the units
    /// that belong to it, apart from primes that divide 2k.
    ///
    /// These units are a lattice of rank s = φ(k), and each but ±1 generates the field of the character. Their least
    /// height and Hermite's constant, which is at most 1 + s/4, bound the covolume from below.
    fn index_bounds(&self) -> Vec<(u64, f64)> {
        let bound = |(chi, factor): &(Character, Ball)| {
            let (k, s) = (chi.order, word::totient(chi.order) as f64);
            let twist: f64 = word::factor(k).iter().map(|&(ell, _)| (ell as f64).ln() / (ell - 1) as f64).sum();
            let least = (k as f64 * self.least_height(chi).powi(2) / (1.0 + s / 4.0)).ln();
            // The margin is far above the rounding errors.
            (k, factor.log(64).to_f64() + s / 2.0 * (twist - least) + 0.001)
        };
        self.factors.iter().map(bound).collect()
    }

    /// All primes that may divide h without dividing twice the degree, in increasing order. The index for a character
    /// is that of an ideal of Z[ζ_k], so with p it is divisible by the norm of a prime over p.
    pub fn possible_primes(&self) -> impl Iterator<Item = u64> {
        let bounds = self.index_bounds();
        let largest = bounds.iter().map(|bound| bound.1.exp()).fold(0.0, f64::max).min(self.discriminant_bound());
        let fits = |p: u64, &(k, bound): &(u64, f64)| {
            let degrees = (1..k).take_while(|&f| f as f64 * (p as f64).ln() <= bound);
            degrees.into_iter().any(|f| word::pow_mod(p, f, k) == 1)
        };
        let coprime = (3..=largest as u64).step_by(2).filter(|&p| !(self.field.degree() as u64).is_multiple_of(p));
        coprime.filter(move |&p| bounds.iter().any(|bound| fits(p, bound)) && word::is_prime(p))
    }
}
