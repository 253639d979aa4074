//! Finite fields: their axioms, their agreement with GAP, and the maps between them.

use hilbert90::field::{DivisionRing, FiniteEmbedding, FiniteField};
use hilbert90::{Control, Error, Integer};

fn gf(p: u128, degree: usize) -> FiniteField {
    FiniteField::new(&p.into(), degree).unwrap()
}

fn modulo(p: u128, modulus: &[i32]) -> hilbert90::Result<FiniteField> {
    FiniteField::with_modulus(&p.into(), &modulus.iter().map(|&c| c.into()).collect::<Vec<_>>())
}

const MERSENNE: u128 = (1 << 89) - 1;

#[test]
fn the_axioms_hold_in_every_representation() {
    let conway = [(2, 1), (2, 16), (2, 17), (2, 64), (3, 4), (3, 40), (251, 2), (65521, 1), (65537, 1), (65537, 3)];
    let large = [((1 << 61) - 1, 2), ((1 << 64) - 59, 1), ((1 << 64) - 59, 2), (MERSENNE, 1), (MERSENNE, 2)];
    let others = [modulo(3, &[1, 0, 1]), modulo(2, &[1, 1, 1, 1, 1]), modulo(MERSENNE, &[-3, 0, -3])];
    let mut rng = Control::new().rng(0);
    for f in conway.into_iter().chain(large).map(|(p, k)| gf(p, k)).chain(others.map(Result::unwrap)) {
        for _ in 0..30 {
            let [a, b, c] = [(); 3].map(|()| f.random(&mut rng));
            assert_eq!(f.mul(&a, &f.add(&b, &c)), f.add(&f.mul(&a, &b), &f.mul(&c, &a)), "{f:?}");
            assert_eq!(f.add(&f.sub(&a, &b), &b), a);
            assert_eq!(f.inv(&a).map(|inverse| f.mul(&inverse, &a)), (!f.is_zero(&a)).then(|| f.one()));
            assert_eq!(f.pow(&a, &(-3).into()), f.inv(&f.mul(&a, &f.mul(&a, &a))));
            assert_eq!(f.frobenius(&f.add(&a, &b), 1), f.add(&f.frobenius(&a, 1), &f.frobenius(&b, 1)));
            assert_eq!(f.element(&f.coefficients(&a)), Ok(a));
        }
        let root = if f.degree() == 1 { f.zero() } else { f.generator().unwrap() };
        let value = f.modulus().iter().rfold(f.zero(), |high, c| f.add(&f.mul(&high, &root), &f.integer(c)));
        assert!(f.is_zero(&value), "{f:?}");
    }
}

#[test]
fn generators_and_moduli_are_those_of_gap() {
    for (p, root) in [(2, 1), (7, 3), (41, 6), (65537, 3), (1_000_003, 2), ((1 << 61) - 1, 37)] {
        assert_eq!(gf(p, 1).generator(), Ok(gf(p, 1).integer(&root.into())));
    }
    assert_eq!(gf(2, 8).modulus(), [1, 0, 1, 1, 1, 0, 0, 0, 1]);
    // Beyond Lübeck's table.
    assert_eq!(gf(1_000_003, 2).modulus(), [2, 999_999, 1]);
    assert_eq!(gf(1_000_003, 3).modulus(), [1_000_001, 5, 0, 1]);
    assert!(modulo(3, &[1, 1, 2]).unwrap().is_conway());
}

#[test]
fn conway_inclusions_commute() {
    let mut rng = Control::new().rng(0);
    for (p, [k, l, m]) in [(2, [2, 4, 12]), (2, [3, 6, 60]), (2, [5, 20, 60]), (7, [2, 6, 12]), (101, [1, 2, 4])] {
        let (small, middle, large) = (gf(p, k), gf(p, l), gf(p, m));
        let [first, second, both] = [(&small, &middle), (&middle, &large), (&small, &large)]
            .map(|(from, to)| FiniteEmbedding::new(from, to).unwrap());
        for _ in 0..20 {
            let a = small.random(&mut rng);
            assert_eq!(second.apply(&first.apply(&a)), both.apply(&a));
            assert_eq!(large.degree_of(&both.apply(&a)), small.degree_of(&a));
        }
    }
}

#[test]
fn inclusions_are_homomorphisms_with_the_right_image() {
    let mut rng = Control::new().rng(0);
    // Cyclotomic polynomials: 2 is a primitive root modulo 13, and 1000003 modulo 17.
    let fields = [gf(3, 4), gf(5, 12), modulo(2, &[1; 13]).unwrap(), modulo(1_000_003, &[1; 17]).unwrap()];
    for (large, degree) in fields.iter().zip([2, 4, 6, 4]) {
        let small = large.subfield(degree).unwrap();
        assert_eq!(small.is_conway(), small.characteristic() < 100);
        let embedding = FiniteEmbedding::new(&small, large).unwrap();
        for _ in 0..20 {
            let (a, b, c) = (small.random(&mut rng), small.random(&mut rng), large.random(&mut rng));
            let (x, y) = (embedding.apply(&a), embedding.apply(&b));
            assert_eq!(embedding.preimage(&large.mul(&x, &y)), Some(small.mul(&a, &b)));
            assert_eq!(embedding.preimage(&large.add(&x, &y)), Some(small.add(&a, &b)));
            assert_eq!(embedding.preimage(&c).is_some(), degree % large.degree_of(&c) == 0);
        }
    }
}

#[test]
fn what_is_not_a_field_is_refused() {
    let message = |result: hilbert90::Result<FiniteField>| match result {
        Err(Error::Invalid(message)) => message,
        other => panic!("{other:?}"),
    };
    for q in [-4, 0, 1, 6, 36, 100] {
        assert!(message(FiniteField::of_order(&q.into())).contains("prime power"));
    }
    assert_eq!(FiniteField::of_order(&(Integer::from(1) << 60)), Ok(gf(2, 60)));
    assert!(message(FiniteField::new(&2.into(), 0)).contains("positive"));
    assert!(message(FiniteField::new(&(-3).into(), 1)).contains("not a prime"));
    for (p, degree) in [(2, 1000), (2, usize::MAX), (1_000_003, 4)] {
        assert!(message(FiniteField::new(&p.into(), degree)).contains("give a modulus"));
    }
    assert!(message(modulo(5, &[1, 0, 1])).contains("reducible"));
    assert!(message(modulo(5, &[1, 1, 5])).contains("degree"));
    assert!(message(gf(2, 6).subfield(4)).contains("no subfield"));
    assert!(message(gf(2, 6).compositum(&gf(3, 1))).contains("characteristics"));
}
