//! The commands that take fields and numbers.

use super::descent::only_finite;
use super::read::{ByKind, Components, Kind, Parsed, Reader};
use super::verify::{Checked, refuted};
use super::write::{Item, Record, Spell};
use super::{Answer, Format, Settings, Status};
use crate::arithmetic::norm_equation_finite;
use crate::descent::Verification;
use crate::field::FiniteField;
use crate::{Control, Error, Result};

/// N(x) = `element`, for the norm from `upper` to `lower`. The element is held in `upper`.
struct Equation<R: Kind> {
    upper: R,
    lower: R,
    element: R::Element,
}

impl<R: Kind + Spell> Equation<R> {
    fn read(reader: &mut Reader, upper: R, lower: &str, element: &[u8]) -> Result<Self> {
        let lower = reader.field("the subfield", lower, &upper)?;
        let (ring, element) = reader.element(element, &upper)?;
        if ring != upper {
            return Err(Error::invalid(format!("the element does not lie in {}", lower.describe(None))));
        }
        Ok(Self { upper, lower, element })
    }

    fn saved(record: &mut Components, upper: R) -> Parsed<Self> {
        Ok(Self { lower: record.field("field", &upper)?, element: record.element_of("element", &upper)?, upper })
    }

    fn describe(&self) -> String {
        format!("a norm from {} to {}", self.upper.describe(None), self.lower.describe(None))
    }

    /// The outcome, and the equation, so that the result can be verified by itself.
    fn record(self, outcome: (&'static str, Item<R>)) -> Record<R> {
        let element = Item::Number(self.upper.clone(), self.element);
        vec![
            outcome,
            ("element", element),
            ("upper_field", Item::Field(self.upper)),
            ("field", Item::Field(self.lower)),
        ]
    }

    fn solved(self, x: R::Element, size: &str, format: Format) -> Result<Answer> {
        let summary =
            [format!("Solved: the element is {}.", self.describe()), format!("The solution is checked exactly{size}.")];
        let solution = Item::Number(self.upper.clone(), x);
        Answer::new(Status::Solved, self.record(("solution", solution)), summary, format, None)
    }
}

/// Solves N(x) = `element` for the norm from `field` to its subfield `to`, or proves that there is no solution.
///
/// The fields are abelian number fields or finite fields. All three are spelled as in GAP.
pub fn norm(field: &str, to: &str, element: &[u8], settings: &Settings, control: &Control) -> Result<Answer> {
    if settings.format == Format::Meataxe {
        return Err(only_finite());
    }
    let mut reader = Reader::new(settings, control, None)?;
    match reader.any_field("the field", field)? {
        ByKind::Abelian(_) => Err(Error::limit("norm equations in number fields are not built in yet")),
        ByKind::Finite(upper) => {
            let equation = Equation::read(&mut reader, upper, to, element)?;
            let x = norm_equation_finite(&equation.upper, &equation.lower, &equation.element, control)?;
            equation.solved(x, "", settings.format)
        }
        ByKind::Galois(_) => Err(not_abelian()),
    }
}

fn not_abelian() -> Error {
    Error::invalid("a number field must be abelian here, and spelled as CF(n), NF(n,[…]) or Q(Sqrt(5),E(4))")
}

pub(super) fn check_norm(reader: &mut Reader, result: &[u8], control: &Control) -> Result<Checked> {
    reader
        .result(result, |record| {
            if !record.has("upper_field") {
                return record.refuse("status", "this result is verified against its input: give that file first");
            }
            control.report("verifying", 0, None);
            match record.any_field("upper_field", "element")? {
                ByKind::Finite(upper) => check_finite(record, upper),
                _ => Ok(Err(not_abelian())),
            }
        })?
        .unwrap_or_else(|reason| Ok(refuted(reason)))
}

fn check_finite(record: &mut Components, upper: FiniteField) -> Parsed<Result<Checked>> {
    let equation = Equation::saved(record, upper)?;
    if record.text("status")? != "solved" {
        return Ok(Ok(refuted("a norm equation over a finite field always has a solution".into())));
    }
    let norm = equation.upper.norm(&record.element_of("solution", &equation.upper)?, &equation.lower);
    Ok(norm.map(|norm| has_norm(&equation, norm == equation.element)))
}

fn has_norm<R: Kind + Spell>(equation: &Equation<R>, holds: bool) -> Checked {
    let verification =
        if holds { Verification::Verified } else { Verification::Rejected("the solution has another norm".into()) };
    (format!("the element is {}", equation.describe()), verification)
}

/// The unit group of an abelian number field, spelled as in GAP.
pub fn units(_field: &str, _settings: &Settings, _control: &Control) -> Result<Answer> {
    Err(Error::limit("units is not built in yet"))
}
