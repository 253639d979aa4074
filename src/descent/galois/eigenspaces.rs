//! Subspaces that every intertwiner preserves: kernels of elements of the F-algebra that the matrices generate.

use super::GaloisMatrix;
use super::lattice::integer_span;
use super::modular::shadow;
use super::representation::{product, words};
use super::scalars::{solve, submatrix};
use crate::arithmetic::division::conic_point;
use crate::field::{DivisionRing, GaloisField, GaloisNumber};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, word};
use crate::matrix::{Matrix, ModMatrix};
use crate::{Control, Result};
use rand::RngExt;

/// The short words that are tried, and then as many random elements.
const WORDS: usize = 16;

/// Up to this dimension over Q, the algebra is also searched by lattice reduction.
const LATTICE_RANK: usize = 100;

/// A space of columns.
pub(super) struct Subspace {
    pub basis: GaloisMatrix,
    /// The rows in which the basis is the identity matrix.
    pub free: Vec<usize>,
}

impl Subspace {
    pub fn whole(field: &GaloisField, d: usize) -> Self {
        Self { basis: Matrix::identity(field, d), free: (0..d).collect() }
    }

    pub fn dimension(&self) -> usize {
        self.free.len()
    }

    /// The kernel of a square matrix that is not zero, unless a prime misjudges its rank.
    fn kernel(z: &GaloisMatrix, control: &Control) -> Result<Option<Self>> {
        let (field, image) = (z.ring(), shadow(z));
        let (columns, rows) = (image.row_space().pivots(), image.transpose().row_space().pivots());
        let free: Vec<_> = (0..z.columns()).filter(|j| !columns.contains(j)).collect();
        let solution = solve(&submatrix(z, &rows, &columns), &submatrix(z, &rows, &free), control)?;
        let basis =
            Matrix::from_fn(field, z.columns(), free.len(), |i, j| match columns.iter().position(|&c| c == i) {
                Some(row) => field.neg(&solution[(row, j)]),
                None => field.integer(&u8::from(i == free[j]).into()),
            });
        Ok(z.mul(&basis)?.is_zero().then_some(Self { basis, free }))
    }
}

/// A search for subspaces whose dimensions have a small common divisor.
pub(super) struct Search<'a> {
    rho: &'a [GaloisMatrix],
    base: &'a GaloisField,
    control: &'a Control,
    /// Starts with the whole space; each further one lowers the divisor.
    pub found: Vec<Subspace>,
    pub divisor: usize,
    /// The element of least rank so far, with its rank. Its multiples have their eigenvectors in its image.
    pivot: Option<(GaloisMatrix, usize)>,
}

impl<'a> Search<'a> {
    /// For absolutely irreducible matrices whose traces lie in `base`.
    pub fn new(rho: &'a [GaloisMatrix], base: &'a GaloisField, control: &'a Control) -> Self {
        let d = rho[0].rows();
        Self { rho, base, control, found: vec![Subspace::whole(rho[0].ring(), d)], divisor: d, pivot: None }
    }

    /// Tries short words, until the divisor is 1.
    pub fn try_words(&mut self) -> Result<()> {
        for word in words(self.rho.len()).take(WORDS.max(self.rho.len())) {
            if self.divisor > 1 {
                self.try_with_pivot(&product(self.rho, &word, self.control)?)?;
            }
        }
        Ok(())
    }

    /// Tries small elements of the algebra, which are the likeliest to have eigenvalues in the base.
    pub fn try_sums(&mut self) -> Result<()> {
        let dimension = self.rho[0].entries().len();
        let small = dimension * self.base.degree() <= LATTICE_RANK;
        let spanning =
            std::iter::once(Vec::new()).chain(words(self.rho.len())).take(if small { 3 * dimension } else { WORDS });
        let mut pool = spanning.map(|word| product(self.rho, &word, self.control)).collect::<Result<Vec<_>>>()?;
        if small {
            pool = integer_span(&pool, self.control)?;
        }
        let mut rng = self.control.rng(92);
        for attempt in 0..if small { pool.len() + 4 * WORDS } else { WORDS } {
            if self.divisor == 1 {
                break;
            }
            let mut pick = || &pool[rng.random_range(0..pool.len())];
            let element = match attempt % 3 {
                _ if small && attempt < pool.len() => pool[attempt].clone(),
                0 => pick().add(pick())?,
                1 => pick().sub(pick())?,
                _ => pick().mul(pick())?.add(pick())?,
            };
            self.try_with_pivot(&element)?;
        }
        Ok(())
    }

    /// Over Q, the elements with their image in a plane act on it as a quaternion algebra. A point of that algebra's
    /// conic gives an element of rank 1.
    pub fn try_conic(&mut self) -> Result<()> {
        let (field, d) = (self.rho[0].ring(), self.rho[0].rows());
        let plane = match &self.pivot {
            _ if self.divisor != 2 || self.base.degree() > 1 => return Ok(()),
            _ if d == 2 => Matrix::identity(field, 2),
            Some((pivot, 2)) => pivot.clone(),
            _ => return Ok(()),
        };
        let element = |word: Vec<usize>| plane.mul(&product(self.rho, &word, self.control)?);
        let elements =
            words(self.rho.len()).take(WORDS.max(self.rho.len())).map(element).collect::<Result<Vec<_>>>()?;
        let half_trace = |x: &GaloisMatrix| x.trace().to_rational().unwrap_or_default() / 2u32;
        for (u, v) in elements.iter().enumerate().flat_map(|(k, v)| elements[..k].iter().map(move |u| (u, v))) {
            self.control.check()?;
            // On the plane, i = u − t and j anticommute, and their squares are a and b.
            let (t, j) = (half_trace(u), u.mul(v)?.sub(&v.mul(u)?)?);
            let (a, b) = (half_trace(&u.mul(u)?) - t.clone().square(), half_trace(&j.mul(&j)?));
            if a == 0 || b == 0 {
                continue;
            }
            let Some([x, y, z]) = conic_point(&a, &b, self.control)? else { break };
            let scalar = Matrix::scalar(field, d, &field.rational(&(x - t * &y)));
            let singular = scalar.add(&u.scale_left(&field.rational(&y)))?.add(&j.scale_left(&field.rational(&z)))?;
            return self.try_element(&singular.mul(&plane)?);
        }
        Ok(())
    }

    fn try_with_pivot(&mut self, a: &GaloisMatrix) -> Result<()> {
        if let Some((pivot, _)) = &self.pivot {
            self.try_element(&pivot.mul(a)?)?;
        }
        self.try_element(a)
    }

    fn try_element(&mut self, a: &GaloisMatrix) -> Result<()> {
        let (field, d) = (a.ring(), a.rows());
        if self.divisor == 1 || a.as_scalar().is_some() {
            return Ok(());
        }
        // Trager's shift: factors over Q of the norm then stand for factors over the base.
        let shift = field.mul(self.base.generator(), &field.integer(&(3 * (self.base.degree() - 1)).into()));
        let b = a.add(&Matrix::scalar(field, d, &shift))?;
        let (factors, image) = (self.norm_of_characteristic_polynomial(&b)?.factor(), shadow(&b));
        for (factor, exponent) in &factors {
            let nullity = d - evaluate_mod(factor, &image).rank();
            let divisor = word::gcd(self.divisor as u64, nullity as u64) as usize;
            if divisor < self.divisor
                && let Some(space) = Subspace::kernel(&evaluate(factor, &b)?, self.control)?
            {
                self.divisor = word::gcd(self.divisor as u64, space.dimension() as u64) as usize;
                self.found.push(space);
            }
            let rank = (factor.len() - 1) * exponent / self.base.degree();
            if self.divisor > 1 && rank < self.pivot.as_ref().map_or(d, |pivot| pivot.1) {
                let mut others = factors.iter().filter(|(other, _)| other != factor);
                let cofactor =
                    others.try_fold(Matrix::identity(field, d), |z, (other, _)| z.mul(&evaluate(other, &b)?))?;
                // Without the exponents, the rank is as promised only if b is semisimple.
                let rank = shadow(&cofactor).rank();
                self.pivot = self.pivot.take().into_iter().chain([(cofactor, rank)]).min_by_key(|pivot| pivot.1);
            }
        }
        Ok(())
    }

    /// The characteristic polynomial lies over the base. Its norm to Q comes from Newton's identities.
    fn norm_of_characteristic_polynomial(&self, b: &GaloisMatrix) -> Result<RationalPolynomial> {
        let (field, d) = (b.ring(), b.rows());
        let (mut sums, mut coefficients) = (vec![field.integer(&d.into())], vec![field.one()]);
        let mut power = Matrix::identity(field, d);
        for k in 1..=d * self.base.degree() {
            self.control.check()?;
            let terms = (1..k.min(d + 1)).map(|i| field.mul(&coefficients[i], &sums[k - i]));
            let known = terms.fold(field.zero(), |sum, term| field.add(&sum, &term));
            if k <= d {
                power = power.mul(b)?;
                sums.push(power.trace());
                coefficients.push(field.mul(&field.add(&known, &sums[k]), &field.rational(&(-1, k).into())));
            } else {
                sums.push(field.neg(&known));
            }
        }
        let index = field.ambient_degree() / self.base.degree();
        Ok(RationalPolynomial::from_power_sums(
            &sums.iter().map(|s| field.ambient_trace(s) / index).collect::<Vec<_>>(),
        ))
    }
}

/// f(b), for f with integer coefficients.
fn evaluate(f: &RationalPolynomial, b: &GaloisMatrix) -> Result<GaloisMatrix> {
    let scalar = |c: &Int| Matrix::scalar(b.ring(), b.rows(), &GaloisNumber(RationalPolynomial::constant(c.clone())));
    f.numerator().iter().rev().try_fold(scalar(&Int::ZERO), |value, c| value.mul(b)?.add(&scalar(c)))
}

fn evaluate_mod(f: &RationalPolynomial, b: &ModMatrix) -> ModMatrix {
    let (modulus, zero) = (b.modulus, ModMatrix::from_fn(b.modulus, b.rows(), b.rows(), |_, _| 0));
    f.numerator().iter().rev().fold(zero, |value, c| value.mul(b).shifted(modulus.neg(c.rem_u64(modulus.p))))
}
