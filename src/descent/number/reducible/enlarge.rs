//! The least module over a field that contains a given one.

use super::components::direct_sum;
use super::descend::Reducible;
use super::hom::intertwines;
use super::isomorphism::{Effort, embedding};
use super::target::descend;
use crate::descent::number::kind::Kind;
use crate::descent::number::model::Model;
use crate::descent::number::verify::require;
use crate::descent::{Descent, Enlargement, Options, Target, Verification};
use crate::matrix::{Matrix, NumberScalars, common_field};
use crate::module::check_generators;
use crate::{Control, Error, Result};

/// The form over the target if there is one, and otherwise the least module there that has the input as a summand.
pub(crate) fn enlarge<N: Kind>(
    generators: &[Matrix<N>],
    target: &Target<N>,
    options: &Options,
    control: &Control,
) -> Result<Enlargement<N>> {
    Enlargement::<N>::check_options(options)?;
    let module = Reducible::new(Model::of_input(generators)?, options, control);
    let (field, model) = match descend(generators, target, options, control)? {
        Descent::Written(written) => (written.field, Model { generators: written.generators }),
        Descent::Impossible(refusal) => {
            control.report("enlarging", 0, None);
            let mut shares = module.cover(&refusal.field)?;
            module.make_small(&mut shares)?;
            let sum = direct_sum(
                shares.iter().flat_map(|share| std::iter::repeat_n(&share.model, share.copies)),
                &refusal.field,
            )?;
            (refusal.field, sum)
        }
    };
    let control = &control.without_limits();
    let map = embedding(&module.input, &model.clone().over_entries_field()?, Effort::Short, control)?;
    let found = Enlargement::new(field.clone(), model.generators, map.moved(&map.ring().compositum(&field)?)?);
    match check_enlargement(generators, &found)? {
        Verification::Verified => Ok(found),
        Verification::Rejected(reason) => Err(Error::internal(reason)),
    }
}

/// Checks exactly that the new matrices lie over their field and contain the input.
pub(crate) fn check_enlargement<N: NumberScalars>(
    generators: &[Matrix<N>],
    claim: &Enlargement<N>,
) -> Result<Verification> {
    let (input, Enlargement { field, generators, embedding }) = (Model::of_input(generators)?, claim);
    let shape = (embedding.rows(), embedding.columns());
    embedding.check_entries("the embedding")?;
    require!(generators.len() == input.generators.len(), "the result has another number of matrices than the input");
    for (g, number) in generators.iter().zip(1..) {
        let fits = check_generators(std::slice::from_ref(g)) == Ok(shape.0) && shape.1 == input.dimension();
        require!(fits, "the embedding does not fit the input and matrix {number} of the result");
        require!(g.coerced(field).is_some(), "matrix {number} of the result does not lie over {field}");
    }
    require!(embedding.rank() == shape.1, "the columns of the embedding are dependent");
    let top = common_field(input.field(), generators.iter().chain([embedding]))?;
    let larger = Model { generators: generators.clone() }.over(&top)?;
    require!(intertwines(&larger, &embedding.moved(&top)?, &input.over(&top)?)?, "the embedding is no homomorphism");
    Ok(Verification::Verified)
}
