//! The last bit of small entries. The other passes measure entries at the infinite places, and people read coordinates.

use super::size;
use crate::descent::number::model::Model;
use crate::field::Number;
use crate::flint::{Int, IntMatrix};
use crate::matrix::NumberScalars;

/// Up to this rank over Z and this degree, the pass stays a small part of the descents of the corpus.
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
}

/// The step bⱼ += x·bᵢ with y = −x, or bⱼ *= x with i = j and y = 1/x.
type Step<'a> = ((usize, usize), [&'a Multiplier; 2]);

impl Coordinates {
    /// Calls `visit` with the place and the new coordinates of each entry that a step changes.
    fn changes(&self, ((i, j), [x, y]): Step, mut visit: impl FnMut(usize, &[i64])) {
        let (d, f) = (self.dimension, self.degree);
        let combined = |old: &[i64], x: &Multiplier, from: &[i64]| {
            let mut sum = [0; DEGREE];
            for (k, sum) in sum[..f].iter_mut().enumerate() {
                *sum = (0..f).fold(if i == j { 0 } else { old[k] }, |sum, t| sum + from[t] * x[t * f + k]);
            }
            sum
        };
        for start in (0..self.values.len()).step_by(d * d * f) {
            let place = |row: usize, column: usize| start + (row * d + column) * f;
            let entry = |row, column| &self.values[place(row, column)..][..f];
            let in_column = |t| combined(entry(t, j), x, entry(t, i));
            (0..d).filter(|&t| t != i).for_each(|t| visit(place(t, j), &in_column(t)[..f]));
            (0..d).filter(|&t| t != j).for_each(|t| visit(place(i, t), &combined(entry(i, t), y, entry(j, t))[..f]));
            if i != j {
                visit(place(i, j), &combined(&in_column(i), y, &in_column(j))[..f]);
            }
        }
    }

    /// Takes a step if it lowers the sum of the fourth powers of the coordinates, which follows the largest ones.
    fn try_step(&mut self, step: Step) -> bool {
        let weight = |values: &[i64]| values.iter().map(|&c| (c as f64).powi(4)).sum::<f64>();
        let mut gain = 0.0;
        self.changes(step, |place, new| gain += weight(&self.values[place..][..new.len()]) - weight(new));
        if gain > 0.0 {
            let mut values = self.values.clone();
            self.changes(step, |place, new| values[place..][..new.len()].copy_from_slice(new));
            self.values = values;
        }
        gain > 0.0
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
    let ([shears, units], mut coordinates) = (steps(&model), Coordinates { dimension: d, degree: f, values });
    for _ in 0..SWEEPS {
        let mut has_gained = false;
        for (i, j) in (0..d * d).map(|k| (k / d, k % d)) {
            for [x, y] in if i == j { &units } else { &shears } {
                has_gained |= coordinates.try_step(((i, j), [x, y])) || coordinates.try_step(((i, j), [y, x]));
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
