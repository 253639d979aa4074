//! The route from absolutely irreducible matrices over a number field and a target to a verdict.

use super::character::word_outside;
use super::corner::Condensed;
use super::eigenspace::Eigenspace;
use super::intertwiner::intertwiner;
use super::job::Job;
use super::kind::Kind;
use super::model::Model;
use super::shortcut::{small_form, spun_form};
use super::verify::{self, Verdict};
use super::{orbit, reduce, tower};
use crate::arithmetic::local::Reach;
use crate::descent::{Among, Descent, Impossible, Least, Options, Target, Verification, Written};
use crate::matrix::Matrix;
use crate::{Control, Error, Result, Undecided};

/// Input that lies over the target already is returned as it is, if its entries have at most this many bits.
const SHORT_INPUT: u64 = 16;

/// The verdict for the whole input of a job. `named` is the target, if that names a field.
pub(crate) fn descend<N: Kind>(job: &Job<N>, target: &Target<N>, named: Option<N>) -> Result<Verdict<N>> {
    match named {
        Some(field) if job.characters.is_subfield_of(&field) => job.descend_to(field),
        Some(field) => job.refuse_by_trace(field),
        None => job.descend_to_least(target),
    }
}

/// Makes the entries small, and integral where that comes cheaply. After an error the model is the best so far.
///
/// Tells whether the effort sufficed.
fn improve<N: Kind>(model: &mut Model<N>, control: &Control) -> Result<bool> {
    let is_finished = reduce::improve(model, control)?;
    if is_finished && let Some(integral) = reduce::cheaply_integral(model, control)? {
        *model = integral;
    }
    Ok(is_finished)
}

impl<N: Kind> Job<'_, N> {
    fn refuse_by_trace(&self, field: N) -> Result<Verdict<N>> {
        let (word, trace) = word_outside(&self.input, &field, self.control)?
            .ok_or_else(|| Error::internal("no word shows the character field"))?;
        let suggestion = N::suggestion(self, &field)?;
        let obstruction = self.input.field().trace_obstruction(word, &trace);
        Ok(Descent::Impossible(Impossible::new(field, obstruction).suggesting(suggestion)))
    }

    /// The targets that name no field, each with the proof that no field of lower degree works.
    fn descend_to_least(&self, target: &Target<N>) -> Result<Verdict<N>> {
        let words = N::generating_words(&self.input, &self.characters, self.control)?;
        let (verdict, least) = match target {
            Target::Character => (self.descend_to(self.characters.clone())?, None),
            Target::Minimal => self.descend_to_splitting_field(Among::Fields)?,
            _ => self.descend_to_splitting_field(Among::Subfields)?,
        };
        Ok(match verdict {
            Descent::Written(written) => {
                let least = Least { words, ..least.unwrap_or_else(|| Least::by_traces(Vec::new())) };
                Descent::Written(Written { least: Some(least), ..written })
            }
            impossible => impossible,
        })
    }

    /// The form over a least field, and what proves it least if that is not the field of the traces.
    fn descend_to_splitting_field(&self, among: Among) -> Result<(Verdict<N>, Option<Least>)> {
        let (entries, characters) = (self.input.field(), &self.characters);
        if entries.degree() == characters.degree() {
            return Ok((self.descend_to(characters.clone())?, None));
        }
        if let Some(verdict) = self.structured(characters)? {
            return Ok((verdict, None));
        }
        let model = small_form(self)?;
        if tower::needs_no_norm_equation(&model, characters) {
            return Ok((self.finish(model, characters.clone())?, None));
        }
        let (field, least, form) = N::splitting_field(self, &model, among)?;
        if let Some(form) = form {
            return Ok((self.finish(form, field)?, Some(least)));
        }
        let is_split = field.degree() == characters.degree();
        let at_hand = model.field().degree() == field.degree()
            && field.degree() < entries.degree()
            && (among == Among::Fields || model.field().is_subfield_of(entries));
        let verdict = if is_split && model != self.input {
            self.finish(model, field)?
        } else if at_hand {
            self.finish(model.clone(), model.field().clone())?
        } else {
            self.descend_to(field)?
        };
        Ok((verdict, (!is_split).then_some(least)))
    }

    /// The verdict for a field that contains the traces: short cuts and cheap obstructions first, then the tower.
    pub fn descend_to(&self, field: N) -> Result<Verdict<N>> {
        if self.input.field().is_subfield_of(&field) && (!self.options.reduce || self.input.bits() <= SHORT_INPUT) {
            return self.finish(self.input.clone(), field);
        }
        if let Some(verdict) = self.structured(&field)? {
            return Ok(verdict);
        }
        let subfield = if self.allows_short_cuts() { N::sufficient_subfield(self, &field)? } else { None };
        let goal = subfield.as_ref().unwrap_or(&field);
        let line =
            if self.allows_short_cuts() { Eigenspace::useful_line(&self.input, goal, self.control)? } else { None };
        let reached =
            line.as_ref().map_or_else(|| Ok(self.input.field().clone()), |line| line.field(&self.characters))?;
        if !reached.is_subfield_of(goal)
            && let Some(refusal) = N::refusal(self, &self.input, &field, Reach::Real)?
        {
            return Ok(Descent::Impossible(refusal));
        }
        let spun = if self.allows_short_cuts() { spun_form(self, line.as_ref())? } else { None };
        let model = spun.unwrap_or_else(|| self.input.clone());
        if subfield.is_none()
            && let Some(refusal) = N::refusal(self, &model, &field, Reach::Ramified)?
        {
            return Ok(Descent::Impossible(refusal));
        }
        self.finish_below(model, goal, field.clone())
    }

    /// The answer for a basis whose lines the Galois group permutes, or for a group with a long cyclic subgroup.
    fn structured(&self, field: &N) -> Result<Option<Verdict<N>>> {
        if !self.allows_short_cuts() {
            return Ok(None);
        }
        let found = match N::permuted_form(self, field)? {
            None => orbit::form(self)?,
            permuted => permuted,
        };
        found.map(|(conjugator, model)| self.conclude(model, Some(conjugator), field.clone())).transpose()
    }

    /// Takes a form down the tower to the field.
    fn finish(&self, start: Model<N>, field: N) -> Result<Verdict<N>> {
        self.finish_below(start, &field.clone(), field)
    }

    /// The same by way of a subfield, which works if the field does.
    fn finish_below(&self, start: Model<N>, goal: &N, field: N) -> Result<Verdict<N>> {
        let is_far = self.allows_short_cuts() && !start.field().is_subfield_of(goal);
        let found = match if is_far { Condensed::find(&self.input, goal, self.control)? } else { None } {
            Some(corner) => self.through_corner(&corner, goal)?,
            None => tower::descend(self, &start, goal)?,
        };
        match found {
            Some(model) => self.conclude(model, None, field),
            None => N::refusal(self, &start, &field, Reach::All)?
                .map(Descent::Impossible)
                .ok_or_else(|| Error::internal("a norm equation failed without a local obstruction")),
        }
    }

    /// Very probably a form over the field, from the descent of a corner; `None` if a place forbids it.
    fn through_corner(&self, corner: &Condensed<N>, field: &N) -> Result<Option<Model<N>>> {
        let (input, control) = (corner.model.clone().over_entries_field()?, self.control);
        let job =
            Job { characters: N::character_field(&input, control)?, input, options: &Options::default(), control };
        match job.descend_to(field.clone())? {
            Descent::Written(small) => corner.spun(&self.input, &small.conjugator, field, self.control).map(Some),
            Descent::Impossible(_) => Ok(None),
        }
    }

    /// Makes a form over the field small, and checks it against the input.
    ///
    /// The answer is in hand, so the end of the time stops only the reduction. What follows is bounded work.
    fn conclude(&self, found: Model<N>, conjugator: Option<Matrix<N>>, field: N) -> Result<Verdict<N>> {
        let mut model = found.clone();
        let fully_reduced = match self.options.reduce.then(|| improve(&mut model, &self.control.with_answer())) {
            Some(Err(Error::Undecided(Undecided::TimedOut | Undecided::Cancelled))) => false,
            // A form that came with its conjugator is small by construction.
            outcome => outcome.transpose()?.unwrap_or(true) || conjugator.is_some(),
        };
        let size = |model: &Model<N>| (!model.is_integral(), model.bits());
        if self.input.field().is_subfield_of(&field) && size(&self.input) <= size(&model) && field.degree() > 1 {
            model = self.input.clone();
        }
        let control = self.control.without_limits();
        control.report("checking the result", 0, None);
        let conjugator = match conjugator {
            _ if model == self.input => Matrix::identity(model.field(), model.dimension()),
            Some(conjugator) if model == found => conjugator,
            _ => reduce::short_multiple(intertwiner(&self.input, &model, &self.characters, &control)?, &control)?,
        };
        // The check is made in the smallest fields, since the target may be far larger than they are.
        match verify::conjugation(&self.input, &conjugator, &model.generators, None)? {
            Verification::Verified => {
                let conjugator = conjugator.moved(&conjugator.ring().compositum(&field)?)?;
                let written = Written::new(field.clone(), conjugator, model.over(&field)?.generators, None);
                Ok(Descent::Written(Written { fully_reduced, ..written }))
            }
            Verification::Rejected(reason) => Err(Error::internal(reason)),
        }
    }
}
