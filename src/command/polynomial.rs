//! The records of results over a field that is given by a polynomial.

use super::obstructions::{Descends, Verdict, read_module_obstruction, trace_record, write_module_obstruction};
use super::scalings::{read_scalings, write_scalings};
use crate::descent::{self, Corner, Options, PolynomialObstruction, Target, Verification};
use crate::field::{DivisionRing, Number, PolynomialField};
use crate::matrix::{Matrix, common_field};
use crate::text::Settings;
use crate::text::read::{Components, Parsed, Reader};
use crate::text::write::{Item, Record};
use crate::{Control, Error, Result};

type M = Matrix<PolynomialField>;

/// The component of a result over a larger field than the input's, which holds the value of the input's variable.
pub(super) const INPUT_ROOT: &str = "input_root";
/// What the summary of such a result adds.
pub(super) const LARGER_FIELD: &str =
    " The variable is that of a larger field, in which the input's is the input_root.";

pub(super) fn write_corner<R: Descends>(Corner { terms, eigenvalue }: Corner) -> (&'static str, Item<R>) {
    let term = |(plus, word): &(bool, Vec<usize>)| {
        Item::Record(vec![("sign", Item::integer(if *plus { 1 } else { -1 })), ("word", Item::word(word))])
    };
    let terms = Item::List(terms.iter().map(term).collect());
    ("corner", Item::Record(vec![("terms", terms), ("eigenvalue", Item::Integer(eigenvalue))]))
}

pub(super) fn read_corner(parent: &mut Components) -> Parsed<Option<Corner>> {
    if !parent.has("corner") {
        return Ok(None);
    }
    let record = &mut parent.record("corner")?;
    let terms = record.records("terms", |term| Ok((term.integer("sign")? > 0, term.word("word")?)))?;
    Ok(Some(Corner { terms, eigenvalue: record.integer("eigenvalue")? }))
}

/// The input over the field of a result that has [`INPUT_ROOT`]; the inner error is for a number that is no root.
pub(super) fn input_in_field_of(
    input: &[M],
    result: &[u8],
    settings: &Settings,
    control: &Control,
) -> Result<Option<std::result::Result<Vec<M>, String>>> {
    let read = |record: &mut Components| record.has(INPUT_ROOT).then(|| record.residue(INPUT_ROOT)).transpose();
    // A result that makes sense only with the input's names is not one of these, and is read again with those.
    let Ok(Ok(Some((field, root)))) = Reader::new(settings, control, None)?.result(result, read) else {
        return Ok(None);
    };
    let own = input[0].ring();
    let value = |f: Vec<rug::Rational>| field.value_at(&Vec::from_iter(f.iter().map(|c| field.rational(c))), &root);
    if !field.is_zero(&value(own.ambient().polynomial())) {
        return Ok(Some(Err(format!("the {INPUT_ROOT} is no root of the input's polynomial"))));
    }
    Ok(Some(Ok(input.iter().map(|g| g.map(&field, |x| value(own.to_residue(x).coefficients()))).collect())))
}

impl Descends for PolynomialField {
    type Obstruction = PolynomialObstruction;

    fn descend(generators: &[M], target: &Target<Self>, options: &Options, control: &Control) -> Result<Verdict<Self>> {
        descent::descend_polynomial(generators, target, options, control)
    }

    fn verify(generators: &[M], verdict: &Verdict<Self>, control: &Control) -> Result<Verification> {
        descent::verify_polynomial(generators, verdict, control)
    }

    /// A result has one polynomial: the input's, or else that of a field which holds the input's and the result's.
    fn in_one_field(&self, fields: Vec<&mut Self>, matrices: Vec<&M>) -> Result<Option<(Self, Number)>> {
        let (own, control) = (self.ambient(), Control::new());
        let whole =
            fields.iter().try_fold(common_field(own, matrices)?, |whole, field| whole.compositum(field, &control))?;
        let whole = whole.ambient();
        for field in fields {
            *field = whole.subfield(&[whole.included(field, field.generator())?])?;
        }
        (whole.degree() > own.degree()).then(|| Ok((whole.clone(), whole.included(own, own.generator())?))).transpose()
    }

    fn matrices_of(obstruction: &PolynomialObstruction) -> Vec<&M> {
        if let PolynomialObstruction::Form(proof) = obstruction { proof.matrices() } else { Vec::new() }
    }

    fn form_refused(obstruction: &PolynomialObstruction) -> Option<&'static str> {
        if let PolynomialObstruction::Form(proof) = obstruction { Some(super::forms::refused(proof)) } else { None }
    }

    fn write_obstruction(&self, obstruction: PolynomialObstruction) -> Result<Record<Self>> {
        match obstruction {
            PolynomialObstruction::Module(reason) => Ok(write_module_obstruction(reason)),
            PolynomialObstruction::Trace { word, field, trace } => Ok(trace_record(&word, &field, trace)),
            PolynomialObstruction::Local { prime, index, corner } => {
                let record =
                    [("kind", Item::text("local")), ("place", Item::place(prime)), ("index", Item::integer(index))];
                Ok(record.into_iter().chain(corner.map(write_corner)).collect())
            }
            PolynomialObstruction::Form(proof) => Ok(super::forms::write_obstruction(proof)),
            PolynomialObstruction::Scalings(proof) => write_scalings(proof, Self::write_obstruction),
            PolynomialObstruction::Cyclic { .. } => Err(Error::internal("a descent gave an obstruction of version 1")),
        }
    }

    fn read_obstruction(&self, record: &mut Components) -> Parsed<PolynomialObstruction> {
        match record.text("kind")? {
            "trace" => {
                let (field, trace) = record.element("trace", self)?;
                Ok(PolynomialObstruction::Trace { word: record.word("word")?, field, trace })
            }
            "local" if record.has("intertwiner") => Ok(PolynomialObstruction::Cyclic {
                prime: record.place("place")?,
                generator: record.element_of("generator", self)?,
                image: record.element_of("image", self)?,
                conjugator: record.matrix("conjugator", self)?,
                intertwiner: record.matrix("intertwiner", self)?,
            }),
            "local" => Ok(PolynomialObstruction::Local {
                prime: record.place("place")?,
                index: record.natural("index")?,
                corner: read_corner(record)?,
            }),
            "scalings" => read_scalings(record, self, Self::read_obstruction).map(PolynomialObstruction::Scalings),
            "real" => {
                let conjugation = record.element_of("conjugation", self)?;
                Ok(PolynomialObstruction::by_conjugation(conjugation, record.matrix("intertwiner", self)?))
            }
            kind if super::forms::KINDS.contains(&kind) => {
                super::forms::read_obstruction(record, self).map(PolynomialObstruction::Form)
            }
            _ => read_module_obstruction(record, self).map(PolynomialObstruction::Module),
        }
    }
}
