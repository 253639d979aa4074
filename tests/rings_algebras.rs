//! Quaternion and cyclic algebras: their arithmetic, which of them are division algebras, and their automorphisms.

use hilbert90::field::{
    AbelianField, AbelianNumber, AutomorphismGroup, Automorphisms, DivisionAlgebra, DivisionRing, Field, GaloisField,
};
use hilbert90::{Control, Error, Rational, Result};

/// Whether the constructor accepted the algebra. A refusal must be a proved one.
fn is_division<T>(algebra: Result<T>) -> bool {
    match algebra {
        Ok(_) => true,
        Err(Error::Invalid(reason)) if reason.contains("not a division algebra") => false,
        Err(error) => panic!("{error}"),
    }
}

fn quaternion(field: &AbelianField, a: &AbelianNumber, b: &AbelianNumber) -> bool {
    is_division(DivisionAlgebra::quaternion(field, a, b, &Control::new()))
}

fn obeys_the_ring_laws<K: Field + Automorphisms>(algebra: &DivisionAlgebra<K>) {
    let (field, mut rng) = (algebra.coefficient_field(), Control::new().rng(1));
    for _ in 0..5 {
        let [a, b, c] = [(); 3].map(|()| algebra.random(&mut rng));
        let (ab, ba) = (algebra.mul(&a, &b), algebra.mul(&b, &a));
        assert_ne!(ab, ba);
        assert_eq!(algebra.mul(&ab, &c), algebra.mul(&a, &algebra.mul(&b, &c)));
        assert_eq!(algebra.mul(&a, &algebra.add(&b, &c)), algebra.add(&ab, &algebra.mul(&a, &c)));
        assert_eq!(algebra.mul(&algebra.inv(&a).unwrap(), &ab), b);
        assert_eq!(algebra.reduced_trace(&ab), algebra.reduced_trace(&ba));
        assert_eq!(algebra.reduced_norm(&ab), field.mul(&algebra.reduced_norm(&a), &algebra.reduced_norm(&b)));
    }
    assert_eq!(algebra.reduced_norm(&algebra.integer(&2.into())), field.integer(&(1 << algebra.degree()).into()));
    assert_eq!(algebra.inv(&algebra.zero()), None);
}

#[test]
fn rational_quaternion_algebras_split_when_their_conic_has_a_point() {
    let q = AbelianField::rationals();
    let values = || (-11i64..=11).filter(|&a| a != 0);
    for (a, b) in values().flat_map(|a| values().map(move |b| (a, b))) {
        // By Holzer's theorem a point, if there is one, is well inside this box.
        let is_square = |n: i64| n >= 0 && n.isqrt().pow(2) == n;
        let point = (0..25).any(|x| (0..25).any(|y| (x, y) != (0, 0) && is_square(a * x * x + b * y * y)));
        assert_eq!(quaternion(&q, &q.integer(&a.into()), &q.rational(&(b, 4).into())), !point, "({a}, {b})");
    }
}

#[test]
fn hamiltons_quaternions_survive_at_a_real_place_or_where_2_has_odd_local_degree() {
    for (n, residues, division) in [
        (8, &[7][..], true),
        (4, &[], false),
        (3, &[], false),
        (5, &[], false),
        (7, &[], true),
        (7, &[2], true),
        (23, &[], true),
        (8, &[3], false),
    ] {
        let field = AbelianField::new(n, residues).unwrap();
        let minus_one = field.neg(&field.one());
        assert_eq!(quaternion(&field, &minus_one, &minus_one), division, "{field}");
    }
}

#[test]
fn quaternion_algebras_agree_with_cyclic_ones_and_norms_split_them() {
    let mut rng = Control::new().rng(2);
    let mut outcomes = [0; 2];
    // 2 splits in several of these centres, so the product formula does not give the dyadic symbols.
    for (n, sigma) in [(8, 5), (8, 7), (12, 5), (28, 15), (24, 13), (15, 11), (16, 9)] {
        let top = AbelianField::cyclotomic(n).unwrap();
        let centre = top.fixed_field(&[sigma]);
        let zeta = top.root_of_unity(n).unwrap();
        let root = top.sub(&zeta, &top.apply(&sigma, &zeta));
        let a = centre.coerce(&top, &top.mul(&root, &root)).unwrap();
        for _ in 0..12 {
            let [b, x, y] = [(); 3].map(|()| centre.random(&mut rng));
            let norm = centre.sub(&centre.mul(&x, &x), &centre.mul(&b, &centre.mul(&y, &y)));
            if centre.is_zero(&b) || centre.is_zero(&norm) {
                continue;
            }
            let cyclic = DivisionAlgebra::cyclic(&top, &sigma, &top.coerce(&centre, &b).unwrap(), &Control::new());
            let division = is_division(cyclic);
            assert_eq!(quaternion(&centre, &centre.mul(&a, &norm), &b), division);
            assert!(!quaternion(&centre, &b, &norm));
            outcomes[usize::from(division)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 10), "{outcomes:?}");
}

#[test]
fn a_cyclic_algebra_needs_the_full_index() {
    let field = AbelianField::cyclotomic(5).unwrap();
    let algebra = |a: i32| DivisionAlgebra::cyclic(&field, &2, &field.integer(&a.into()), &Control::new());
    obeys_the_ring_laws(&algebra(2).unwrap());
    assert!(algebra(4).unwrap_err().to_string().contains("least common multiple 2"));
    assert!(algebra(11).unwrap_err().to_string().contains("split"));
    assert!(algebra(0).is_err());
    assert!(DivisionAlgebra::cyclic(&field, &2, &field.root_of_unity(5).unwrap(), &Control::new()).is_err());
    assert!(DivisionAlgebra::cyclic(&field, &1, &field.one(), &Control::new()).is_err());
}

#[test]
fn algebras_over_fields_given_by_a_polynomial() {
    let control = Control::new();
    let field = GaloisField::new(&[1, -3, 5, -5, 5, -3, 1].map(Rational::from), &control).unwrap();
    let (cubic, n) = (field.subfields().swap_remove(2), |n: i32| field.integer(&n.into()));
    // The cubic field has a real place; 59 splits completely and is 3 modulo 4.
    obeys_the_ring_laws(&DivisionAlgebra::quaternion(&cubic, &n(-1), &n(-1), &control).unwrap());
    assert!(is_division(DivisionAlgebra::quaternion(&field, &n(-1), &n(59), &control)));
    assert!(!is_division(DivisionAlgebra::quaternion(&field, &n(-1), &n(2), &control)));
    // This is the Hilbert class field of Q(√−23), so a prime over 13 is inert, and its valuation is 1.
    let sigma = field.galois_group(&field.subfields()[1]).unwrap().generators()[0];
    obeys_the_ring_laws(&DivisionAlgebra::cyclic(&field, &sigma, &n(13), &control).unwrap());
    assert!(!is_division(DivisionAlgebra::cyclic(&field, &sigma, &n(8), &control)));
    assert!(DivisionAlgebra::cyclic(&field, &sigma, &n(59), &control).is_err());
}

#[test]
fn groups_with_an_inner_automorphism_are_refused() {
    let centre = AbelianField::new(8, &[7]).unwrap();
    let minus_one = centre.neg(&centre.one());
    let algebra = DivisionAlgebra::quaternion(&centre, &minus_one, &minus_one, &Control::new()).unwrap();
    obeys_the_ring_laws(&algebra);
    let [i, j] = algebra.generators() else { unreachable!() };
    let reason = |generators: &[_]| AutomorphismGroup::new(&algebra, generators).unwrap_err().to_string();
    assert!(reason(&[algebra.conjugation(i).unwrap()]).contains("g1 is inner"));
    // This one is outer, but its square is conjugation by k.
    let turn = algebra.automorphism(&3, &[j.clone(), algebra.neg(i)]).unwrap();
    assert!(!algebra.is_inner(&turn) && reason(&[turn]).contains("g1^2 is inner"));
    // And this one has infinite order.
    let skew = algebra.conjugation(&algebra.add(i, &algebra.integer(&2.into()))).unwrap();
    let outer = algebra.automorphism(&3, algebra.generators()).unwrap();
    assert!(reason(&[algebra.compose(&skew, &outer)]).contains("not distinct modulo inner"));
    assert!(algebra.automorphism(&1, &[i.clone(), i.clone()]).unwrap_err().to_string().contains("relations"));
    assert!(algebra.automorphism(&1, &[algebra.add(i, i), j.clone()]).is_err());
    assert!(algebra.conjugation(&algebra.zero()).is_err());
}
