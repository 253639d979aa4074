//! Norm residue symbols and local indices.

use hilbert90::arithmetic::{FactorSystem, Ideal, Place, norm_residue_symbol};
use hilbert90::field::{AbelianField, AbelianNumber, Automorphisms, DivisionRing};
use hilbert90::{Control, Integer, Result, Rng};
use std::collections::BTreeSet;

fn random(field: &AbelianField, rng: &mut Rng) -> AbelianNumber {
    std::iter::repeat_with(|| field.random(rng)).find(|x| !field.is_zero(x)).unwrap()
}

/// The places of the subfield where a symbol of a can differ from 1.
fn places(field: &AbelianField, subfield: &AbelianField, a: &AbelianNumber) -> Result<Vec<Place>> {
    let control = Control::new();
    let mut primes: BTreeSet<Integer> = field.ramified_primes().into_iter().map(Integer::from).collect();
    primes.extend(Ideal::principal(subfield, a)?.factor(&control)?.iter().map(|(prime, _)| prime.characteristic()));
    let mut places = Place::all_real(subfield);
    for p in primes {
        places.extend(Place::above(subfield, &p, &control)?);
    }
    Ok(places)
}

#[test]
fn symbols_vanish_on_norms_and_multiply_to_one() -> Result<()> {
    let (mut rng, mut nontrivial) = (Control::new().rng(1), 0);
    for n in [4, 7, 9, 16, 20, 24, 27, 63] {
        let field = AbelianField::cyclotomic(n)?;
        for subfield in field.subfields().iter().filter(|subfield| subfield.degree() <= 9) {
            let a = subfield.div(&random(subfield, &mut rng), &random(subfield, &mut rng)).unwrap();
            let norm = field.norm(subfield, &random(&field, &mut rng))?;
            let mut product = 1;
            for place in places(&field, subfield, &a)? {
                let symbol = norm_residue_symbol(&field, &place, &a)?;
                assert_eq!(norm_residue_symbol(&field, &place, &subfield.mul(&a, &norm))?, symbol);
                assert_eq!(subfield.compose(&symbol, &1), 1);
                product = field.compose(&product, &symbol);
                nontrivial += usize::from(symbol != 1);
            }
            assert_eq!(product, 1, "{field} over {subfield}");
        }
    }
    assert!(nontrivial > 100);
    Ok(())
}

#[test]
fn signs_are_right_despite_cancellation() -> Result<()> {
    let field = AbelianField::cyclotomic(5)?;
    let real = field.real_subfield();
    // The period ζ + ζ⁴ is 0.618…, and its conjugate −1.618….
    let period = field.trace(&real, &field.root_of_unity(5)?)?;
    let a = real.pow(&period, &5001.into()).unwrap();
    let symbols: Result<Vec<_>> = Place::all_real(&real).iter().map(|v| norm_residue_symbol(&field, v, &a)).collect();
    assert_eq!(symbols?, [1, 4]);
    Ok(())
}

#[test]
fn large_fields_are_decided_locally() -> Result<()> {
    let field = AbelianField::cyclotomic(257)?;
    let real = field.real_subfield();
    let place = Place::above(&real, &3083.into(), &Control::new())?.remove(5);
    assert_eq!(norm_residue_symbol(&field, &place, &real.integer(&3083.into()))?, 256);
    Ok(())
}

#[test]
fn bad_factor_systems_are_refused() -> Result<()> {
    let field = AbelianField::cyclotomic(8)?;
    let (one, two) = (field.one(), field.integer(&2.into()));
    let ones = [one.clone(), one.clone()];
    assert!(FactorSystem::new(&field, &[3, 5], &ones, &ones[..1]).is_ok());
    assert!(FactorSystem::new(&field, &[3, 5], &ones, &[two]).is_err());
    assert!(FactorSystem::new(&field, &[3, 3], &ones, &ones[..1]).is_err());
    assert!(FactorSystem::new(&field, &[3, 2], &ones, &ones[..1]).is_err());
    assert!(FactorSystem::new(&field, &[3, 5], &ones, &[]).is_err());
    assert!(FactorSystem::new(&field, &[3], &[field.zero()], &[]).is_err());
    let foreign = Place::above(&field, &3.into(), &Control::new())?.remove(0);
    assert!(FactorSystem::new(&field, &[3], &[one], &[])?.local_index(&foreign, &Control::new()).is_err());
    Ok(())
}
