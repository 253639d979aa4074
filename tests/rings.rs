//! The statements of Sections 2 to 4 and Examples 3 and 4, over abelian, finite and Galois fields and division algebras.

use hilbert90::descent::{AdditiveCocycle, Cocycle, Construction};
use hilbert90::field::{
    AbelianField, AutomorphismGroup, Automorphisms, Basis, DivisionAlgebra, DivisionRing, FiniteField, GaloisField,
};
use hilbert90::matrix::{Matrix, Scalars};
use hilbert90::{Control, Rational, Rng};

trait Ring: Scalars + Automorphisms + Basis {
    /// Coordinates over the prime field, in any fixed basis.
    fn over_prime_field(&self, a: &Self::Element) -> Vec<Rational>;
}

impl Ring for AbelianField {
    fn over_prime_field(&self, a: &Self::Element) -> Vec<Rational> {
        a.coordinates()
    }
}

impl Ring for FiniteField {
    fn over_prime_field(&self, a: &Self::Element) -> Vec<Rational> {
        self.coefficients(a).into_iter().map(Rational::from).collect()
    }
}

impl Ring for GaloisField {
    fn over_prime_field(&self, a: &Self::Element) -> Vec<Rational> {
        a.coefficients().into_iter().chain(std::iter::repeat(Rational::new())).take(self.degree()).collect()
    }
}

impl Ring for DivisionAlgebra<AbelianField> {
    fn over_prime_field(&self, a: &Self::Element) -> Vec<Rational> {
        a.coefficients().iter().flat_map(|x| x.coordinates()).collect()
    }
}

/// A group, a random A and its coboundary.
struct Case<R: Ring> {
    ring: R,
    group: AutomorphismGroup<R>,
    d: usize,
    a: Matrix<R>,
    cocycle: Cocycle<R>,
    rng: Rng,
}

fn mul<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
    a.mul(b).unwrap()
}

fn total<R: Ring>(terms: impl Iterator<Item = Matrix<R>>) -> Matrix<R> {
    terms.reduce(|sum, term| sum.add(&term).unwrap()).unwrap()
}

impl<R: Ring> Case<R> {
    fn new(group: &AutomorphismGroup<R>, d: usize) -> Self {
        let (ring, mut rng) = (group.ring().clone(), Control::new().rng(d as u64));
        let a = std::iter::repeat_with(|| Matrix::random(&ring, d, d, &mut rng)).find(Matrix::is_invertible).unwrap();
        Self { cocycle: Cocycle::coboundary(group, &a).unwrap(), group: group.clone(), ring, d, a, rng }
    }

    fn random(&mut self, columns: usize) -> Matrix<R> {
        Matrix::random(&self.ring, self.d, columns, &mut self.rng)
    }

    fn trace(&self, x: &Matrix<R>) -> Matrix<R> {
        x.map(&self.ring, |a| self.group.trace(a))
    }

    fn sum(&self, x: &Matrix<R>) -> Matrix<R> {
        self.cocycle.sum(x).unwrap()
    }

    fn difference(&self, alpha: &R::Automorphism, x: &Matrix<R>) -> Matrix<R> {
        self.cocycle.difference(alpha, x).unwrap()
    }

    fn order(&self) -> R::Element {
        self.ring.integer(&self.group.order().into())
    }

    fn cocycles_are_checked(&mut self) {
        assert_eq!(Cocycle::new(&self.group, self.d, self.cocycle.values().to_vec()).unwrap(), self.cocycle);
        for alpha in self.group.elements() {
            assert_eq!(mul(&self.cocycle.value(alpha).unwrap(), &self.a.apply(alpha)), self.a);
        }
        // With several generators, each value satisfies its power relation, and only a relation between them fails.
        let mut mixed = self.cocycle.values().to_vec();
        mixed[0] = if mixed.len() > 1 {
            Cocycle::coboundary(&self.group, &self.a.transpose()).unwrap().values()[0].clone()
        } else {
            Matrix::zero(&self.ring, self.d, self.d)
        };
        let error = Cocycle::new(&self.group, self.d, mixed).unwrap_err();
        assert!(error.to_string().contains("not a cocycle"), "{error}");
        assert!(Cocycle::new(&self.group, self.d + 1, self.cocycle.values().to_vec()).is_err());
        assert!(Cocycle::new(&self.group, self.d, Vec::new()).is_err());
        assert!(self.cocycle.sum(&Matrix::identity(&self.ring, self.d + 1)).is_err());
    }

    fn every_chain_gives_the_same_sum(&mut self) {
        let x = self.random(self.d);
        let plain =
            total(self.group.elements().iter().map(|alpha| mul(&self.cocycle.value(alpha).unwrap(), &x.apply(alpha))));
        let (flat, chain) = (self.cocycle.through(&[]).unwrap(), self.group.subgroup_chain());
        let cosets = self.cocycle.through(&chain).unwrap();
        for cocycle in [&self.cocycle, &flat, &cosets] {
            assert_eq!(cocycle.sum(&x).unwrap(), plain);
        }
        assert_eq!(flat.products(), self.group.order() - 1);
        assert!(self.cocycle.products() <= cosets.products().min(2 * self.group.order().ilog2() as usize));
    }

    fn theorem_3(&mut self) {
        use Construction::{CyclicShifts, FixedSpace, Induction, Random, ScalarFirst};
        for construction in [ScalarFirst, Induction, FixedSpace, CyclicShifts, Random] {
            let a = self.cocycle.solve(construction, &Control::new()).unwrap();
            assert!(a.is_invertible(), "{construction:?}");
            assert!(
                self.group.generators().iter().all(|alpha| self.difference(alpha, &a).is_zero()),
                "{construction:?}"
            );
        }
        let b = self.random(self.d + 1);
        let values = self.group.generators().iter().map(|alpha| b.sub(&b.apply(alpha)).unwrap()).collect();
        let additive = AdditiveCocycle::new(&self.group, self.d, self.d + 1, values).unwrap();
        assert_eq!(additive, AdditiveCocycle::coboundary(&self.group, &b).unwrap());
        let a = additive.solve().unwrap();
        for alpha in self.group.elements() {
            assert_eq!(a.sub(&a.apply(alpha)).unwrap(), additive.value(alpha).unwrap());
        }
    }

    fn proposition_4(&mut self) {
        let (x, y) = (self.random(self.d), self.random(self.d));
        let (fixed, image) = (self.trace(&y), self.sum(&x));
        assert_eq!(self.sum(&mul(&x, &fixed)), mul(&image, &fixed));
        for alpha in self.group.generators() {
            assert_eq!(self.difference(alpha, &mul(&x, &fixed)), mul(&self.difference(alpha, &x), &fixed));
            assert!(self.difference(alpha, &image).is_zero() && self.sum(&self.difference(alpha, &x)).is_zero());
        }
        assert_eq!(self.sum(&image), image.scale_right(&self.order()));
        match self.cocycle.average(&x) {
            Ok(mean) => assert_eq!(self.cocycle.average(&mean).unwrap(), mean),
            Err(_) => assert!(self.ring.is_zero(&self.order())),
        }
        assert_eq!(image, mul(&self.a, &self.trace(&self.a.solve(&x).unwrap().unwrap())));
        let y = self.a.transpose().add(&Matrix::identity(&self.ring, self.d)).unwrap();
        match self.cocycle.cohomologous(&y) {
            Ok(other) => assert_eq!(mul(&y, &other.sum(&x).unwrap()), self.sum(&mul(&y, &x))),
            Err(_) => assert!(!y.is_invertible()),
        }
    }

    fn proposition_5(&mut self) {
        let x = self.random(1);
        // (a) The image of Π̂ lies in the F-span of the columns of A, and holds all of it.
        assert!(self.a.solve(&self.sum(&x)).unwrap().unwrap().entries().iter().all(|c| self.group.fixes(c)));
        let fixed = mul(&self.a, &self.trace(&x));
        assert_eq!(self.sum(&fixed.scale_right(&self.group.element_of_trace_one())), fixed);
        // (b) The kernel is the sum of the images of the Γ̂ at the generators: compare dimensions over the prime field.
        let basis = self.ring.basis();
        let unit = |i, lambda: &R::Element| {
            Matrix::from_fn(&self.ring, self.d, 1, |k, _| if k == i { lambda.clone() } else { self.ring.zero() })
        };
        let columns: Vec<_> = (0..self.d).flat_map(|i| basis.iter().map(move |lambda| unit(i, lambda))).collect();
        let images = |alpha| columns.iter().map(|c| self.difference(alpha, c).entries().to_vec()).collect::<Vec<_>>();
        let all: Vec<_> = self.group.generators().iter().flat_map(images).collect();
        assert_eq!(prime_rank(&self.ring, &all), columns.len() - columns.len() / self.group.order());
        // (c) Over E, one of those images spans everything.
        let first = images(&self.group.generators()[0]);
        assert_eq!(Matrix::from_fn(&self.ring, self.d, first.len(), |i, j| first[j][i].clone()).rank(), self.d);
        // (d) No line over E lies in the kernel.
        let x = first
            .iter()
            .map(|c| Matrix::new(&self.ring, self.d, 1, c.clone()).unwrap())
            .find(|x| !x.is_zero())
            .unwrap();
        assert!(self.sum(&x).is_zero() && basis.iter().any(|lambda| !self.sum(&x.scale_right(lambda)).is_zero()));
    }

    /// Theorem 8 for a triangular A, and Theorem 10, when F has at least d elements.
    fn a_scalar_serves(&mut self) {
        let entry = |i, j| match &self.a[(i, j)] {
            x if i == j && self.ring.is_zero(x) => self.ring.one(),
            x if i <= j => x.clone(),
            _ => self.ring.zero(),
        };
        let triangular = Cocycle::coboundary(&self.group, &Matrix::from_fn(&self.ring, self.d, self.d, entry)).unwrap();
        for cocycle in [&triangular, &self.cocycle] {
            let a = cocycle.solve(Construction::Scalar, &Control::new()).unwrap();
            assert_eq!(&Cocycle::coboundary(&self.group, &a).unwrap(), cocycle);
        }
    }

    fn a_representation_descends(&mut self) {
        let inverse = self.a.inverse().unwrap();
        let (x, y) = (self.random(self.d), self.random(self.d));
        let rho = [&x, &y].map(|x| mul(&mul(&self.a, &self.trace(x)), &inverse));
        let (a, written) = self.cocycle.descend(&rho, Construction::default(), &Control::new()).unwrap();
        for (g, h) in rho.iter().zip(&written) {
            assert!(h.entries().iter().all(|entry| self.group.fixes(entry)));
            assert_eq!(mul(g, &a), mul(&a, h));
        }
        let error = self.cocycle.descend(&[x], Construction::default(), &Control::new()).unwrap_err();
        assert!(error.to_string().contains("does not conjugate"), "{error}");
    }

    /// Example 4, and Example 3 when the group is cyclic.
    fn the_regular_cocycle_detects_normal_bases(&mut self) {
        let (ring, elements, n) = (&self.ring, self.group.elements(), self.group.order());
        let entry = |alpha, i: usize, j: usize| {
            ring.integer(&u8::from(ring.compose(alpha, &elements[j]) == elements[i]).into())
        };
        let values = self.group.generators().iter().map(|alpha| Matrix::from_fn(ring, n, n, |i, j| entry(alpha, i, j)));
        let regular = Cocycle::new(&self.group, n, values.collect()).unwrap();
        let fixed: Vec<_> = ring.basis().iter().map(|b| self.group.trace(b)).collect();
        let mut outcomes = [false; 2];
        for attempt in 0..40 {
            let mut lambda = ring.random(&mut self.rng);
            if attempt % 2 == 1 {
                lambda = ring.sub(&lambda, &ring.apply(&elements[1 + attempt / 2 % (n - 1)], &lambda));
            }
            let conjugates = elements.iter().map(|alpha| ring.apply(alpha, &lambda));
            let span: Vec<_> = conjugates.flat_map(|c| fixed.iter().map(move |f| vec![ring.mul(&c, f)])).collect();
            let normal = prime_rank(ring, &span) == fixed.len();
            assert_eq!(regular.sum(&Matrix::scalar(ring, n, &lambda)).unwrap().is_invertible(), normal);
            outcomes[usize::from(normal)] = true;
            if attempt >= 3 && outcomes == [true; 2] {
                return;
            }
        }
        panic!("only one kind of λ was met");
    }
}

/// The dimension over the prime field of the span of some tuples.
fn prime_rank<R: Ring>(ring: &R, tuples: &[Vec<R::Element>]) -> usize {
    let rows: Vec<Vec<_>> =
        tuples.iter().map(|tuple| tuple.iter().flat_map(|a| ring.over_prime_field(a)).collect()).collect();
    let (shape, p) = ((rows.len(), rows[0].len()), ring.characteristic());
    if p == 0 {
        let q = AbelianField::rationals();
        Matrix::from_fn(&q, shape.0, shape.1, |i, j| q.rational(&rows[i][j])).rank()
    } else {
        let prime = FiniteField::new(&p, 1).unwrap();
        Matrix::from_fn(&prime, shape.0, shape.1, |i, j| prime.integer(rows[i][j].numer())).rank()
    }
}

fn everything_holds<R: Ring>(ring: &R, generators: &[R::Automorphism], order: usize, d: usize) {
    let group = AutomorphismGroup::new(ring, generators).unwrap();
    assert_eq!(group.order(), order);
    let mut case = Case::new(&group, d);
    case.cocycles_are_checked();
    case.every_chain_gives_the_same_sum();
    case.theorem_3();
    case.proposition_4();
    case.proposition_5();
    case.a_scalar_serves();
    case.a_representation_descends();
    case.the_regular_cocycle_detects_normal_bases();
}

#[test]
fn over_abelian_fields() {
    everything_holds(&AbelianField::cyclotomic(7).unwrap(), &[3], 6, 3);
    everything_holds(&AbelianField::cyclotomic(15).unwrap(), &[2, 11], 8, 2);
    // Redundant generators, and a fixed field other than Q.
    everything_holds(&AbelianField::cyclotomic(13).unwrap(), &[12, 3, 4, 1], 6, 2);
}

#[test]
fn over_finite_fields() {
    // In the first three the characteristic divides |G|, and |F| = d.
    for (p, k, frobenius, order, d) in
        [(2, 6, 1, 6, 2), (3, 3, 1, 3, 3), (2, 8, 2, 4, 4), (5, 7, 1, 7, 4), (65537, 2, 1, 2, 5)]
    {
        everything_holds(&FiniteField::new(&p.into(), k).unwrap(), &[frobenius], order, d);
    }
}

#[test]
fn over_galois_fields() {
    let s3: &[i32] = &[1, -3, 5, -5, 5, -3, 1];
    let (d4, q8) = (&[1, 0, -4, 0, 8, 0, -4, 0, 1], &[9, 0, -36, 0, 36, 0, -12, 0, 1]);
    let a4 = &[3, -18, 42, -52, 45, -30, 14, -18, 18, -2, 0, 0, 1];
    for (polynomial, base, d) in [(s3, 0, 3), (s3, 1, 2), (d4, 0, 2), (q8, 0, 2), (a4, 0, 2)] {
        let polynomial: Vec<_> = polynomial.iter().map(|&c| Rational::from(c)).collect();
        let field = GaloisField::new(&polynomial, &Control::new()).unwrap();
        let base = field.subfields().swap_remove(base);
        everything_holds(&field, field.galois_group(&base).unwrap().generators(), field.degree() / base.degree(), d);
    }
}

fn hamilton(centre: &AbelianField) -> DivisionAlgebra<AbelianField> {
    let minus_one = centre.neg(&centre.one());
    DivisionAlgebra::quaternion(centre, &minus_one, &minus_one, &Control::new()).unwrap()
}

#[test]
fn over_quaternion_algebras() {
    let algebra = hamilton(&AbelianField::new(8, &[7]).unwrap());
    everything_holds(&algebra, &[algebra.automorphism(&3, algebra.generators()).unwrap()], 2, 3);

    let algebra = hamilton(&AbelianField::new(24, &[23]).unwrap());
    everything_holds(&algebra, &[5, 7].map(|k| algebra.automorphism(&k, algebra.generators()).unwrap()), 4, 2);

    // i ↦ j ↦ k, while the cubic centre is turned as well.
    let algebra = hamilton(&AbelianField::new(7, &[6]).unwrap());
    let [i, j] = algebra.generators() else { unreachable!() };
    everything_holds(&algebra, &[algebra.automorphism(&2, &[j.clone(), algebra.mul(i, j)]).unwrap()], 3, 2);
}

#[test]
fn over_a_cyclic_algebra() {
    // Degree 3 over Q(i), down to degree 3 over Q.
    let field = AbelianField::new(28, &[13]).unwrap();
    let algebra = DivisionAlgebra::cyclic(&field, &9, &field.integer(&2.into()), &Control::new()).unwrap();
    everything_holds(&algebra, &[algebra.automorphism(&15, algebra.generators()).unwrap()], 2, 2);
}
