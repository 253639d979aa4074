//! What the commands ask of each kind of field, and the records of the obstructions that the kinds share.

use crate::descent::{Descent, Intertwiners, ModuleObstruction, Options, Target, Verification};
use crate::matrix::Matrix;
use crate::text::read::{Components, Kind, Parsed};
use crate::text::write::{Item, Record, Spell};
use crate::{Control, Result};
use std::fmt::{Debug, Display};

pub(super) type Verdict<R> = Descent<R, <R as Descends>::Obstruction>;

pub(super) trait Descends: Kind + Spell + 'static {
    type Obstruction: Clone + Debug + Display + PartialEq + Send + Sync + 'static;

    fn descend(
        generators: &[Matrix<Self>],
        target: &Target<Self>,
        options: &Options,
        control: &Control,
    ) -> Result<Verdict<Self>>;

    fn verify(generators: &[Matrix<Self>], verdict: &Verdict<Self>, control: &Control) -> Result<Verification>;

    /// The record of an obstruction for matrices over this field.
    fn write_obstruction(&self, obstruction: Self::Obstruction) -> Result<Record<Self>>;

    /// The inverse of [`write_obstruction`](Self::write_obstruction).
    fn read_obstruction(&self, record: &mut Components) -> Parsed<Self::Obstruction>;

    /// The components for the crossed product in a proof that a field is least, which only abelian fields have.
    fn write_algebra(_: Intertwiners) -> Record<Self> {
        Vec::new()
    }

    /// The inverse of [`write_algebra`](Self::write_algebra).
    fn read_algebra(&self, _: &mut Components) -> Parsed<Option<Intertwiners>> {
        Ok(None)
    }

    /// Names the fields of a result for input over this field so that one text can hold them and its matrices. If that
    /// takes a larger field, returns it with the value there of the input's variable.
    fn in_one_field(&self, _: Vec<&mut Self>, _: Vec<&Matrix<Self>>) -> Result<Option<(Self, Self::Element)>> {
        Ok(None)
    }

    /// The matrices of an obstruction that may lie outside the input's field and the target.
    fn matrices_of(_: &Self::Obstruction) -> Vec<&Matrix<Self>> {
        Vec::new()
    }

    /// The kind of form, "integral" or "unitary", that an obstruction rules out, if it leaves others possible.
    fn form_refused(_: &Self::Obstruction) -> Option<&'static str> {
        None
    }

    /// The field in which to read matrices that are said to lie over `field`.
    fn ground_for(&self, _field: &Self) -> Self {
        self.clone()
    }

    /// The scalars' field of a saved verdict that is modulo scalars and does not name it, as those of version 1 do not.
    fn implied_scalar_field(&self, _: &Verdict<Self>) -> Option<Self> {
        None
    }

    /// The size of the largest entry in bits, where entries have a size.
    fn height(_: &[Matrix<Self>]) -> Option<u64> {
        None
    }
}

pub(super) fn trace_record<R: Spell>(word: &[usize], ring: &R, trace: R::Element) -> Record<R> {
    vec![("kind", Item::text("trace")), ("word", Item::word(word)), ("trace", Item::Number(ring.clone(), trace))]
}

pub(super) fn unknown_kind<T>(record: &Components) -> Parsed<T> {
    record.refuse("kind", "there is no obstruction of this kind over such a field")
}

pub(super) fn write_module_obstruction<R: Descends>(obstruction: ModuleObstruction<R>) -> Record<R> {
    match obstruction {
        ModuleObstruction::Conjugate => vec![("kind", Item::text("conjugate"))],
        ModuleObstruction::ConjugateBySummand { summand } => {
            vec![("kind", Item::text("conjugate")), ("summand", Item::matrices(summand))]
        }
        ModuleObstruction::Multiplicity { summand, prime, index, multiplicity } => vec![
            ("kind", Item::text("multiplicity")),
            ("place", Item::place(prime)),
            ("index", Item::integer(index)),
            ("multiplicity", Item::integer(multiplicity)),
            ("summand", Item::matrices(summand)),
        ],
    }
}

/// The inverse of [`write_module_obstruction`]. The summand is read over the least field that holds it and `ground`.
pub(super) fn read_module_obstruction<R: Descends>(
    record: &mut Components,
    ground: &R,
) -> Parsed<ModuleObstruction<R>> {
    match record.text("kind")? {
        "conjugate" if record.has("summand") => {
            Ok(ModuleObstruction::ConjugateBySummand { summand: record.matrices("summand", ground)? })
        }
        "conjugate" => Ok(ModuleObstruction::Conjugate),
        "multiplicity" => Ok(ModuleObstruction::Multiplicity {
            prime: record.place("place")?,
            index: record.natural("index")?,
            multiplicity: record.natural("multiplicity")?,
            summand: record.matrices("summand", ground)?,
        }),
        _ => unknown_kind(record),
    }
}
