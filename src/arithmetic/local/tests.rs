//! Local indices against norm residue symbols, through inflation from cyclic quotients.

use super::presentation::pairs;
use super::*;
use crate::arithmetic::ideal::Exact;
use crate::field::{AbelianField, AbelianNumber, Automorphisms, DivisionRing};
use crate::{Control, Integer, Rng};
use rand::RngExt;

/// A random element with many small primes in it.
pub(crate) fn random(field: &AbelianField, rng: &mut Rng) -> AbelianNumber {
    let x = std::iter::repeat_with(|| field.random(rng)).find(|x| !x.is_zero()).unwrap();
    x.scaled(&rng.random_range(1..8).into(), &rng.random_range(1..8).into())
}

/// The cyclic algebra (K/F, σ, a) as a factor system of E/F, times a random coboundary. `logs` are the exponents of σ
/// in the generators, and m is its order. The lift of αᵢ is v^logs[i], where v^m = a.
pub(crate) fn inflate(
    field: &AbelianField,
    generators: &[(u64, u64)],
    logs: &[u64],
    m: u64,
    a: &AbelianNumber,
    rng: &mut Rng,
) -> FactorSystem {
    let mu: Vec<_> = generators.iter().map(|_| random(field, rng)).collect();
    let mut scalars = Presentation::coboundary(&Exact(field), generators, &mu);
    for (i, (&(_, order), log)) in generators.iter().zip(logs).enumerate() {
        scalars[i] = field.mul(&scalars[i], &field.pow(a, &(order * log / m).into()).unwrap());
    }
    let automorphisms: Vec<_> = generators.iter().map(|g| g.0).collect();
    let (powers, commutators) = scalars.split_at(generators.len());
    assert_eq!(commutators.len(), pairs(generators.len()).count());
    FactorSystem::new(field, &automorphisms, powers, commutators).unwrap()
}

#[test]
fn inflated_cyclic_algebras_keep_their_indices() {
    let (control, mut rng) = (Control::new(), Control::new().rng(5));
    let mut nontrivial = 0;
    for n in [8, 12, 15, 16, 20, 21, 24, 36, 39, 40, 48, 63, 32, 60] {
        let field = AbelianField::cyclotomic(n).unwrap();
        for group in field.subgroups(field.galois_group()).iter().filter(|group| group.len() > 1).take(12) {
            let (base, generators) = (field.fixed_field(group), field.cyclic_factors(group));
            let chosen = rng.random_range(0..generators.len());
            let m = generators[chosen].1;
            let log = |(i, g): (usize, &(u64, u64))| {
                if i == chosen { 1 } else { rng.random_range(0..m) * (m / crate::flint::word::gcd(m, g.1)) % m }
            };
            let logs: Vec<_> = generators.iter().enumerate().map(log).collect();
            let kernel = generators
                .iter()
                .zip(&logs)
                .map(|(g, log)| field.compose(&g.0, &field.automorphism_power(generators[chosen].0, m - log)));
            let cyclic = field.fixed_field(&kernel.collect::<Vec<_>>());
            let a = random(&base, &mut rng);
            let system = inflate(&field, &generators, &logs, m, &field.coerce(&base, &a).unwrap(), &mut rng);
            let finite = [2, 3, 5, 7, 13].map(|p| system.local_indices(&Integer::from(p), &control).unwrap());
            for (place, index) in finite.into_iter().flatten().chain(system.real_indices()) {
                let symbol = norm_residue_symbol(&cyclic, &place, &a).unwrap();
                assert_eq!(index, cyclic.automorphism_order(symbol), "{field} over {base} at {place}");
                nontrivial += usize::from(index > 1);
            }
        }
    }
    assert!(nontrivial > 100);
}
