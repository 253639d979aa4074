//! The targets that name no field, modulo scalars.

use super::conditions::Solutions;
use super::search::{Outcome, Projective, Proof, Search};
use crate::descent::{Among, Descent, Least, Refusals, Target, Written};
use crate::{Error, Result};
use rand::RngExt;

/// So many random words, of lengths from 2 up, are asked for invariants that the short words do not show.
const RANDOM_WORDS: usize = 48;

impl<N: Projective> Search<'_, N> {
    /// A form over a least subfield of the entries' field. With `traces_decide`, the verdict for a least one that can
    /// hold the traces.
    pub fn least_subfield(&mut self, traces_decide: bool) -> Result<(N, Outcome<N>)> {
        let (invariants, mut refusals) = match self.over_invariants()? {
            (field, Ok(form)) => return Ok((field, Ok(self.least(form, Among::Fields, Vec::new())?))),
            (field, Err(proof)) => (field.clone(), vec![(field, proof)]),
        };
        for field in self.conditions.input.field().fields_above(&invariants, self.control)?.into_iter().skip(1) {
            let holds_traces = |(own, proof): &(N, Proof<N>)| !proof.cases.is_empty() && own.degree() < field.degree();
            if let Some(first) = refusals.iter().position(holds_traces).filter(|_| traces_decide) {
                let (field, proof) = refusals.swap_remove(first);
                return Ok((field, Err(proof)));
            }
            if self.conditions.invariants()?.is_subfield_of(&field) {
                match self.decide(&field)? {
                    Ok(form) => return Ok((field, Ok(self.least(form, Among::Subfields, refusals)?))),
                    Err(proof) => refusals.push((field, proof)),
                }
            }
        }
        Err(Error::internal("the entries' field does not work"))
    }

    /// A form over a field of least degree, inside the entries' field or not.
    ///
    /// A larger field brings new scalars. So unless there is only one choice of them, a field is known to be least only
    /// if it has degree 1 or 2 over the invariants.
    pub fn least_field(&mut self) -> Result<Written<N>> {
        let (mut rng, count) = (self.control.stream("words for invariants"), self.conditions.input.generators.len());
        let (mut field, mut outcome) = self.over_invariants()?;
        if outcome.as_ref().is_err_and(|proof| proof.cases.is_empty()) {
            for length in (0..RANDOM_WORDS).map(|i| 2 + i / 4) {
                self.control.check()?;
                self.conditions.add_if_invariant((0..length).map(|_| rng.random_range(0..count)).collect())?;
            }
            (field, outcome) = self.over_invariants()?;
        }
        let proof = match outcome {
            Ok(form) => return self.least(form, Among::Fields, Vec::new()),
            Err(proof) => proof,
        };
        let refusal = || vec![(field.clone(), proof.clone())];
        let mut best = self.conditions.input.field().clone();
        if let Solutions::Some(choices) = self.conditions.solve(&field, &best, self.control)? {
            for number in 0..proof.cases.len() {
                let Descent::Written(form) = self.descend(&choices.scalars(number)?, &field, &Target::Minimal)?.1
                else {
                    return Err(Error::internal("no field splits an algebra"));
                };
                if form.field.degree() == 2 * field.degree() {
                    return self.least(form, Among::Fields, refusal());
                }
                if self.conditions.is_rigid() {
                    // The ordinary proof then holds for all scalars.
                    let least = form.least.clone().map(|least| Least { words: self.conditions.words.clone(), ..least });
                    return Ok(Written { least, ..form });
                }
                best = std::cmp::min_by_key(best, form.field, N::degree);
            }
        }
        match self.least_subfield(false)? {
            (found, Ok(form)) if found.degree() == 2 * field.degree() => self.least(form, Among::Fields, refusal()),
            (found, Ok(form)) if found.degree() == self.conditions.invariants()?.degree() => {
                self.least(form, Among::Fields, Vec::new())
            }
            (found, _) => Err(Error::limit(format!(
                "{} works and {field} does not, but scalars from a field of a degree between theirs might",
                std::cmp::min_by_key(found, best, N::degree)
            ))),
        }
    }

    /// The verdict for the field of the invariants, which grows as long as that verdict shows new ones.
    fn over_invariants(&mut self) -> Result<(N, Outcome<N>)> {
        loop {
            let field = self.conditions.invariants()?;
            let outcome = self.decide(&field)?;
            if outcome.is_ok() || self.conditions.invariants()?.degree() == field.degree() {
                return Ok((field, outcome));
            }
        }
    }

    /// The form with the proof that its field is least, given the refusals of the fields that were tried before it.
    fn least(&self, form: Written<N>, among: Among, mut refusals: Vec<(N, Proof<N>)>) -> Result<Written<N>> {
        let invariants = self.conditions.invariants()?;
        refusals.retain(|(field, _)| field.degree() < form.field.degree() && invariants.is_subfield_of(field));
        let among = if refusals.is_empty() { Among::Fields } else { among };
        let refusals =
            Refusals::new(refusals.into_iter().map(|(field, proof)| (field, N::obstruction(proof))).collect());
        Ok(Written {
            least: Some(Least { among, refusals, ..Least::by_traces(self.conditions.words.clone()) }),
            ..form
        })
    }
}
