//! A lattice over the integers of a number field as a sum of lines, and Steinitz's normal form.

use super::lattice::{columns_of, rows_of};
use crate::arithmetic::Ideal;
use crate::arithmetic::ideal::short::{bezout, remainder, short_generator, unimodular};
use crate::field::Number;
use crate::flint::{Int, IntMatrix, content};
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Error, Result};
use rand::RngExt;

/// The lattice Σ aᵢ·vᵢ, for ideals aᵢ and independent columns vᵢ.
#[derive(Clone)]
pub(crate) struct PseudoBasis<N: NumberScalars> {
    pub ideals: Vec<Ideal<N>>,
    pub vectors: Vec<Matrix<N>>,
}

impl<N: NumberScalars> PseudoBasis<N> {
    /// The columns whose last entry lies in the ideal, and whose other entries are integers.
    pub fn standard(ideal: &Ideal<N>, d: usize) -> Self {
        let field = ideal.field();
        let unit = |j| Matrix::from_fn(field, d, 1, |i, _| if i == j { field.one() } else { field.zero() });
        let ideals = (1..=d).map(|i| if i == d { ideal.clone() } else { Ideal::one(field) }).collect();
        Self { ideals, vectors: (0..d).map(unit).collect() }
    }

    /// From a basis over Z. Ideal i holds the entries i of the vectors that end there.
    ///
    /// A reduced model chose each basis vector to be short modulo those before, so in this order most ideals are 1.
    pub fn new(field: &N, rows: &IntMatrix, control: &Control) -> Result<Self> {
        let (f, n) = (field.degree(), rows.rows());
        let reversed = |rows: &IntMatrix| IntMatrix::from_fn(n, n, |i, j| rows[(n - 1 - i, n - 1 - j)].clone());
        // Without a modulus the entries of a Hermite form swell on the way.
        let (inverse, denominator) =
            rows.solve(&IntMatrix::identity(n)).ok_or_else(|| Error::internal("a basis is singular"))?;
        let exponent = denominator.div_exact(&content(&denominator, inverse.entries())).abs();
        let rows = &reversed(&reversed(rows).hnf_modular(&exponent));
        let (columns, mut rng) = (columns_of(field, rows), control.stream("pseudo-bases"));
        let (d, mut ideals, mut vectors) = (columns.rows(), Vec::new(), Vec::<Matrix<N>>::new());
        for i in 0..d {
            let ideal = Ideal::new(field, &columns.row(i)[i * f..][..f])?;
            let combination = |factors: &[i32]| {
                let factors =
                    IntMatrix::from_fn(1, d * f, |_, j| if j / f == i { factors[j % f].into() } else { Int::ZERO });
                columns_of(field, &factors.mul(rows))
            };
            // Two vectors whose entries generate the ideal combine, by Bézout's identity, to one with the entry 1.
            let (inverse, mut random) = (ideal.inverse(), || Vec::from_iter((0..f).map(|_| rng.random_range(-2..=2))));
            let cofactor = |v: &Matrix<N>| Ideal::principal(field, &v[(i, 0)])?.mul(&inverse);
            let first = combination(&Vec::from_iter((0..f).map(|j| i32::from(j == 0))));
            let generates =
                |v: &Matrix<N>| Ideal::new(field, &[&first, v].map(|v| v[(i, 0)].clone())).map(|a| a == ideal);
            let mut second = first.clone();
            while second[(i, 0)].is_zero() || !generates(&second)? {
                control.check()?;
                second = combination(&random());
            }
            let x = bezout(&cofactor(&first)?, &cofactor(&second)?, control)?;
            let part = |x: &Number, v: &Matrix<N>| field.div(x, &v[(i, 0)]).map(|factor| v.scale_left(&factor));
            let parts = part(&x, &first).zip(part(&field.sub(&field.one(), &x), &second));
            let (u, v) = parts.ok_or_else(|| Error::internal("a basis is not triangular"))?;
            let mut vector = u.add(&v)?;
            for j in (0..i).rev() {
                let entry = vector[(j, 0)].clone();
                if !entry.is_zero() {
                    let rest = remainder(&entry, &inverse.mul(&ideals[j])?, control)?;
                    vector = vector.add(&vectors[j].scale_left(&field.sub(&rest, &entry)))?;
                }
            }
            ideals.push(ideal);
            vectors.push(vector);
        }
        Ok(Self { ideals, vectors })
    }

    pub fn field(&self) -> &N {
        self.ideals[0].field()
    }

    /// The vectors as the columns of a matrix.
    pub fn matrix(&self) -> Matrix<N> {
        let d = self.vectors.len();
        Matrix::from_fn(self.field(), d, d, |i, j| self.vectors[j][(i, 0)].clone())
    }

    /// The Hermite form of a basis over Z, up to a rational factor.
    pub fn hermite(&self) -> IntMatrix {
        let lines = self.ideals.iter().zip(&self.vectors);
        let columns: Vec<_> = lines.flat_map(|(a, v)| a.basis().into_iter().map(|x| v.scale_left(&x))).collect();
        let matrix =
            Matrix::from_fn(self.field(), self.vectors.len(), columns.len(), |i, j| columns[j][(i, 0)].clone());
        rows_of(&matrix).0.hnf()
    }

    /// The product of the ideals. The lattice is free exactly when this is principal.
    pub fn steinitz(&self) -> Result<Ideal<N>> {
        self.ideals.iter().try_fold(Ideal::one(self.field()), |product, ideal| product.mul(ideal))
    }

    /// The lattice times an ideal.
    pub fn times(&self, factor: &Ideal<N>) -> Result<Self> {
        let ideals = self.ideals.iter().map(|ideal| ideal.mul(factor)).collect::<Result<_>>()?;
        Ok(Self { ideals, vectors: self.vectors.clone() })
    }

    /// Moves a factor from ideal i to its vector.
    pub fn rescale(&mut self, i: usize, x: &Number) -> Result<()> {
        self.ideals[i] = self.ideals[i].div(&Ideal::principal(self.field(), x)?)?;
        self.vectors[i] = self.vectors[i].scale_left(x);
        Ok(())
    }

    /// Makes every ideal 1 but the last, and that one too if a generator is easy to find. Tells whether it is.
    pub fn normalise(&mut self, control: &Control) -> Result<bool> {
        let d = self.ideals.len();
        for i in 0..d {
            if let Some(x) = short_generator(&self.ideals[i], control)? {
                self.rescale(i, &x)?;
            } else if i + 1 < d {
                let [alpha, beta, gamma, delta] = unimodular(&self.ideals[i], &self.ideals[i + 1], control)?;
                let sum = |x, y| self.vectors[i].scale_left(x).add(&self.vectors[i + 1].scale_left(y));
                (self.vectors[i], self.vectors[i + 1]) = (sum(&alpha, &beta)?, sum(&gamma, &delta)?);
                self.ideals[i + 1] = self.ideals[i].mul(&self.ideals[i + 1])?;
                self.ideals[i] = Ideal::one(self.field());
            }
        }
        Ok(self.ideals[d - 1].is_one())
    }
}
