//! The verdict modulo scalars for one field.

use super::balance::{balanced, shortening};
use super::conditions::{Conditions, Solutions, scaled};
use crate::descent::number::character::word_outside;
use crate::descent::number::refinement::{self, Refines};
use crate::descent::number::verify::{Certificates, Verdict};
use crate::descent::{Descent, Options, Scalings, Target, Written};
use crate::matrix::Matrix;
use crate::{Control, Error, Result};

/// The most choices of scalars that are tried. Each adds an obstruction to a proof.
const MOST_CHOICES: usize = 4096;

/// A kind of number field that has room among its obstructions for those modulo scalars.
pub(crate) trait Projective: Refines {
    fn obstruction(proof: Proof<Self>) -> Self::Obstruction;

    /// The inverse of [`obstruction`](Self::obstruction).
    fn proof(obstruction: &Self::Obstruction) -> Option<&Proof<Self>>;
}

pub(crate) type Proof<N> = Scalings<N, <N as Certificates>::Obstruction>;

/// A form of some multiples of the generators, or the proof that there is none.
pub(super) type Outcome<N> = std::result::Result<Written<N>, Proof<N>>;

/// What is known about the traces, which serves for every target.
pub(super) struct Search<'a, N: Projective> {
    pub conditions: Conditions<'a, N>,
    /// The caller's options, without scalars.
    pub options: Options,
    pub control: &'a Control,
}

impl<N: Projective> Search<'_, N> {
    /// Tries each choice of scalars from the compositum of the input's field and the target. A trace that falls outside
    /// gives a new condition, and then the choices are made again.
    pub fn decide(&mut self, target: &N) -> Result<Outcome<N>> {
        let (input, control) = (self.conditions.input, self.control);
        let field = input.field().compositum(target)?;
        'conditions: loop {
            let choices = match self.conditions.solve(target, &field, control)? {
                Solutions::None(words) => return Ok(Err(Scalings { words, cases: Vec::new() })),
                Solutions::Some(choices) => choices,
            };
            let mut cases = Vec::new();
            for number in 0..choices.count().min(MOST_CHOICES) {
                control.report("trying scalars", number as u64, Some(choices.count() as u64));
                let scalars = choices.scalars(number)?;
                if self.learns_from(&scalars, target)? {
                    continue 'conditions;
                }
                match self.descend(&scalars, target, &Target::Field(target.clone()))? {
                    (_, Descent::Written(written)) => return Ok(Ok(written)),
                    (scalars, Descent::Impossible(reason)) => cases.push((scalars, reason.obstruction)),
                }
            }
            if self.learns_from_free_scalars(&cases[0].0, target)? {
                continue;
            }
            if choices.count() > MOST_CHOICES {
                return Err(Error::limit(format!("{MOST_CHOICES} choices of scalars failed, and there are more")));
            }
            choices.check_complete()?;
            return Ok(Err(Scalings { words: self.conditions.words.clone(), cases }));
        }
    }

    /// Whether these scalars leave a trace outside the target. Its word then joins the conditions.
    pub fn learns_from(&mut self, scalars: &Matrix<N>, target: &N) -> Result<bool> {
        let found = word_outside(&scaled(self.conditions.input, scalars)?, target, self.control)?;
        found.map_or(Ok(false), |(word, _)| self.conditions.add(word).map(|()| true))
    }

    /// Whether some trace depends on scalars that the conditions leave free. The given ones bring all traces in.
    pub fn learns_from_free_scalars(&mut self, scalars: &Matrix<N>, target: &N) -> Result<bool> {
        let field = &self.conditions.input.field().compositum(target)?;
        let (scalars, mut rng) = (scalars.moved(field)?, self.control.stream("free scalars"));
        // No power of an integer so close to 1009 lies in a field that the integer itself does not lie in.
        let mut near = std::iter::repeat_with(|| field.add(&field.random(&mut rng), &field.integer(&1009.into())));
        let inside = target.coercion(field);
        let Some(x) = near.by_ref().take(64).find(|x| inside(x).is_none()) else { return Ok(false) };
        for free in self.conditions.free_scalars(field, &x)? {
            let moved = Matrix::from_fn(field, 1, free.columns(), |_, i| field.mul(&free[(0, i)], &scalars[(0, i)]));
            if self.learns_from(&moved, target)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The ordinary verdict for scalars that bring the traces into `traces`, after they have taken factors from that
    /// field. Gives those scalars too; a form has them as its own.
    pub fn descend(&self, scalars: &Matrix<N>, traces: &N, target: &Target<N>) -> Result<(Matrix<N>, Verdict<N>)> {
        let (input, control, field) = (self.conditions.input, self.control, scalars.ring());
        let (mut scalars, normalised) = if scalars.entries().iter().all(|t| *t == field.one()) {
            (scalars.clone(), vec![true; scalars.columns()])
        } else {
            balanced(&input.generators, scalars, traces, control)?
        };
        let mut written =
            match refinement::descend(&scaled(input, &scalars)?.generators, target, &self.options, control)? {
                Descent::Written(written) => written,
                impossible => return Ok((scalars, impossible)),
            };
        // A factor that the input's basis hid shows in a reduced one. An ordinary proof that a field is least is
        // about the multiples as they are.
        let is_settled = |i: usize| normalised[i] || *target == Target::Minimal;
        let (embed, control) = (field.coercion(traces), &control.without_limits());
        for (i, g) in written.generators.iter_mut().enumerate().filter(|&(i, _)| !is_settled(i)) {
            let factor = shortening(g, traces, control)?;
            if let Some((shorter, factor)) =
                g.ring().coercion(traces)(&factor).map(|f| g.scale_left(&f)).zip(embed(&factor))
                && shorter.bits() < g.bits()
            {
                (*g, scalars[(0, i)]) = (shorter, field.mul(&scalars[(0, i)], &factor));
            }
        }
        let scalar_field = input.field().compositum(&written.field)?;
        let conjugator = written.conjugator.moved(&written.conjugator.ring().compositum(&scalar_field)?)?;
        let own = Some(scalars.moved(conjugator.ring())?.entries().to_vec());
        Ok((
            scalars,
            Descent::Written(Written { conjugator, scalars: own, scalar_field: Some(scalar_field), ..written }),
        ))
    }
}
