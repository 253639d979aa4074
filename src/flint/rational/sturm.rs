//! Real roots, and signs at them, in exact arithmetic by the theorems of Sturm and Tarski.

use super::RationalPolynomial;
use rug::{Integer, Rational};

/// The signed remainder sequence of f and f′·g, up to positive factors.
struct Remainders(Vec<RationalPolynomial>);

impl Remainders {
    fn new(f: &RationalPolynomial, g: &RationalPolynomial) -> Self {
        let (mut sequence, mut next) = (vec![f.clone()], f.derivative().mul(g).rem(f));
        while let Some(leading) = next.numerator().last() {
            let scaled = if leading.is_negative() { next.primitive().neg() } else { next.primitive() };
            next = sequence[sequence.len() - 1].rem(&scaled).neg();
            sequence.push(scaled);
        }
        Self(sequence)
    }

    fn variations(&self, x: &Rational) -> isize {
        let signs: Vec<_> = self.0.iter().map(|f| f.evaluate(x).cmp0()).filter(|sign| sign.is_ne()).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count() as isize
    }

    /// The sum of the signs of g at the roots of f between two points that are not roots.
    fn query(&self, low: &Rational, high: &Rational) -> isize {
        self.variations(low) - self.variations(high)
    }
}

impl RationalPolynomial {
    /// Open intervals that hold one real root each, from left to right, for an irreducible polynomial.
    pub fn isolate_real_roots(&self) -> Vec<(Rational, Rational)> {
        let one = Self::from_coefficients(&[Rational::from(1)]);
        let sturm = Remainders::new(self, &one);
        let bits = self.numerator().iter().map(|c| c.bits()).max().unwrap_or(0);
        let bound = Rational::from(Integer::from(2) << bits as u32);
        let (mut pending, mut intervals) = (vec![(-bound.clone(), bound)], Vec::new());
        while let Some((low, high)) = pending.pop() {
            match sturm.query(&low, &high) {
                0 => {}
                1 => intervals.push((low, high)),
                _ => {
                    // With two roots the degree exceeds 1, so the midpoint is no root.
                    let middle = Rational::from(&low + &high) / 2u32;
                    pending.extend([(middle.clone(), high), (low, middle)]);
                }
            }
        }
        intervals
    }

    /// The sign of g at the root of this polynomial in an open interval, if there is exactly one and neither end is
    /// a root.
    pub fn sign_at_root(&self, g: &Self, (low, high): &(Rational, Rational)) -> Option<isize> {
        let one = Self::from_coefficients(&[Rational::from(1)]);
        let sound = low < high && self.evaluate(low) != 0 && self.evaluate(high) != 0;
        (sound && Remainders::new(self, &one).query(low, high) == 1).then(|| Remainders::new(self, g).query(low, high))
    }
}
