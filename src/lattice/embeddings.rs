//! A number field as a Euclidean space.

use super::rounds::reduce_by_rounds;
use super::{Strength, combination, reduce_integer};
use crate::field::{AbelianField, AbelianNumber, Automorphisms, NumberField};
use crate::flint::{Int, IntMatrix};
use crate::{Control, Result};
use std::any::Any;
use std::f64::consts::{LN_2, TAU};
use std::sync::{Arc, Mutex, PoisonError};

/// While the weights of the places differ by at most so many bits, doubles hold the metric.
const DOUBLE_RANGE: u64 = 10;

/// A complex logarithm.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Logarithm {
    /// The natural logarithm of the absolute value.
    pub size: f64,
    /// The argument, in turns.
    pub turns: f64,
}

/// The infinite places of a field.
///
/// A vector has one coordinate for each real place, and then a real and an imaginary part for each complex place.
pub(crate) struct Embeddings<K = AbelianField> {
    field: K,
    real: usize,
    /// In an abelian field, the index in the Galois group of the automorphism of each place.
    places: Vec<usize>,
    /// In an abelian field, the place of each automorphism and whether it is the conjugate embedding.
    place_of: Vec<(usize, bool)>,
    basis: Vec<Vec<f64>>,
    /// The bits by which the basis is longer than a sum of a few roots of unity.
    growth: i64,
    /// The most precise table so far, and its number of fractional bits.
    precise: Mutex<Option<(Arc<IntMatrix>, u64)>>,
}

impl Embeddings {
    /// The index in the Galois group of the automorphism of each place.
    pub fn places(&self) -> &[usize] {
        &self.places
    }

    /// log k(x) for each automorphism k in order, to about 12 digits, however large or unbalanced x ≠ 0 is.
    pub fn logarithms(&self, x: &AbelianNumber) -> Vec<Logarithm> {
        let values = self.at_places(x);
        let value = |&(place, conjugate): &(usize, bool)| {
            let Logarithm { size, turns } = values[place];
            Logarithm { size, turns: if conjugate { -turns } else { turns } }
        };
        self.place_of.iter().map(value).collect()
    }
}

impl<K: NumberField> Embeddings<K> {
    pub fn new(field: &K) -> Self {
        let mut result = Self {
            field: field.clone(),
            real: field.real_places(),
            places: Vec::new(),
            place_of: Vec::new(),
            basis: Vec::new(),
            growth: 0,
            precise: Mutex::default(),
        };
        if let Some(abelian) = (field as &dyn Any).downcast_ref() {
            result.read_roots_of_unity(abelian);
        } else {
            let table = result.fixed_point(64);
            result.growth = table.bits() as i64 - 65;
            result.basis =
                (0..table.rows()).map(|i| table.row(i).iter().map(|x| x.to_f64_scaled(64)).collect()).collect();
        }
        result
    }

    /// The basis of an abelian field consists of sums of roots of unity, for which doubles are enough.
    fn read_roots_of_unity(&mut self, field: &AbelianField) {
        for (i, k) in field.galois_group().iter().enumerate() {
            let partner = field.automorphism_index(field.compose(k, &field.complex_conjugation()));
            if partner < i {
                self.place_of.push((self.place_of[partner].0, true));
            } else {
                self.place_of.push((self.places.len(), false));
                self.places.push(i);
            }
        }
        let n = field.conductor();
        let roots: Vec<[f64; 2]> =
            (0..n).map(|t| (TAU * t as f64 / n as f64).sin_cos()).map(|(sin, cos)| [cos, sin]).collect();
        self.basis = field.at_places(&roots, |sum: &mut f64, root, c| *sum += root * c as f64);
    }

    pub fn field(&self) -> &K {
        &self.field
    }

    /// The number of real places, which come first.
    pub fn real_places(&self) -> usize {
        self.real
    }

    /// The number of infinite places.
    pub fn place_count(&self) -> usize {
        (self.field.degree() + self.real) / 2
    }

    /// A vector cut into its places.
    pub fn split<'a, T>(&self, vector: &'a [T]) -> impl Iterator<Item = &'a [T]> + use<'a, T, K> {
        vector[..self.real].chunks(1).chain(vector[self.real..].chunks(2))
    }

    /// The vectors of the integral basis, times 2^`bits`, each entry within 2 of the truth.
    pub fn fixed_point(&self, bits: u64) -> IntMatrix {
        let mut cache = self.precise.lock().unwrap_or_else(PoisonError::into_inner);
        let (table, precision) = match cache.as_ref().filter(|known| known.1 >= bits) {
            Some(known) => known.clone(),
            None => cache.insert((Arc::new(self.field.embeddings(bits + 64)), bits + 32)).clone(),
        };
        let excess = precision + 32 - bits;
        IntMatrix::from_fn(table.rows(), table.columns(), |i, j| &table[(i, j)] >> excess)
    }

    /// The logarithm at each place, to about 12 digits, however large or unbalanced x ≠ 0 is.
    pub fn at_places(&self, x: &AbelianNumber) -> Vec<Logarithm> {
        assert!(!x.is_zero(), "logarithm of zero");
        let bits = x.numerator().iter().map(Int::bits).max().unwrap_or(0) as i64;
        let vector = combination(x.numerator().iter().map(|c| c.to_f64_scaled(bits)), &self.basis);
        let mut values: Vec<_> = self.split(&vector).map(|value| logarithm(value, bits)).collect();
        if values.iter().any(|value| !value.size.is_finite() || value.size < (bits + self.growth - 10) as f64 * LN_2) {
            values = self.precise_logarithms(x.numerator(), bits as u64);
        }
        let denominator = ln(x.denominator());
        values.iter_mut().for_each(|value| value.size -= denominator);
        values
    }

    /// Whether x ≠ 0 is negative at each real place. Every error is bounded, so the signs are proved.
    pub fn negative_places(&self, x: &AbelianNumber) -> Vec<bool> {
        assert!(!x.is_zero(), "sign of zero");
        let logarithms = self.precise_logarithms(x.numerator(), x.bits());
        logarithms[..self.real].iter().map(|log| log.turns.abs() > 0.25).collect()
    }

    fn precise_logarithms(&self, coordinates: &[Int], bits: u64) -> Vec<Logarithm> {
        let (row, mut precision) = (IntMatrix::new(1, coordinates.len(), coordinates.to_vec()), 128);
        loop {
            let vector = row.mul(&self.fixed_point(precision));
            let read = |value: &[Int]| {
                let size = value.iter().map(Int::bits).max().filter(|&size| size > bits + 70)? as i64;
                Some(logarithm(
                    &value.iter().map(|c| c.to_f64_scaled(size)).collect::<Vec<_>>(),
                    size - precision as i64,
                ))
            };
            match self.split(vector.row(0)).map(read).collect() {
                Some(values) => return values,
                None => precision *= 2,
            }
        }
    }

    /// A reduced basis of the lattice of integers with these coordinates, for the length in which place i is divided
    /// by exp(`sizes[i]`).
    pub fn reduce(&self, basis: &IntMatrix, sizes: &[f64], strength: Strength, control: &Control) -> Result<Shortened> {
        let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
        let drops: Vec<f64> =
            (0..self.field.degree()).map(|i| (sizes[place_of_coordinate(self.real, i)] - least) / LN_2).collect();
        let range = drops.iter().copied().fold(0.0, f64::max).ceil() as u64;
        let mut state = [basis.clone()];
        if range <= DOUBLE_RANGE {
            let weighted = |row: &Vec<f64>| row.iter().zip(&drops).map(|(x, drop)| x * (-drop).exp2()).collect();
            let metric: Vec<Vec<f64>> = self.basis.iter().map(weighted).collect();
            if reduce_by_rounds(&mut state, Some(&metric), strength, control)? {
                let [basis] = state;
                let shift = basis.bits() as i64;
                let vector = |i| combination(basis.row(i).iter().map(|x| x.to_f64_scaled(shift)), &metric);
                let vectors = (0..basis.rows()).map(vector).collect();
                return Ok(Shortened { basis, vectors, scale: shift as f64 * LN_2 - least });
            }
        }
        // The rounded table is a metric of its own, so its precision need not depend on the size of the basis.
        let table = self.fixed_point(range + 80);
        let factors: Vec<Int> = drops.iter().map(|drop| Int::from((52.0 - drop.fract()).exp2() as u64)).collect();
        let entry = |i, j| &(&table[(i, j)] * &factors[j]) >> (52 + drops[j] as u64);
        let images = state[0].mul(&IntMatrix::from_fn(table.rows(), table.columns(), entry));
        let reduced = reduce_integer(&images, strength, control)?;
        let shift = reduced.basis.bits() as i64;
        let vector = |i| reduced.basis.row(i).iter().map(|x| x.to_f64_scaled(shift)).collect();
        Ok(Shortened {
            basis: reduced.transform.mul(&state[0]),
            vectors: (0..reduced.basis.rows()).map(vector).collect(),
            scale: (shift - range as i64 - 80) as f64 * LN_2 - least,
        })
    }
}

/// The place that coordinate i of a vector belongs to, in a field with so many real places.
pub(crate) fn place_of_coordinate(real: usize, i: usize) -> usize {
    if i < real { i } else { (i + real) / 2 }
}

/// A reduced basis of a lattice of algebraic integers.
#[derive(Clone)]
pub(crate) struct Shortened {
    /// The coordinates in the integral basis.
    pub basis: IntMatrix,
    /// The weighted vectors of the basis, divided by exp(`scale`).
    pub vectors: Vec<Vec<f64>>,
    pub scale: f64,
}

/// The logarithm of 2^`shift` times a real or complex number.
fn logarithm(value: &[f64], shift: i64) -> Logarithm {
    let (x, y) = (value[0], value.get(1).copied().unwrap_or(0.0));
    Logarithm { size: 0.5 * (x * x + y * y).ln() + shift as f64 * LN_2, turns: y.atan2(x) / TAU }
}

/// The natural logarithm of the absolute value.
pub(crate) fn ln(x: &Int) -> f64 {
    let shift = x.bits().saturating_sub(53) as i64;
    x.to_f64_scaled(shift).abs().ln() + shift as f64 * LN_2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::DivisionRing;

    fn fields() -> impl Iterator<Item = AbelianField> {
        [(1, &[][..]), (5, &[4]), (12, &[]), (13, &[3]), (16, &[15]), (21, &[])]
            .into_iter()
            .map(|(n, residues)| AbelianField::new(n, residues).unwrap())
    }

    #[test]
    fn logarithms_of_high_powers_are_multiples() {
        let mut rng = Control::new().rng(0);
        for field in fields() {
            let (embeddings, x) =
                (Embeddings::new(&field), field.add(&field.random(&mut rng), &field.integer(&4.into())));
            let power = embeddings.logarithms(&field.pow(&x, &(-301).into()).unwrap());
            for (&k, large) in field.galois_group().iter().zip(power) {
                let small = embeddings.logarithms(&field.apply(&k, &x))[0];
                let turns = large.turns + 301.0 * small.turns;
                assert!((large.size + 301.0 * small.size).abs() < 1e-8 && (turns - turns.round()).abs() < 1e-8);
            }
        }
    }

    #[test]
    fn a_generator_is_shortest_for_its_own_weights() {
        let control = Control::new();
        let mut rng = control.rng(1);
        for field in fields() {
            let embeddings = Embeddings::new(&field);
            for exponent in [1, 60] {
                let x = field.add(&field.random(&mut rng), &field.integer(&4.into()));
                let x = field.pow(&x, &exponent.into()).unwrap();
                let logarithms = embeddings.logarithms(&x);
                let sizes: Vec<f64> = embeddings.places().iter().map(|&i| logarithms[i].size).collect();
                let basis = field.multiplication_matrix(x.numerator()).hnf();
                let found = embeddings.reduce(&basis, &sizes, Strength::Bkz(12), &control).unwrap();
                let ratio = field.div(&AbelianNumber::integral(found.basis.row(0).to_vec()), &x).unwrap();
                assert_eq!(field.pow(&ratio, &field.torsion_order().into()), Some(field.one()));
                let width = field.degree() / embeddings.places().len();
                assert!((logarithm(&found.vectors[0][..width], 0).size + found.scale).abs() < 1e-6);
            }
        }
    }
}
