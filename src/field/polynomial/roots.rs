//! The roots in a field of a polynomial over it.

use super::PolynomialField;
use super::linear::{polynomial, vector};
use crate::field::padic::Recogniser;
use crate::field::{DivisionRing, Number};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, word};
use crate::{Control, Result};
use rug::Integer;

/// So many primes of degree 1 are examined. One without a root settles the matter at once.
const WITNESSES: usize = 8;

impl PolynomialField {
    /// A polynomial over Q as one over this field.
    pub(super) fn lifted(&self, f: &RationalPolynomial) -> Vec<Number> {
        (0..f.len()).map(|i| self.rational(&f.coefficient(i))).collect()
    }

    /// f(a).
    pub(crate) fn value_at(&self, f: &[Number], a: &Number) -> Number {
        f.iter().rev().fold(self.zero(), |value, c| self.add(&self.mul(&value, a), c))
    }

    /// A positive integer c, and the monic polynomial with integral coefficients whose roots are c times those of a
    /// monic f.
    pub(super) fn with_integral_roots(&self, f: &[Number]) -> (Int, Vec<Number>) {
        let (mut scale, m) = (Int::ONE, f.len() - 1);
        for (i, c) in f.iter().enumerate().rev().skip(1) {
            scale = &scale * c.scaled(&scale.pow((m - i) as u32), &Int::ONE).denominator();
        }
        let scaled = f.iter().enumerate().map(|(i, c)| c.scaled(&scale.pow((m - i) as u32), &Int::ONE)).collect();
        (scale, scaled)
    }

    /// The polynomial with θ replaced by a residue, for coefficients that are given as polynomials in θ.
    fn reduced_at(f: &[RationalPolynomial], root: &Integer, modulus: &Integer) -> Option<RationalPolynomial> {
        let image = |c: &RationalPolynomial| {
            Some(Int::from(
                c.numerator_at(root, modulus) * c.denominator().to_integer().invert(modulus).ok()? % modulus,
            ))
        };
        Some(RationalPolynomial::new(&f.iter().map(image).collect::<Option<Vec<_>>>()?, &Int::ONE))
    }

    /// Elements among which are all roots of a monic, square-free f of positive degree. Nearly always they are roots.
    pub(super) fn possible_roots(&self, f: &[Number], control: &Control) -> Result<Vec<Number>> {
        let (model, (scale, f)) = (self.model(), self.with_integral_roots(f));
        let (t, n, m) = (&model.roots.polynomial, self.degree(), f.len() - 1);
        let coefficients: Vec<_> = f.iter().map(|c| polynomial(&model.polynomials.apply(c))).collect();
        let mut witnesses = Vec::new();
        for p in (1 << 20..).filter(|&p| word::is_prime(p)) {
            control.check()?;
            let Some(&root) = t.simple_roots_mod(p).unwrap_or_default().first() else { continue };
            match Self::reduced_at(&coefficients, &root.into(), &p.into()).and_then(|f| f.simple_roots_mod(p)) {
                Some(roots) if roots.is_empty() => return Ok(Vec::new()),
                Some(roots) => witnesses.push((p, root, roots)),
                None => {}
            }
            if witnesses.len() == WITNESSES {
                break;
            }
        }
        let (p, root, roots) = witnesses.into_iter().min_by_key(|w| w.2.len()).expect("there are witnesses");
        // Fujiwara's bound on the roots, at every place.
        let height = (0..m).map(|i| self.height(&f[i]).div_ceil((m - i) as u64)).max().unwrap_or(0) + 1;
        let recogniser = Recogniser::new(t, (p, root), height, control)?;
        let local = Self::reduced_at(&coefficients, &recogniser.root, &recogniser.modulus).expect("p is a witness");
        let from_theta = model.polynomials.inverse();
        let slope = from_theta.apply(&vector(&t.derivative(), n)).scaled(&scale, &Int::ONE);
        let unscale = self.inv(&slope).expect("the polynomial is irreducible");
        let found = roots.iter().filter_map(|&root| recogniser.recognise(local.lift_root(root, &recogniser.modulus)));
        Ok(found.map(|g| self.mul(&from_theta.apply(&vector(&g, n)), &unscale)).collect())
    }

    /// The roots of a monic, square-free f of positive degree.
    pub(super) fn simple_roots(&self, f: &[Number], control: &Control) -> Result<Vec<Number>> {
        let mut roots = self.possible_roots(f, control)?;
        roots.retain(|root| self.value_at(f, root).is_zero());
        Ok(roots)
    }
}
