//! The search for a basis over a subfield, by spinning.

use super::seeds::{Krylov, SMALL_DEGREE};
use super::walk::Walk;
use crate::field::FiniteElement;
use crate::matrix::packed::{Echelon, Packed, Residues};
use crate::{Control, Error, Result, Rng, Undecided};
use rand::RngExt;

/// An attempt on an irreducible module succeeds with a probability of about a half, once the walk has mixed.
const ATTEMPTS: usize = 200;
/// How many attempts in a row may add nothing to a direct sum.
const IDLE_ATTEMPTS: usize = 30;

pub(super) enum Finding<R: Residues> {
    /// A and the matrices A⁻¹·g·A, which lie over the subfield.
    Basis { conjugator: Packed<R>, generators: Vec<Packed<R>> },
    /// A word whose trace lies outside the subfield.
    Trace { word: Vec<usize>, trace: FiniteElement },
}

/// A subspace of row vectors with a chosen basis.
struct Span<R: Residues> {
    basis: Packed<R>,
    echelon: Echelon<R>,
}

impl<R: Residues> Span<R> {
    /// The span of independent rows.
    fn new(basis: Packed<R>) -> Self {
        Self { echelon: Echelon::new(basis.clone()), basis }
    }

    fn is_whole(&self) -> bool {
        self.basis.rows() == self.basis.columns()
    }

    /// What is left of some rows modulo the subspace.
    fn quotient(&self, rows: &Packed<R>) -> Packed<R> {
        let mut rows = rows.clone();
        self.echelon.reduce(&mut rows);
        rows
    }

    /// The submodule that a vector generates, with its standard basis. All images of one depth are taken at once.
    fn spin(seed: Packed<R>, generators: &[Packed<R>], control: &Control) -> Result<Self> {
        let factors: Vec<_> = generators.iter().map(Packed::prepare).collect();
        let (mut span, mut done) = (Self::new(seed), 0);
        while done < span.basis.rows() && !span.is_whole() {
            // Few rows more than are missing, since most images are new in a dense representation.
            let missing = span.basis.columns() - span.basis.rows();
            let end = span.basis.rows().min(done + missing.max(64));
            let level = span.basis.select_rows(done..end);
            for factor in &factors {
                control.check()?;
                let images = level.times(factor);
                span.basis.append(&images.select_rows(span.echelon.extend(images.clone())));
                if span.is_whole() {
                    break;
                }
            }
            done = end;
            control.report("spinning", span.basis.rows() as u64, Some(span.basis.columns() as u64));
        }
        Ok(span)
    }

    /// The action on a submodule in its basis, if that lies over the subfield. For the whole space it is a finding.
    fn action(&self, generators: &[Packed<R>], degree: usize, control: &Control) -> Result<Option<Finding<R>>> {
        let square = |rows: Packed<R>| if self.is_whole() { rows } else { rows.select_columns(&self.echelon.pivots) };
        let conjugator = square(self.basis.clone()).inverse().ok_or_else(|| Error::internal("a basis is dependent"))?;
        let (factor, mut images) = (conjugator.prepare(), Vec::new());
        for g in generators {
            control.check()?;
            let image = square(self.basis.mul(g)).times(&factor);
            if !image.lies_in(degree) {
                return Ok(None);
            }
            images.push(image);
        }
        Ok(Some(Finding::Basis { conjugator, generators: images }))
    }
}

/// Looks for a basis over the subfield of this degree, which must contain the generators' own traces.
pub(super) fn search<R: Residues>(
    generators: &[Packed<R>],
    degree: usize,
    rng: &mut Rng,
    control: &Control,
) -> Result<Finding<R>> {
    let (packing, d) = (generators[0].packing(), generators[0].rows());
    if generators.iter().all(|g| g.lies_in(degree)) {
        return Ok(Finding::Basis { conjugator: packing.identity(d), generators: generators.to_vec() });
    }
    let mut walk = Walk::new(generators);
    // A direct sum of submodules, each with a basis over the subfield, and the dimension of some proper submodule.
    let (mut sum, mut submodule) = (Span::new(packing.zero(0, d)), None);
    let mut idle = 0;
    while idle < if submodule.is_some() { IDLE_ATTEMPTS } else { ATTEMPTS } {
        control.report("finding an eigenvector", idle as u64, None);
        for _ in 0..2 {
            control.check()?;
            walk.advance(rng);
            if !packing.field.lies_in(&walk.latest().trace(), degree) {
                let (word, trace) = walk.into_word(degree, control)?;
                return Ok(Finding::Trace { word, trace });
            }
        }
        let krylov = Krylov::new(walk.latest(), rng, control)?;
        // An absolutely irreducible module needs an eigenvalue; larger factors serve only the others.
        let bound = match idle {
            0..4 if submodule.is_none() => 1,
            4..7 if submodule.is_none() => SMALL_DEGREE,
            _ => usize::MAX,
        };
        let mut factors = krylov.factors(degree, bound);
        if submodule.is_none() && !factors.is_empty() {
            let least = factors.iter().take_while(|f| f.degree() == factors[0].degree()).count();
            factors = vec![factors.swap_remove(rng.random_range(0..least))];
        }
        idle += 1;
        for seed in factors.iter().map(|f| krylov.seed(f)) {
            if sum.quotient(&seed).is_zero() {
                continue;
            }
            let span = Span::spin(seed, generators, control)?;
            if span.is_whole() {
                match span.action(generators, degree, control)? {
                    Some(finding) => return Ok(finding),
                    None => continue,
                }
            }
            submodule = Some(span.basis.rows());
            let direct = Echelon::new(sum.quotient(&span.basis)).rank() == span.basis.rows();
            if direct && span.action(generators, degree, control)?.is_some() {
                sum.basis.append(&span.basis);
                sum.echelon.extend(span.basis);
                idle = 0;
            }
            if sum.is_whole() {
                return sum.action(generators, degree, control)?.ok_or_else(|| Error::internal("a sum is not direct"));
            }
        }
    }
    Err(match submodule {
        Some(dimension) => Undecided::NotAbsolutelyIrreducible(format!(
            "they fix a subspace of row vectors of dimension {dimension}; descend the composition factors instead"
        ))
        .into(),
        None => Error::limit(format!("{ATTEMPTS} random elements gave no basis; the matrices are probably reducible")),
    })
}
