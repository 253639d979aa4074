//! Linear maps over Q between coordinate spaces.

use crate::field::Number;
use crate::field::order::{Subspace, combination};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, IntMatrix, content, word};
use std::sync::OnceLock;

/// The injective map x ↦ x·`matrix`/`denominator`.
#[derive(Clone)]
pub(super) struct LinearMap {
    pub matrix: IntMatrix,
    pub denominator: Int,
    section: OnceLock<(IntMatrix, Int)>,
}

/// The span of the rows modulo a large prime. Each index gives another prime.
pub(super) fn span_modulo_prime(rows: &IntMatrix, index: usize) -> Subspace {
    let p = (1 << 30..).filter(|&p| word::is_prime(p)).nth(index).expect("the primes never end");
    Subspace::span(rows, &p.into()).expect("a prime has no proper divisor")
}

/// The coefficients of a polynomial of degree below n, as a vector.
pub(super) fn vector(polynomial: &RationalPolynomial, n: usize) -> Number {
    let mut numerator = polynomial.numerator().to_vec();
    numerator.resize(n, Int::ZERO);
    Number::new(numerator, polynomial.denominator().clone())
}

pub(super) fn polynomial(vector: &Number) -> RationalPolynomial {
    RationalPolynomial::new(vector.numerator(), vector.denominator())
}

/// The basis in Hermite form of the integer vectors x with `equations`·x = 0.
pub(crate) fn integer_kernel(equations: &IntMatrix) -> IntMatrix {
    saturation(&equations.nullspace())
}

/// The basis in Hermite form of the integer vectors in the rational span of independent rows.
pub(super) fn saturation(rows: &IntMatrix) -> IntMatrix {
    let primitive = |i| {
        let common = content(&Int::ZERO, rows.row(i));
        rows.row(i).iter().map(|x| x.div_exact(&common)).collect()
    };
    IntMatrix::from_rows(rows.columns(), (0..rows.rows()).map(primitive)).saturated().hnf()
}

impl LinearMap {
    /// The rows must be independent.
    pub fn new(matrix: IntMatrix, denominator: Int) -> Self {
        let common = content(&denominator, matrix.entries());
        let matrix = IntMatrix::from_fn(matrix.rows(), matrix.columns(), |i, j| matrix[(i, j)].div_exact(&common));
        Self { matrix, denominator: denominator.div_exact(&common), section: OnceLock::new() }
    }

    pub fn integral(matrix: IntMatrix) -> Self {
        Self { matrix, denominator: Int::ONE, section: OnceLock::new() }
    }

    /// The map with these images of the unit vectors. There is at least one.
    pub fn from_images(images: &[Number]) -> Self {
        let denominator = Number::common_denominator(images);
        let rows = images.iter().map(|x| x.numerator_over(&denominator));
        Self::new(IntMatrix::from_rows(images[0].numerator().len(), rows), denominator)
    }

    pub fn images(&self) -> Vec<Number> {
        (0..self.matrix.rows()).map(|i| Number::new(self.matrix.row(i).to_vec(), self.denominator.clone())).collect()
    }

    pub fn apply(&self, x: &Number) -> Number {
        Number::new(combination(x.numerator(), &self.matrix), x.denominator() * &self.denominator)
    }

    /// This map followed by another.
    pub fn then(&self, next: &Self) -> Self {
        Self::new(self.matrix.mul(&next.matrix), &self.denominator * &next.denominator)
    }

    /// A matrix and a denominator that undo the map on its image.
    pub fn section(&self) -> &(IntMatrix, Int) {
        self.section.get_or_init(|| {
            let (m, n) = (self.matrix.rows(), self.matrix.columns());
            let pivots = if m == n {
                (0..n).collect()
            } else {
                let mut spans = (0..).map(|index| span_modulo_prime(&self.matrix, index));
                spans.find(|span| span.dimension() == m).expect("the rows are independent").pivots().to_vec()
            };
            let square = IntMatrix::from_fn(m, m, |i, j| self.matrix[(i, pivots[j])].clone());
            let scalar = IntMatrix::from_fn(m, m, |i, j| if i == j { self.denominator.clone() } else { Int::ZERO });
            let (inverse, denominator) = square.solve(&scalar).expect("the rows are independent");
            let mut section = IntMatrix::zero(n, m);
            pivots.iter().enumerate().for_each(|(i, &pivot)| section.row_mut(pivot).clone_from_slice(inverse.row(i)));
            (section, denominator)
        })
    }

    /// The inverse of a bijective map.
    pub fn inverse(&self) -> Self {
        let (matrix, denominator) = self.section().clone();
        Self { matrix, denominator, section: (self.matrix.clone(), self.denominator.clone()).into() }
    }

    /// The preimage under a bijective map. For a single vector this costs less than the inverse.
    pub fn solve(&self, y: &Number) -> Number {
        let column = IntMatrix::new(self.matrix.columns(), 1, y.numerator().to_vec());
        let (x, denominator) = self.matrix.transpose().solve(&column).expect("the rows are independent");
        Number::new(x.entries().iter().map(|x| x * &self.denominator).collect(), denominator * y.denominator())
    }

    pub fn preimage(&self, y: &Number) -> Option<Number> {
        let (section, denominator) = self.section();
        let x = Number::new(combination(y.numerator(), section), y.denominator() * denominator);
        (section.rows() == section.columns() || self.apply(&x) == *y).then_some(x)
    }
}
