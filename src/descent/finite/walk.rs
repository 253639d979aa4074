//! Random elements of the algebra that the generators span over GF(p), and the words inside them.

use crate::field::FiniteElement;
use crate::flint::Int;
use crate::matrix::packed::{Packed, Residues};
use crate::{Control, Error, Result, Rng};
use rand::RngExt;

/// A step multiplies by one of so many latest elements. Degrees then grow geometrically, and few matrices are kept.
const WINDOW: usize = 3;
const LONGEST_WORD: usize = 1 << 17;

/// left·right plus a combination of generators. Elements are numbered, the generators first.
struct Step {
    left: usize,
    right: usize,
    terms: Vec<(usize, Int)>,
}

pub(super) struct Walk<'a, R: Residues> {
    generators: &'a [Packed<R>],
    steps: Vec<Step>,
    /// The results of the steps; those that have left the window are empty.
    elements: Vec<Packed<R>>,
}

impl<'a, R: Residues> Walk<'a, R> {
    pub fn new(generators: &'a [Packed<R>]) -> Self {
        Self { generators, steps: Vec::new(), elements: Vec::new() }
    }

    fn element(&self, number: usize) -> &Packed<R> {
        self.generators.get(number).unwrap_or_else(|| &self.elements[number - self.generators.len()])
    }

    fn count(&self) -> usize {
        self.generators.len() + self.steps.len()
    }

    pub fn latest(&self) -> &Packed<R> {
        self.element(self.count() - 1)
    }

    fn evaluate(&self, step: &Step) -> Packed<R> {
        let mut element = self.element(step.left).mul(self.element(step.right));
        step.terms.iter().for_each(|(i, c)| element.add_multiple(c, &self.generators[*i]));
        element
    }

    pub fn advance(&mut self, rng: &mut Rng) {
        let (count, field) = (self.count(), self.generators[0].field());
        // Generators stay among the factors, or a few equal elements could close up into a subalgebra.
        let right = match rng.random_range(0..=WINDOW.min(self.steps.len())) {
            0 => rng.random_range(0..self.generators.len()),
            age => count - age,
        };
        let terms = (0..self.generators.len()).map(|i| (i, field.random_residue(rng).0));
        let step = Step { left: count - 1, right, terms: terms.filter(|(_, c)| !c.is_zero()).collect() };
        self.elements.push(self.evaluate(&step));
        self.steps.push(step);
        if let Some(old) = self.elements.iter_mut().nth_back(WINDOW) {
            *old = old.select_rows([]);
        }
    }

    /// A word whose trace, like the latest element's, lies outside the subfield of this degree, and that trace.
    pub fn into_word(mut self, degree: usize, control: &Control) -> Result<(Vec<usize>, FiniteElement)> {
        for i in 0..self.steps.len().saturating_sub(WINDOW) {
            control.check()?;
            self.elements[i] = self.evaluate(&self.steps[i]);
        }
        let (identity, mut word) = (self.latest().packing().identity(self.latest().rows()), Vec::new());
        let matrix = self.expand(self.count() - 1, &identity, degree, &mut word, control)?;
        Ok((word, matrix.trace()))
    }

    /// Given that tr(element·context) lies outside the subfield, appends a word of the element's expansion for which
    /// the same holds, and gives its matrix. One exists because the trace is linear.
    fn expand(
        &self,
        number: usize,
        context: &Packed<R>,
        degree: usize,
        word: &mut Vec<usize>,
        control: &Control,
    ) -> Result<Packed<R>> {
        control.check()?;
        if word.len() >= LONGEST_WORD {
            return Err(Error::limit(format!(
                "no word of length below {LONGEST_WORD} was found to show a larger field"
            )));
        }
        let Some(step) = number.checked_sub(self.generators.len()).map(|i| &self.steps[i]) else {
            word.push(number);
            return Ok(self.generators[number].clone());
        };
        let prepared = context.prepare();
        let outside = |&i: &usize| !context.field().lies_in(&self.generators[i].times(&prepared).trace(), degree);
        if let Some(generator) = step.terms.iter().map(|(i, _)| *i).find(outside) {
            return self.expand(generator, context, degree, word, control);
        }
        let after_left = self.element(step.right).times(&prepared);
        drop(prepared);
        let left = self.expand(step.left, &after_left, degree, word, control)?;
        drop(after_left);
        Ok(left.mul(&self.expand(step.right, &context.mul(&left), degree, word, control)?))
    }
}
