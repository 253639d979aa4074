//! Splitting fields of least degree, from the local indices.

use crate::arithmetic::local::LocalIndex;
use crate::field::AbelianField;
use crate::flint::word;
use crate::{Control, Error, Result};
use rug::Integer;

/// Conductors are multiplied by at most this number in the search for a splitting field.
pub(super) const SEARCH: u64 = 3000;

/// Degrees are examined up to this multiple of the Schur index.
const MULTIPLES: u64 = 64;

fn decomposition_group(field: &AbelianField, prime: &Option<Integer>) -> Vec<u64> {
    prime
        .as_ref()
        .map_or_else(|| field.join(&[1], field.complex_conjugation()), |p| field.decomposition_group(&p.into()))
}

/// The degree of a field over a subfield, after completing above a prime.
pub(crate) fn local_degree(field: &AbelianField, subfield: &AbelianField, prime: &Option<Integer>) -> u64 {
    (decomposition_group(field, prime).len() / decomposition_group(subfield, prime).len()) as u64
}

/// The local indices that remain after extending the centre to `field`.
pub(crate) fn remaining(indices: &[LocalIndex], centre: &AbelianField, field: &AbelianField) -> Vec<LocalIndex> {
    let left =
        |(prime, index): &LocalIndex| (prime.clone(), index / word::gcd(*index, local_degree(field, centre, prime)));
    indices.iter().map(left).filter(|entry| entry.1 > 1).collect()
}

/// The splitting fields between the centre and `top` that have the least degree; none if `top` does not split.
pub(crate) fn least_inside(indices: &[LocalIndex], centre: &AbelianField, top: &AbelianField) -> Vec<AbelianField> {
    let over = |group: Vec<u64>| group.into_iter().filter(|&k| centre.automorphism_index(k) == 0).collect::<Vec<_>>();
    let groups: Vec<_> =
        indices.iter().map(|(prime, index)| (over(decomposition_group(top, prime)), *index as usize)).collect();
    let splits = |subgroup: &Vec<u64>| {
        groups.iter().all(|(group, index)| {
            (group.len() / group.iter().filter(|k| subgroup.binary_search(k).is_ok()).count()).is_multiple_of(*index)
        })
    };
    let splitting: Vec<_> = top.subgroups(&top.automorphisms_over(centre)).into_iter().filter(splits).collect();
    let mut fields: Vec<_> = splitting
        .iter()
        .take_while(|subgroup| subgroup.len() == splitting[0].len())
        .map(|subgroup| top.fixed_field(subgroup))
        .collect();
    fields.sort_by_key(AbelianField::conductor);
    fields
}

/// The largest extension of the centre inside Q(ζ_n) whose group has an exponent that divides `exponent`.
fn kummer_layer(centre: &AbelianField, n: u64, exponent: u64) -> Option<AbelianField> {
    if n > AbelianField::MAX_CONDUCTOR {
        return None;
    }
    let lifts = centre
        .stabiliser()
        .iter()
        .flat_map(|&h| (h..n).step_by(centre.conductor() as usize))
        .filter(|&k| word::gcd(k, n) == 1);
    AbelianField::new(n, &lifts.map(|k| word::pow_mod(k, exponent, n)).collect::<Vec<_>>()).ok()
}

/// Abelian extensions of this degree: those inside `preferred`, and then by conductor, up to a multiple of the base's.
pub(crate) fn extensions(
    base: &AbelianField,
    degree: u64,
    preferred: &AbelianField,
    multiple: u64,
) -> impl Iterator<Item = AbelianField> {
    let inside = move |top: AbelianField| {
        let size = top.degree() / base.degree();
        let groups = top.subgroups(&top.automorphisms_over(base)).into_iter();
        let fitting = groups.filter(|group| group.len() * degree as usize == size);
        let mut fields: Vec<_> = fitting.map(|group| top.fixed_field(&group)).collect();
        fields.sort_by_key(AbelianField::conductor);
        fields
    };
    let first = Some(preferred.clone()).filter(|top| base.is_subfield_of(top)).map_or_else(Vec::new, inside);
    let layers = (1..=multiple).map(|t| t * base.conductor()).filter(|n| n % 4 != 2).filter_map(move |n| {
        let fields = inside(kummer_layer(base, n, degree).filter(|top| top.conductor() == n)?);
        Some(fields.into_iter().filter(move |field| field.conductor() == n && !field.is_subfield_of(preferred)))
    });
    first.into_iter().chain(layers.flatten())
}

/// Whether one prime alone shows that no abelian field of this degree over the centre splits the algebra.
///
/// The characters of such a field have their δ-th powers among those of the centre. Apart from the primes of the
/// centre's conductor and of δ, they matter at a ramified p only through an unramified twist of order dividing δ, and
/// one auxiliary prime q at which p has full order supplies all such twists.
fn is_excluded(indices: &[LocalIndex], centre: &AbelianField, degree: u64) -> bool {
    indices.iter().any(|entry| {
        let Some(p) = entry.0.as_ref().and_then(Integer::to_u64).filter(|p| centre.conductor().is_multiple_of(*p))
        else {
            return false;
        };
        let n = word::lcm(centre.conductor(), 4)
            * degree
            * word::factor(degree)
                .iter()
                .map(|f| f.0)
                .filter(|l| *l > 2 && !centre.conductor().is_multiple_of(*l))
                .product::<u64>();
        let full_order = |q: u64| word::factor(degree).iter().all(|f| word::pow_mod(p, (q - 1) / f.0, q) != 1);
        let auxiliary =
            (1..1000).map(|t| t * degree + 1).find(|&q| word::is_prime(q) && !n.is_multiple_of(q) && full_order(q));
        auxiliary.and_then(|q| kummer_layer(centre, n * q, degree)).is_some_and(|top| {
            least_inside(std::slice::from_ref(entry), centre, &top)
                .first()
                .is_none_or(|field| field.degree() as u64 > degree * centre.degree() as u64)
        })
    })
}

/// The degrees over the centre that the local indices leave open for an abelian splitting field of least degree, in
/// increasing order. No lower degree than the first is possible.
pub(crate) fn possible_degrees<'a>(
    indices: &'a [LocalIndex],
    centre: &'a AbelianField,
) -> impl Iterator<Item = u64> + 'a {
    let schur_index = indices.iter().fold(1, |m, entry| word::lcm(m, entry.1));
    // A prime that does not divide the Schur index only makes a field larger.
    let useful = move |&degree: &u64| word::factor(degree).iter().all(|f| schur_index.is_multiple_of(f.0));
    let degrees = (1..=MULTIPLES).map(move |t| t * schur_index);
    degrees.filter(useful).filter(|&degree| degree == 1 || !is_excluded(indices, centre, degree))
}

/// An abelian splitting field of least degree; inside `preferred` if that has one.
pub(crate) fn least_abelian(
    indices: &[LocalIndex],
    centre: &AbelianField,
    preferred: &AbelianField,
    control: &Control,
) -> Result<AbelianField> {
    let inside = least_inside(indices, centre, preferred).into_iter().next();
    let schur_index = indices.iter().fold(1, |m, entry| word::lcm(m, entry.1));
    // A field that reaches the Schur index saves the search for a proof that lower degrees fail.
    let reached = inside.as_ref().is_some_and(|field| field.degree() == schur_index as usize * centre.degree());
    if let Some(degree) = if reached { Some(schur_index) } else { possible_degrees(indices, centre).next() } {
        let fits = |field: &AbelianField| field.degree() as u64 == degree * centre.degree() as u64;
        if let Some(field) = inside.filter(fits) {
            return Ok(field);
        }
        for n in (2..SEARCH).map(|t| t * centre.conductor()).filter(|n| n % 4 != 2) {
            control.check()?;
            let Some(top) = kummer_layer(centre, n, degree) else { break };
            if top.conductor() == n
                && remaining(indices, centre, &top).is_empty()
                && let Some(field) = least_inside(indices, centre, &top).into_iter().find(fits)
            {
                return Ok(field);
            }
        }
    }
    Err(Error::limit(format!("no abelian splitting field over {centre} was both found and proved least")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn least(centre: &AbelianField, indices: &[(Option<u32>, u64)]) -> AbelianField {
        let indices: Vec<_> = indices.iter().map(|&(p, m)| (p.map(Integer::from), m)).collect();
        let field = least_abelian(&indices, centre, centre, &Control::new()).unwrap();
        assert!(remaining(&indices, centre, &field).is_empty() && centre.is_subfield_of(&field));
        field
    }

    #[test]
    fn the_schur_index_is_the_degree_when_it_can_be() {
        let q = AbelianField::rationals();
        assert_eq!(least(&q, &[(None, 2), (Some(2), 2)]), AbelianField::cyclotomic(3).unwrap());
        assert_eq!(least(&q, &[(Some(7), 3), (Some(13), 3), (Some(2), 2), (Some(5), 2)]).degree(), 6);
    }

    #[test]
    fn a_completion_without_abelian_quadratic_room_needs_a_larger_degree() {
        // CF(12) holds all quadratic extensions of Q₃, and none of its characters but 1 is a square.
        let centre = AbelianField::cyclotomic(12).unwrap();
        assert!(is_excluded(&[(Some(3.into()), 2)], &centre, 2));
        assert_eq!(least(&centre, &[(Some(3), 2)]).degree(), 16);
    }
}
