//! Elements of the algebra whose eigenspaces are defined over a small field: the ways around a norm equation.

use super::model::{M, Model};
use crate::field::{AbelianField, Cyclotomic, Modulus, Root};
use crate::flint::word;
use crate::matrix::ModMatrix;
use crate::matrix::spin::Module;
use crate::{Control, Error, Result, Rng};
use rand::RngExt;

/// Roots of unity of these orders are tried as eigenvalues, beside those of the fields at hand.
const SMALL_ORDERS: u64 = 16 * 9 * 5 * 7;

/// A sum of words, each with a sign.
type Element = Vec<(bool, Vec<usize>)>;

/// multiple·ζ_order^exponent.
#[derive(Clone, Copy, Debug)]
struct Eigenvalue {
    multiple: i64,
    order: u64,
    exponent: u64,
}

/// An eigenvalue with its image modulo the prime, and the degree that it has over the base field.
struct Candidate {
    eigenvalue: Eigenvalue,
    image: u64,
    degree: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Eigenspace {
    element: Element,
    eigenvalue: Eigenvalue,
    pub dimension: usize,
}

/// The eigenvalues of degree at most `limit` over the base field, by increasing degree.
fn candidates(base: &AbelianField, root: &Root, orders: u64, limit: usize) -> Vec<Candidate> {
    let modulus = root.modulus;
    let integer = |multiple| Candidate {
        eigenvalue: Eigenvalue { multiple, order: 1, exponent: 0 },
        image: modulus.reduce(multiple),
        degree: 1,
    };
    let mut found = Vec::from([1, -1, 0, 2, -2, 3, -3].map(integer));
    let mut divisors = vec![1];
    for (p, e) in word::factor(orders) {
        divisors = (0..=e).flat_map(|i| divisors.iter().map(move |k| k * p.pow(i))).collect();
    }
    divisors.sort_unstable();
    for order in divisors.into_iter().filter(|&k| k > 2 && word::totient(k) as usize <= limit * base.degree()) {
        let shared = word::gcd(order, base.conductor());
        let residues: std::collections::BTreeSet<_> = base.stabiliser().iter().map(|h| h % shared).collect();
        let degree = (word::totient(order) / word::totient(shared)) as usize * residues.len();
        if degree <= limit && word::lcm(order, base.conductor()) <= AbelianField::MAX_CONDUCTOR {
            let primitive = (0..).zip(root.powers(order)).filter(|&(exponent, _)| word::gcd(exponent, order) == 1);
            found.extend(primitive.map(|(exponent, image)| Candidate {
                eigenvalue: Eigenvalue { multiple: 1, order, exponent },
                image,
                degree,
            }));
        }
    }
    found.sort_by_key(|candidate| candidate.degree);
    found
}

/// The generators, then the words along random walks, then sums and differences of two of those.
fn elements(module: &Module, mut rng: Rng) -> impl Iterator<Item = (Element, ModMatrix)> {
    let (count, words) = (module.generators.len(), 40 + 4 * module.dimension().min(20));
    let mut seen: Vec<(Vec<usize>, ModMatrix)> = Vec::new();
    (0..count + words * 3 / 2).map(move |step| {
        if step >= count + words {
            let [(a, x), (b, y)] = [0, 1].map(|_| &seen[rng.random_range(0..seen.len())]);
            let (plus, mut sum) = (rng.random(), x.clone());
            sum.add_multiple(if plus { 1 } else { x.modulus.neg(1) }, y);
            return (vec![(true, a.clone()), (plus, b.clone())], sum);
        }
        let (word, image) = if step < count {
            (vec![step], module.generators[step].clone())
        } else {
            let g = rng.random_range(0..count);
            let (word, image) =
                seen.last().filter(|last| last.0.len() < 24).unwrap_or_else(|| &seen[rng.random_range(0..count)]);
            ([&word[..], &[g]].concat(), module.generators[g].mul(image))
        };
        seen.push((word.clone(), image.clone()));
        (vec![(true, word)], image)
    })
}

/// The value of a polynomial and of its derivative.
fn value_and_slope(polynomial: &[u64], x: u64, modulus: Modulus) -> (u64, u64) {
    polynomial.iter().rev().fold((0, 0), |(value, slope), &c| {
        (modulus.add(modulus.mul(value, x), c), modulus.add(modulus.mul(slope, x), value))
    })
}

/// Calls `visit` with each element and eigenvalue of degree at most the limit, which `visit` may lower; 0 stops.
fn search(
    model: &Model,
    base: &AbelianField,
    mut limit: usize,
    control: &Control,
    mut visit: impl FnMut(&Element, &ModMatrix, &Candidate, bool) -> usize,
) -> Result<()> {
    let own = word::lcm(2 * model.field().conductor(), base.conductor());
    let orders = Some(word::lcm(own, SMALL_ORDERS)).filter(|&order| order < 1 << 32).unwrap_or(own);
    let mut rng = control.rng(3);
    let (root, modules) = model.random_modules(orders, &[1], &mut rng);
    let candidates = candidates(base, &root, orders, limit);
    let mut polynomials = std::collections::HashSet::new();
    for (element, image) in elements(&modules[0], rng) {
        control.check()?;
        let polynomial = image.characteristic_polynomial();
        if polynomials.contains(&polynomial) {
            continue;
        }
        for candidate in &candidates {
            if candidate.degree > limit {
                break;
            }
            if let (0, slope) = value_and_slope(&polynomial, candidate.image, root.modulus) {
                limit = limit.min(visit(&element, &image, candidate, slope != 0));
            }
        }
        if limit == 0 {
            break;
        }
        polynomials.insert(polynomial);
    }
    Ok(())
}

impl Eigenspace {
    /// A line whose eigenvalue has the least degree found over the base field, if that improves on the model's field.
    /// An equal degree does when the entries are large, since the form on a line owes nothing to the given basis.
    pub fn useful_line(model: &Model, base: &AbelianField, control: &Control) -> Result<Option<Self>> {
        let degree = model.field().degree() / model.field().intersection(base).degree();
        let limit = if model.bits() > 8 { degree } else { degree - 1 };
        let mut best = None;
        search(model, base, limit, control, |element, _, candidate, simple| {
            if !simple {
                return limit;
            }
            best = Some(Self { element: element.clone(), eigenvalue: candidate.eigenvalue, dimension: 1 });
            candidate.degree - 1
        })?;
        Ok(best)
    }

    /// Eigenspaces over the base field, each of which lowers the common divisor of `modulus` and the dimensions.
    pub fn coprime(model: &Model, base: &AbelianField, mut modulus: u64, control: &Control) -> Result<Vec<Self>> {
        let mut spaces = Vec::new();
        search(model, base, 1, control, |element, image, candidate, _| {
            let dimension = image.columns() - image.shifted(candidate.image).rank();
            if !(dimension as u64).is_multiple_of(modulus) {
                modulus = word::gcd(modulus, dimension as u64);
                spaces.push(Self { element: element.clone(), eigenvalue: candidate.eigenvalue, dimension });
            }
            usize::from(modulus > 1)
        })?;
        Ok(spaces)
    }

    /// The base field with the eigenvalue adjoined.
    pub fn field(&self, base: &AbelianField) -> Result<AbelianField> {
        base.compositum(&AbelianField::cyclotomic(self.eigenvalue.order)?)
    }

    /// The form that this line spans over a field that holds the traces and the eigenvalue.
    pub fn form(&self, model: &Model, field: &AbelianField, control: &Control) -> Result<Model> {
        let Eigenvalue { multiple, order, exponent } = self.eigenvalue;
        model.spun(field, order, control, |root, k, module| {
            let modulus = root.modulus;
            let mut sum = ModMatrix::new(modulus, model.dimension(), vec![0; model.dimension().pow(2)]);
            for (plus, word) in &self.element {
                let product = word[1..]
                    .iter()
                    .fold(module.generators[word[0]].clone(), |product, &g| module.generators[g].mul(&product));
                sum.add_multiple(if *plus { 1 } else { modulus.neg(1) }, &product);
            }
            sum.eigenvector(
                modulus.mul(modulus.reduce(multiple), modulus.pow(root.zeta(order), exponent * (k % order))),
            )
        })
    }

    /// Columns that are a basis of the space, over a model whose field holds the eigenvalue.
    pub fn basis(&self, model: &Model) -> Result<M> {
        let Eigenvalue { multiple, order, exponent } = self.eigenvalue;
        let eigenvalue = Cyclotomic::root_of_unity(order, exponent as i64)?.mul(&(-multiple).into())?;
        let eigenvalue =
            model.field().element(&eigenvalue).ok_or_else(|| Error::internal("an eigenvalue left its field"))?;
        let mut sum = M::scalar(model.field(), model.dimension(), &eigenvalue);
        for (plus, word) in &self.element {
            sum = if *plus { sum.add(&model.word(word)?) } else { sum.sub(&model.word(word)?) }?;
        }
        Ok(sum.kernel())
    }
}
