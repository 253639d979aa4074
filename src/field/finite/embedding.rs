//! Subfields, composita and the maps between them.

use super::logarithms::Logarithms;
use super::{FiniteElement, FiniteField};
use crate::field::{DivisionRing, Member};
use crate::flint::finite::Polynomial;
use crate::flint::{Int, word};
use crate::{Control, Error, Result};

/// This stream chooses the modulus of a subfield, which callers' numbers depend on. So it must never change.
const SUBFIELD_STREAM: u64 = 0;

impl FiniteField {
    /// The subfield of this degree over GF(p), as a field of its own; [`FiniteEmbedding`] maps it into this one.
    ///
    /// It has its Conway polynomial where that is known, and otherwise the minimal polynomial of an element of this field.
    ///
    /// # Errors
    ///
    /// Fails unless the degree divides that of the field.
    pub fn subfield(&self, degree: usize) -> Result<Self> {
        if degree == 0 || !self.degree().is_multiple_of(degree) {
            return Err(Error::invalid(format!("{self} has no subfield of degree {degree}")));
        }
        if degree == self.degree() {
            return Ok(self.clone());
        }
        Ok(Self::conway(self.prime(), degree).unwrap_or_else(|_| self.subfield_from_norm(degree)))
    }

    fn subfield_from_norm(&self, degree: usize) -> Self {
        // Conway's compatibility makes the norm of z the root of the subfield's Conway polynomial.
        let (mut source, mut rng) = (FiniteElement(self.prime().clone()), Control::new().rng(SUBFIELD_STREAM));
        let mut root = self.norm_to(&source, degree);
        while self.degree_of(&root) != degree {
            source = self.random(&mut rng);
            root = self.norm_to(&source, degree);
        }
        let mut minimal = Polynomial::new(self.context(), [&Int::ONE]);
        for _ in 0..degree {
            minimal = minimal.mul(&Polynomial::new(self.context(), [&self.neg(&root).0, &Int::ONE]));
            root = self.frobenius(&root, 1);
        }
        Self::define(self.prime(), minimal.coefficients(), self.is_conway())
    }

    /// The least field that contains both: one of the two, or else a Conway field if both are such.
    ///
    /// # Errors
    ///
    /// Fails if the characteristics differ, or if no modulus for that field is known.
    pub fn compositum(&self, other: &Self) -> Result<Self> {
        self.check_characteristic(other)?;
        match word::lcm(self.degree() as u64, other.degree() as u64) as usize {
            degree if degree == self.degree() => Ok(self.clone()),
            degree if degree == other.degree() => Ok(other.clone()),
            degree if self.is_conway() && other.is_conway() => Self::conway(self.prime(), degree),
            _ => Err(Error::invalid(format!("give a modulus for a field that contains both {self} and {other}"))),
        }
    }

    pub(crate) fn check_characteristic(&self, other: &Self) -> Result<()> {
        if self.prime() != other.prime() {
            return Err(Error::invalid(format!("{self} and {other} have different characteristics")));
        }
        Ok(())
    }

    pub(crate) fn check_subfield(&self, subfield: &Self) -> Result<()> {
        self.check_characteristic(subfield)?;
        if !self.degree().is_multiple_of(subfield.degree()) {
            return Err(Error::invalid(format!("{subfield} is not a subfield of {self}")));
        }
        Ok(())
    }

    /// The norm of an element down to a subfield, as an element of this field.
    ///
    /// # Errors
    ///
    /// Fails if `subfield` is no subfield, or if a belongs to another field.
    pub fn norm(&self, a: &FiniteElement, subfield: &Self) -> Result<FiniteElement> {
        self.check_subfield(subfield)?;
        self.check_element(a)?;
        Ok(self.norm_to(a, subfield.degree()))
    }

    pub(crate) fn norm_to(&self, a: &FiniteElement, degree: usize) -> FiniteElement {
        self.power(a, &self.index_of_units(degree))
    }

    /// The order of the multiplicative group of the subfield of this degree.
    pub(crate) fn subfield_units(&self, degree: usize) -> Int {
        &self.prime().pow(degree as u32) - &Int::ONE
    }

    /// The index of that group in this field's, which is also the number of elements of norm 1.
    pub(crate) fn index_of_units(&self, degree: usize) -> Int {
        self.units().div_exact(&self.subfield_units(degree))
    }
}

/// The inclusion of one finite field in another.
///
/// Between Conway fields it is GAP's: the smaller field's generator is the norm of the larger one's. With any other
/// modulus no inclusion is standard, and the generator goes to a fixed root of its modulus, which
/// [`apply`](Self::apply) shows; such inclusions need not commute with each other.
///
/// ```
/// use hilbert90::field::{FiniteEmbedding, FiniteField};
///
/// let (small, large) = (FiniteField::of_order(&4.into())?, FiniteField::of_order(&16.into())?);
/// let embedding = FiniteEmbedding::new(&small, &large)?;
/// assert_eq!(large.log(&embedding.apply(&small.generator()?)), Some(5));
/// assert_eq!(embedding.preimage(&large.generator()?), None);
/// # Ok::<(), hilbert90::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FiniteEmbedding {
    small: FiniteField,
    large: FiniteField,
    /// The images of 1, z, z², ….
    images: Vec<FiniteElement>,
    /// A basis of the image over GF(p), each vector being zero at the earlier ones' pivots.
    echelon: Vec<Pivot>,
}

#[derive(Clone, Debug)]
struct Pivot {
    position: usize,
    image: FiniteElement,
    preimage: FiniteElement,
}

impl FiniteEmbedding {
    /// The inclusion of `small` in `large`, whose degree it must divide.
    ///
    /// # Errors
    ///
    /// Fails if the characteristics differ, or if the degree does not divide.
    pub fn new(small: &FiniteField, large: &FiniteField) -> Result<Self> {
        large.check_subfield(small)?;
        let mut embedding =
            Self { small: small.clone(), large: large.clone(), images: Vec::new(), echelon: Vec::new() };
        if embedding.keeps_numbers() {
            return Ok(embedding);
        }
        let root = if small.is_conway() && large.is_conway() {
            large.norm_to(&large.generator()?, small.degree())
        } else {
            let modulus: Vec<Int> = small.modulus().iter().map(Int::from).collect();
            large.neg(&FiniteElement(Polynomial::new(large.context(), &modulus).factors()[0].coefficients()[0].clone()))
        };
        let mut image = large.one();
        for power in small.basis() {
            let (rest, part) = embedding.sift(&image);
            let leading = large.digits(&rest).enumerate().find(|(_, c)| !c.is_zero());
            let (position, scale) = leading
                .and_then(|(position, c)| Some((position, large.inv(&FiniteElement(c))?)))
                .ok_or_else(|| Error::internal("a subfield's basis is dependent"))?;
            let preimage = small.mul(&scale, &small.sub(&power, &part));
            embedding.echelon.push(Pivot { position, image: large.mul(&scale, &rest), preimage });
            embedding.images.push(image.clone());
            image = large.mul(&image, &root);
        }
        Ok(embedding)
    }

    fn keeps_numbers(&self) -> bool {
        self.small.degree() == 1 || self.small == self.large
    }

    /// The two fields' tables of logarithms, and the ratio of their periods.
    fn tables(&self) -> Option<(&Logarithms, &Logarithms, usize)> {
        let (small, large) = self.small.0.logarithms.as_ref().zip(self.large.0.logarithms.as_ref())?;
        Some((small, large, large.period() / small.period()))
    }

    /// (r, b) with a = r + apply(b), where r is zero at the pivots.
    fn sift(&self, a: &FiniteElement) -> (FiniteElement, FiniteElement) {
        let (small, large) = (&self.small, &self.large);
        self.echelon.iter().fold((a.clone(), small.zero()), |(rest, part), pivot| {
            let c = FiniteElement(large.digits(&rest).nth(pivot.position).unwrap_or_default());
            (large.sub(&rest, &large.mul(&c, &pivot.image)), small.add(&part, &small.mul(&c, &pivot.preimage)))
        })
    }

    /// The image of an element of the smaller field.
    ///
    /// # Panics
    ///
    /// If the element belongs to a larger field.
    pub fn apply(&self, a: &FiniteElement) -> FiniteElement {
        assert!(self.small.contains(a), "an element of another field was given to {}", self.small);
        if self.keeps_numbers() {
            return a.clone();
        }
        if let Some((small, large, ratio)) = self.tables() {
            return FiniteElement::from_index(small.log(a.index()).map_or(0, |i| large.power(i * ratio)));
        }
        let terms = self.small.digits(a).zip(&self.images).filter(|(c, _)| !c.is_zero());
        terms.fold(self.large.zero(), |sum, (c, image)| self.large.add(&sum, &self.large.mul(&FiniteElement(c), image)))
    }

    /// The element of the smaller field with this image, if there is one.
    pub fn preimage(&self, a: &FiniteElement) -> Option<FiniteElement> {
        if self.keeps_numbers() || a.0.is_zero() || !self.large.contains(a) {
            return self.small.contains(a).then(|| a.clone());
        }
        if let Some((small, large, ratio)) = self.tables() {
            let i = large.log(a.index()).filter(|i| i % ratio == 0)?;
            return Some(FiniteElement::from_index(small.power(i / ratio)));
        }
        let (rest, part) = self.sift(a);
        rest.0.is_zero().then_some(part)
    }
}
