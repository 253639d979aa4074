//! A descent, from the target's spelling to the record of the verdict.

use super::answer::{count, only_finite};
use super::least::write_least;
use super::obstructions::{Descends, Verdict};
use super::polynomial::{INPUT_ROOT, LARGER_FIELD};
use super::{Answer, Status};
use crate::descent::{Descent, Impossible, Options, Target, Written};
use crate::field::FiniteField;
use crate::matrix::Matrix;
use crate::text::read::{ByKind, Presentation, Reader};
use crate::text::write::Item;
use crate::text::{Format, Input, Settings, meataxe};
use crate::{Control, Error, Result};

/// Writes the matrices over the field `to`, or proves that it cannot be done.
///
/// `to` is a field as GAP spells it, or one of the words `subfield`, `character`, `real` and `minimal`.
///
/// ```
/// use hilbert90::format::{self, Settings, Status};
///
/// let (settings, control) = (Settings::default(), hilbert90::Control::new());
/// let input = format::read(b"[[[0,1],[-1,0]], [[E(4),0],[0,-E(4)]]]", &settings, &control)?;
/// let answer = format::descend(&input, "Q", &Default::default(), &settings, &control)?;
/// assert_eq!(answer.status, Status::Impossible);
/// # Ok::<(), hilbert90::Error>(())
/// ```
///
/// # Errors
///
/// Fails if `to`, the options or the format do not suit the matrices. Undecided if the case is beyond the methods, or
/// if `control` stops the work before there is a form.
pub fn descend(input: &Input, to: &str, options: &Options, settings: &Settings, control: &Control) -> Result<Answer> {
    let (to, options) = &super::forms::with_ring_as_target(to, options);
    let call = Call { to, options, settings, control, presentation: input.presentation.as_ref() };
    match &input.generators {
        ByKind::Finite(generators) if settings.format == Format::Meataxe => call.in_meataxe(generators),
        _ if settings.format == Format::Meataxe => Err(only_finite()),
        ByKind::Abelian(generators) => call.answer(generators, call.decide(generators)?),
        ByKind::Finite(generators) => call.answer(generators, call.decide(generators)?),
        ByKind::Galois(generators) => call.answer(generators, call.decide(generators)?),
    }
}

/// The words that a claim modulo scalars adds to the name of its field.
pub(super) fn modulo_scalars<R: Descends>(verdict: &Verdict<R>, presentation: Option<&Presentation>) -> String {
    verdict
        .scalar_field()
        .map_or(String::new(), |field| format!(", modulo scalars from {}", field.describe(presentation)))
}

/// The target with this spelling, for matrices over `ring`.
pub(super) fn read_target<R: Descends>(
    to: &str,
    ring: &R,
    settings: &Settings,
    control: &Control,
    presentation: Option<&Presentation>,
) -> Result<Target<R>> {
    Ok(match to.trim() {
        "subfield" => Target::Subfield,
        "character" => Target::Character,
        "real" => Target::Real,
        "minimal" => Target::Minimal,
        word if word.bytes().all(|b| b.is_ascii_lowercase()) => {
            return Err(Error::invalid(format!(
                "the target '{word}' is neither a field, such as Q or CF(12), nor one of subfield, character, real and minimal"
            )));
        }
        spelling => Target::Field(Reader::new(settings, control, presentation.cloned())?.field(
            "the target field",
            spelling,
            ring,
        )?),
    })
}

struct Call<'a> {
    to: &'a str,
    options: &'a Options,
    settings: &'a Settings,
    control: &'a Control,
    presentation: Option<&'a Presentation>,
}

impl Call<'_> {
    fn decide<R: Descends>(&self, generators: &[Matrix<R>]) -> Result<Descent<R, R::Obstruction>> {
        let target = read_target(self.to, generators[0].ring(), self.settings, self.control, self.presentation)?;
        self.control.report("descending", 0, None);
        let verdict = R::descend(generators, &target, self.options, self.control);
        self.control.with_answer().report("writing", 0, None);
        verdict
    }

    fn answer<R: Descends>(&self, input: &[Matrix<R>], mut verdict: Descent<R, R::Obstruction>) -> Result<Answer> {
        let (ring, presentation) = (input[0].ring(), self.presentation);
        let root = match &mut verdict {
            Descent::Written(Written { field, scalar_field, generators, conjugator, .. }) => ring.in_one_field(
                [field].into_iter().chain(scalar_field).collect(),
                generators.iter().chain([&*conjugator]).collect(),
            ),
            Descent::Impossible(Impossible { field, suggestion, scalar_field, obstruction, .. }) => ring.in_one_field(
                [field].into_iter().chain(suggestion).chain(scalar_field).collect(),
                R::matrices_of(obstruction),
            ),
        };
        let root = root?.map(|(field, root)| (INPUT_ROOT, Item::Number(field, root)));
        let modulo = modulo_scalars(&verdict, presentation) + &super::forms::in_form(&verdict);
        let form = super::forms::component(&verdict);
        let scalar_field = verdict.scalar_field().map(|field| ("scalar_field", Item::Field(field.clone())));
        let (status, mut record, mut summary) = match verdict {
            Descent::Written(Written { field, conjugator, generators, scalars, least, fully_reduced, .. }) => {
                let size = R::height(&generators).map_or(String::new(), |bits| {
                    format!("; entries have at most {}", count(bits as usize, "bit", "bits"))
                });
                let stopped = if fully_reduced {
                    ""
                } else {
                    " They are not fully reduced, because the time or the effort ran out."
                };
                let summary = [
                    format!("Written over {}{modulo}.", field.describe(presentation)),
                    format!(
                        "{} of dimension {} over {}, checked exactly{size}.{stopped}",
                        count(input.len(), "matrix", "matrices"),
                        input[0].rows(),
                        ring.describe(presentation)
                    ),
                ];
                let scalars = scalars.map(|scalars| ("scalars", Item::numbers(conjugator.ring(), scalars)));
                let mut record = vec![("field", Item::Field(field)), ("conjugator", Item::Matrix(conjugator))];
                if !generators.is_empty() {
                    record.push(("generators", Item::matrices(generators)));
                }
                record.extend(scalars);
                record.extend(least.map(|proof| write_least(proof, ring)).transpose()?.map(|proof| ("least", proof)));
                record.extend((!fully_reduced).then(|| ("reduction", Item::text("stopped"))));
                (Status::Written, record, summary)
            }
            Descent::Impossible(Impossible { field, obstruction, suggestion, least, .. }) => {
                let advice = match &suggestion {
                    Some(larger) => format!("A least extension of it that works is {}.", larger.describe(presentation)),
                    None if self.options.integral || self.options.unitary => super::forms::advice::<R>(&obstruction),
                    None => "The target 'subfield' gives a least field that works.".into(),
                };
                let advice = advice
                    + if modulo.is_empty() && !self.options.integral && !self.options.unitary {
                        " Or --enlarge gives a larger representation over the field."
                    } else {
                        ""
                    };
                let summary =
                    [format!("Impossible over {}{modulo}: {obstruction}.", field.describe(presentation)), advice];
                let mut record = vec![
                    ("field", Item::Field(field)),
                    ("obstruction", Item::Record(ring.write_obstruction(obstruction)?)),
                ];
                record.extend(suggestion.map(|larger| ("suggested_field", Item::Field(larger))));
                record.extend(least.map(|proof| write_least(proof, ring)).transpose()?.map(|proof| ("least", proof)));
                (Status::Impossible, record, summary)
            }
        };
        if root.is_some() {
            summary[0] += LARGER_FIELD;
        }
        record.extend(scalar_field.into_iter().chain(form).chain(root));
        Answer::new(status, record, summary, self.settings.format, presentation)
    }

    /// The generators come first, so that a program that reads one matrix finds it at the top.
    fn in_meataxe(&self, input: &[Matrix<FiniteField>]) -> Result<Answer> {
        let mut verdict = self.decide(input)?;
        let (mut text, mut generator_offsets) = (String::new(), Vec::new());
        if let Descent::Written(written) = &mut verdict {
            for generator in std::mem::take(&mut written.generators) {
                generator_offsets.push(text.len());
                meataxe::write(&mut text, &generator)?;
            }
        }
        let rest = self.answer(input, verdict)?;
        Ok(Answer { text: text + &rest.text, generator_offsets, ..rest })
    }
}
