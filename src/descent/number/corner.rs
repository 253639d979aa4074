//! A large descent from a small one, by condensing the algebra to an eigenspace.
//!
//! Let e be the projection on an eigenspace W whose eigenvalue lies in the target. The corner e·A·e of the algebra acts
//! on W and has the same class, so W has a form exactly when the module has one. Any vector of that form spans a form
//! of the module. The norm equations and the long numbers of the tower then arise in the dimension of W.

use super::eigenspace::{Eigenspace, Eigenvalues};
use super::model::Model;
use super::reduce::short_multiple;
use crate::matrix::{Echelon, Matrix, ModMatrix, RowSpace, Rows, null_rows, tabulate};
use crate::module::Module;
use crate::{Control, Result};
use rand::RngExt;

/// In lower dimensions the tower itself is quick, as measured on tensor products of small groups.
const LEAST_DIMENSION: usize = 16;

/// The eigenspace must have at most this part of the dimension.
const PART: usize = 4;

/// The random words whose corners are tried, and their greatest length.
const WORDS: usize = 2000;
const LONGEST_WORD: usize = 24;

/// An eigenspace with the action of its corner.
pub(super) struct Condensed<N: Eigenvalues> {
    /// Columns that are a basis of the eigenspace.
    basis: Matrix<N>,
    pub model: Model<N>,
}

/// The rows of the projection on the kernel of x at these places, and the columns that give coordinates in those rows.
///
/// Unlike an echelon basis, the projection has short entries.
fn frame(x: &ModMatrix, places: &[usize]) -> Option<[ModMatrix; 2]> {
    let (left, right) = (null_rows(x), null_rows(&x.transpose()));
    if left.rows() != places.len() {
        return None;
    }
    let right = right.select_columns(places).inverse()?.mul(&right).transpose();
    Some([left.mul(&right).inverse()?.mul(&left), right])
}

fn condensed(module: &Module, [rows, columns]: &[ModMatrix; 2], word: &[usize]) -> ModMatrix {
    word.iter().fold(rows.clone(), |rows, &g| rows.mul(&module.generators[g])).mul(columns)
}

/// Short words whose corners are absolutely irreducible.
fn generating_words(module: &Module, frame: &[ModMatrix; 2], control: &Control) -> Result<Option<Vec<Vec<usize>>>> {
    let (r, mut rng) = (frame[0].rows(), control.stream("words of a corner"));
    let mut span = Echelon::new(module.modulus(), r * r);
    span.insert(frame[0].unit(r).into_entries());
    let (mut words, mut corner) = (Vec::new(), Module { generators: Vec::new() });
    for attempt in 0..WORDS {
        control.check()?;
        let length = rng.random_range(1..=LONGEST_WORD.min(1 + attempt / 2));
        let word: Vec<_> = (0..length).map(|_| rng.random_range(0..module.generators.len())).collect();
        let image = condensed(module, frame, &word);
        if span.insert(image.entries().to_vec()).is_none() {
            words.push(word);
            corner.generators.push(image);
            if words.len() > 1 && corner.prove_absolutely_irreducible(&mut rng).is_ok() {
                return Ok(Some(words));
            }
        }
    }
    Ok(None)
}

impl<N: Eigenvalues> Condensed<N> {
    /// Very probably the corner of a small eigenspace over `target`, if the dimension is large and there is one.
    pub fn find(model: &Model<N>, target: &N, control: &Control) -> Result<Option<Self>> {
        let (d, mut rng) = (model.dimension(), control.stream("corners"));
        if d < LEAST_DIMENSION {
            return Ok(None);
        }
        control.report("looking for a corner", 0, None);
        let Some(space) = Eigenspace::least(model, target, 2..=d / PART, control)? else { return Ok(None) };
        let (field, r) = (space.field(model.field())?, space.dimension);
        let (module, x) = loop {
            let residue = [field.random_residue(&mut rng)];
            if let Some(module) = model.modules(&residue).and_then(|mut modules| modules.pop())
                && let Some(x) = space.shifted_element(&residue[0], &module)
            {
                break (module, x);
            }
        };
        let places = RowSpace::new(null_rows(&x.transpose())).pivots;
        let Some(first) = frame(&x, &places).filter(|_| r > 1) else { return Ok(None) };
        let Some(words) = generating_words(&module, &first, control)? else { return Ok(None) };
        let entries = field.reconstruct(&field, control, |residues| {
            let modules = model.modules(residues)?;
            let component = |i: usize| {
                let frame = frame(&space.shifted_element(&residues[i], &modules[i])?, &places)?;
                let corners = words.iter().map(|word| condensed(&modules[i], &frame, word));
                Some([frame[0].clone()].into_iter().chain(corners).flat_map(|g| g.transpose().into_entries()).collect())
            };
            tabulate(modules.len(), 4 * d.pow(3), component).into_iter().collect()
        })?;
        let (basis, corners) = entries.split_at(d * r);
        let basis = Matrix::from_entries(&field, d, r, basis.to_vec());
        Ok(Some(Self { basis, model: Model::from_entries(&field, r, corners.to_vec()) }))
    }

    /// Very probably a form of the whole model over a field, from the conjugator to a form of the corner there.
    pub fn spun(&self, model: &Model<N>, conjugator: &Matrix<N>, field: &N, control: &Control) -> Result<Model<N>> {
        let top = conjugator.ring().compositum(self.basis.ring())?;
        let first = Matrix::from_fn(conjugator.ring(), conjugator.rows(), 1, |i, _| conjugator[(i, 0)].clone());
        let column = self.basis.moved(&top)?.mul(&first.moved(&top)?)?;
        model.over(&top)?.spun_from(&short_multiple(column.primitive(), control)?, field, control)
    }
}
