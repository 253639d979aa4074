//! The Zumbroich basis of Q(ζ_n), in which GAP writes cyclotomic numbers.
//!
//! For each prime p of n the exponents fall into blocks t + (n/p)·Z, whose p roots of unity add up to zero.
//! The basis omits one exponent from each block.

use crate::flint::{Int, word};

/// Σ c·ζ^t as pairs (t, c).
pub(crate) type Terms = Vec<(u64, Int)>;

#[derive(Clone, Copy, Debug)]
struct Part {
    p: u64,
    power: u64,
    /// Takes an exponent of ζ_n to the exponent of its factor of order `power`.
    projection: u64,
}

impl Part {
    fn omits(&self, t: u64) -> bool {
        let local = t * self.projection % self.power;
        if self.p == 2 { 2 * local >= self.power } else { 2 * local.min(self.power - local) < self.power / self.p }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Zumbroich {
    n: u64,
    parts: Vec<Part>,
}

/// Sorts by exponent, adds like terms and drops zeros.
fn collect(terms: &mut Terms) {
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|next, kept| {
        let alike = next.0 == kept.0;
        if alike {
            kept.1 += &next.1;
        }
        alike
    });
    terms.retain(|term| !term.1.is_zero());
}

impl Zumbroich {
    pub fn new(n: u64) -> Self {
        let part = |(p, e): (u64, u32)| {
            let power = p.pow(e);
            Part { p, power, projection: word::inv_mod(n / power, power).unwrap_or(1) }
        };
        Self { n, parts: word::factor(n).into_iter().map(part).collect() }
    }

    pub fn primes(&self) -> impl Iterator<Item = u64> {
        self.parts.iter().map(|part| part.p)
    }

    pub fn contains(&self, t: u64) -> bool {
        !self.parts.iter().any(|part| part.omits(t))
    }

    /// Rewrites a sum, with exponents below n, in the basis.
    pub fn reduce(&self, mut terms: Terms) -> Terms {
        collect(&mut terms);
        for part in &self.parts {
            let count = terms.len();
            for i in 0..count {
                let t = terms[i].0;
                if part.omits(t) {
                    let c = -std::mem::take(&mut terms[i].1);
                    terms.extend((1..part.p).map(|j| ((t + j * (self.n / part.p)) % self.n, c.clone())));
                }
            }
            if terms.len() > count {
                collect(&mut terms);
            }
        }
        terms
    }

    /// The coefficient of the basis element ζ^q in Σ a_t·ζ^t is Σ ±a_t over these t.
    pub fn functional(&self, q: u64) -> Vec<(u64, i64)> {
        let mut sources = vec![(q, 1)];
        for part in &self.parts {
            let step = self.n / part.p;
            let shift = (1..part.p).map(|j| j * step).find(|shift| part.omits((q + shift) % self.n)).unwrap_or(0);
            sources.extend(sources.clone().into_iter().map(|(t, sign)| ((t + shift) % self.n, -sign)));
        }
        sources
    }

    /// The least n in which a reduced sum can be written, and the sum reduced there.
    pub fn minimise(&self, mut terms: Terms) -> (u64, Terms) {
        if terms.is_empty() {
            return (1, terms);
        }
        let mut n = self.n;
        for &Part { p, .. } in &self.parts {
            while (n.is_multiple_of(p * p) || (p == 2 && n.is_multiple_of(2)))
                && terms.iter().all(|term| term.0 % p == 0)
            {
                terms.iter_mut().for_each(|term| term.0 /= p);
                n /= p;
            }
            if p > 2
                && !n.is_multiple_of(p * p)
                && let Some(lower) = without_prime(&terms, n, p)
            {
                (n, terms) = (n / p, lower);
            }
        }
        (n, terms)
    }
}

/// For p ‖ n, the sum over ζ_{n/p}, which exists if every block is constant.
fn without_prime(terms: &Terms, n: u64, p: u64) -> Option<Terms> {
    let (m, block) = (n / p, p as usize - 1);
    if !terms.len().is_multiple_of(block) {
        return None;
    }
    let mut sorted: Vec<_> = terms.iter().map(|(t, c)| (t % m, c)).collect();
    sorted.sort_unstable_by_key(|term| term.0);
    let inverse = word::inv_mod(p, m)?;
    let lower =
        sorted.chunks(block).map(|b| b.iter().all(|term| *term == b[0]).then(|| (b[0].0 * inverse % m, -b[0].1)));
    let mut lower: Terms = lower.collect::<Option<_>>()?;
    collect(&mut lower);
    Some(lower)
}

/// The terms of the product of two sums, with exponents modulo n and not reduced.
pub(crate) fn convolve(n: u64, a: &Terms, b: &Terms) -> Terms {
    if (a.len() * b.len()) as u64 <= n {
        return a.iter().flat_map(|(s, x)| b.iter().map(move |(t, y)| ((s + t) % n, x * y))).collect();
    }
    let dense = |terms: &Terms| {
        let mut coefficients = vec![Int::ZERO; n as usize];
        terms.iter().for_each(|(t, c)| coefficients[*t as usize] += c);
        coefficients
    };
    let mut product = crate::flint::polynomial_product(&dense(a), &dense(b));
    let high = product.split_off(n as usize);
    product.iter_mut().zip(&high).for_each(|(x, y)| *x += y);
    (0..).zip(product).filter(|term| !term.1.is_zero()).collect()
}
