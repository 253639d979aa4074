//! The last bit of small entries. The other passes measure entries at the infinite places, and people read coordinates.

use super::size;
use crate::descent::number::model::Model;
use crate::field::Number;
use crate::flint::{Int, IntMatrix};
use crate::matrix::NumberScalars;

/// Up to this rank over Z and this degree, the pass stays a small part of the descents of the corpus.
const RANK: usize = 40;
const DEGREE: usize = 12;

/// The sweeps for each weight, at most. Few forms of the corpus gain after the second.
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
    /// For each row and each column, the places of its [`Line`] among the values.
    rows: Vec<Vec<usize>>,
    columns: Vec<Vec<usize>>,
}

/// One row or one column of all generators: the first coordinate of each entry, then the second of each, and so on.
type Line = Vec<i64>;

/// The sum of an even power of the coordinates. The higher the power, the more it follows the largest ones.
fn weight<const POWER: i32>(line: &[i64]) -> f64 {
    line.iter().map(|&c| (c as f64).powi(POWER)).sum()
}

impl Coordinates {
    fn new(dimension: usize, degree: usize, values: Vec<i64>) -> Self {
        let (d, f, length) = (dimension, degree, values.len());
        let line = |first: usize, step: usize| {
            let starts = (0..f).flat_map(|k| (k..length).step_by(d * d * f));
            starts.flat_map(|start| (0..d).map(move |t| start + (first + t * step) * f)).collect()
        };
        let (rows, columns) = (0..d).map(|k| (line(k * d, 1), line(k, d))).unzip();
        Self { dimension, degree, values, rows, columns }
    }

    /// Adds x times one line to another.
    fn add_multiple(&self, sum: &mut [i64], x: &Multiplier, line: &[i64]) {
        let length = line.len() / self.degree;
        for (from, factors) in line.chunks(length).zip(x.chunks(self.degree)) {
            for (to, &c) in sum.chunks_mut(length).zip(factors).filter(|(_, c)| **c != 0) {
                to.iter_mut().zip(from).for_each(|(y, z)| *y += c * z);
            }
        }
    }

    /// Takes those steps that lower the weight, and tells whether there was one.
    ///
    /// A step is bⱼ += x·bᵢ with y = −x or, for i = j, bⱼ *= x with y = 1/x. It changes column j and then row i.
    fn try_steps(&mut self, i: usize, j: usize, steps: &[[Multiplier; 2]], weight: fn(&[i64]) -> f64) -> bool {
        let (d, places) = (self.dimension, [&self.columns[i], &self.columns[j], &self.rows[i], &self.rows[j]]);
        let lines = |values: &[i64]| places.map(|line| Line::from_iter(line.iter().map(|&place| values[place])));
        let ([mut column_i, mut column_j, mut row_i, mut row_j], mut has_gained) = (lines(&self.values), false);
        for [x, y] in steps {
            for (x, y) in [(x, y), (y, x)] {
                let changed = |old: &Line, x: &Multiplier, source: &Line| {
                    let mut new = if i == j { vec![0; old.len()] } else { old.clone() };
                    self.add_multiple(&mut new, x, source);
                    new
                };
                let column = changed(&column_j, x, &column_i);
                for start in (0..column.len()).step_by(d) {
                    (row_i[start + j], row_j[start + j]) = (column[start + i], column[start + j]);
                }
                let row = changed(&row_i, y, &row_j);
                if weight(&column) + weight(&row) < weight(&column_j) + weight(&row_i) {
                    let changes = self.columns[j].iter().zip(column).chain(self.rows[i].iter().zip(row));
                    changes.for_each(|(&place, value)| self.values[place] = value);
                    ([column_i, column_j, row_i, row_j], has_gained) = (lines(&self.values), true);
                    break;
                }
            }
        }
        has_gained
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
    let ([shears, units], mut coordinates) = (steps(&model), Coordinates::new(d, f, values));
    // On the corpus, these two in turn end in fewer bits than the fourth, sixth or eighth power alone.
    for weight in [weight::<2>, weight::<8>] {
        for _ in 0..SWEEPS {
            let mut has_gained = false;
            for (i, j) in (0..d * d).map(|k| (k / d, k % d)) {
                has_gained |= coordinates.try_steps(i, j, if i == j { &units } else { &shears }, weight);
            }
            if !has_gained {
                break;
            }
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
