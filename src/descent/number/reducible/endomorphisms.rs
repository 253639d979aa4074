//! The endomorphisms of a module modulo their radical, as an algebra over Q.
//!
//! The module is indecomposable exactly when that is a division algebra. Any zero divisor splits it, by Fitting's lemma.

use super::hom::Homomorphisms;
use super::integral::{combination, coordinates, shortest};
use crate::arithmetic::factor::prove_prime;
use crate::arithmetic::local::LocalIndex;
use crate::arithmetic::local::Reach;
use crate::arithmetic::simple::SimpleAlgebra;
use crate::descent::number::model::Model;
use crate::field::PolynomialField;
use crate::field::order::{Order, combination as row_combination, unit_vector};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, IntMatrix, word};
use crate::lattice::{Strength, independent_columns, reduce_integer, saturation};
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Error, Result, Undecided};
use rand::RngExt;
use rug::Integer;

/// The largest dimension over Q in which the endomorphisms are multiplied out. The table has its cube of entries.
pub(super) const MAX_RANK: usize = 200;

/// So many sums of short elements for each basis element are tried as zero divisors before any order is enlarged.
const SUMS: usize = 3;

/// So many lengths on a maximal order are searched for a zero divisor before the module is given up.
const LENGTHS: usize = 400;

/// The integral endomorphisms of a module, modulo the radical.
pub(super) struct Endomorphisms<N: NumberScalars> {
    order: Order,
    /// For each basis element an endomorphism in its class.
    lifts: Vec<Matrix<N>>,
}

/// What the centre shows.
pub(super) enum Centre {
    /// It is the field that this element generates, with this polynomial.
    Field(Vec<Int>, RationalPolynomial),
    /// It has this element with a reducible polynomial.
    Product(Vec<Int>),
}

/// The algebra as a central simple one, acting on itself.
pub(super) struct Simple {
    pub algebra: SimpleAlgebra<PolynomialField>,
    /// The products zʲ·cᵢ of the powers of the central generator with a basis over the centre, of which c₀ is 1.
    basis: IntMatrix,
}

fn singular() -> Error {
    Error::internal("a basis of endomorphisms is singular")
}

/// The ring that a basis over Z of integral matrices spans. A few entries of each product tell its coordinates.
fn multiplied_out<N: NumberScalars>(basis: &[Matrix<N>], control: &Control) -> Result<Order> {
    let (field, n, d) = (basis[0].ring(), basis.len(), basis[0].rows());
    let (f, rows) = (field.degree(), IntMatrix::from_rows(d * d * field.degree(), basis.iter().map(coordinates)));
    let pivots = independent_columns(&rows)?;
    let square = IntMatrix::from_fn(n, n, |i, j| rows[(i, pivots[j])].clone());
    let (inverse, denominator) = square.solve(&IntMatrix::identity(n)).ok_or_else(singular)?;
    let mut values = IntMatrix::zero(n * n + 1, n);
    let mut columns = 0..n;
    for group in pivots.chunk_by(|a, b| a / f == b / f) {
        control.check()?;
        let (row, column) = (group[0] / f / d, group[0] / f % d);
        let left = Matrix::from_fn(field, n, d, |i, k| basis[i][(row, k)].clone());
        let products = left.mul(&Matrix::from_fn(field, d, n, |k, j| basis[j][(k, column)].clone()))?;
        let one = if row == column { field.one() } else { field.zero() };
        for (pivot, j) in group.iter().zip(&mut columns) {
            for (i, x) in products.entries().iter().chain([&one]).enumerate() {
                values[(i, j)] = x.numerator()[pivot % f].clone();
            }
        }
    }
    let table = values.mul(&inverse);
    let element = |i: usize| table.row(i).iter().map(|x| x.div_exact(&denominator)).collect();
    Ok(Order::new(element(n * n), |i, j| element(i * n + j)))
}

impl<N: NumberScalars> Endomorphisms<N> {
    /// Everything here is exact. The endomorphisms are linear over the model's field.
    pub fn new(model: &Model<N>, control: &Control) -> Result<Self> {
        control.report("finding the endomorphisms", 0, None);
        let basis = Homomorphisms::proved(model, model, control)?;
        let rank = basis.len() * model.field().degree();
        if rank > MAX_RANK {
            return Err(Error::limit(format!(
                "a summand has endomorphisms of dimension {rank} over Q, and those are multiplied out up to {MAX_RANK}"
            )));
        }
        let lifts = shortest(&basis, control)?;
        let order = multiplied_out(&lifts, control)?;
        // In characteristic 0 the radical is the kernel of the trace form.
        let form = order.form(&order.traces());
        if form.rank() == rank {
            return Ok(Self { order, lifts });
        }
        let image = reduce_integer(&form, Strength::Lll, control)?;
        let gram = image.basis.mul(&image.basis.transpose());
        let (back, denominator) = gram.solve(&image.basis.mul(&form)).ok_or_else(singular)?;
        let order = order.with_basis((&image.transform, &Int::ONE), (&back.transpose(), &denominator));
        let lifts = (0..order.rank()).map(|i| combination(image.transform.row(i), &lifts)).collect::<Result<_>>()?;
        Ok(Self { order, lifts })
    }

    /// The dimension over Q.
    pub fn rank(&self) -> usize {
        self.order.rank()
    }

    pub fn lift(&self, x: &[Int]) -> Result<Matrix<N>> {
        combination(x, &self.lifts)
    }

    /// The first so many powers of an element, from 1 on.
    fn powers(&self, x: &[Int], count: usize) -> IntMatrix {
        let times = self.order.left_matrix(x);
        let powers =
            std::iter::successors(Some(self.order.one().to_vec()), |power| Some(row_combination(power, &times)));
        IntMatrix::from_rows(self.rank(), powers.take(count))
    }

    /// The minimal polynomial of an element, whose degree is known to be at most `bound`.
    fn polynomial(&self, x: &[Int], bound: usize) -> RationalPolynomial {
        let powers = self.powers(x, bound + 1);
        let degree = powers.rank();
        let relation = IntMatrix::from_fn(self.rank(), degree + 1, |i, j| powers[(j, i)].clone()).nullspace();
        RationalPolynomial::new(relation.row(0), &Int::ONE).primitive()
    }

    pub fn centre(&self, control: &Control) -> Result<Centre> {
        let (n, order) = (self.rank(), &self.order);
        let brackets =
            IntMatrix::from_fn(n, n * n, |i, k| &order.product(i, k / n)[k % n] - &order.product(k / n, i)[k % n]);
        let basis = saturation(&brackets.mul(&brackets.transpose()).nullspace(), control)?;
        let (k, mut rng) = (basis.rows(), control.stream("a generator of the centre"));
        for attempt in 0usize.. {
            control.check()?;
            let range = 1 + attempt as i64 / 8;
            let mut random = || Vec::from_iter((0..k).map(|_| rng.random_range(-range..=range).into()));
            let weights = if attempt < k.min(4) { unit_vector(k, attempt) } else { random() };
            let z = row_combination(&weights, &basis);
            let polynomial = self.polynomial(&z, k);
            if polynomial.factor().len() > 1 {
                return Ok(Centre::Product(z));
            }
            if polynomial.len() == k + 1 {
                return Ok(Centre::Field(z, polynomial));
            }
        }
        Err(Error::internal("a centre has no generator"))
    }

    /// A multiple of a zero divisor that is not nilpotent. Some product with a basis element has a trace, since the trace
    /// form is regular.
    fn not_nilpotent(&self, x: &[Int]) -> Option<Vec<Int>> {
        let (multiples, traces) = (self.order.left_matrix(x), self.order.traces());
        let has_trace = |y: &&[Int]| !y.iter().zip(&traces).fold(Int::ZERO, |sum, (a, b)| sum + a * b).is_zero();
        std::iter::once(x).chain((0..self.rank()).map(|j| multiples.row(j))).find(has_trace).map(<[Int]>::to_vec)
    }

    /// An element whose polynomial has two different factors, if these rows or a few sums of two show one. The centre is
    /// a field of this degree.
    fn splitter_among(&self, rows: &IntMatrix, centre: usize, control: &Control) -> Result<Option<Vec<Int>>> {
        let (n, mut rng) = (self.rank(), control.stream("short endomorphisms"));
        for attempt in 0..n * (1 + SUMS) {
            control.check()?;
            let mut weights = unit_vector(n, attempt % n);
            if attempt >= n {
                weights[rng.random_range(0..n)] += &Int::from(if rng.random() { 1 } else { -1 });
            }
            let x = row_combination(&weights, rows);
            match &self.polynomial(&x, (n * centre).isqrt()).factor()[..] {
                [(_, 1)] => {}
                [(g, _)] => return Ok(self.not_nilpotent(&row_combination(g.numerator(), &self.powers(&x, g.len())))),
                _ => return Ok(Some(x)),
            }
        }
        Ok(None)
    }

    /// The same among the shortest endomorphisms, which serve unless the basis of the module is bad.
    pub fn short_splitter(&self, centre: usize, control: &Control) -> Result<Option<Vec<Int>>> {
        self.splitter_among(&IntMatrix::identity(self.rank()), centre, control)
    }

    /// The algebra over its centre, which z generates. It must not be commutative.
    pub fn simple(&self, z: &[Int], polynomial: &RationalPolynomial, control: &Control) -> Result<Simple> {
        let (n, k, centre) = (self.rank(), polynomial.len() - 1, PolynomialField::of(polynomial.clone(), control)?);
        let (powers, mut basis) = (self.powers(z, k), IntMatrix::zero(0, n));
        for c in std::iter::once(self.order.one().to_vec()).chain((0..n).map(|j| unit_vector(n, j))) {
            let (mut larger, multiples) = (basis.clone(), powers.mul(&self.order.right_matrix(&c)));
            (0..k).for_each(|j| larger.push_row(multiples.row(j).to_vec()));
            if larger.rows() <= n && larger.rank() == larger.rows() {
                basis = larger;
            }
        }
        let (inverse, denominator) = basis.solve(&IntMatrix::identity(n)).ok_or_else(singular)?;
        let size = n / k;
        let generator = |a: usize| {
            let products =
                IntMatrix::from_rows(n, (0..size).map(|j| self.order.mul(basis.row(a * k), basis.row(j * k))));
            let products = products.mul(&inverse);
            let entry = |i: usize, j: usize| RationalPolynomial::new(&products.row(j)[i * k..][..k], &denominator);
            Matrix::from_fn(&centre, size, size, |i, j| centre.evaluate(&entry(i, j)))
        };
        Ok(Simple { algebra: SimpleAlgebra::new(&Vec::from_iter((1..size).map(generator)), &centre, control)?, basis })
    }

    /// The same in a maximal order, whatever the basis of the module.
    pub fn splitter(&self, simple: &Simple, control: &Control) -> Result<Option<Vec<Int>>> {
        let (algebra, order) = (&simple.algebra, simple.algebra.maximal_order(control)?);
        let short = simple.elements(&order.short_elements(control)?);
        if let Some(x) = self.splitter_among(&short, algebra.centre().degree(), control)? {
            return Ok(Some(x));
        }
        if algebra.index_at(algebra.centre(), None, control)? > 1 {
            return Ok(None);
        }
        let singular = order.zero_divisor(|_| true, LENGTHS, control)?;
        Ok(singular.and_then(|matrix| self.not_nilpotent(simple.elements(&[matrix]).row(0))))
    }
}

impl Simple {
    /// A common multiple of the elements that have these matrices, each of which is its matrix applied to 1.
    fn elements(&self, matrices: &[Matrix<PolynomialField>]) -> IntMatrix {
        let (centre, n) = (self.algebra.centre(), self.basis.rows());
        let columns: Vec<_> = matrices.iter().flat_map(|x| (0..x.rows()).map(|i| centre.express(&x[(i, 0)]))).collect();
        let denominator = columns.iter().fold(Int::ONE, |common, x| common.lcm(x.denominator()));
        let weight = |i: usize, j: usize| {
            let x = &columns[(i * n + j) / centre.degree()];
            x.numerator().get(j % centre.degree()).map_or(Int::ZERO, |c| c * &denominator.div_exact(x.denominator()))
        };
        IntMatrix::from_fn(matrices.len(), n, weight).mul(&self.basis)
    }

    /// The least common multiple of the local indices over a prime or over infinity. A prime that matters is proved.
    pub fn index_at(&self, place: Option<&Integer>, control: &Control) -> Result<u64> {
        match (self.algebra.index_at(self.algebra.centre(), place, control)?, place) {
            (2.., Some(p)) if !prove_prime(p, control)? => Err(Undecided::Unfactored(p.clone()).into()),
            (index, _) => Ok(index),
        }
    }

    /// The places with an index above 1, the cheapest first, until they are `enough`.
    pub fn indices(
        &self,
        reach: Reach,
        enough: impl Fn(&[LocalIndex]) -> bool,
        control: &Control,
    ) -> Result<Vec<LocalIndex>> {
        let mut found = Vec::new();
        self.algebra.walk(reach, control, |place| {
            found.extend(Some((place.cloned(), self.index_at(place, control)?)).filter(|entry| entry.1 > 1));
            Ok(enough(&found).then_some(()))
        })?;
        Ok(found)
    }

    /// Whether these local indices prove that there is no zero divisor.
    pub fn is_division(&self, indices: &[LocalIndex]) -> bool {
        schur_index(indices) == self.algebra.degree() as u64
    }
}

/// The least common multiple of some local indices.
pub(super) fn schur_index(indices: &[LocalIndex]) -> u64 {
    indices.iter().fold(1, |m, entry| word::lcm(m, entry.1))
}
