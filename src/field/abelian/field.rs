//! The field object: a conductor and the residues that fix the field.

use super::basis::{Basis, SparseRows, sparse};
use super::root::SplitPrime;
use super::zumbroich::Zumbroich;
use crate::flint::word;
use crate::{Error, Result};
use std::fmt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::num::NonZeroU64;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

/// An abelian number field: the subfield of Q(ζ_n) that a group of residues k fixes under ζ_n ↦ ζ_n^k.
///
/// Arithmetic is in [`DivisionRing`](crate::field::DivisionRing). An automorphism is its residue k.
///
/// ```
/// use hilbert90::field::AbelianField;
///
/// let field = AbelianField::new(28, &[15, 9])?;
/// assert_eq!((field.conductor(), field.degree()), (7, 2));
/// assert_eq!(field.to_string(), "NF(7,[1,2,4])");
/// assert!(AbelianField::new(28, &[7]).is_err());
/// # Ok::<(), hilbert90::Error>(())
/// ```
#[derive(Clone)]
pub struct AbelianField(pub(super) Arc<Structure>);

pub(super) struct Structure {
    conductor: u64,
    stabiliser: Vec<u64>,
    /// The least residue in each coset of the stabiliser.
    automorphisms: Vec<u64>,
    /// The index in `automorphisms` of each unit's coset.
    coset: Vec<u32>,
    /// A hash of the conductor and the stabiliser, which the field's elements carry.
    pub mark: NonZeroU64,
    pub zumbroich: Zumbroich,
    pub basis: OnceLock<Basis>,
    pub actions: Vec<OnceLock<SparseRows>>,
    pub products: OnceLock<SparseRows>,
    pub split_primes: Mutex<Vec<Arc<SplitPrime>>>,
}

const NOT_A_UNIT: u32 = u32::MAX;

/// The fields in use, so that equal fields share their tables.
static FIELDS: Mutex<Vec<Weak<Structure>>> = Mutex::new(Vec::new());

pub(super) fn check_conductor(n: u64) -> Result<u64> {
    match n {
        0 => Err(Error::invalid("the order of a root of unity must be positive")),
        1..=AbelianField::MAX_CONDUCTOR => Ok(n),
        _ => Err(Error::invalid(format!("conductor {n} is above the limit of {}", AbelianField::MAX_CONDUCTOR))),
    }
}

/// Enlarges a subgroup of the units modulo n, held as a list and as flags, by k.
pub(super) fn adjoin(n: u64, elements: &mut Vec<u64>, member: &mut [bool], k: u64) {
    let (size, mut power) = (elements.len(), k % n);
    while !member[power as usize] {
        for i in 0..size {
            let product = elements[i] * power % n;
            member[product as usize] = true;
            elements.push(product);
        }
        power = power * (k % n) % n;
    }
}

/// The subgroup that some units modulo n generate.
pub(super) fn span(n: u64, generators: impl IntoIterator<Item = u64>) -> (Vec<u64>, Vec<bool>) {
    let (mut elements, mut member) = (vec![1 % n], vec![false; n as usize]);
    member[(1 % n) as usize] = true;
    generators.into_iter().for_each(|k| adjoin(n, &mut elements, &mut member, k));
    (elements, member)
}

impl AbelianField {
    /// The largest conductor. Building a field takes a table of this length.
    pub const MAX_CONDUCTOR: u64 = 1 << 24;

    /// The largest degree. Matrix arithmetic takes tables of its square.
    pub const MAX_DEGREE: usize = 1 << 13;

    /// The subfield of Q(ζ_n) that these residues fix: GAP's `NF(n, residues)`.
    ///
    /// # Errors
    ///
    /// Fails if n is 0, if a residue is not prime to n, or past [`MAX_CONDUCTOR`](Self::MAX_CONDUCTOR) or
    /// [`MAX_DEGREE`](Self::MAX_DEGREE).
    pub fn new(n: u64, residues: &[u64]) -> Result<Self> {
        check_conductor(n)?;
        if let Some(k) = residues.iter().find(|&&k| word::gcd(k, n) != 1) {
            return Err(Error::invalid(format!("{k} is not prime to {n}, so it is no automorphism of CF({n})")));
        }
        let (stabiliser, member) = span(n, residues.iter().copied());
        let degree = word::totient(n) as usize / stabiliser.len();
        if degree > Self::MAX_DEGREE {
            return Err(Error::invalid(format!("field degree {degree} is above the limit of {}", Self::MAX_DEGREE)));
        }
        Ok(Self::with_stabiliser(n, stabiliser, &member))
    }

    pub(super) fn with_stabiliser(n: u64, mut stabiliser: Vec<u64>, member: &[bool]) -> Self {
        let mut conductor = n;
        for (p, _) in word::factor(n) {
            let fixes_all_above =
                |m: u64| (1..n).step_by(m as usize).all(|k| member[k as usize] || word::gcd(k, n) != 1);
            while conductor.is_multiple_of(p) && fixes_all_above(conductor / p) {
                conductor /= p;
            }
        }
        stabiliser.iter_mut().for_each(|k| *k = (*k % conductor).max(1));
        stabiliser.sort_unstable();
        stabiliser.dedup();
        let mut fields = FIELDS.lock().unwrap_or_else(PoisonError::into_inner);
        fields.retain(|field| field.strong_count() > 0);
        let known =
            fields.iter().filter_map(Weak::upgrade).find(|f| f.conductor == conductor && f.stabiliser == stabiliser);
        Self(known.unwrap_or_else(|| {
            let structure = Arc::new(Structure::new(conductor, stabiliser));
            fields.push(Arc::downgrade(&structure));
            structure
        }))
    }

    /// Q(ζ_n): GAP's `CF(n)`.
    ///
    /// # Errors
    ///
    /// Fails if n is 0, or past [`MAX_CONDUCTOR`](Self::MAX_CONDUCTOR) or [`MAX_DEGREE`](Self::MAX_DEGREE).
    pub fn cyclotomic(n: u64) -> Result<Self> {
        Self::new(n, &[])
    }

    /// Q.
    pub fn rationals() -> Self {
        Self::with_stabiliser(1, vec![0], &[true])
    }

    /// The least n such that the field lies in Q(ζ_n).
    pub fn conductor(&self) -> u64 {
        self.0.conductor
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.0.automorphisms.len()
    }

    /// All residues modulo the conductor that fix the field, in increasing order.
    pub fn stabiliser(&self) -> &[u64] {
        &self.0.stabiliser
    }

    /// The automorphisms, each as its least residue, in increasing order. The identity is 1.
    pub fn galois_group(&self) -> &[u64] {
        &self.0.automorphisms
    }

    /// Whether complex conjugation fixes the field.
    pub fn is_real(&self) -> bool {
        self.complex_conjugation() == 1
    }

    /// Complex conjugation as an automorphism.
    pub fn complex_conjugation(&self) -> u64 {
        self.restrict_automorphism(self.conductor() - 1)
    }

    /// The index of k in the Galois group. If k shares a prime p with the conductor, it fixes the roots of unity of
    /// p-power order, as a Frobenius element does.
    pub(crate) fn automorphism_index(&self, k: u64) -> usize {
        let n = self.conductor();
        let mut index = self.0.coset[(k % n) as usize];
        if index == NOT_A_UNIT {
            let shared = word::shared_part(n, k);
            index = self.0.coset[word::crt(1, shared, k, n / shared) as usize];
        }
        index as usize
    }

    /// The restriction to this field of an automorphism of a larger one.
    pub(crate) fn restrict_automorphism(&self, k: u64) -> u64 {
        self.0.automorphisms[self.automorphism_index(k)]
    }

    /// The primes that divide the conductor.
    pub fn ramified_primes(&self) -> Vec<u64> {
        self.0.zumbroich.primes().collect()
    }
}

impl AbelianField {
    pub(super) fn basis(&self) -> &Basis {
        self.0.basis.get_or_init(|| Basis::new(self.conductor(), self.stabiliser(), &self.0.zumbroich))
    }

    /// Element j of the integral basis as pairs (t, c) of Σ c·ζ^t, in the Zumbroich basis for the conductor.
    pub(crate) fn basis_terms(&self, j: usize) -> &[(u64, i64)] {
        &self.basis().elements[j]
    }

    /// Coordinates of a product exceed those of the factors, multiplied, by at most so many bits.
    pub(crate) fn product_growth(&self) -> u64 {
        self.basis().growth
    }

    /// The coordinates of the images of the basis under an automorphism.
    pub(crate) fn action(&self, k: u64) -> &SparseRows {
        let index = self.automorphism_index(k);
        self.0.actions[index].get_or_init(|| {
            let (k, n, basis) = (self.galois_group()[index], self.conductor(), self.basis());
            let image = |element: &Vec<(u64, i64)>| {
                let terms = self.0.zumbroich.reduce(element.iter().map(|&(t, c)| (t * k % n, c.into())).collect());
                sparse(&basis.coordinates_of_reduced(&terms))
            };
            basis.elements.iter().map(image).collect()
        })
    }
}

impl Structure {
    fn new(n: u64, stabiliser: Vec<u64>) -> Self {
        let (mut automorphisms, mut coset) = (Vec::new(), vec![NOT_A_UNIT; n as usize]);
        for k in 1..=n {
            if coset[(k % n) as usize] == NOT_A_UNIT && word::gcd(k, n) == 1 {
                stabiliser.iter().for_each(|h| coset[(h * k % n) as usize] = automorphisms.len() as u32);
                automorphisms.push(k);
            }
        }
        Self {
            conductor: n,
            mark: NonZeroU64::MIN | BuildHasherDefault::<DefaultHasher>::new().hash_one((n, &stabiliser)),
            stabiliser,
            coset,
            zumbroich: Zumbroich::new(n),
            basis: OnceLock::new(),
            actions: automorphisms.iter().map(|_| OnceLock::new()).collect(),
            automorphisms,
            products: OnceLock::new(),
            split_primes: Mutex::default(),
        }
    }
}

impl PartialEq for AbelianField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for AbelianField {}

impl Hash for AbelianField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.conductor(), self.galois_group()).hash(state);
    }
}

/// GAP's spelling.
impl fmt::Display for AbelianField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.conductor(), self.stabiliser()) {
            (1, _) => f.write_str("Rationals"),
            (n, [_]) => write!(f, "CF({n})"),
            (n, all) => {
                // A long list says no more than its generators, which GAP accepts too.
                let residues = if all.len() <= 16 { all.to_vec() } else { self.stabiliser_generators() };
                write!(f, "NF({n},[{}])", residues.iter().map(u64::to_string).collect::<Vec<_>>().join(","))
            }
        }
    }
}

impl fmt::Debug for AbelianField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl AbelianField {
    fn stabiliser_generators(&self) -> Vec<u64> {
        let (mut elements, mut member) = span(self.conductor(), []);
        let mut generators = Vec::new();
        for &k in self.stabiliser() {
            if !member[k as usize] {
                adjoin(self.conductor(), &mut elements, &mut member, k);
                generators.push(k);
            }
        }
        generators
    }
}
