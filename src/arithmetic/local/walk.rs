//! The walk over the places at which something may be obstructed.

use crate::arithmetic::factor::Factorisation;
use crate::{Control, Error, Result};
use rug::Integer;

/// A rational prime, or `None` for infinity, with the local index there.
pub(crate) type LocalIndex = (Option<Integer>, u64);

/// Which finite places a walk visits after the real ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// None.
    Real,
    /// The ramified primes.
    Ramified,
    /// All, but the walk fails if that takes hard factoring.
    Easy,
    /// All.
    All,
}

/// How a walk ended.
pub(crate) enum Walk<T> {
    /// A visit gave this.
    Stopped(T),
    /// No visit gave anything. These are the primes of the support, if the walk reached it.
    Finished(Vec<Integer>),
}

/// Visits infinity, as `None`, then the `ramified` primes, then the other primes of the integers that `support` gives,
/// as factoring finds them. The cheapest places come first, so an obstruction seldom waits for a factorisation.
///
/// Primes above 2⁶⁴ have only passed the Baillie–PSW test.
pub(crate) fn walk_places<T>(
    ramified: &[Integer],
    support: impl FnOnce() -> Result<Vec<Integer>>,
    reach: Reach,
    control: &Control,
    mut visit: impl FnMut(Option<&Integer>) -> Result<Option<T>>,
) -> Result<Walk<T>> {
    for place in std::iter::once(None).chain(ramified.iter().filter(|_| reach != Reach::Real).map(Some)) {
        if let Some(found) = visit(place)? {
            return Ok(Walk::Stopped(found));
        }
    }
    if matches!(reach, Reach::Real | Reach::Ramified) {
        return Ok(Walk::Finished(Vec::new()));
    }
    let mut factorisation = Factorisation::start(&support()?)?;
    loop {
        for p in factorisation.take_new().iter().filter(|p| !ramified.contains(p)) {
            if let Some(found) = visit(Some(p))? {
                return Ok(Walk::Stopped(found));
            }
        }
        if reach == Reach::Easy && !factorisation.is_complete() {
            return Err(Error::limit("the discriminant is hard to factor"));
        }
        if !factorisation.advance(control)? {
            return Ok(Walk::Finished(factorisation.primes().cloned().collect()));
        }
    }
}
