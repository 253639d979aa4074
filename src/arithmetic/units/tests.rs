//! Local indices against global orders, on all classes of factor systems in S-units.

use super::*;
use crate::Control;
use crate::arithmetic::{FactorSystem, PrimeIdeal};
use crate::field::AbelianField;
use crate::flint::{Int, IntMatrix, word};
use rand::RngExt;

/// A basis of the exponents (λ₁, λ₂, λ₁₂) that satisfy the four conditions of consistency.
fn cocycles(group: &SUnitGroup, generators: &[(u64, u64)], control: &Control) -> IntMatrix {
    let n = group.generators().len();
    let one = IntMatrix::identity(n);
    let [(a, norm_a), (b, norm_b)] = [generators[0], generators[1]].map(|(k, order)| {
        let rows = group.galois_action(k, control).unwrap();
        let action = IntMatrix::from_fn(n, n, |i, j| rows[i][j].into());
        let powers: Vec<_> =
            std::iter::successors(Some(one.clone()), |x| Some(x.mul(&action))).take(order as usize).collect();
        let norm = IntMatrix::from_fn(n, n, |i, j| powers.iter().fold(Int::ZERO, |sum, x| sum + &x[(i, j)]));
        (IntMatrix::from_fn(n, n, |i, j| &action[(i, j)] - &one[(i, j)]), norm)
    });
    let conditions = IntMatrix::from_fn(3 * n + 4, 4 * n, |i, j| match ((i / n).min(3), j / n, (i % n, j % n)) {
        (0, 0, at) | (1, 3, at) => a[at].clone(),
        (1, 1, at) | (0, 2, at) => b[at].clone(),
        (2, 2, at) => -&norm_a[at],
        (2, 3, at) => norm_b[at].clone(),
        (3, ..) if j == (i - 3 * n) * n => group.torsion_order().into(),
        _ => Int::ZERO,
    });
    let (hermite, transform) = conditions.hnf_transform();
    let kernel = (0..hermite.rows()).filter(|&i| hermite.row(i).iter().all(Int::is_zero));
    IntMatrix::from_rows(3 * n, kernel.map(|i| transform.row(i)[..3 * n].to_vec())).lll_basis()
}

/// These fields have class number 1, so a class dies in the S-units when it dies in the field. Each has two primes
/// whose decomposition group is the whole Galois group, so some index exceeds the exponent of that group.
#[test]
fn the_order_of_a_class_is_the_least_common_multiple_of_its_local_indices() {
    let (control, mut rng) = (Control::new(), Control::new().rng(7));
    let fields: [(u64, &[u64]); 6] = [(24, &[23]), (12, &[]), (15, &[]), (48, &[47]), (63, &[8, 62]), (48, &[7])];
    for (n, residues) in fields {
        let field = AbelianField::new(n, residues).unwrap();
        let classes = ClassGroup::new(&UnitGroup::new(&field, &control).unwrap(), &control).unwrap();
        let ramified = field.ramified_primes();
        let primes: Vec<_> =
            ramified.iter().flat_map(|&p| PrimeIdeal::above(&field, &p.into(), &control).unwrap()).collect();
        let (group, generators) =
            (SUnitGroup::new(&classes, &primes, &control).unwrap(), field.cyclic_factors(field.galois_group()));
        let (basis, mut largest) = (cocycles(&group, &generators, &control), 1);
        for _ in 0..10 {
            let exponents = IntMatrix::from_fn(1, basis.rows(), |_, _| rng.random_range(-1..=1).into()).mul(&basis);
            let power = |k: u64| {
                let scaled: Vec<_> = exponents.row(0).iter().map(|e| e.small().unwrap() * k as i64).collect();
                let scalars: Vec<_> = scaled.chunks(scaled.len() / 3).map(|e| group.element(e).unwrap()).collect();
                FactorSystem::new(&field, &[generators[0].0, generators[1].0], &scalars[..2], &scalars[2..]).unwrap()
            };
            let finite = ramified.iter().flat_map(|&p| power(1).local_indices(&p.into(), &control).unwrap());
            let indices: Vec<_> = finite.chain(power(1).real_indices()).map(|(_, index)| index).collect();
            let order = indices.iter().fold(1, |order, &index| word::lcm(order, index));
            assert!(order == 1 || indices.iter().filter(|&&index| index == order).count() > 1, "{field}: {indices:?}");
            assert!(power(order).solve_in(&group, &control).unwrap().is_some(), "{field}");
            for (ell, _) in word::factor(order) {
                assert!(power(order / ell).solve_in(&group, &control).unwrap().is_none(), "{field}");
            }
            largest = largest.max(order);
        }
        assert_eq!(largest, field.degree() as u64, "{field}");
    }
}
