//! A decomposition and an enlargement, from the field's spelling to the record and back.

use super::answer::{Checked, count, only_finite};
use super::descent::read_target;
use super::modules::{Modules, from_rationals, with_generators};
use super::polynomial::{INPUT_ROOT, LARGER_FIELD};
use super::{Answer, Status};
use crate::descent::{Decomposition, Enlargement, Options, Verification};
use crate::field::{AbelianField, PolynomialField};
use crate::flint::rational::RationalPolynomial;
use crate::matrix::Matrix;
use crate::text::read::{ByKind, Components, Parsed, Presentation, Reader};
use crate::text::write::{Item, variable};
use crate::text::{Format, Input, Settings};
use crate::{Control, Error, Result};

/// Writes the matrices in a basis that shows their irreducible constituents over a field.
///
/// `over` is a field as GAP spells it. It must contain the entries, and is their field if it is `None`.
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if `over` is no such field; [`Error::Undecided`](crate::Error::Undecided) if
/// the time passes or a stated limit is met.
///
/// ```
/// use hilbert90::format::{self, Settings};
///
/// let (settings, control) = (Settings::default(), hilbert90::Control::new());
/// let input = format::read(b"[[[0,1,0],[0,0,1],[1,0,0]], [[0,1,0],[1,0,0],[0,0,1]]]", &settings, &control)?;
/// let answer = format::decompose(&input, None, &Default::default(), &settings, &control)?;
/// assert!(answer.text.contains("dimensions := [1,2]"));
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub fn decompose(
    input: &Input,
    over: Option<&str>,
    options: &Options,
    settings: &Settings,
    control: &Control,
) -> Result<Answer> {
    let call = Call { options, settings, control, presentation: input.presentation.as_ref() };
    match &input.generators {
        ByKind::Finite(generators) => call.decompose(generators, over),
        _ if settings.format == Format::Meataxe => Err(only_finite()),
        ByKind::Abelian(generators) => {
            // Rational matrices lie in every number field, so the field may be that of a polynomial.
            let mut reader = Reader::new(settings, control, input.presentation.clone())?;
            let named =
                over.filter(|_| generators[0].ring().degree() == 1).map(|name| reader.any_field("the field", name));
            let Some(Ok(ByKind::Galois(field))) = named else { return call.decompose(generators, over) };
            let generators =
                from_rationals(generators, &field).ok_or_else(|| Error::internal("an entry is irrational"))?;
            let presentation = reader.presentation();
            let name = (settings.format == Format::Pari).then(|| with_modulus(&field, presentation.as_ref()));
            Call { presentation: presentation.as_ref(), ..call }.decompose_over(&generators, Some(field), name)
        }
        ByKind::Galois(generators) => call.decompose(generators, over),
    }
}

/// Gives the least representation over the field `to` that contains the matrices, with the embedding.
///
/// `to` is as for [`descend`](super::descend).
///
/// # Errors
///
/// As [`descend`](super::descend).
///
/// ```
/// use hilbert90::format::{self, Settings};
///
/// let (settings, control) = (Settings::default(), hilbert90::Control::new());
/// let input = format::read(b"[[[E(5)]]]", &settings, &control)?;
/// let answer = format::enlarge(&input, "Q", &Default::default(), &settings, &control)?;
/// assert!(answer.summary.starts_with("Written over Q in dimension 4"));
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub fn enlarge(input: &Input, to: &str, options: &Options, settings: &Settings, control: &Control) -> Result<Answer> {
    let call = Call { options, settings, control, presentation: input.presentation.as_ref() };
    match &input.generators {
        ByKind::Finite(generators) => call.enlarge(generators, to),
        _ if settings.format == Format::Meataxe => Err(only_finite()),
        ByKind::Abelian(generators) => call.enlarge(generators, to),
        ByKind::Galois(generators) => call.enlarge(generators, to),
    }
}

struct Call<'a> {
    options: &'a Options,
    settings: &'a Settings,
    control: &'a Control,
    presentation: Option<&'a Presentation>,
}

/// The name of a field for PARI/GP, where no input says which polynomial its variable is a root of.
fn with_modulus(field: &PolynomialField, presentation: Option<&Presentation>) -> String {
    let (x, ambient) = (variable(presentation), field.ambient());
    let generator = RationalPolynomial::from_coefficients(&field.to_residue(field.generator()).coefficients());
    format!("Q(Mod({},{}))", generator.spell(x), ambient.given().spell(x))
}

/// "1 + 3×2" for the dimensions 1, 2, 2, 2.
fn spelled_sum(dimensions: &[usize]) -> String {
    let run = |run: &[usize]| if run.len() == 1 { run[0].to_string() } else { format!("{}×{}", run.len(), run[0]) };
    dimensions.chunk_by(|a, b| a == b).map(run).collect::<Vec<_>>().join(" + ")
}

impl Call<'_> {
    /// The second line of a summary.
    fn checked<R: Modules>(&self, input: &[Matrix<R>], output: &[Matrix<R>]) -> String {
        let size =
            R::height(output).map(|bits| format!("; entries have at most {}", count(bits as usize, "bit", "bits")));
        format!(
            "{} of dimension {} over {}, checked exactly{}.",
            count(input.len(), "matrix", "matrices"),
            input[0].rows(),
            input[0].ring().describe(self.presentation),
            size.unwrap_or_default()
        )
    }

    fn decompose<R: Modules>(&self, input: &[Matrix<R>], over: Option<&str>) -> Result<Answer> {
        let Self { settings, control, presentation, .. } = *self;
        let field = |spelling| {
            Reader::new(settings, control, presentation.cloned())?.field("the field", spelling, input[0].ring())
        };
        self.decompose_over(input, over.map(field).transpose()?, None)
    }

    /// `spelling` replaces the usual one of the field in the record.
    fn decompose_over<R: Modules>(
        &self,
        input: &[Matrix<R>],
        over: Option<R>,
        spelling: Option<String>,
    ) -> Result<Answer> {
        let Self { options, settings, control, presentation } = *self;
        control.report("decomposing", 0, None);
        let Decomposition { field, conjugator, generators, dimensions, semisimple, primes } =
            R::decompose(input, over.as_ref(), options, control)?;
        control.report("writing", 0, None);
        let (name, sum) = (field.describe(presentation), spelled_sum(&dimensions));
        let finding = match (dimensions.len(), semisimple) {
            (1, _) => format!("Irreducible over {name}."),
            (n, true) => format!("A direct sum of {n} irreducible blocks over {name}: {sum}."),
            (n, false) => format!("Not semisimple, with {n} composition factors over {name}: {sum}."),
        };
        let summary = [finding, self.checked(input, &generators)];
        let places = Vec::from_iter(primes.into_iter().map(|p| Item::Record(vec![("place", Item::Integer(p))])));
        let mut record = vec![
            ("field", spelling.map_or(Item::Field(field), Item::Text)),
            ("dimensions", Item::List(dimensions.into_iter().map(Item::integer).collect())),
        ];
        record.extend((!places.is_empty()).then_some(("places", Item::List(places))));
        record.push(("conjugator", Item::Matrix(conjugator)));
        with_generators((Status::Written, summary), record, generators, settings.format, presentation)
    }

    fn enlarge<R: Modules>(&self, input: &[Matrix<R>], to: &str) -> Result<Answer> {
        let Self { options, settings, control, presentation } = *self;
        let target = read_target(to, input[0].ring(), settings, control, presentation)?;
        control.report("descending", 0, None);
        let Enlargement { mut field, generators, embedding } = R::enlarge(input, &target, options, control)?;
        control.report("writing", 0, None);
        let root = input[0].ring().in_one_field(vec![&mut field], generators.iter().chain([&embedding]).collect())?;
        let remark = if embedding.is_square() { "no enlargement was needed" } else { "it contains the input" };
        let finding =
            format!("Written over {} in dimension {}; {remark}.", field.describe(presentation), embedding.rows());
        let summary = [finding + if root.is_some() { LARGER_FIELD } else { "" }, self.checked(input, &generators)];
        let mut record = vec![("field", Item::Field(field)), ("embedding", Item::Matrix(embedding))];
        record.extend(root.map(|(field, root)| (INPUT_ROOT, Item::Number(field, root))));
        with_generators((Status::Written, summary), record, generators, settings.format, presentation)
    }
}

/// A saved result of one of these commands.
pub(super) enum Structure<R: Modules> {
    Decomposition(Decomposition<R>),
    Enlargement(Enlargement<R>),
}

impl<R: Modules> Structure<R> {
    /// `None` for the record of another command. A decomposition claims a direct sum exactly if it shows one.
    pub fn read(record: &mut Components, ring: &R) -> Parsed<Option<Self>> {
        if matches!(record.text("status"), Ok("equivalent" | "inequivalent")) {
            return record
                .refuse("status", "this is the result of a comparison, which is verified with both its inputs");
        }
        if !record.has("dimensions") && !record.has("embedding") {
            return Ok(None);
        }
        if record.text("status")? != "written" {
            return record.refuse("status", "a result with dimensions or an embedding has the status \"written\"");
        }
        let field = record.field("field", ring)?;
        let generators = record.matrices("generators", &ring.ground_for(&field))?;
        if !record.has("dimensions") {
            return Ok(Some(Self::Enlargement(Enlargement::new(
                field,
                generators,
                record.rectangle("embedding", ring)?,
            ))));
        }
        let dimensions = record.word("dimensions")?.iter().map(|letter| letter + 1).collect();
        let mut claim = Decomposition::new(field, record.matrix("conjugator", ring)?, generators, dimensions, true);
        claim.semisimple = claim.check_shape() == Verification::Verified;
        if record.has("places") {
            claim.primes = record.records("places", |place| place.integer("place"))?;
        }
        Ok(Some(Self::Decomposition(claim)))
    }

    pub fn check(
        &self,
        input: &[Matrix<R>],
        presentation: Option<&Presentation>,
        control: &Control,
    ) -> Result<Checked> {
        control.report("verifying", 0, None);
        Ok(match self {
            Self::Decomposition(claim) => {
                let shape = if claim.semisimple { "are the direct sum of" } else { "are not semisimple, and have" };
                let field = claim.field.describe(presentation);
                let words = format!("the matrices {shape} these blocks, which are irreducible over {field}");
                (words, R::verify_decomposition(input, claim, control)?)
            }
            Self::Enlargement(claim) => {
                let words = format!("these matrices over {} contain the input", claim.field.describe(presentation));
                (words, R::verify_enlargement(input, claim, control)?)
            }
        })
    }
}

/// Rational matrices over the field of a polynomial, if a saved result decomposes them there.
pub(super) fn rationals_in_field_of(
    input: &[Matrix<AbelianField>],
    result: &[u8],
    settings: &Settings,
    control: &Control,
) -> Result<Option<Vec<Matrix<PolynomialField>>>> {
    let read =
        |record: &mut Components| record.has("dimensions").then(|| record.any_field("field", "conjugator")).transpose();
    let is_rational = input[0].ring().degree() == 1;
    Ok(
        match is_rational
            .then(|| Reader::new(settings, control, None))
            .transpose()?
            .map(|mut reader| reader.result(result, read))
        {
            Some(Ok(Ok(Some(ByKind::Galois(field))))) => from_rationals(input, &field),
            _ => None,
        },
    )
}
