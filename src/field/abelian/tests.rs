use super::*;
use crate::Control;
use crate::field::{Automorphisms, DivisionRing};
use crate::flint::{Int, IntMatrix, word};

/// Every subfield of CF(n) for each n.
pub(crate) fn subfields_of(conductors: &[u64]) -> Vec<AbelianField> {
    conductors.iter().flat_map(|&n| AbelianField::cyclotomic(n).unwrap().subfields()).collect()
}

fn sample() -> Vec<AbelianField> {
    subfields_of(&[7, 16, 27, 36, 40, 48, 63, 75, 84])
}

/// The conductor–discriminant formula, counting characters through the degrees of intersections.
fn discriminant(field: &AbelianField) -> Int {
    let n = field.conductor();
    let mut product = Int::ONE;
    for (p, e) in word::factor(n) {
        for j in 0..e {
            let below = field.intersection(&AbelianField::cyclotomic(n / p.pow(e - j)).unwrap());
            product *= &Int::from(p).pow((field.degree() - below.degree()) as u32);
        }
    }
    product
}

#[test]
fn the_basis_has_the_discriminant_of_the_field() {
    let q = AbelianField::rationals();
    for field in sample().into_iter().chain(subfields_of(&[144, 189, 240])).filter(|field| field.degree() <= 24) {
        let basis = field.integral_basis();
        let traces: Vec<_> = basis.iter().map(|b| field.trace(&q, b).unwrap().numerator()[0].clone()).collect();
        let form = |i: usize, j: usize| {
            field.mul(&basis[i], &basis[j]).numerator().iter().zip(&traces).fold(Int::ZERO, |sum, (x, t)| sum + x * t)
        };
        assert_eq!(IntMatrix::from_fn(basis.len(), basis.len(), form).det().abs(), discriminant(&field), "{field}");
    }
}

#[test]
fn arithmetic_agrees_across_algorithms_and_with_sums_of_roots() {
    let mut rng = Control::new().rng(2);
    for field in sample() {
        let (a, b) = (field.random(&mut rng).scaled(&Int::from(3).pow(50), &7.into()), field.random(&mut rng));
        let (x, y) = (field.to_cyclotomic(&a), field.to_cyclotomic(&b));
        assert_eq!(field.mul_table(a.numerator(), b.numerator()), field.mul_polynomial(a.numerator(), b.numerator()));
        assert_eq!(field.element(&x.mul(&y).unwrap()), Some(field.mul(&a, &b)), "{field}");
        assert_eq!(field.to_cyclotomic(&field.add(&a, &b)), x.add(&y).unwrap());
        assert_eq!(field.inv(&a).map(|inverse| field.mul(&a, &inverse)), (!a.is_zero()).then(|| field.one()));
        let prime = field.split_prime(1);
        let values = prime.evaluate(&b).unwrap();
        assert!(prime.interpolate(&values).iter().zip(b.numerator()).all(|(r, c)| *r == c.rem_u64(prime.modulus.p)));
        for (i, k) in field.galois_group().iter().enumerate() {
            assert_eq!(field.to_cyclotomic(&field.apply(k, &b)), y.galois(*k as i64).unwrap());
            assert_eq!(prime.evaluate(&field.apply(k, &b)).unwrap()[0], values[i]);
        }
    }
}

#[test]
fn subfields_are_recognised_and_norms_multiply() {
    let mut rng = Control::new().rng(3);
    for n in [16, 36, 63, 60] {
        let top = AbelianField::cyclotomic(n).unwrap();
        for field in top.subfields() {
            let inclusion = Inclusion::new(&field, &top).unwrap();
            let theta = field.normal_basis_generator(&AbelianField::rationals()).unwrap();
            assert_eq!(AbelianField::generated_by(&[field.to_cyclotomic(&theta)]).unwrap(), field);
            assert_eq!(top.subfield_generated_by([&inclusion.embed(&theta)]), field);
            assert_eq!(inclusion.restrict(&inclusion.embed(&theta)), Some(theta));
            assert_eq!(inclusion.restrict(&top.root_of_unity(n).unwrap()).is_some(), field == top);
            let (a, b) = (top.random(&mut rng), top.random(&mut rng));
            let norm = |x: &AbelianNumber| top.norm(&field, x).unwrap();
            assert_eq!(norm(&top.mul(&a, &b)), field.mul(&norm(&a), &norm(&b)));
            let other = AbelianField::cyclotomic(20).unwrap();
            assert_eq!(
                field.compositum(&other).unwrap().degree() * field.intersection(&other).degree(),
                field.degree() * 8
            );
        }
    }
}

#[test]
fn numbers_print_as_in_gap() {
    let root = |n, t| Cyclotomic::root_of_unity(n, t).unwrap().to_string();
    assert_eq!(root(9, 1), "-E(9)^4-E(9)^7");
    assert_eq!(root(12, 1), "-E(12)^7");
    assert_eq!(root(6, 1), "-E(3)^2");
    assert_eq!(root(2, 1), "-1");
    assert_eq!(Cyclotomic::sqrt(&(3, 4).into()).unwrap().to_string(), "-1/2*E(12)^7+1/2*E(12)^11");
    for x in -30..30i64 {
        let root = Cyclotomic::sqrt(&x.into()).unwrap();
        assert_eq!(root.mul(&root).unwrap(), x.into());
    }
    assert_eq!(AbelianField::generated_by(&[Cyclotomic::sqrt(&(-4003).into()).unwrap()]).unwrap().degree(), 2);
}
