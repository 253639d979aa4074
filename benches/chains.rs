//! One evaluation of Π_C: summed over all of G, through a chain of subgroups, and by doubling.
//!
//! Each benchmark is named after its method and the number of matrix products that it takes.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use hilbert90::descent::Cocycle;
use hilbert90::field::{AbelianField, AutomorphismGroup, Automorphisms, FiniteField, GaloisField};
use hilbert90::matrix::{Matrix, Scalars};
use hilbert90::{Control, Rational};

/// The splitting field of x⁵ − x⁴ + 2x² − 2x + 2, with group A₅.
const ICOSAHEDRAL: [i32; 61] = [
    8, -80, 528, 776, 8680, -11816, 7668, -112116, 161450, -199724, 741830, 912854, -463961, -9933280, 4354276,
    10132876, 30938319, -45644706, -13860594, -34875456, 96272141, -11419642, 36457588, -102118452, 23674778,
    -35932086, 77309634, -15444766, 25477426, -38481254, 13220730, -10751766, 16507931, -5665858, 8708202, -1390280,
    5874530, -1075034, 1933866, -369184, 1495497, 388886, 834600, 273980, 346573, 92790, 85644, 15210, 23739, 4642,
    4760, 302, 1118, 84, 184, -16, 42, -2, 4, -2, 1,
];

fn compare<R: Scalars + Automorphisms>(
    criterion: &mut Criterion,
    name: &str,
    group: &AutomorphismGroup<R>,
    chain: &[AutomorphismGroup<R>],
    d: usize,
) {
    let (ring, mut rng) = (group.ring(), Control::new().rng(0));
    // A = I + N with N² = 0 has a small inverse, so the entries of all the C_α are of one size.
    let mut a = Matrix::identity(ring, d);
    for k in 0..d * d / 4 {
        a[(k / (d / 2), d / 2 + k % (d / 2))] = ring.random(&mut rng);
    }
    let cocycle = Cocycle::coboundary(group, &a.mul(&a.transpose()).unwrap()).unwrap();
    let x = Matrix::random(ring, d, d, &mut rng);
    let methods =
        [("plain", cocycle.through(&[]).unwrap()), ("cosets", cocycle.through(chain).unwrap()), ("doubling", cocycle)];
    let mut benchmarks = criterion.benchmark_group(name);
    benchmarks.sample_size(10);
    for (method, cocycle) in methods {
        benchmarks
            .bench_function(BenchmarkId::new(method, cocycle.products()), |bencher| bencher.iter(|| cocycle.sum(&x)));
    }
}

fn subgroups<R: Automorphisms>(ring: &R, generators: &[R::Automorphism]) -> Vec<AutomorphismGroup<R>> {
    generators.iter().map(|alpha| AutomorphismGroup::new(ring, std::slice::from_ref(alpha)).unwrap()).collect()
}

fn cyclic(criterion: &mut Criterion) {
    // 138 = 2·3·23, and 2 is a primitive root.
    let field = AbelianField::cyclotomic(139).unwrap();
    let series = subgroups(&field, &[2, 4, 64]);
    compare(criterion, "CF(139)", &series[0], &series[1..], 8);

    let field = FiniteField::new(&2.into(), 77).unwrap();
    let series = subgroups(&field, &[1, 7]);
    compare(criterion, "GF(2^77)", &series[0], &series[1..], 8);
}

fn not_solvable(criterion: &mut Criterion) {
    let field = GaloisField::new(&ICOSAHEDRAL.map(Rational::from), &Control::new()).unwrap();
    let group = field.galois_group(&field.subfield(&[]).unwrap()).unwrap();
    compare(criterion, "A5", &group, &group.subgroup_chain(), 2);
}

criterion_group!(benches, cyclic, not_solvable);
criterion_main!(benches);
