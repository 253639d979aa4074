//! A finite group of automorphisms, listed element by element.

use crate::field::Automorphisms;
use crate::field::Basis;
use crate::{Error, Result};
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

/// A finite group G of automorphisms of a division ring E, no two of which differ by an inner one.
///
/// ```
/// use hilbert90::field::{AbelianField, AutomorphismGroup, DivisionRing};
///
/// let field = AbelianField::cyclotomic(7)?;
/// let group = AutomorphismGroup::new(&field, &[2])?;
/// assert_eq!(group.order(), 3);
/// let zeta = field.root_of_unity(7)?;
/// assert!(group.fixes(&group.trace(&zeta)) && !group.fixes(&zeta));
/// assert!(AutomorphismGroup::new(&field, &[7]).is_err());
/// # Ok::<(), hilbert90::Error>(())
/// ```
#[derive(Clone)]
pub struct AutomorphismGroup<R: Automorphisms>(Arc<Listing<R>>);

/// Inside the crate an element is its position in `elements`. The identity is 0.
struct Listing<R: Automorphisms> {
    ring: R,
    generators: Vec<R::Automorphism>,
    elements: Vec<R::Automorphism>,
    positions: HashMap<R::Automorphism, usize>,
    /// `(i, y)` at x says that x is generator i times y, which was listed earlier.
    origins: Vec<(usize, usize)>,
}

impl<R: Automorphisms> AutomorphismGroup<R> {
    /// The group that these automorphisms generate.
    ///
    /// # Errors
    ///
    /// Fails if one of them is no automorphism of the ring. Fails too if the group holds an inner automorphism other
    /// than the identity, since Hilbert's Theorem 90 is then false.
    pub fn new(ring: &R, generators: &[R::Automorphism]) -> Result<Self> {
        if let Some(i) = generators.iter().position(|alpha| !ring.is_automorphism(alpha)) {
            return Err(Error::invalid(format!("generator {} is not an automorphism of the ring", i + 1)));
        }
        let identity = ring.identity();
        let mut listing = Listing {
            ring: ring.clone(),
            generators: generators.iter().map(|alpha| ring.compose(alpha, &identity)).collect(),
            elements: vec![identity.clone()],
            positions: HashMap::from([(identity, 0)]),
            origins: vec![(0, 0)],
        };
        // Finitely many classes modulo inner automorphisms: an infinite group is caught by the test below.
        let mut y = 0;
        while y < listing.elements.len() {
            for i in 0..generators.len() {
                let alpha = ring.compose(&listing.generators[i], &listing.elements[y]);
                if listing.positions.contains_key(&alpha) {
                    continue;
                }
                listing.origins.push((i, y));
                if ring.is_inner(&alpha) {
                    return Err(inner(&listing.word(listing.elements.len())));
                }
                listing.positions.insert(alpha.clone(), listing.elements.len());
                listing.elements.push(alpha);
            }
            y += 1;
        }
        Ok(Self(Arc::new(listing)))
    }

    /// The ring E.
    pub fn ring(&self) -> &R {
        &self.0.ring
    }

    /// The generators, in the order given.
    pub fn generators(&self) -> &[R::Automorphism] {
        &self.0.generators
    }

    /// The elements, with the identity first.
    pub fn elements(&self) -> &[R::Automorphism] {
        &self.0.elements
    }

    /// |G|, which is the dimension of E over the fixed ring F.
    pub fn order(&self) -> usize {
        self.0.elements.len()
    }

    /// Whether α lies in G.
    pub fn contains(&self, alpha: &R::Automorphism) -> bool {
        self.position(alpha).is_some()
    }

    /// Whether a lies in the fixed ring F.
    pub fn fixes(&self, a: &R::Element) -> bool {
        self.generators().iter().all(|alpha| self.ring().apply(alpha, a) == *a)
    }

    /// Tr(a) = Σ α(a), which lies in F.
    pub fn trace(&self, a: &R::Element) -> R::Element {
        let ring = self.ring();
        self.elements().iter().fold(ring.zero(), |sum, alpha| ring.add(&sum, &ring.apply(alpha, a)))
    }

    pub(crate) fn position(&self, alpha: &R::Automorphism) -> Option<usize> {
        let canonical = || self.ring().is_automorphism(alpha).then(|| self.ring().compose(alpha, &self.0.elements[0]));
        self.0.positions.get(alpha).or_else(|| self.0.positions.get(&canonical()?)).copied()
    }

    /// The positions of the generators.
    pub(crate) fn generator_positions(&self) -> Vec<usize> {
        self.generators().iter().map(|alpha| self.0.positions[alpha]).collect()
    }

    pub(crate) fn product(&self, x: usize, y: usize) -> usize {
        self.0.positions[&self.ring().compose(&self.0.elements[x], &self.0.elements[y])]
    }

    pub(crate) fn inverse(&self, x: usize) -> usize {
        let powers = std::iter::successors(Some(x), |&y| Some(self.product(x, y)));
        powers.take_while(|&y| y != 0).last().unwrap_or(0)
    }

    /// y⁻¹xy.
    pub(crate) fn conjugate(&self, x: usize, y: usize) -> usize {
        self.product(self.inverse(y), self.product(x, y))
    }

    /// x as a product of powers `(generator, exponent)`, from left to right.
    pub(crate) fn word(&self, x: usize) -> Vec<(usize, usize)> {
        self.0.word(x)
    }
}

impl<R: Automorphisms + Basis> AutomorphismGroup<R> {
    /// An element λ with Tr(λ) = 1. Lemma 1(b) promises one, also when the characteristic divides |G|.
    #[expect(clippy::missing_panics_doc, reason = "Lemma 1(b) rules it out")]
    pub fn element_of_trace_one(&self) -> R::Element {
        let ring = self.ring();
        let mut candidates = std::iter::once(ring.one()).chain(ring.basis());
        candidates.find_map(|a| ring.div(&a, &self.trace(&a))).expect("the trace does not vanish on a basis")
    }
}

impl<R: Automorphisms> Listing<R> {
    fn word(&self, mut x: usize) -> Vec<(usize, usize)> {
        let mut powers: Vec<(usize, usize)> = Vec::new();
        while x != 0 {
            let (i, rest) = self.origins[x];
            match powers.last_mut() {
                Some((last, exponent)) if *last == i => *exponent += 1,
                _ => powers.push((i, 1)),
            }
            x = rest;
        }
        powers
    }
}

/// A word as text, such as `g1^2*g2`, with the generators counted from 1.
pub(crate) fn spell(word: &[(usize, usize)]) -> String {
    let power = |&(i, exponent): &(usize, usize)| match exponent {
        1 => format!("g{}", i + 1),
        _ => format!("g{}^{exponent}", i + 1),
    };
    if word.is_empty() { "1".into() } else { word.iter().map(power).collect::<Vec<_>>().join("*") }
}

fn inner(word: &[(usize, usize)]) -> Error {
    Error::invalid(format!(
        "the automorphisms are not distinct modulo inner ones: {} is inner, but is not the identity",
        spell(word)
    ))
}

/// Groups are equal when they have the same elements, whatever their generators.
impl<R: Automorphisms> PartialEq for AutomorphismGroup<R> {
    fn eq(&self, other: &Self) -> bool {
        self.ring() == other.ring()
            && self.order() == other.order()
            && other.generators().iter().all(|alpha| self.contains(alpha))
    }
}

impl<R: Automorphisms> fmt::Debug for AutomorphismGroup<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AutomorphismGroup")
            .field("order", &self.order())
            .field("generators", &self.generators())
            .finish()
    }
}
