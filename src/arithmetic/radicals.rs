//! Roots in any number field, exactly and modulo a subfield. A list of roots is complete, so an empty one is a proof.

use crate::field::{Number, NumberField, Residue};
use crate::flint::polynomial_factors::characteristic_polynomial;
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, IntMatrix, word};
use crate::{Control, Error, Result};
use rand::RngExt;

/// So many primes are asked whether a number is a power, before a polynomial is factored.
const PRIMES: usize = 8;

/// Whether x is no `ell`-th power modulo one of a few primes.
fn is_refuted_modulo_primes<N: NumberField>(field: &N, x: &[Int], ell: u64, control: &Control) -> bool {
    let mut rng = control.stream("power residues");
    (0..PRIMES).any(|_| {
        let residue = field.random_residue(&mut rng);
        let modulus = residue.modulus();
        let terms = x.iter().zip(field.evaluation(&[residue]));
        let image = terms.fold(0, |sum, (c, b)| modulus.add(sum, modulus.mul(c.rem_u64(modulus.p), b)));
        modulus.p % ell == 1 && word::pow_mod(image, (modulus.p - 1) / ell, modulus.p) > 1
    })
}

/// All y with y^`ell` = x, for a prime `ell` and an x that is not zero.
///
/// If x generates the field and has the minimal polynomial f, these belong to the factors of f(T^ell) that have the
/// degree of f. Modulo T^ell − x such a factor is a polynomial in T of which y is the only root.
pub(crate) fn roots<N: NumberField>(field: &N, x: &Number, ell: u64, control: &Control) -> Result<Vec<Number>> {
    let (n, mut rng) = (field.degree(), control.stream("a generating radicand"));
    let mut factor = field.fraction(x.denominator(), &Int::ONE);
    for attempt in 1.. {
        control.check()?;
        let radicand = field.mul(x, &power(field, &factor, &ell.into())?);
        if attempt == 1 && is_refuted_modulo_primes(field, radicand.numerator(), ell, control) {
            break;
        }
        if !radicand.is_zero() && field.subfield_generated_by([&radicand]).degree() == n {
            let mut inflated = vec![Int::ZERO; n * ell as usize + 1];
            let minimal = characteristic_polynomial(&field.multiplication_matrix(radicand.numerator()));
            inflated.iter_mut().step_by(ell as usize).zip(minimal).for_each(|(place, c)| *place = c);
            let factors = RationalPolynomial::new(&inflated, &Int::ONE).factor();
            let linear = factors.iter().filter(|(h, _)| h.len() == n + 1);
            let root = |h: &RationalPolynomial| field.div(&common_root(field, h.numerator(), &radicand, ell)?, &factor);
            let found = linear.map(|(h, _)| root(h)).collect::<Option<_>>();
            return found.ok_or_else(|| Error::internal("a factor belongs to no root"));
        }
        let small = Number::integral((0..n).map(|_| rng.random_range(-attempt..=attempt).into()).collect());
        factor = small.scaled(x.denominator(), &Int::ONE);
    }
    Ok(Vec::new())
}

/// The root that h shares with T^`ell` − x, by Euclid's algorithm; `None` unless there is exactly one.
fn common_root<N: NumberField>(field: &N, h: &[Int], x: &Number, ell: u64) -> Option<Number> {
    let mut f = vec![field.zero(); ell as usize + 1];
    (f[0], f[ell as usize]) = (field.neg(x), field.one());
    let mut g = Vec::from_iter(h.iter().map(|c| field.fraction(c, &Int::ONE)));
    // Throughout, f is monic.
    while f.len() > 2 {
        while let Some(lead) = g.pop_if(|_| true) {
            if g.len() + 1 < f.len() && !lead.is_zero() {
                g.push(lead);
                break;
            }
            let start = (g.len() + 1).saturating_sub(f.len());
            g[start..].iter_mut().zip(&f).for_each(|(y, c)| *y = field.sub(y, &field.mul(&lead, c)));
        }
        let inverse = field.inv(g.last()?)?;
        (f, g) = (g.iter().map(|c| field.mul(c, &inverse)).collect(), f);
    }
    (f.len() == 2).then(|| field.neg(&f[0]))
}

/// xⁿ, for an x that is not zero if n is negative.
pub(crate) fn power<N: NumberField>(field: &N, x: &Number, n: &Int) -> Result<Number> {
    field.pow(x, &n.to_integer()).ok_or_else(|| Error::internal("zero was inverted"))
}

/// The prime factors of n, each as often as it divides n.
pub(crate) fn prime_factors(n: u64) -> impl Iterator<Item = u64> {
    word::factor(n).into_iter().flat_map(|(p, e)| std::iter::repeat_n(p, e as usize))
}

/// A field over a subfield F, for roots in the group of its units modulo those of F.
pub(crate) struct ModuloSubfield<'a, N: NumberField> {
    field: &'a N,
    subfield: &'a N,
    /// Generators of the Galois group; `None` if the extension is not Galois.
    group: Option<Vec<N::Automorphism>>,
}

impl<'a, N: NumberField> ModuloSubfield<'a, N> {
    pub fn new(field: &'a N, subfield: &'a N) -> Self {
        let (mut all, mut generators) = (field.automorphisms_over(subfield), Vec::new());
        let is_galois = all.len() * subfield.degree() == field.degree();
        all.sort_by_cached_key(|alpha| std::cmp::Reverse(field.automorphism_order(alpha)));
        let mut reached = vec![field.identity()];
        for alpha in all {
            if !reached.contains(&field.compose(&alpha, &reached[0])) {
                generators.push(alpha);
                reached = generated_group(field, &generators);
            }
        }
        Self { field, subfield, group: is_galois.then_some(generators) }
    }

    /// Whether [`roots`](Self::roots) finds all roots of this index, and not only the obvious ones.
    pub fn is_complete(&self, m: u64) -> bool {
        self.group.is_some() || word::gcd(m, self.degree()) == 1
    }

    fn degree(&self) -> u64 {
        (self.field.degree() / self.subfield.degree()) as u64
    }

    /// The norm of an integer down to F, from the first relation over F among its powers.
    fn norm(&self, a: &Number) -> Result<Number> {
        let (field, embed) = (self.field, self.field.coercion(self.subfield));
        let basis = Vec::from_iter(self.subfield.integral_basis().iter().filter_map(embed));
        let (mut rows, mut last) = (IntMatrix::zero(0, field.degree()), field.one());
        for r in 1..=self.degree() {
            basis.iter().for_each(|b| rows.push_row(field.mul(b, &last).numerator().to_vec()));
            last = field.mul(&last, a);
            let mut system = rows.clone();
            system.push_row(last.numerator().to_vec());
            let relations = system.transpose().nullspace();
            if relations.rows() > 0 {
                let (relation, sign) = (relations.row(0), Int::from(if r % 2 == 0 { 1 } else { -1 }));
                let terms = basis.iter().zip(relation).map(|(b, c)| b.scaled(&(c * &sign), &relation[rows.rows()]));
                return power(
                    field,
                    &terms.fold(field.zero(), |sum, x| field.add(&sum, &x)),
                    &(self.degree() / r).into(),
                );
            }
        }
        Err(Error::internal("a number has no minimal polynomial"))
    }

    /// Without a Galois group. If sˡ = a·f, then fⁿ·N(a) is an ℓ-th power in F, which determines f if ℓ is prime to
    /// the degree n. Otherwise only f = 1 and s = 1 are tried.
    fn prime_roots_by_norm(&self, a: &Number, ell: u64, control: &Control) -> Result<Vec<Number>> {
        let (field, a) = (self.field, Number::integral(a.numerator().to_vec()));
        let radicand = match word::inv_mod(self.degree() % ell, ell) {
            Some(k) => field.mul(&a, &power(field, &self.norm(&a)?, &(ell - k).into())?),
            None if self.is_trivial(&a) => field.one(),
            None => a,
        };
        let mut found = roots(field, &radicand, ell, control)?;
        // The roots differ by roots of unity, and F holds all of those or only 1.
        if matches!(&found[..], [s, t, ..] if field.div(s, t).is_some_and(|zeta| self.is_trivial(&zeta))) {
            found.truncate(1);
        }
        Ok(found)
    }

    pub fn is_trivial(&self, x: &Number) -> bool {
        self.subfield.coercion(self.field)(x).is_some()
    }

    /// One s for each class modulo F for which sᵐ/a lies in F. If a lies in F, the first is 1.
    pub fn roots(&self, a: &Number, m: u64, control: &Control) -> Result<Vec<Number>> {
        let mut found = vec![a.clone()];
        for ell in prime_factors(m) {
            found = found.iter().map(|y| self.prime_roots(y, ell, control)).collect::<Result<Vec<_>>>()?.concat();
        }
        if let Some(trivial) = found.iter().position(|s| self.is_trivial(s)) {
            found.remove(trivial);
            found.insert(0, self.field.one());
        }
        Ok(found)
    }

    /// Such an s is known from the numbers α(s)/s, which are roots of α(a)/a. Each choice of those roots is a system of
    /// linear equations for s, whose solutions are a line over F or zero.
    fn prime_roots(&self, a: &Number, ell: u64, control: &Control) -> Result<Vec<Number>> {
        let field = self.field;
        let Some(group) = &self.group else { return self.prime_roots_by_norm(a, ell, control) };
        let (inverse, mut spaces) = (power(field, a, &(-1).into())?, vec![IntMatrix::identity(field.degree())]);
        for alpha in group {
            let quotients = roots(field, &field.mul(&field.apply(alpha, a), &inverse), ell, control)?;
            let choices = spaces.iter().flat_map(|space| quotients.iter().map(move |c| (space, c)));
            spaces = choices.map(|(space, c)| self.eigenspace(space, alpha, c)).filter(|x| x.rows() > 0).collect();
        }
        Ok(spaces.iter().map(|space| Number::integral(space.lll_basis().row(0).to_vec())).collect())
    }

    /// The s in the span of some rows of coordinates for which α(s) = c·s.
    fn eigenspace(&self, space: &IntMatrix, alpha: &N::Automorphism, c: &Number) -> IntMatrix {
        let field = self.field;
        let defect = |i: usize| {
            let s = Number::integral(space.row(i).to_vec());
            field.sub(&field.apply(alpha, &s), &field.mul(c, &s)).numerator_over(c.denominator())
        };
        let kernel = IntMatrix::from_rows(field.degree(), (0..space.rows()).map(defect)).transpose().nullspace();
        if kernel.rows() == 0 { IntMatrix::zero(0, field.degree()) } else { kernel.mul(space).saturated() }
    }
}

/// All products of these automorphisms.
fn generated_group<N: NumberField>(field: &N, generators: &[N::Automorphism]) -> Vec<N::Automorphism> {
    let (mut elements, mut done) = (vec![field.identity()], 0);
    while let Some(element) = elements.get(done).cloned() {
        for product in generators.iter().map(|alpha| field.compose(alpha, &element)) {
            if !elements.contains(&product) {
                elements.push(product);
            }
        }
        done += 1;
    }
    elements
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{AbelianField, DivisionRing};

    #[test]
    fn a_power_has_as_many_roots_as_unity() {
        let control = Control::new();
        let mut rng = control.stream("test");
        for (conductor, ell, count) in [(1, 2, 2), (1, 3, 1), (12, 2, 2), (12, 3, 3), (7, 5, 1), (5, 5, 5)] {
            let field = AbelianField::cyclotomic(conductor).unwrap();
            let random = field.add(&field.random(&mut rng), &field.fraction(&1.into(), &3.into()));
            for y in [field.one(), random] {
                let x = power(&field, &y, &ell.into()).unwrap();
                let found = roots(&field, &x, ell, &control).unwrap();
                assert!(found.len() == count && found.contains(&y), "{field} {ell}");
                assert!(roots(&field, &x.scaled(&11.into(), &Int::ONE), ell, &control).unwrap().is_empty());
            }
        }
    }

    #[test]
    fn the_roots_of_one_modulo_the_rationals_are_those_of_kummer_theory() {
        // In Q(ζ₂₄): eight square roots, the cube roots of unity, and the fourth roots of −4 times a square.
        let (field, rationals) = (AbelianField::cyclotomic(24).unwrap(), AbelianField::rationals());
        let (group, control) = (ModuloSubfield::new(&field, &rationals), Control::new());
        let count = |a: &Number, m| group.roots(a, m, &control).unwrap().len();
        assert_eq!([1, 2, 3, 4].map(|m| count(&field.one(), m)), [1, 8, 3, 16]);
        assert_eq!(count(&field.add(&field.root_of_unity(4).unwrap(), &field.integer(&2.into())), 2), 0);
    }
}
