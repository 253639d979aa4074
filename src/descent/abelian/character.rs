//! Absolute irreducibility, the character field, and words whose traces lie outside a field.

use super::AbelianObstruction;
use super::model::{M, Model};
use crate::field::AbelianField;
use crate::matrix::spin::{Module, Reducible};
use crate::matrix::{Echelon, ModMatrix};
use crate::{Control, Result, Undecided};

/// The field of the traces, after proving that the representation is absolutely irreducible.
///
/// An automorphism that changes the module modulo a random prime does not fix the traces. The others very probably
/// do, and the exact check of a form or of intertwiners later proves it.
pub(super) fn character_field(model: &Model, control: &Control) -> Result<AbelianField> {
    let (field, mut rng) = (model.field(), control.rng(1));
    let known = field.subfield_generated_by(&Vec::from_iter(model.generators.iter().map(M::trace)));
    let group = field.automorphisms_over(&known);
    let first = Vec::from_iter([1].into_iter().chain(field.cyclic_factors(&group).iter().map(|factor| factor.0)));
    let mut found = Reducible::NoSimpleEigenvalue;
    for _ in 0..2 {
        control.check()?;
        let (root, modules) = model.random_modules(1, &first, &mut rng);
        // Absolute irreducibility modulo one prime proves it over the field.
        let (standard, basis) = match modules[0].prove_absolutely_irreducible(&mut rng) {
            Ok(proof) => proof,
            Err(reason) => {
                found = reason;
                continue;
            }
        };
        let trace = |module: &Module| module.elements(0).next().map(|x| x.trace());
        let (traced, form) = (trace(&modules[0]), modules[0].in_basis(&basis));
        let is_isomorphic = |module: &Module| {
            trace(module) == traced
                && module.standard_basis(&standard).and_then(|basis| module.in_basis(&basis)) == form
        };
        if modules[1..].iter().all(is_isomorphic) {
            return Ok(known);
        }
        let mut stabiliser = vec![1];
        for (&k, module) in group.iter().zip(model.modules(&root, &group).iter().flatten()) {
            if stabiliser.binary_search(&k).is_err() && is_isomorphic(module) {
                stabiliser = field.join(&stabiliser, k);
            }
        }
        return Ok(field.fixed_field(&stabiliser));
    }
    Err(Undecided::NotAbsolutelyIrreducible(match found {
        Reducible::Submodule(k) => {
            format!("modulo a random prime they keep a subspace of dimension {k} in {}", model.dimension())
        }
        Reducible::NoSimpleEigenvalue => {
            "no random element of their algebra has a simple eigenvalue, as when a constituent repeats".into()
        }
    })
    .into())
}

/// Whether the traces of random elements, up to a degree beyond d², differ in two modules.
fn traces_differ(a: &Module, b: &Module) -> bool {
    let depth = 2 * a.dimension().ilog2() as usize + 4;
    a.elements(0).zip(b.elements(0)).take(depth).any(|(x, y)| x.trace() != y.trace())
}

/// A field that the traces surely generate, and very probably all that they do. The representation may be reducible.
pub(super) fn trace_field(model: &Model, control: &Control) -> AbelianField {
    let group = model.field().galois_group();
    let (_, modules) = model.random_modules(1, group, &mut control.rng(2));
    let fixers = group.iter().zip(&modules).filter(|(_, module)| !traces_differ(&modules[0], module));
    model.field().fixed_field(&fixers.map(|pair| *pair.0).collect::<Vec<_>>())
}

/// A short word whose trace lies outside `target`, if there is one. The representation may be reducible.
pub(super) fn trace_obstruction(
    model: &Model,
    target: &AbelianField,
    control: &Control,
) -> Result<Option<AbelianObstruction>> {
    let (field, d) = (model.field(), model.dimension());
    let fixers = field.cyclic_factors(&field.automorphisms_over(&field.intersection(target)));
    for (k, _) in fixers {
        let (_, modules) = model.random_modules(1, &[1, k], &mut control.rng(2));
        if !traces_differ(&modules[0], &modules[1]) {
            continue;
        }
        // The difference of the two traces is linear, so it shows on a basis of words for the pair of modules.
        let modulus = modules[0].modulus();
        let mut span = Echelon::new(modulus, 2 * d * d);
        let mut pending =
            std::collections::VecDeque::from([(Vec::new(), [0, 1].map(|_| ModMatrix::identity(modulus, d)))]);
        while let Some((word, images)) = pending.pop_front() {
            control.check()?;
            for g in 0..model.generators.len() {
                let (word, images) =
                    ([&word[..], &[g]].concat(), [0, 1].map(|i| modules[i].generators[g].mul(&images[i])));
                if images[0].trace() != images[1].trace() {
                    let trace = field.to_cyclotomic(&model.word(&word)?.trace());
                    return Ok(target.element(&trace).is_none().then_some(AbelianObstruction::Trace { word, trace }));
                }
                if span.insert([images[0].entries(), images[1].entries()].concat()).is_none() {
                    pending.push_back((word, images));
                }
            }
        }
    }
    Ok(None)
}
