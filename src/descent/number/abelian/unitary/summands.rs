//! The invariant forms of a model, summand by summand, and the choice of one that has an orthonormal basis.

use super::frame::orthonormal_basis;
use super::space::{Defect, Space};
use super::{M, Model};
use crate::descent::Verification;
use crate::descent::number::character::character_field;
use crate::descent::number::forms::invariant::{averaged, keeps};
use crate::descent::number::verify::{self, require, require_verified};
use crate::field::{AbelianField, DivisionRing, Number};
use crate::module::{block_diagonal, submatrix, visible_summands};
use crate::{Control, Error, Result, Rng};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rug::Integer;

/// The forms of a reducible model that are tried, where the summands have no orthonormal bases of their own.
const ATTEMPTS: usize = 200;

/// The same, where another field may be chosen instead.
const FEW_ATTEMPTS: usize = 8;

/// The further forms of a summand that is not absolutely irreducible.
const OTHER_FORMS: usize = 6;

/// A diagonal block of the model, with a totally positive invariant form.
#[derive(Clone)]
struct Summand {
    places: Vec<usize>,
    space: Space,
    /// Further positive forms, if there are any but multiples.
    others: Vec<Space>,
    bad_primes: Vec<Integer>,
    is_absolutely_irreducible: bool,
}

/// A totally positive invariant form that is block diagonal where the model is.
#[derive(Clone)]
pub(super) struct Summands(Vec<Summand>);

/// What the local invariants say about one field.
pub(super) enum Prospect {
    /// These forms, each on its coordinates, are invariant and have multiples with orthonormal bases.
    Standard(Vec<(Vec<usize>, Space)>),
    /// A place over this prime rules out every invariant form.
    Barred(Integer),
    /// Other forms than those tried may do.
    Open,
}

fn block(model: &Model, places: &[usize]) -> Model {
    Model { generators: model.generators.iter().map(|g| submatrix(g, places, places)).collect() }
}

/// The mean of a positive form over the group, if that is positive.
fn positive_mean(model: &Model, start: M, control: &Control) -> Result<Option<Space>> {
    let bar = model.field().complex_conjugation();
    let form = if keeps(model, &start, &bar)? { Some(start) } else { averaged(model, &start, &bar, control)? };
    form.map_or(Ok(None), |form| Space::new(form.primitive(), control))
}

/// The means of some forms of rank 1, or else of their sums with the standard form.
fn other_forms(model: &Model, control: &Control) -> Result<Vec<Space>> {
    let (field, d, mut rng) = (model.field(), model.dimension(), control.stream("forms of a summand"));
    let mut forms = Vec::new();
    for _ in 0..OTHER_FORMS {
        let row = M::from_fn(field, 1, d, |_, _| field.integer(&rng.random_range(-1..=1).into()));
        let start = row.transpose().mul(&row)?;
        let sum = start.add(&M::identity(field, d))?;
        forms.extend(match positive_mean(model, start, control)? {
            None => positive_mean(model, sum, control)?,
            form => form,
        });
    }
    Ok(forms)
}

impl Summands {
    /// `None` if, very probably, no invariant form is totally positive.
    pub fn new(model: &Model, control: &Control) -> Result<Option<Self>> {
        control.report("finding the invariant form", 0, None);
        let mut summands = Vec::new();
        for places in visible_summands(&model.generators) {
            let model = block(model, &places);
            let Some(space) = positive_mean(&model, M::identity(model.field(), places.len()), control)? else {
                return Ok(None);
            };
            let is_absolutely_irreducible = character_field(&model, control)?.is_some();
            let has_choice = !is_absolutely_irreducible && space.gram.as_scalar().is_none();
            let others = if has_choice { other_forms(&model, control)? } else { Vec::new() };
            summands.push(Summand {
                places,
                bad_primes: space.bad_primes(control)?,
                space,
                others,
                is_absolutely_irreducible,
            });
        }
        Ok(Some(Self(summands)))
    }

    /// Whether the model is the sum of the absolutely irreducible modules that its blocks show.
    pub fn is_split(&self) -> bool {
        self.0.iter().all(|summand| summand.is_absolutely_irreducible)
    }

    /// The whole form, over a field that contains the model's.
    pub fn gram(&self, field: &AbelianField) -> Result<M> {
        self.joined(&self.spaces(field)?.into_iter().map(|space| space.gram).collect::<Vec<_>>())
    }

    fn spaces(&self, field: &AbelianField) -> Result<Vec<Space>> {
        self.0.iter().map(|summand| summand.space.over(field)).collect()
    }

    fn joined(&self, blocks: &[M]) -> Result<M> {
        Ok(joined(self.0.iter().map(|summand| &summand.places[..]).zip(blocks)))
    }

    /// Examines a field that contains the model's. Unless `is_thorough`, few forms are tried.
    pub fn prospect(&self, field: &AbelianField, is_thorough: bool, control: &Control) -> Result<Prospect> {
        let (spaces, mut defects) = (self.spaces(field)?, Vec::new());
        for (summand, space) in self.0.iter().zip(&spaces) {
            defects.extend(space.defect(&summand.bad_primes, control)?);
        }
        match defects.pop() {
            None => return Ok(Prospect::Standard(self.0.iter().map(|s| s.places.clone()).zip(spaces).collect())),
            Some((p, _)) if self.0.len() == 1 && self.is_split() => return Ok(Prospect::Barred(p)),
            _ => {}
        }
        let is_rigid = self.is_split() && spaces.iter().all(|space| space.dimension() % 2 == 0);
        let mut rng = control.stream("forms of a sum");
        for attempt in 0..if is_thorough { ATTEMPTS } else { FEW_ATTEMPTS } {
            let whole = self.variant(field, attempt, &mut rng, control)?;
            // Most forms over a real field fail here, before anything is factored.
            if !is_rigid && whole.lacks_square_determinant(control)? {
                continue;
            }
            match whole.defect(&whole.bad_primes(control)?, control)? {
                None => return Ok(Prospect::Standard(vec![((0..whole.dimension()).collect(), whole)])),
                Some((p, Defect::Determinant)) if is_rigid => return Ok(Prospect::Barred(p)),
                _ => {}
            }
        }
        Ok(Prospect::Open)
    }

    /// Another invariant form: each summand's times a number made of the pivots and of the bad primes, since those
    /// change the local invariants. A summand of odd dimension then makes the determinant a square.
    fn variant(&self, field: &AbelianField, attempt: usize, rng: &mut Rng, control: &Control) -> Result<Space> {
        let (mut spaces, mut factors) = (Vec::new(), vec![field.one()]);
        for summand in &self.0 {
            let space = summand.others.choose(rng).filter(|_| attempt > 0).unwrap_or(&summand.space).over(field)?;
            let space = space.divided(&space.pivots[0])?;
            factors.extend(space.pivots.iter().cloned().chain(summand.bad_primes.iter().map(|p| field.integer(p))));
            spaces.push(space);
        }
        factors.extend((1..=attempt / 8).map(|n| field.integer(&n.into())));
        for space in &mut spaces {
            let chosen = (0..attempt.min(3)).filter_map(|_| factors.choose(rng));
            *space = space.divided(&product(field, chosen.cloned()))?;
        }
        let determinant = product(field, spaces.iter().map(Space::determinant));
        if let Some(odd) =
            spaces.iter_mut().filter(|space| space.dimension() % 2 == 1).min_by_key(|space| space.dimension())
        {
            *odd = odd.divided(&determinant)?;
        }
        let gram = self.joined(&spaces.into_iter().map(|space| space.gram).collect::<Vec<_>>())?;
        Space::new(gram, control)?.ok_or_else(|| Error::internal("a sum of positive forms is not positive"))
    }
}

fn product(field: &AbelianField, factors: impl Iterator<Item = Number>) -> Number {
    factors.fold(field.one(), |product, x| field.mul(&product, &x))
}

fn joined<'a>(blocks: impl Iterator<Item = (&'a [usize], &'a M)>) -> M {
    let blocks: Vec<_> = blocks.collect();
    block_diagonal(blocks[0].1.ring(), blocks.iter().copied())
}

/// The orthonormal bases of [standard](Prospect::Standard) forms, side by side.
pub(super) fn basis(forms: &[(Vec<usize>, Space)], control: &Control) -> Result<M> {
    let bases = forms.iter().map(|form| orthonormal_basis(&form.1, control)).collect::<Result<Vec<_>>>()?;
    Ok(joined(forms.iter().map(|form| &form.0[..]).zip(&bases)))
}

/// Checks that a place over p rules out every invariant form of the model, given one of them over the same field.
///
/// By Schur's lemma the forms of an absolutely irreducible model are the multiples of one. Those of a sum are
/// ⊕ Hᵢ ⊗ Mᵢ, and the matrices Mᵢ change the determinant by squares if each Hᵢ has even dimension.
pub(super) fn check(model: &Model, form: &M, p: &Integer, control: &Control) -> Result<Verification> {
    let d = model.dimension();
    require!((form.rows(), form.columns()) == (d, d), "the Hermitian form is not {d} × {d}");
    require!(keeps(model, form, &model.field().complex_conjugation())?, "the model does not keep the Hermitian form");
    let Some(space) = Space::new(form.clone(), control)? else {
        return Ok(Verification::Rejected("the form is not Hermitian and totally positive".into()));
    };
    let blocks = visible_summands(&model.generators);
    for places in &blocks {
        require!(blocks.len() == 1 || places.len() % 2 == 0, "the model has a summand of odd dimension");
        require_verified!(verify::absolutely_irreducible(&block(model, places), control)?);
    }
    let defect = space.defect_over(p, control)?;
    let holds = defect.is_some_and(|defect| blocks.len() == 1 || defect == Defect::Determinant);
    require!(holds, "the local invariants over {p} do not rule out an orthonormal basis");
    Ok(Verification::Verified)
}
