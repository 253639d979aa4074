//! Packed products and the descent over GF(p⁴), for each way of storing GF(p).

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use hilbert90::Control;
use hilbert90::descent::{Options, Target, descend_finite};
use hilbert90::field::FiniteField;
use hilbert90::matrix::Matrix;

/// Two random invertible matrices over the prime field, in a random basis.
fn hidden(field: &FiniteField, d: usize) -> [Matrix<FiniteField>; 2] {
    let mut rng = Control::new().rng(1);
    let mut invertible = |ring: &FiniteField| {
        let matrix = std::iter::repeat_with(|| Matrix::random(ring, d, d, &mut rng)).find(Matrix::is_invertible);
        matrix.unwrap().map(field, Clone::clone)
    };
    let (basis, prime_field) = (invertible(field), field.subfield(1).unwrap());
    [0, 1].map(|_| basis.solve(&invertible(&prime_field).mul(&basis).unwrap()).unwrap().unwrap())
}

fn finite(criterion: &mut Criterion) {
    for (p, d) in [(2, 500), (3, 500), (65537, 100)] {
        let field = FiniteField::new(&p.into(), 4).unwrap();
        let generators = hidden(&field, d);
        let mut group = criterion.benchmark_group(field.to_string());
        group.sample_size(10);
        group.bench_function(BenchmarkId::new("product", d), |bencher| {
            bencher.iter(|| generators[0].mul(&generators[1]).unwrap());
        });
        // The number of random attempts varies, so each run has its own seed.
        let mut seed = 0;
        group.bench_function(BenchmarkId::new("descent", d), |bencher| {
            bencher.iter(|| {
                seed += 1;
                let control = Control::new().with_seed(seed);
                descend_finite(&generators, &Target::Subfield, &Options::default(), &control).unwrap()
            });
        });
    }
}

criterion_group!(benches, finite);
criterion_main!(benches);
