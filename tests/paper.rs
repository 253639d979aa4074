//! The paper's examples, and the places where its text must not be followed to the letter.

use hilbert90::descent::{AdditiveCocycle, Cocycle, Construction};
use hilbert90::field::{AbelianField, AutomorphismGroup, Automorphisms, DivisionRing, FiniteElement, FiniteField};
use hilbert90::matrix::{Matrix, Scalars};
use hilbert90::{Control, Error, Integer};

fn matrix<R: Scalars, const D: usize>(ring: &R, rows: [[R::Element; D]; D]) -> Matrix<R> {
    Matrix::new(ring, D, D, rows.into_iter().flatten().collect()).unwrap()
}

fn diagonal<R: Scalars>(ring: &R, entries: &[R::Element]) -> Matrix<R> {
    Matrix::from_fn(ring, entries.len(), entries.len(), |i, j| if i == j { entries[i].clone() } else { ring.zero() })
}

fn rotation<R: Scalars>(ring: &R) -> Matrix<R> {
    matrix(ring, [[ring.zero(), ring.one()], [ring.neg(&ring.one()), ring.zero()]])
}

/// The permutation matrix that takes each basis column to the next.
fn cycle<R: Scalars>(ring: &R, d: usize) -> Matrix<R> {
    Matrix::from_fn(ring, d, d, |i, j| ring.integer(&u8::from(i == (j + 1) % d).into()))
}

/// GF(pᵏ), its group over GF(p), and all its elements, zero first.
fn finite(p: u32, k: usize) -> (FiniteField, AutomorphismGroup<FiniteField>, Vec<FiniteElement>) {
    let field = FiniteField::new(&p.into(), k).unwrap();
    let digits = |n: u32| (0..k as u32).map(|i| Integer::from(n / p.pow(i) % p)).collect::<Vec<_>>();
    let elements = (0..p.pow(k as u32)).map(|n| field.element(&digits(n)).unwrap()).collect();
    (field.clone(), AutomorphismGroup::new(&field, &[1]).unwrap(), elements)
}

fn scalars_that_serve(cocycle: &Cocycle<FiniteField>, elements: &[FiniteElement]) -> usize {
    let scalar = |lambda| Matrix::scalar(cocycle.group().ring(), cocycle.dimension(), lambda);
    elements.iter().filter(|lambda| cocycle.sum(&scalar(lambda)).unwrap().is_invertible()).count()
}

#[test]
fn example_1_has_an_intertwiner_that_is_no_cocycle() {
    for n in [1, 2, 3, 5] {
        let field = AbelianField::cyclotomic(4 * n).unwrap();
        let group = AutomorphismGroup::new(&field, &[4 * n - 1]).unwrap();
        let error = Cocycle::new(&group, 2, vec![rotation(&field)]).unwrap_err();
        assert!(error.to_string().contains("(g1)*(g1) = 1"), "{error}");
    }
}

#[test]
fn example_2_gives_the_printed_matrices() {
    for n in [1, 2, 3, 5] {
        let field = &AbelianField::cyclotomic(8 * n).unwrap();
        let zeta = |k: u64| field.pow(&field.root_of_unity(8 * n).unwrap(), &k.into()).unwrap();
        let (one, half, mu) = (field.one(), field.rational(&(1, 2).into()), zeta(2 * n));
        let (plus, minus) = (|k| field.add(&one, &zeta(k)), |k| field.mul(&mu, &field.sub(&one, &zeta(k))));
        let group = AutomorphismGroup::new(field, &[1 + 4 * n]).unwrap();
        let (rho_a, rho_b) = (rotation(field), diagonal(field, &[zeta(1), zeta(1 + 4 * n)]));
        let cocycle = Cocycle::new(&group, 2, vec![rho_a.scale_left(&mu)]).unwrap();

        let a = cocycle.sum(&Matrix::scalar(field, 2, &field.mul(&half, &plus(1)))).unwrap();
        assert_eq!(a, matrix(field, [[plus(1), minus(1)], [field.neg(&minus(1)), plus(1)]]).scale_left(&half));
        assert_eq!(a.det().unwrap(), zeta(1));
        let conjugate = |g: &Matrix<_>| a.solve(&g.mul(&a).unwrap()).unwrap().unwrap();
        assert_eq!(conjugate(&rho_a), rho_a);
        assert_eq!(
            conjugate(&rho_b),
            matrix(field, [[plus(2), minus(2)], [minus(2), field.neg(&plus(2))]]).scale_left(&half)
        );

        if n % 2 == 1 {
            let other = rho_a.scale_left(&field.sub(&plus(n), &zeta(3 * n)));
            let cocycle = Cocycle::new(&group, 2, vec![other]).unwrap();
            assert!(cocycle.sum(&Matrix::identity(field, 2)).unwrap().is_invertible());
        }
    }
}

#[test]
fn theorem_8_no_scalar_serves_over_too_small_a_field_and_a_matrix_does() {
    for p in [2, 3, 5] {
        // The kernels of λ ↦ Tr(cλ) are the p + 1 lines of the plane GF(p²), as c runs through 1 and z + t.
        let (field, group, elements) = finite(p, 2);
        let directions = [&elements[1..2], &elements[p as usize..2 * p as usize]].concat();
        let coboundary = |c: &[_]| Cocycle::coboundary(&group, &diagonal(&field, c).inverse().unwrap()).unwrap();
        assert!(scalars_that_serve(&coboundary(&directions[1..]), &elements) > 0);

        let cocycle = coboundary(&directions);
        assert_eq!(scalars_that_serve(&cocycle, &elements), 0);
        assert!(matches!(cocycle.solve(Construction::Scalar, &Control::new()), Err(Error::Undecided(_))));
        let a = cocycle.solve(Construction::ScalarFirst, &Control::new()).unwrap();
        assert_eq!(Cocycle::coboundary(&group, &a).unwrap(), cocycle);
    }
}

#[test]
fn theorem_10_holds_for_every_cocycle_at_the_boundary() {
    let (field, group, elements) = finite(2, 3);
    let entry = |n: usize, k: usize| elements[n >> (3 * k) & 7].clone();
    let all = (0..1 << 12).map(|n| Matrix::from_fn(&field, 2, 2, |i, j| entry(n, 2 * i + j)));
    let cocycles: Vec<_> = all.filter_map(|c| Cocycle::new(&group, 2, vec![c]).ok()).collect();
    // Hilbert 90 counts them: |GL₂(8)|/|GL₂(2)|.
    assert_eq!(cocycles.len(), 63 * 56 / 6);
    assert!(cocycles.iter().all(|cocycle| scalars_that_serve(cocycle, &elements) > 0));
}

#[test]
fn lemma_2a_needs_an_element_of_trace_one() {
    let (field, group, elements) = finite(3, 2);
    let b = Matrix::scalar(&field, 1, &elements[3]);
    let cocycle = AdditiveCocycle::coboundary(&group, &b).unwrap();
    let c = |alpha| cocycle.value(&alpha).unwrap();
    for x in elements.iter().map(|x| Matrix::scalar(&field, 1, x)) {
        let printed = c(0).add(&x).unwrap().add(&c(1)).unwrap().add(&x.apply(&1)).unwrap();
        assert_ne!(c(1).add(&printed.apply(&1)).unwrap(), printed);
    }
    let a = cocycle.solve().unwrap();
    assert_eq!(a.sub(&a.apply(&1)).unwrap(), c(1));
}

#[test]
fn proposition_6_gives_generators_that_are_not_free() {
    let (field, _, elements) = finite(2, 2);
    let unit = |i, j, x: &FiniteElement| {
        Matrix::from_fn(&field, 2, 2, |r, c| if (r, c) == (i, j) { x.clone() } else { field.zero() })
    };
    let (one, zero) = (field.one(), Matrix::zero(&field, 2, 2));
    let mut span = vec![zero.clone()];
    for generator in [(0, 1), (0, 2), (1, 1), (1, 2)].map(|(i, k)| unit(i, 0, &elements[k])) {
        assert_eq!(generator.mul(&unit(1, 0, &one)).unwrap(), zero);
        for multiple in [0, 1].map(|j| generator.mul(&unit(0, j, &one)).unwrap()) {
            assert!(!span.contains(&multiple));
            span.extend(span.clone().iter().map(|x| x.add(&multiple).unwrap()));
        }
    }
    assert_eq!(span.len(), 4usize.pow(4));
}

#[test]
fn one_cyclic_shift_is_no_better_than_its_scalar() {
    let (field, group, elements) = finite(2, 2);
    let cocycle = Cocycle::coboundary(&group, &diagonal(&field, &elements[1..])).unwrap();
    let shift = cycle(&field, 3);
    for lambda in &elements {
        let scalar = cocycle.sum(&Matrix::scalar(&field, 3, lambda)).unwrap();
        assert_eq!(cocycle.sum(&shift.scale_left(lambda)).unwrap(), scalar.mul(&shift).unwrap());
        assert!(!scalar.is_invertible());
    }
    assert!(cocycle.solve(Construction::CyclicShifts, &Control::new()).unwrap().is_invertible());
}

#[test]
fn after_equation_10_the_factor_is_mu_and_not_its_inverse() {
    let field = AbelianField::cyclotomic(4).unwrap();
    let group = AutomorphismGroup::new(&field, &[3]).unwrap();
    let d = matrix(&field, [[field.zero(), field.integer(&2.into())], [field.one(), field.zero()]]);
    let mu = field.inv(&field.add(&field.one(), &field.root_of_unity(4).unwrap())).unwrap();
    let lambda = d.mul(&d.apply(&3)).unwrap().as_scalar().unwrap().clone();
    assert_eq!(Some(field.mul(&mu, &field.apply(&3, &mu))), field.inv(&lambda));
    assert!(Cocycle::new(&group, 2, vec![d.scale_left(&mu)]).is_ok());
    assert!(Cocycle::new(&group, 2, vec![d.scale_left(&field.inv(&mu).unwrap())]).is_err());
}

#[test]
fn in_figure_1_the_order_is_a_least_common_multiple() {
    // q = 3, m = 2, n = 3: the gcd of 8 and 26 is 2, and their lcm is 104.
    let (field, _, elements) = finite(3, 6);
    let norm = |x: &FiniteElement, step: usize| {
        (0..6).step_by(step).fold(field.one(), |n, j| field.mul(&n, &field.apply(&j, x)))
    };
    let image = |step| elements[1..].iter().map(|x| norm(x, step)).collect::<std::collections::HashSet<_>>();
    let (first, second) = (image(3), image(2));
    let products: std::collections::HashSet<_> =
        first.iter().flat_map(|x| second.iter().map(|y| field.mul(x, y))).collect();
    assert_eq!(products.len(), 104);
    assert_eq!(elements.iter().filter(|x| norm(x, 3) == field.one() && norm(x, 2) == field.one()).count(), 728 / 104);
}

#[test]
fn in_example_3_m_is_the_order_of_r_and_the_cycle_is_transposed() {
    let field = &AbelianField::cyclotomic(7).unwrap();
    let zeta = |k: u64| field.pow(&field.root_of_unity(7).unwrap(), &k.into()).unwrap();
    // As printed, m = 2 gives r = 3, its order modulo 7. But 3 has order 6, and 2 × 2 matrices miss the relation.
    let (a, b) = (cycle(field, 2), diagonal(field, &[zeta(1), zeta(3)]));
    assert_ne!(b.mul(&a).unwrap(), a.mul(&b.apply(&3)).unwrap());

    let (group, control) = (AutomorphismGroup::new(field, &[2]).unwrap(), Control::new());
    let rho = [cycle(field, 3), diagonal(field, &[zeta(1), zeta(2), zeta(4)])];
    let printed = Cocycle::new(&group, 3, vec![rho[0].transpose()]).unwrap();
    assert!(printed.descend(&rho, Construction::Scalar, &control).is_err());
    let cocycle = Cocycle::new(&group, 3, vec![rho[0].clone()]).unwrap();
    let circulant = Matrix::from_fn(field, 3, 3, |i, j| zeta(1 << ((3 + i - j) % 3)));
    assert_eq!(cocycle.sum(&Matrix::scalar(field, 3, &zeta(1))).unwrap(), circulant);
    assert_eq!(cocycle.descend(&rho, Construction::Scalar, &control).unwrap().1[0], rho[0]);
}

#[test]
fn in_example_4_normal_bases_are_rarer_than_generators() {
    // Φ_q(xⁿ − 1) against Σ μ(n/d)·q^d.
    for (q, n, normal, generating) in [(2, 3, 3, 6), (2, 4, 8, 12), (3, 2, 4, 6), (3, 4, 32, 72), (2, 6, 24, 54)] {
        let (field, group, elements) = finite(q, n);
        assert_eq!(scalars_that_serve(&Cocycle::new(&group, n, vec![cycle(&field, n)]).unwrap(), &elements), normal);
        assert_eq!(elements.iter().filter(|x| field.degree_of(x) == n).count(), generating);
    }
}
