//! The last bit of small entries. The other passes measure entries at the infinite places, and people read coordinates.

use super::size;
use crate::descent::number::model::Model;
use crate::field::Number;
use crate::flint::{Int, IntMatrix};
use crate::matrix::NumberScalars;

/// Up to this rank over Z and this degree, a sweep takes about a millisecond at most.
const RANK: usize = 40;
const DEGREE: usize = 12;

/// The sweeps at most. Few forms of the corpus gain after the second.
const SWEEPS: usize = 4;

/// So many different entries are examined for being units.
const ENTRIES: usize = 12;

/// With coordinates and multipliers of at most so many bits, no sum leaves a word.
const COORDINATE_BITS: u64 = 20;
const MULTIPLIER_BITS: u64 = 10;

/// The matrix that multiplies coordinates by an integer of the field, row by row.
type Multiplier = Vec<i64>;

fn words(numbers: &[Int], bits: u64) -> Option<Vec<i64>> {
    numbers.iter().map(|x| x.small().filter(|_| x.bits() <= bits)).collect()
}

/// The coordinates of all entries, over one denominator for each generator.
struct Coordinates {
    dimension: usize,
    degree: usize,
    values: Vec<i64>,
    /// Entries as they were before the step that is being tried.
    saved: Vec<i64>,
}

impl Coordinates {
    /// Where the entries in row i or column j start.
    fn cross(&self, i: usize, j: usize) -> impl Iterator<Item = usize> + use<> {
        let (d, f) = (self.dimension, self.degree);
        let own = move |start| (0..d).map(move |t| start + (i * d + t) * f);
        let others = move |start| (0..d).filter(move |&t| t != i).map(move |t| start + (t * d + j) * f);
        (0..self.values.len()).step_by(d * d * f).flat_map(move |start| own(start).chain(others(start)))
    }

    /// Adds x times the entry at `from` to the one at `to`, or multiplies by x if they are the same.
    fn combine(&mut self, to: usize, x: &Multiplier, from: usize) {
        let (f, mut product) = (self.degree, [0; DEGREE]);
        for (&c, row) in self.values[from..][..f].iter().zip(x.chunks(f)).filter(|term| *term.0 != 0) {
            product.iter_mut().zip(row).for_each(|(sum, y)| *sum += c * y);
        }
        let kept = i64::from(to != from);
        self.values[to..][..f].iter_mut().zip(product).for_each(|(value, y)| *value = kept * *value + y);
    }

    /// Takes the step bⱼ += x·bᵢ with y = −x, or bⱼ *= x with i = j and y = 1/x, if it lowers the sum of the fourth
    /// powers of the coordinates. That sum follows the largest ones.
    fn try_step(&mut self, (i, j): (usize, usize), [x, y]: [&Multiplier; 2]) -> bool {
        let (d, f) = (self.dimension, self.degree);
        let weight = |values: &[i64]| values.iter().map(|&c| (c as f64).powi(4)).sum::<f64>();
        self.saved.clear();
        self.cross(i, j).for_each(|k| self.saved.extend_from_slice(&self.values[k..][..f]));
        for start in (0..self.values.len()).step_by(d * d * f) {
            let at = |row: usize, column: usize| start + (row * d + column) * f;
            (0..d).for_each(|t| self.combine(at(t, j), x, at(t, i)));
            (0..d).for_each(|t| self.combine(at(i, t), y, at(j, t)));
        }
        let gains = self.cross(i, j).map(|k| weight(&self.values[k..][..f])).sum::<f64>() < weight(&self.saved);
        if !gains {
            self.cross(i, j).zip(self.saved.chunks(f)).for_each(|(k, old)| self.values[k..][..f].copy_from_slice(old));
        }
        gains
    }
}

/// The multipliers of the field's basis and of 1, each with its negative; and those of some units with their inverses.
fn steps<N: NumberScalars>(model: &Model<N>) -> [Vec<[Multiplier; 2]>; 2] {
    let (field, f) = (model.field(), model.field().degree());
    let mut numbers = field.integral_basis();
    numbers.extend(Some(field.one()).filter(|one| !numbers.contains(one)));
    let small = numbers.len();
    for x in model.generators.iter().flat_map(|g| g.entries()).filter(|x| f > 1 && x.is_integral() && !x.is_zero()) {
        if numbers.len() < small + ENTRIES && !numbers.contains(x) {
            numbers.push(x.clone());
        }
    }
    let (mut shears, mut units) = (Vec::new(), Vec::new());
    for (k, matrix) in numbers.iter().map(|x| field.multiplication_matrix(x.numerator())).enumerate() {
        let Some(x) = words(matrix.entries(), MULTIPLIER_BITS) else { continue };
        if k < small {
            shears.push([x.iter().map(|c| -c).collect(), x.clone()]);
        }
        if numbers[k] != field.one()
            && matrix.det().abs().is_one()
            && let Some((inverse, denominator)) = matrix.solve(&IntMatrix::identity(f))
        {
            let inverse = Vec::from_iter(inverse.entries().iter().map(|c| c.div_exact(&denominator)));
            units.extend(words(&inverse, MULTIPLIER_BITS).map(|inverse| [x, inverse]));
        }
    }
    [shears, units]
}

/// A form on the same lattice with coordinates that no single step makes smaller, where the rank is low.
pub(super) fn polished<N: NumberScalars>(model: Model<N>) -> Model<N> {
    let (field, d, f) = (model.field(), model.dimension(), model.field().degree());
    if d * f > RANK || f > DEGREE || !(2..=COORDINATE_BITS).contains(&model.bits()) {
        return model;
    }
    let denominators = Vec::from_iter(model.generators.iter().map(|g| Number::common_denominator(g.entries())));
    let entries = model.generators.iter().zip(&denominators).flat_map(|(g, n)| g.entries().iter().map(move |x| (x, n)));
    let Some(values) = words(&Vec::from_iter(entries.flat_map(|(x, n)| x.numerator_over(n))), COORDINATE_BITS) else {
        return model;
    };
    let ([shears, units], mut coordinates) =
        (steps(&model), Coordinates { dimension: d, degree: f, values, saved: Vec::new() });
    for _ in 0..SWEEPS {
        let mut has_gained = false;
        for (i, j) in (0..d * d).map(|k| (k / d, k % d)) {
            for [x, y] in if i == j { &units } else { &shears } {
                has_gained |= coordinates.try_step((i, j), [x, y]) || coordinates.try_step((i, j), [y, x]);
            }
        }
        if !has_gained {
            break;
        }
    }
    let number =
        |(k, x): (usize, &[i64])| Number::new(x.iter().map(|&c| c.into()).collect(), denominators[k / (d * d)].clone());
    let found = Model::from_entries(field, d, coordinates.values.chunks(f).enumerate().map(number).collect());
    if size(&found, false) < size(&model, false) { found } else { model }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{AbelianField, DivisionRing};
    use crate::matrix::Matrix;

    #[test]
    fn a_shear_and_a_unit_are_undone() {
        let field = AbelianField::cyclotomic(5).unwrap();
        let (zero, one, zeta) = (field.zero(), field.one(), field.root_of_unity(5).unwrap());
        let matrix = |entries: [&Number; 4]| Matrix::from_entries(&field, 2, 2, entries.map(Clone::clone).into());
        let (conjugate, unit) = (field.inv(&zeta).unwrap(), field.pow(&field.add(&one, &zeta), &4.into()).unwrap());
        let dihedral =
            Model { generators: vec![matrix([&zero, &one, &one, &zero]), matrix([&zeta, &zero, &zero, &conjugate])] };
        for a in [matrix([&one, &field.add(&zeta, &zeta), &zero, &one]), matrix([&unit, &zero, &zero, &one])] {
            let hidden = dihedral.try_map(|g| a.inverse().unwrap().mul(g)?.mul(&a)).unwrap();
            let found = polished(hidden.clone());
            assert!(hidden.bits() > 1 && found.bits() == 1);
            for word in [&[0][..], &[1], &[0, 0], &[0, 1], &[1, 1], &[0, 1, 0, 1]] {
                assert_eq!(found.word(word).unwrap().trace(), dihedral.word(word).unwrap().trace());
            }
        }
    }
}
