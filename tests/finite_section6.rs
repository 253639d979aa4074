//! The paper over finite fields: Section 6's algorithms and probabilities, Theorem 8, and the errata on them.

use hilbert90::arithmetic::{
    commutator_equation_finite, invertible_probability, norm_equation_by_powers, norm_equation_by_roots,
    norm_equation_by_splitting, norm_equation_finite, norm_one_root, normal_basis_probability,
};
use hilbert90::descent::{Cocycle, Construction};
use hilbert90::field::{AutomorphismGroup, DivisionRing, FiniteElement, FiniteField};
use hilbert90::matrix::Matrix;
use hilbert90::{Control, Error, Integer, Rational};

fn gf(p: u128, degree: usize) -> FiniteField {
    FiniteField::new(&p.into(), degree).unwrap()
}

fn power(field: &FiniteField, a: &FiniteElement, n: impl Into<Integer>) -> FiniteElement {
    field.pow(a, &n.into()).unwrap()
}

fn units(field: &FiniteField) -> Vec<FiniteElement> {
    let z = field.generator().unwrap();
    (0..field.order().to_u32().unwrap() - 1).map(|i| power(field, &z, i)).collect()
}

/// The observed rate lies within four standard deviations of the probability.
fn assert_rate(successes: u64, trials: u64, probability: f64) {
    let deviation = (probability * (1.0 - probability) / trials as f64).sqrt();
    let rate = successes as f64 / trials as f64;
    assert!((rate - probability).abs() <= 4.0 * deviation, "observed {rate}, expected {probability}");
}

/// Runs a Las Vegas algorithm, which reports its trials, with many seeds.
fn assert_success_rate(probability: f64, trials: impl Fn(&Control) -> u64) {
    const RUNS: u64 = 2000;
    assert_rate(RUNS, (0..RUNS).map(|seed| trials(&Control::new().with_seed(seed))).sum(), probability);
}

#[test]
fn a_root_by_the_cocycle_sum_fails_once_in_q_trials() {
    for (field, subfield, q) in [(gf(2, 5), gf(2, 1), 2), (gf(3, 4), gf(3, 1), 3), (gf(2, 6), gf(2, 2), 4)] {
        let lambda = power(&field, &field.generator().unwrap(), 2 * (q - 1));
        assert_success_rate(1.0 - 1.0 / f64::from(q), |control| {
            let root = norm_one_root(&field, &subfield, &lambda, control).unwrap();
            assert_eq!(power(&field, &root.value, q - 1), lambda);
            root.trials
        });
    }
}

#[test]
fn the_norm_algorithms_succeed_as_often_as_the_paper_says() {
    let subfield = gf(13, 1);
    // The element, its order, the degree, and the greatest common divisor of those two.
    for (lambda, order, degree, d) in
        [(1, 1, 4, 1), (12, 2, 4, 2), (3, 3, 4, 1), (5, 4, 4, 4), (2, 12, 3, 3), (4, 6, 4, 2)]
    {
        let field = gf(13, degree);
        let lambda = field.integer(&lambda.into());
        let trials = |solution: hilbert90::arithmetic::LasVegas<FiniteElement>| {
            assert_eq!(field.norm(&solution.value, &subfield).unwrap(), lambda);
            solution.trials
        };
        assert_success_rate(1.0 / f64::from(order), |c| {
            trials(norm_equation_by_powers(&field, &subfield, &lambda, c).unwrap())
        });
        assert_success_rate(1.0 / f64::from(d), |c| {
            trials(norm_equation_by_roots(&field, &subfield, &lambda, c).unwrap())
        });
    }
}

#[test]
fn norm_equations_are_solved_in_large_fields() {
    let control = Control::new();
    let mut rng = control.rng(1);
    for (p, degree, subdegree, m) in
        [(2, 120, 4, 5), (7, 12, 1, 4), (3, 36, 3, 3), (5, 6, 6, 1), ((1 << 127) - 1, 2, 1, 2)]
    {
        let (field, subfield) = (gf(p, degree), gf(p, subdegree));
        for _ in 0..3 {
            let lambda = field.norm(&field.random(&mut rng), &subfield).unwrap();
            let direct = norm_equation_finite(&field, &subfield, &lambda, &control).unwrap();
            let split = norm_equation_by_splitting(&field, &subfield, m, &lambda, &control).unwrap();
            assert!([direct, split].iter().all(|x| field.norm(x, &subfield).unwrap() == lambda));
        }
        assert_eq!(norm_equation_finite(&field, &subfield, &field.zero(), &control), Ok(field.zero()));
    }
    let refusal = norm_equation_finite(&gf(2, 6), &gf(2, 4), &gf(2, 6).one(), &control);
    assert!(matches!(refusal, Err(Error::Invalid(_))));
}

/// The elements of GF(5⁶) whose norms to GF(5³) and GF(5²) are 1: the paper's K_A and K_B for m = 2 and n = 3.
fn kernels() -> [Vec<FiniteElement>; 2] {
    let field = gf(5, 6);
    [gf(5, 3), gf(5, 2)]
        .map(|fixed| units(&field).into_iter().filter(|x| field.norm(x, &fixed) == Ok(field.one())).collect())
}

#[test]
fn erratum_the_index_in_figure_1_is_a_least_common_multiple() {
    let [a, b] = kernels();
    let (first, second) = (Integer::from(24), Integer::from(124));
    let index = 15624 / a.iter().filter(|x| b.contains(x)).count();
    assert!(index == first.clone().lcm(&second) && index != first.gcd(&second));
}

#[test]
fn erratum_the_roots_in_the_commutator_equation_must_lie_in_the_kernels() {
    let (field, [a, b]) = (gf(5, 6), kernels());
    let all = units(&field);
    for (lambda, seed) in a.iter().filter(|x| b.contains(x)).zip(0..) {
        let control = Control::new().with_seed(seed);
        let (alpha, beta) = commutator_equation_finite(&field, &gf(5, 1), 2, lambda, &control).unwrap();
        assert_eq!(field.mul(&power(&field, &alpha, -24), &power(&field, &beta, 124)), *lambda);
        assert!(a.contains(&alpha) && b.contains(&beta));
        let radicand = power(&field, &alpha, 4);
        let roots: Vec<_> = all.iter().filter(|x| power(&field, x, 4) == radicand).collect();
        assert_eq!((roots.len(), roots.iter().filter(|x| a.contains(x)).count()), (4, 2));
    }
    let outside = a.iter().find(|x| !b.contains(x)).unwrap();
    assert!(commutator_equation_finite(&field, &gf(5, 1), 2, outside, &Control::new()).is_err());
}

/// The coboundary of A for the group of the field over its subfield of this degree.
fn coboundary(a: &Matrix<FiniteField>, degree: usize) -> Cocycle<FiniteField> {
    Cocycle::coboundary(&AutomorphismGroup::new(a.ring(), &[degree]).unwrap(), a).unwrap()
}

fn good_scalars(cocycle: &Cocycle<FiniteField>) -> usize {
    let (field, d) = (cocycle.group().ring(), cocycle.dimension());
    units(field).iter().filter(|x| cocycle.sum(&Matrix::scalar(field, d, x)).unwrap().is_invertible()).count()
}

#[test]
fn the_sum_of_a_random_matrix_is_invertible_with_probability_f() {
    let mut rng = Control::new().rng(0);
    for (p, degree, subdegree, d) in [(2, 3, 1, 6), (3, 2, 1, 3), (2, 4, 2, 2)] {
        let field = gf(p, degree);
        let mut random = || Matrix::random(&field, d, d, &mut rng);
        let cocycle = coboundary(&std::iter::repeat_with(&mut random).find(Matrix::is_invertible).unwrap(), subdegree);
        let successes = (0..2000).filter(|_| cocycle.sum(&random()).unwrap().is_invertible()).count();
        assert_rate(successes as u64, 2000, invertible_probability(d, &gf(p, subdegree).order()).unwrap().to_f64());
    }
    let limit = invertible_probability(60, &2.into()).unwrap();
    assert!(limit > Rational::from((288_788, 1_000_000)) && limit < Rational::from((288_789, 1_000_000)));
    assert!(invertible_probability(usize::MAX, &2.into()).is_err());
}

#[test]
fn theorem_8_no_scalar_works_when_the_field_is_smaller_than_the_dimension() {
    for p in [2, 3, 5] {
        let (field, q) = (gf(p, 2), p as usize);
        // The first q + 1 powers of z represent the lines of E, so their trace forms have all the lines as kernels.
        let z = units(&field);
        let diagonal = |d| Matrix::from_fn(&field, d, d, |i, j| if i == j { z[i].clone() } else { field.zero() });
        assert!(good_scalars(&coboundary(&diagonal(q), 1)) > 0);
        let cocycle = coboundary(&diagonal(q + 1), 1);
        assert_eq!(good_scalars(&cocycle), 0);
        assert!(matches!(cocycle.solve(Construction::Scalar, &Control::new()), Err(Error::Undecided(_))));
        let a = cocycle.solve(Construction::ScalarFirst, &Control::new()).unwrap();
        assert_eq!(coboundary(&a, 1).values(), cocycle.values());
    }
}

#[test]
fn erratum_example_4_counts_normal_bases_and_not_generators() {
    assert_eq!(normal_basis_probability(3, &2.into()), Ok(Rational::from((3, 8))));
    assert_eq!(units(&gf(2, 3)).iter().filter(|x| gf(2, 3).degree_of(x) == 3).count(), 6);
    for (p, subdegree, n) in [(2, 1, 3), (2, 1, 4), (2, 1, 6), (2, 1, 7), (3, 1, 4), (3, 1, 6), (2, 2, 3), (5, 1, 1)] {
        let field = gf(p, subdegree * n);
        let cycle = Matrix::from_fn(&field, n, n, |i, j| field.integer(&u8::from(j == (i + 1) % n).into()));
        let group = AutomorphismGroup::new(&field, &[subdegree]).unwrap();
        let good = good_scalars(&Cocycle::new(&group, n, vec![cycle]).unwrap());
        assert_eq!(normal_basis_probability(n, &gf(p, subdegree).order()), Ok(Rational::from(good) / field.order()));
    }
}
