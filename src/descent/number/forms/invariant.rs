//! The forms that a representation keeps: matrices H with α(g)ᵀ·H·g = H for each generator g.
//!
//! They are the homomorphisms to the dual. A random one would differ from prime to prime, so each component takes the
//! projection of one matrix S: the invariant H with tr(H·C) = tr(S·C) for all invariant tensors C. For a finite group
//! that is the mean of α(g)ᵀ·S·g, so it is short, and it is positive if S is.

use crate::descent::number::model::Model;
use crate::matrix::{Matrix, ModMatrix, NumberScalars, tabulate};
use crate::module::Module;
use crate::{Control, Error, Result};
use rand::RngExt;

/// The matrices that are averaged, at most. Each has a mean of zero with a chance below a half.
const STARTS: u64 = 64;

/// α(A)ᵀ.
pub(crate) fn adjoint<N: NumberScalars>(a: &Matrix<N>, alpha: &N::Automorphism) -> Matrix<N> {
    a.apply(alpha).transpose()
}

/// Whether each generator keeps the form, exactly. The form lies over the model's field.
pub(crate) fn keeps<N: NumberScalars>(model: &Model<N>, form: &Matrix<N>, alpha: &N::Automorphism) -> Result<bool> {
    for g in &model.generators {
        if adjoint(g, alpha).mul(&form.mul(g)?)? != *form {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The projection in one component, with the dimension of the invariant forms there. The modules hold the transposes
/// of g and of α(g). `None` if g is singular, if there is no form, or if the forms and the tensors are not dual.
fn project([module, twisted]: [&Module; 2], start: &ModMatrix, control: &Control) -> Result<Option<(usize, Vec<u64>)>> {
    let inverses: Option<_> = module.generators.iter().map(|g| g.transpose().inverse()).collect();
    let Some(inverse) = inverses.map(|generators| Module { generators }) else { return Ok(None) };
    let (modulus, rng) = (start.modulus, &mut control.numbered_stream("invariant forms", start.modulus.p));
    let forms = twisted.hom(&inverse, rng, control)?;
    let (count, size) = (forms.dimension(), start.entries().len());
    if count == 0 {
        return Ok(None);
    }
    let tensors = inverse.hom(twisted, rng, control)?;
    if tensors.dimension() != count {
        return Ok(None);
    }
    let forms = ModMatrix::new(modulus, size, (0..count).flat_map(|i| forms.basis_element(i).into_entries()).collect());
    let tensors = (0..count).flat_map(|i| tensors.basis_element(i).transpose().into_entries()).collect();
    let tensors = ModMatrix::new(modulus, size, tensors).transpose();
    let Some(pairing) = forms.mul(&tensors).inverse() else { return Ok(None) };
    Ok(Some((count, forms.act(&pairing.act(&tensors.act(start.entries()))))))
}

/// The projection of `start` onto the invariant forms, checked exactly. It may be zero or singular.
///
/// `None` if a random prime shows no projection. For an absolutely irreducible model that proves that there is no form.
pub(crate) fn averaged<N: NumberScalars>(
    model: &Model<N>,
    start: &Matrix<N>,
    alpha: &N::Automorphism,
    control: &Control,
) -> Result<Option<Matrix<N>>> {
    let (field, d) = (model.field(), model.dimension());
    let component = |residue: &N::Residue| {
        let modules = model.modules(&[residue.clone(), field.residue_after(residue, alpha)]);
        let Some((modules, start)) = modules.zip(start.residues(std::slice::from_ref(residue))) else {
            return Ok(None);
        };
        project([&modules[0], &modules[1]], &start[0], control)
    };
    let mut rng = control.stream("primes for invariant forms");
    let first = loop {
        control.check()?;
        let (residue, modules) = model.random_modules(&[field.identity()], &mut rng);
        let singular = modules[0].generators.iter().position(|g| g.rank() < d);
        if singular.is_none_or(|i| !model.generators[i].is_invertible()) {
            break residue;
        }
    };
    let Some((count, _)) = component(&first)? else { return Ok(None) };
    let entries = field.reconstruct(field, control, |residues| {
        let image = |residue| component(residue).ok()?.filter(|found| found.0 == count).map(|found| found.1);
        tabulate(residues.len(), 8 * d.pow(3), |i| image(&residues[i])).into_iter().collect()
    })?;
    let form = Matrix::from_entries(field, d, d, entries);
    if keeps(model, &form, alpha)? { Ok(Some(form)) } else { Err(Error::internal("a form is not invariant")) }
}

/// The form with α(g)ᵀ·H·g = H of an absolutely irreducible model, if there is one. Unless α is the identity, it is
/// Hermitian, and definite if a multiple is.
pub(crate) fn unique_form<N: NumberScalars>(
    model: &Model<N>,
    alpha: &N::Automorphism,
    control: &Control,
) -> Result<Option<Matrix<N>>> {
    let (field, d, mut rng) = (model.field(), model.dimension(), control.stream("matrices to average"));
    let is_bilinear = field.automorphism_order(alpha) == 1;
    for attempt in 0..STARTS {
        let start = if attempt == 0 {
            Matrix::identity(field, d)
        } else if is_bilinear {
            Matrix::from_fn(field, d, d, |_, _| field.integer(&rng.random_range(-1..=1).into()))
        } else {
            let random = Matrix::random(field, d, d, &mut rng);
            random.add(&adjoint(&random, alpha))?
        };
        let Some(mean) = averaged(model, &start, alpha, control)? else { return Ok(None) };
        if !mean.is_zero() {
            return Ok(Some(shortened(mean.primitive(), is_bilinear)));
        }
    }
    Err(Error::internal("every mean of a matrix was zero"))
}

/// The bilinear form of an absolutely irreducible model, and the Frobenius–Schur indicator.
pub(crate) fn bilinear_form<N: NumberScalars>(model: &Model<N>, control: &Control) -> Result<(Option<Matrix<N>>, i8)> {
    let form = unique_form(model, &model.field().identity(), control)?;
    let indicator = form.as_ref().map_or(0, |form| if form.transpose() == *form { 1 } else { -1 });
    Ok((form, indicator))
}

/// The form divided by an entry, if that is shorter. A Hermitian one stays so only for an entry on the diagonal.
fn shortened<N: NumberScalars>(form: Matrix<N>, is_bilinear: bool) -> Matrix<N> {
    let mut entries = (0..form.rows()).map(|i| &form[(i, i)]).chain(form.entries().iter().filter(|_| is_bilinear));
    let quotient = entries.find_map(|x| form.ring().inv(x)).map(|inverse| form.scale_left(&inverse).primitive());
    quotient.filter(|quotient| quotient.bits() <= form.bits()).unwrap_or_else(|| form.clone())
}
