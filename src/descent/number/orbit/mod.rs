//! A form from the orbit of one vector under a long cyclic subgroup. It needs no norm equation and no lattice.
//!
//! Let x have an order near the dimension, as the unipotent elements of SL(2,p) do, and let t normalise ⟨x⟩. If t keeps
//! the line of v, the angle between v and xⁱ·v depends only on the orbit of i under t. So the basis v, x·v, x²·v, … has
//! very few angles, its dual has short coordinates, and the entries are small in any dimension. A line that words cut
//! out with the eigenvalues ±1 lies in a form over the field of the traces.
//!
//! The words are found in one component, whatever the basis of the input, and then evaluated in the others.

mod cyclic;
mod normaliser;
mod program;

use super::job::Job;
use super::model::Model;
use super::reduce::short_multiple;
use crate::field::Residue;
use crate::flint::word;
use crate::matrix::{Matrix, ModMatrix, NumberScalars, null_rows, tabulate};
use crate::module::{Module, Script};
use crate::{Control, Result};
use cyclic::{Cyclic, is_long, long_elements, order};
use normaliser::normaliser;
use program::Program;

/// In lower dimensions lattice reduction is as quick and finds smaller entries, as measured on PSL(2,p).
const LEAST_DIMENSION: usize = 36;

/// The random long elements that are tried after the generators.
const ATTEMPTS: usize = 3;

/// How to find the basis in any component.
struct Recipe {
    x: usize,
    /// Elements, each with its eigenvalue on the line of v.
    conditions: Vec<(usize, i64)>,
    /// A coordinate at which v is not zero.
    pivot: usize,
    /// How the basis grows from v, with x as one more generator.
    script: Script,
}

/// Rows that are a basis of the common eigenspace of some matrices.
fn eigenspace<'a>(conditions: impl IntoIterator<Item = (&'a ModMatrix, i64)>) -> Option<ModMatrix> {
    let mut shifted = conditions.into_iter().map(|(g, eigenvalue)| g.shifted(g.modulus.reduce(eigenvalue)));
    let first = null_rows(&shifted.next()?);
    Some(shifted.fold(first, |space, g| if space.rows() == 0 { space } else { null_rows(&space.mul(&g)).mul(&space) }))
}

/// The module with x as its last generator.
fn extended(mut module: Module, x: ModMatrix) -> Module {
    module.generators.push(x);
    module
}

impl Recipe {
    /// Finds a line for the normaliser of ⟨x⟩ whose orbit under x spans most of the module.
    fn find<N: NumberScalars>(
        model: &Model<N>,
        module: &Module,
        program: &mut Program,
        x: Cyclic,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (count, mut rng) = (module.generators.len(), control.stream("orders of elements"));
        // With the repeated squares of x among the letters, words stay short.
        let squares = std::iter::successors(Some(x.element), |&power| Some(program.product(power, power)));
        let letters: Vec<_> = (0..count).chain(squares.take(x.order.ilog2() as usize + 1)).collect();
        let enough = word::totient(x.order as u64) as usize / 2;
        let Some(t) = normaliser(model, program, &letters, x, enough, control)? else { return Ok(None) };
        let Some(mut matrices) = program.values(module, &[x.element, t]) else { return Ok(None) };
        let (module, mut elements) = (&extended(module.clone(), matrices.remove(0)), vec![t]);
        for signs in [&[1][..], &[-1], &[1, 1], &[1, -1], &[-1, 1], &[-1, -1]] {
            if signs.len() > elements.len() {
                // The eigenspaces of t are planes, which an element that normalises ⟨t⟩ may cut.
                let Some(order) = order(&matrices[0], &mut rng) else { break };
                let Some(w) = normaliser(model, program, &letters, Cyclic { element: t, order }, 2, control)? else {
                    break;
                };
                elements.push(w);
                matrices.extend(program.values(module, &[w]).into_iter().flatten());
            }
            control.check()?;
            let line = eigenspace(matrices.iter().zip(signs.iter().copied())).filter(|space| space.rows() == 1);
            let Some(line) = line else { continue };
            let pivot = line.entries().iter().position(|&c| c != 0).unwrap_or(0);
            if let Some(script) = script(module, line, control)? {
                let conditions = elements.iter().copied().zip(signs.iter().copied()).collect();
                return Ok(Some(Self { x: x.element, conditions, pivot, script }));
            }
        }
        Ok(None)
    }

    /// Very probably the basis, as columns over the model's field.
    fn basis<N: NumberScalars>(&self, model: &Model<N>, program: &Program, control: &Control) -> Result<Matrix<N>> {
        let (field, d) = (model.field(), model.dimension());
        let (elements, signs): (Vec<_>, Vec<_>) = self.conditions.iter().copied().unzip();
        let vector = field.reconstruct(field, control, |residues| {
            let modules = model.modules(residues)?;
            let vector = |i: usize| {
                let line = eigenspace(program.values(&modules[i], &elements)?.iter().zip(signs.iter().copied()))?;
                let modulus = residues[i].modulus();
                let scale = modulus.inv(*line.entries().get(self.pivot).filter(|_| line.rows() == 1)?)?;
                Some(line.entries().iter().map(|&c| modulus.mul(c, scale)).collect())
            };
            tabulate(modules.len(), d.pow(3), vector).into_iter().collect()
        })?;
        let vector = short_multiple(Matrix::from_entries(field, 1, d, vector).primitive(), control)?;
        let entries = field.reconstruct(field, control, |residues| {
            let (modules, vectors) = (model.modules(residues)?, vector.residues(residues)?);
            let basis = |i: usize| {
                let module = extended(modules[i].clone(), program.values(&modules[i], &[self.x])?.pop()?);
                Some(module.replay_rows(vectors[i].clone(), &self.script).transpose().into_entries())
            };
            tabulate(modules.len(), d.pow(3), basis).into_iter().collect()
        })?;
        Ok(Matrix::from_entries(field, d, d, entries))
    }
}

/// The powers of the last generator on a vector, and then short words until the module is full; `None` if the powers
/// leave much of it.
fn script(module: &Module, vector: ModMatrix, control: &Control) -> Result<Option<Script>> {
    let (d, x) = (module.dimension(), module.generators.len() - 1);
    let mut script: Script = (0..d - 1).map(|step| (step, x)).collect();
    let (powers, mut space) = (module.replay_rows(vector, &script), module.zero_space());
    let (basis, rest) = module.spin_modulo(&mut space, powers, control)?;
    script.truncate(basis.rows() - rest.len() - 1);
    script.extend(&rest);
    Ok((space.is_whole() && 4 * rest.len() <= d).then_some(script))
}

/// A conjugator and very probably the form over the field of the traces that it gives, if the group has such an orbit.
pub(super) fn form<N: NumberScalars>(job: &Job<N>) -> Result<Option<(Matrix<N>, Model<N>)>> {
    let Job { input, characters, control, .. } = job;
    let (d, mut rng) = (input.dimension(), control.stream("orbits"));
    if d < LEAST_DIMENSION {
        return Ok(None);
    }
    control.report("looking for an orbit", 0, None);
    let (module, mut program) = (input.random_module(&mut rng), Program::new(input.generators.len()));
    let generator = |(element, g)| Some(Cyclic { element, order: order(g, &mut rng)? });
    let Some(mut candidates) = module.generators.iter().enumerate().map(generator).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    candidates.retain(|x| is_long(x.order, d));
    for random in [false, true] {
        if random {
            candidates = long_elements(&module, &mut program, control)?;
        }
        for &x in candidates.iter().take(ATTEMPTS) {
            if let Some(recipe) = Recipe::find(input, &module, &mut program, x, control)? {
                control.report("writing the matrices on an orbit", 0, None);
                let basis = recipe.basis(input, &program, control)?;
                let form = input.conjugated(&basis, characters, control)?;
                return Ok(Some((basis, form)));
            }
        }
    }
    Ok(None)
}
