//! Any descent over a number field, and the check of any verdict.

use super::model::Model;
use super::projective::{self, Projective};
use super::verify::Verdict;
use super::{refinement, verdict};
use crate::descent::{Options, Target, Verification};
use crate::matrix::Matrix;
use crate::{Control, Result};

pub(crate) fn descend<N: Projective>(
    generators: &[Matrix<N>],
    target: &Target<N>,
    options: &Options,
    control: &Control,
) -> Result<Verdict<N>> {
    let descend = if options.mod_scalars { projective::descend } else { refinement::descend };
    descend(generators, target, options, control)
}

pub(crate) fn check<N: Projective>(input: &Model<N>, verdict: &Verdict<N>, control: &Control) -> Result<Verification> {
    let rest = if projective::is_modulo_scalars(verdict) { projective::check } else { verdict::check };
    refinement::check(input, verdict, rest, control)
}
