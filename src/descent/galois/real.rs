//! The obstruction at the real places, in exact arithmetic.

use super::GaloisObstruction;
use super::representation::Representation;
use crate::field::{Automorphisms, GaloisField};
use crate::{Control, Result};

/// A real place of `base` at which the local index is 2, if there is one. The traces lie in `base`.
pub(super) fn real_obstruction(
    rho: &mut Representation,
    base: &GaloisField,
    control: &Control,
) -> Result<Option<GaloisObstruction>> {
    let field = base.whole_field();
    if rho.dimension() % 2 == 1 || !field.modulus().isolate_real_roots().is_empty() {
        return Ok(None);
    }
    let group = field.galois_group(base)?;
    let mut seen = Vec::new();
    for x in (1..group.order()).filter(|&x| group.product(x, x) == 0) {
        let c = group.elements()[x];
        if seen.contains(&x) || rho.is_fixed_by(&c) {
            continue;
        }
        control.check()?;
        // Conjugate involutions lie over the same places of the base.
        seen.extend((0..group.order()).map(|y| group.conjugate(x, y)));
        let generator = field.fixed_field(&[c])?.generator().clone();
        let mut places = field.minimal(&generator).isolate_real_roots();
        places.retain(|interval| field.is_conjugation(&c, &generator, interval));
        if places.is_empty() {
            continue;
        }
        let intertwiner = rho.known_intertwiner(&c, control)?;
        let lambda = intertwiner.mul(&intertwiner.apply(&c))?.as_scalar().cloned();
        let negative = |interval: &_| lambda.as_ref().and_then(|l| field.sign_at(l, &generator, interval)) == Some(-1);
        if let Some(interval) = places.into_iter().find(negative) {
            let conjugation = field.apply(&c, field.generator());
            return Ok(Some(GaloisObstruction::Real { conjugation, intertwiner, generator, interval }));
        }
    }
    Ok(None)
}
