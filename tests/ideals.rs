//! Identities of ideal arithmetic.

use hilbert90::arithmetic::{Ideal, PrimeIdeal};
use hilbert90::field::{AbelianField, AbelianNumber, Automorphisms, DivisionRing};
use hilbert90::{Control, Integer, Result, Rng};

/// In the cubic field of conductor 31, 2 is a common index divisor.
fn fields() -> Vec<AbelianField> {
    let all: [(u64, &[u64]); 12] = [
        (1, &[]),
        (4, &[]),
        (5, &[4]),
        (7, &[]),
        (31, &[27]),
        (119, &[2, 9, 15]),
        (16, &[]),
        (24, &[]),
        (36, &[35]),
        (63, &[2]),
        (40, &[3]),
        (229, &[36]),
    ];
    all.iter().map(|(n, residues)| AbelianField::new(*n, residues).unwrap()).collect()
}

fn random(field: &AbelianField, rng: &mut Rng) -> AbelianNumber {
    std::iter::repeat_with(|| field.random(rng)).find(|x| !field.is_zero(x)).unwrap()
}

#[test]
fn primes_multiply_to_p_and_are_named_by_their_generators() -> Result<()> {
    let control = Control::new();
    for field in fields() {
        for p in [2, 3, 5, 7, 13, 17, 31, 41, 127, 229, 239, 1009].map(Integer::from) {
            let primes = PrimeIdeal::above(&field, &p, &control)?;
            let mut product = Ideal::one(&field);
            for prime in &primes {
                let ideal = prime.to_ideal();
                assert_eq!(ideal.norm(), prime.norm(), "{prime:?}");
                assert_eq!(ideal.factor(&control)?, [(prime.clone(), 1)]);
                assert_eq!(PrimeIdeal::new(&field, &p, &prime.generator(), &control)?, *prime);
                let k = field.galois_group()[field.degree() / 2];
                assert_eq!(prime.conjugate(k).to_ideal(), ideal.conjugate(k));
                product = product.mul(&ideal.pow(prime.ramification_index() as i64)?)?;
            }
            assert_eq!(product, Ideal::principal(&field, &field.integer(&p))?);
        }
    }
    Ok(())
}

#[test]
fn ideal_arithmetic_follows_element_arithmetic() -> Result<()> {
    let (control, mut rng) = (Control::new(), Control::new().rng(1));
    for field in fields().into_iter().cycle().take(48) {
        let [x, y, z] = [(); 3].map(|()| random(&field, &mut rng));
        let x = field.div(&field.pow(&x, &3.into()).unwrap(), &z).unwrap();
        let principal = |x: &AbelianNumber| Ideal::principal(&field, x);
        let (a, b) = (principal(&x)?, principal(&y)?);
        assert_eq!(a.mul(&b)?, principal(&field.mul(&x, &y))?);
        assert_eq!(a.inverse(), principal(&field.inv(&x).unwrap())?);
        let k = field.galois_group()[field.degree() / 3];
        assert_eq!(a.conjugate(k), principal(&field.apply(&k, &x))?);
        let rationals = AbelianField::rationals();
        assert_eq!(a.norm(), rationals.to_rational(&field.norm(&rationals, &x)?).unwrap().abs());
        let sum = a.add(&b)?;
        assert_eq!(sum, Ideal::new(&field, &[x.clone(), field.zero(), y.clone()])?);
        assert_eq!(sum, Ideal::new(&field, &sum.basis())?);
        assert!(sum.contains(&field.sub(&x, &y)) && !a.contains(&field.div(&x, &field.integer(&2.into())).unwrap()));
        assert!(a.intersection(&b)?.basis().iter().all(|w| a.contains(w) && b.contains(w)));
        let factors = a.factor(&control)?;
        assert_eq!(Ideal::from_factors(&field, &factors)?, a);
        for (prime, exponent) in factors {
            assert_eq!(prime.valuation(&x)?, exponent);
            assert_eq!(sum.valuation(&prime)?, exponent.min(prime.valuation(&y)?));
        }
    }
    Ok(())
}

#[test]
fn large_primes_split() -> Result<()> {
    let (control, field) = (Control::new(), AbelianField::cyclotomic(13)?);
    for (residue, count) in [(1, 12), (12, 6), (3, 4), (2, 1)] {
        let candidates =
            std::iter::successors(Some(Integer::from(1) << 400), |p: &Integer| Some(p.clone().next_prime()));
        let p = candidates.skip(1).find(|p| p.mod_u(13) == residue).unwrap();
        let primes = PrimeIdeal::above(&field, &p, &control)?;
        assert_eq!(primes.len(), count);
        assert_eq!(primes[0].to_ideal().norm(), primes[0].norm());
        let cube = primes[count - 1].to_ideal().pow(3)?;
        assert_eq!(cube, Ideal::from_factors(&field, &[(primes[count - 1].clone(), 3)])?);
    }
    Ok(())
}

#[test]
fn a_coprime_base_is_coprime_and_generates() -> Result<()> {
    let (control, mut rng) = (Control::new(), Control::new().rng(2));
    for field in fields() {
        let [a, b, c] = [(); 3].map(|()| Ideal::principal(&field, &random(&field, &mut rng)).unwrap());
        let ideals = [a.pow(9)?.div(&b)?, a.mul(&c)?, b.mul(&c.pow(2)?)?];
        let base = Ideal::coprime_base(&ideals, &control)?;
        for (i, first) in base.iter().enumerate() {
            assert!(base[..i].iter().all(|second| first.add(second).unwrap() == Ideal::one(&field)));
        }
        for ideal in &ideals {
            let mut product = Ideal::one(&field);
            for member in &base {
                let (prime, exponent) = member.factor(&control)?.remove(0);
                product = product.mul(&member.pow(ideal.valuation(&prime)? / exponent)?)?;
            }
            assert_eq!(product, *ideal);
        }
    }
    Ok(())
}

#[test]
fn bad_arguments_are_refused() -> Result<()> {
    let (control, field, other) = (Control::new(), AbelianField::cyclotomic(5)?, AbelianField::cyclotomic(7)?);
    for p in [-3, 0, 1, 91] {
        assert!(PrimeIdeal::above(&field, &p.into(), &control).is_err());
    }
    assert!(PrimeIdeal::new(&field, &11.into(), &field.one(), &control).is_err());
    assert!(PrimeIdeal::new(&field, &11.into(), &field.zero(), &control).is_err());
    assert!(Ideal::new(&field, &[]).is_err() && Ideal::principal(&field, &other.one()).is_err());
    assert!(Ideal::one(&field).mul(&Ideal::one(&other)).is_err());
    let prime = PrimeIdeal::above(&field, &11.into(), &control)?.remove(0);
    assert!(prime.valuation(&field.zero()).is_err() && prime.to_ideal().pow(i64::MIN).is_err());
    assert_eq!(Ideal::one(&field).pow(i64::MIN)?, Ideal::one(&field));
    Ok(())
}

#[test]
fn a_reduced_basis_generates_the_ideal_and_starts_with_a_shortest_element() -> Result<()> {
    let (control, mut rng) = (Control::new(), Control::new().rng(9));
    for field in fields() {
        let x = field.div(&field.pow(&random(&field, &mut rng), &7.into()).unwrap(), &random(&field, &mut rng));
        let ideal = Ideal::principal(&field, &x.unwrap())?;
        let basis = ideal.reduced_basis(&control)?;
        assert_eq!((basis.len(), Ideal::new(&field, &basis)?), (field.degree(), ideal.clone()));
        // The shortest elements of an ideal of Z[i] are its generators.
        assert!(field.conductor() != 4 || Ideal::principal(&field, &basis[0])? == ideal);
    }
    Ok(())
}
