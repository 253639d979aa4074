//! A stream of small elements y of an ideal I, each with its cofactor N(y)/N(I).

use crate::arithmetic::Ideal;
use crate::arithmetic::lattice::{Embeddings, Shortened, Strength, ln};
use crate::field::{AbelianNumber, Modulus};
use crate::flint::{Int, word};
use crate::{Control, Result, Rng};
use rand::RngExt;

/// The most basis vectors in one candidate.
const TERMS: usize = 6;
/// Cofactors must fit a word.
const LARGEST: f64 = (1u64 << 62) as f64;

/// Basis vectors and their coefficients, padded with zeros.
type Terms = [(u16, i16); TERMS];

/// A small combination of the reduced basis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    terms: Terms,
    pub cofactor: u64,
}

pub(crate) struct Candidates {
    lattice: Shortened,
    denominator: Int,
    /// The coordinates of one place.
    width: usize,
    /// The components of the basis at a split prime. With a floating-point estimate they give a cofactor exactly.
    residues: Vec<Vec<u64>>,
    modulus: Modulus,
    inverse_norm: u64,
    /// The shape of the combinations now drawn, and how many more of that shape are worth drawing.
    terms: usize,
    radius: i16,
    remaining: f64,
}

/// How far an ideal is worth reducing: in high degree a shorter basis gives far smaller norms.
pub(crate) fn strength(degree: usize) -> Strength {
    if degree <= 36 { Strength::Lll } else { Strength::Bkz((degree / 3).min(26)) }
}

impl Candidates {
    /// The elements whose size at place i is near exp(`sizes[i]`), up to a common factor.
    pub fn new(embeddings: &Embeddings, ideal: &Ideal, sizes: &[f64], control: &Control) -> Result<Self> {
        let field = embeddings.field();
        let (n, (basis, denominator)) = (field.degree(), ideal.basis_matrix());
        let norm = (0..n).fold(Int::ONE, |norm, i| norm * &basis[(i, i)]);
        let mut lattice = embeddings.reduce(&basis, sizes, strength(n), control)?;
        let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
        let scale = (lattice.scale + mean - ln(&norm) / n as f64).exp();
        lattice.vectors.iter_mut().flatten().for_each(|x| *x *= scale);
        let mut index = 0;
        let (prime, inverse_norm) = loop {
            let prime = field.split_prime(index);
            match prime.modulus.inv(norm.rem_u64(prime.modulus.p)) {
                Some(inverse) => break (prime, inverse),
                None => index += 1,
            }
        };
        Ok(Self {
            residues: (0..n).map(|i| prime.evaluate_integral(lattice.basis.row(i))).collect(),
            lattice,
            denominator,
            width: embeddings.width(),
            modulus: prime.modulus,
            inverse_norm,
            terms: 1,
            radius: 1,
            remaining: 0.0,
        })
    }

    /// A basis element of least norm.
    pub fn least(&mut self, rng: &mut Rng) -> AbelianNumber {
        match self.batch(0, rng).first() {
            Some(candidate) => self.element(candidate),
            None => AbelianNumber::new(self.lattice.basis.row(0).to_vec(), self.denominator.clone()),
        }
    }

    pub fn element(&self, candidate: &Candidate) -> AbelianNumber {
        let mut sum = vec![Int::ZERO; self.residues.len()];
        for &(i, c) in &candidate.terms {
            sum.iter_mut().zip(self.lattice.basis.row(i.into())).for_each(|(x, y)| x.add_mul_i64(y, c.into()));
        }
        AbelianNumber::new(sum, self.denominator.clone())
    }

    /// The better part of `count` new combinations, by increasing cofactor. The first call gives the basis itself.
    pub fn batch(&mut self, count: usize, rng: &mut Rng) -> Vec<Candidate> {
        let n = self.residues.len();
        let single = |i: usize| std::array::from_fn(|slot| if slot == 0 { (i as u16, 1) } else { (0, 0) });
        let (drawn, kept): (Vec<_>, _) = if self.terms == 1 {
            self.widen();
            ((0..n).map(single).collect(), n)
        } else {
            ((0..count).map(|_| self.draw(rng)).collect(), count.div_ceil(if n > 12 { 8 } else { 2 }))
        };
        let mut buffer = vec![0.0; n];
        let estimates = drawn.into_iter().map(|terms| (self.estimate(&terms, &mut buffer), terms));
        let mut estimates: Vec<_> =
            estimates.filter(|(estimate, _)| (0.5..LARGEST).contains(&estimate.abs())).collect();
        estimates.sort_by_key(|(estimate, _)| estimate.abs().round() as u64);
        estimates.truncate(kept);
        let exact = |(estimate, terms): (f64, Terms)| Candidate { cofactor: self.cofactor(&terms, estimate), terms };
        estimates.into_iter().map(exact).filter(|candidate| candidate.cofactor != 0).collect()
    }

    /// Goes on to the next larger family of combinations.
    fn widen(&mut self) {
        let n = self.residues.len();
        if self.terms < TERMS.min(n).max(2) {
            self.terms += 1;
        } else {
            self.radius = self.radius.saturating_add(self.radius / 2 + 1);
        }
        let choices = |t: usize| n.saturating_sub(t) as f64 / (t + 1) as f64 * 2.0 * f64::from(self.radius);
        self.remaining = (0..self.terms).map(choices).product::<f64>() / 2.0;
    }

    fn draw(&mut self, rng: &mut Rng) -> Terms {
        if self.remaining <= 0.0 {
            self.widen();
        }
        self.remaining -= 1.0;
        let mut terms = [(0, 0); TERMS];
        for term in &mut terms[..self.terms] {
            let (row, size) =
                (rng.random_range(0..self.residues.len() as u16), rng.random_range(-self.radius..self.radius));
            *term = (row, if size < 0 { size } else { size + 1 });
        }
        let common = terms.iter().fold(0, |common, term| word::gcd(common, term.1.unsigned_abs().into()));
        terms.map(|(row, c)| (row, c / common as i16))
    }

    /// The signed cofactor, approximately.
    fn estimate(&self, terms: &Terms, sum: &mut [f64]) -> f64 {
        sum.fill(0.0);
        for &(i, c) in terms.iter().take_while(|term| term.1 != 0) {
            sum.iter_mut().zip(&self.lattice.vectors[usize::from(i)]).for_each(|(x, y)| *x += f64::from(c) * y);
        }
        match self.width {
            1 => sum.iter().product(),
            _ => sum.as_chunks::<2>().0.iter().map(|[x, y]| x * x + y * y).product(),
        }
    }

    fn cofactor(&self, terms: &Terms, estimate: f64) -> u64 {
        let (modulus, mut sum) = (self.modulus, vec![0; self.residues.len()]);
        for &(i, c) in terms.iter().take_while(|term| term.1 != 0) {
            let (c, row) = (modulus.reduce(c.into()), &self.residues[usize::from(i)]);
            sum.iter_mut().zip(row).for_each(|(x, &y)| *x = modulus.add(*x, modulus.mul(c, y)));
        }
        let residue = sum.iter().fold(self.inverse_norm, |product, &x| modulus.mul(product, x));
        (estimate as i64 + modulus.signed(modulus.sub(residue, modulus.reduce(estimate as i64)))).unsigned_abs()
    }
}
