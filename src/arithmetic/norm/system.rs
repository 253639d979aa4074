//! A norm equation in a group of S-units, as a closest vector problem.
//!
//! A generator becomes a vector of three parts: the divisor of its norm, with a large weight; its own divisor; and its
//! exponent, with a small weight. Reduction then splits off the elements of norm 1, and the lattice vector nearest to
//! the target has the right norm and a small divisor.
//!
//! In high rank the two aims are met in turn. The norm needs only one of the conjugates over the base, and no divisor
//! of its own. The quotients of those conjugates have norm 1, and rounding in their span makes the divisor small.

use super::extension::{Extension, cosets};
use crate::arithmetic::relations::{Conjugate, Divisor, Orbit, SUnit, power_product, translation};
use crate::field::{AbelianNumber, DivisionRing};
use crate::lattice::{Embeddings, Logarithm, Orthogonal, Strength, combination, reduce_f64, round_to_span};
use crate::{Control, Result};
use std::collections::{BTreeMap, BTreeSet};

/// In the lattice of products, an error in the norm must outweigh any size, and an exponent only breaks ties.
const NORM_WEIGHT: f64 = 65536.0;
const EXPONENT_WEIGHT: f64 = 0.125;
/// With more generators than this, the norm and the size are dealt with in turn.
const RANK: usize = 150;

/// A place, as an automorphism and the rational prime below it, if it is finite.
type Place = (Option<u64>, usize);

/// The coordinates of the lattice.
struct Layout {
    /// The places of the top field, with the logarithmic size of a unit of valuation.
    places: Vec<(Place, f64)>,
    /// For each place of the base, the automorphisms whose values add up to that of a norm.
    fibres: Vec<(Option<u64>, Vec<usize>)>,
    /// The automorphisms over the base.
    group: Vec<usize>,
    /// The number of roots of unity in the base.
    torsion: f64,
}

impl Layout {
    fn new(extension: &Extension, embeddings: &Embeddings, orbits: &[Orbit]) -> Self {
        let field = &extension.field;
        let mut places: Vec<_> = embeddings.places().iter().map(|&i| ((None, i), 1.0)).collect();
        let mut fibres = Vec::new();
        let mut add_fibres = |p: Option<u64>, decomposition: &[u64]| {
            let stabiliser = extension.factors.iter().fold(decomposition.to_vec(), |group, k| field.join(&group, k.0));
            for coset in cosets(field, &stabiliser) {
                let k = field.galois_group()[coset[0]];
                fibres.push((p, extension.group.iter().map(|g| field.automorphism_index(g * k)).collect()));
            }
        };
        add_fibres(None, &field.join(&[1], field.complex_conjugation()));
        for orbit in orbits {
            let (p, weight) = (Some(orbit.p), (orbit.p as f64).ln() / orbit.splitting.e() as f64);
            places.extend(cosets(field, &orbit.splitting.decomposition).iter().map(|coset| ((p, coset[0]), weight)));
            add_fibres(p, &orbit.splitting.decomposition);
        }
        let group = extension.group.iter().map(|&k| field.automorphism_index(k)).collect();
        Self { places, fibres, group, torsion: extension.base.torsion_order() as f64 }
    }

    /// The divisor and the norm's divisor of the conjugate with this translation, and the norm's argument.
    fn vector(&self, divisor: &Divisor, moved: &[usize]) -> Vec<f64> {
        let value = |p: Option<u64>, i: usize| match p {
            None => divisor.logarithms[moved[i]].size,
            Some(p) => divisor.valuations.get(&p).map_or(0.0, |values| values[moved[i]] as f64),
        };
        let own = self.places.iter().map(|&((p, i), weight)| weight * value(p, i));
        let norm = self.fibres.iter().map(|(p, fibre)| NORM_WEIGHT * fibre.iter().map(|&i| value(*p, i)).sum::<f64>());
        let turns: f64 = self.group.iter().map(|&i| divisor.logarithms[moved[i]].turns).sum();
        own.chain(norm).chain([self.argument(turns - turns.round())]).collect()
    }

    fn argument(&self, turns: f64) -> f64 {
        NORM_WEIGHT * self.torsion * turns
    }
}

/// Finds a small product u of the S-units, their conjugates and roots of unity with N(y·u) = a, where a and y have
/// these divisors, and a/N(y) has no primes outside the orbits. Nothing is checked exactly. If the divisor of y·u
/// is further than `longest` from that of an m-th root of a, then u is not worth computing.
pub(super) fn complete(
    extension: &Extension,
    embeddings: &Embeddings,
    orbits: &[Orbit],
    units: &[&SUnit],
    (a, y): (&Divisor, &Divisor),
    longest: f64,
    control: &Control,
) -> Result<Option<AbelianNumber>> {
    let (field, layout) = (&extension.field, Layout::new(extension, embeddings, orbits));
    let n = field.degree();
    let translations: Vec<_> = (0..n).map(|index| translation(field, index)).collect();
    let root = field.root_of_unity(field.torsion_order())?;
    let root = SUnit { divisor: Divisor::new(embeddings, &root, []), number: root };
    // The argument is only defined up to whole turns, which the first generator supplies.
    let turn = Divisor { logarithms: vec![Logarithm::default(); n], valuations: BTreeMap::new() };
    let turn = SUnit { number: field.one(), divisor: turn };
    let (own, columns) = (layout.places.len(), layout.places.len() + layout.fibres.len() + 1);
    let vector = |(unit, index): Conjugate| layout.vector(&unit.divisor, &translations[index]);
    let distinct = |indices: &[usize]| {
        let mut seen = BTreeSet::from([vec![0; own]]);
        let conjugates = units.iter().flat_map(|&unit| indices.iter().map(move |&index| (unit, index)));
        let rounded = |conjugate| vector(conjugate)[..own].iter().map(|x| (x * 1e5).round() as i64).collect();
        conjugates.filter(|&conjugate| seen.insert(rounded(conjugate))).collect::<Vec<_>>()
    };
    let all = distinct(&(0..n).collect::<Vec<_>>());
    let at_once = all.len() <= RANK;
    let transversal: Vec<usize> = cosets(field, &extension.group).iter().map(|coset| coset[0]).collect();
    let mut generators: Vec<Conjugate> = vec![(&turn, 0), (&root, 0)];
    generators.extend(if at_once { all.clone() } else { distinct(&transversal) });
    let mut rows: Vec<_> = generators.iter().copied().map(vector).collect();
    rows[0][columns - 1] = layout.argument(1.0);

    // The ideal solution is an m-th root of a.
    let (whole, part) = (layout.vector(a, &translations[0]), layout.vector(y, &translations[0]));
    let mut target: Vec<f64> = whole.iter().zip(&part).map(|(a, y)| a / extension.degree() as f64 - y).collect();
    target[columns - 1] = layout.argument(a.logarithms[0].turns) - part[columns - 1];

    control.report("solving in S-units", 0, Some(rows.len() as u64));
    let Some(exponents) = nearest(&rows, &target, if at_once { 0 } else { own }, control)? else { return Ok(None) };
    let reached = combination(exponents.iter().map(|&e| e as f64), &rows);
    let mut error: Vec<f64> = target.iter().zip(reached).map(|(x, y)| x - y).collect();
    if !error.drain(own..).all(|x| x.abs() < 1e-4 * NORM_WEIGHT) {
        return Ok(None);
    }
    let mut powers: Vec<_> = generators.into_iter().zip(exponents).collect();
    if !at_once {
        let quotient =
            |(unit, index): (_, usize), k| [(unit, translations[index][field.automorphism_index(k)]), (unit, index)];
        let quotients: Vec<[Conjugate; 2]> =
            extension.factors.iter().flat_map(|&(k, _)| all.iter().map(move |&x| quotient(x, k))).collect();
        let row = |&[x, y]: &[Conjugate; 2]| -> Vec<f64> {
            vector(x)[..own].iter().zip(vector(y)).map(|(x, y)| x - y).collect()
        };
        let coefficients = round_to_span(quotients.iter().map(row), &error, control)?;
        for (quotient, c) in quotients.iter().zip(coefficients).filter(|term| term.1 != 0) {
            error.iter_mut().zip(row(quotient)).for_each(|(x, y)| *x -= c as f64 * y);
            powers.extend([(quotient[0], c), (quotient[1], -c)]);
        }
    }
    if error.iter().map(|x| x.abs()).sum::<f64>() > longest {
        return Ok(None);
    }
    power_product(field, orbits, &powers, control).map(Some)
}

/// Small coefficients of a combination of the rows that is near the target, in the coordinates from `start` on.
fn nearest(rows: &[Vec<f64>], target: &[f64], start: usize, control: &Control) -> Result<Option<Vec<i64>>> {
    let rank = rows.len();
    let extended = |i: usize, row: &[f64]| -> Vec<f64> {
        row[start..].iter().copied().chain((0..rank).map(|j| if i == j { EXPONENT_WEIGHT } else { 0.0 })).collect()
    };
    let rows: Vec<_> = rows.iter().enumerate().map(|(i, row)| extended(i, row)).collect();
    let transform = reduce_f64(&rows, Strength::Lll, control)?;
    let reduced: Vec<_> = transform.iter().map(|row| combination(row.iter().map(|&c| c as f64), &rows)).collect();
    let Some(frame) = Orthogonal::new(&reduced) else { return Ok(None) };
    let mut coefficients = vec![0i64; rank];
    for (multiple, row) in frame.nearest(&extended(rank, target)).into_iter().zip(&transform) {
        coefficients.iter_mut().zip(row).for_each(|(e, &c)| *e = e.saturating_add(multiple.saturating_mul(c)));
    }
    Ok(Some(coefficients))
}
