//! Absolute irreducibility, the field of the traces, and words whose traces lie outside a field.

use super::model::Model;
use crate::field::{Modulus, Number, Residue};
use crate::matrix::{Matrix, ModMatrix, NumberScalars};
use crate::module::{Module, Reducible, Standard};
use crate::{Control, Error, Result, Rng, Undecided};
use rand::RngExt;

/// The random primes at which Norton's test is tried. One of 50 bits is hardly ever unlucky.
const PRIMES: usize = 2;

/// A word, by the indices of its factors from left to right.
pub(crate) type Word = Vec<usize>;

/// Norton's proof that a component is absolutely irreducible, and with it the representation.
pub(crate) struct Irreducible<N: NumberScalars> {
    pub residue: N::Residue,
    /// The components that were asked for. The proof is about the first.
    pub modules: Vec<Module>,
    pub standard: Standard,
    pub basis: ModMatrix,
}

impl<N: NumberScalars> Irreducible<N> {
    /// Tests the component of the first of these conjugates at random primes.
    pub fn prove(model: &Model<N>, conjugates: &[N::Automorphism], control: &Control) -> Result<Self> {
        let (mut rng, mut found) = (control.stream("Norton's test"), Reducible::NoSimpleEigenvalue);
        for _ in 0..PRIMES {
            control.check()?;
            let (residue, modules) = model.random_modules(conjugates, &mut rng);
            match modules[0].prove_absolutely_irreducible(&mut rng) {
                Ok((standard, basis)) => return Ok(Self { residue, modules, standard, basis }),
                Err(reason) => found = reason,
            }
        }
        Err(Undecided::NotAbsolutelyIrreducible(match found {
            Reducible::Submodule(k) => {
                format!("modulo a random prime they keep a subspace of dimension {k} in {}", model.dimension())
            }
            Reducible::NoSimpleEigenvalue => {
                "no random element of their algebra has a simple eigenvalue, as when a constituent repeats".into()
            }
        })
        .into())
    }
}

/// A linear function of the words modulo a prime, which vanishes on those whose traces lie in a certain field.
///
/// Its value is Σ tr(w·wᵢᵀ) over some modules, for a weight wᵢ in each.
pub(crate) struct TraceTest {
    pub parts: Vec<(Module, ModMatrix)>,
}

impl TraceTest {
    /// The test that needs no automorphism: the model as a module over the prime field, whose blocks multiply by the
    /// entries, and a random function on the field that vanishes on `subfield`.
    pub fn by_restriction<N: NumberScalars>(model: &Model<N>, subfield: &N, rng: &mut Rng) -> Self {
        let (field, d, n) = (model.field(), model.dimension(), model.field().degree());
        let embed = field.coercion(subfield);
        let inside: Vec<_> = subfield.integral_basis().iter().filter_map(embed).collect();
        let attempt = |rng: &mut Rng| {
            let modulus = field.random_residue(rng).modulus();
            let rows = inside.iter().map(|x| coordinates(x, modulus)).collect::<Option<Vec<_>>>()?;
            let mut function = ModMatrix::new(modulus, n, vec![0; n]);
            for row in ModMatrix::new(modulus, n, rows.concat()).transpose().left_kernel() {
                function.add_multiple(rng.random_range(0..modulus.p), &ModMatrix::new(modulus, n, row));
            }
            let one = coordinates(&field.one(), modulus)?;
            let weight = ModMatrix::from_fn(modulus, d * n, d * n, |i, j| {
                if i / n == j / n { modulus.mul(function[(0, j % n)], one[i % n]) } else { 0 }
            });
            let generators = model.generators.iter().map(|g| restricted(g, modulus)).collect::<Option<_>>()?;
            Some(Self { parts: vec![(Module { generators }, weight)] })
        };
        loop {
            if let Some(test) = attempt(rng) {
                return test;
            }
        }
    }

    /// The difference of the traces in two modules.
    pub fn comparing(modules: Vec<Module>) -> Self {
        let (modulus, d) = (modules[0].modulus(), modules[0].dimension());
        let scalar = |c: u64| ModMatrix::from_fn(modulus, d, d, |i, j| if i == j { c } else { 0 });
        Self { parts: modules.into_iter().zip([scalar(1), scalar(modulus.neg(1))]).collect() }
    }

    /// The value at an element that is given in each module.
    fn value<'a>(&self, element: impl IntoIterator<Item = &'a ModMatrix>) -> u64 {
        let terms = self.parts.iter().zip(element).map(|((_, weight), x)| (x.modulus, x.dot(weight)));
        terms.fold(0, |sum, (modulus, term)| modulus.add(sum, term))
    }

    /// Whether the function is not zero on random elements, up to a degree beyond the square of the dimension.
    pub fn is_nonzero(&self, dimension: usize) -> bool {
        let mut sequences: Vec<_> = self.parts.iter().map(|(module, _)| module.elements(0)).collect();
        let mut next = || Vec::from_iter(sequences.iter_mut().filter_map(Iterator::next));
        (0..2 * dimension.ilog2() + 4).any(|_| self.value(&next()) != 0)
    }

    /// The first among the shortest words on which the function is not zero.
    ///
    /// A product of ℓ random combinations of the generators stands for all words of length ℓ at once. When such a
    /// product has a value, its factors are replaced by single generators one after the other.
    pub fn first_word(&self, dimension: usize, rng: &mut Rng, control: &Control) -> Result<Option<Word>> {
        let (modules, modulus) = (Vec::from_iter(self.parts.iter().map(|part| &part.0)), self.parts[0].1.modulus);
        let count = modules[0].generators.len();
        let letter = |g: usize| Vec::from_iter(modules.iter().map(|module| module.generators[g].clone()));
        if let Some(g) = (0..count).find(|&g| self.value(&letter(g)) != 0) {
            return Ok(Some(vec![g]));
        }
        let mut combination = || {
            let mut sum = letter(0);
            for g in 1..count {
                let weight = rng.random_range(1..modulus.p);
                sum.iter_mut().zip(&modules).for_each(|(x, module)| x.add_multiple(weight, &module.generators[g]));
            }
            sum
        };
        // The modules act on rows, so the image of a word has its factors in the opposite order.
        let then = |a: &[ModMatrix], b: &[ModMatrix]| Vec::from_iter(b.iter().zip(a).map(|(y, x)| y.mul(x)));
        let mut suffixes = vec![combination()];
        loop {
            control.check()?;
            let longer = then(&combination(), &suffixes[suffixes.len() - 1]);
            if self.value(&longer) != 0 {
                break;
            }
            // Traces that are equal on a few words in a row mostly stay equal, which is quicker to see by doubling.
            if suffixes.len() == 2 && !self.is_nonzero(dimension) || suffixes.len() > 2 * dimension * dimension {
                return Ok(None);
            }
            suffixes.push(longer);
        }
        let (mut word, mut prefix) = (Word::new(), None::<Vec<ModMatrix>>);
        for suffix in suffixes.iter().rev().map(Some).chain([None]) {
            control.check()?;
            let extend = |g: usize| (g, prefix.as_ref().map_or_else(|| letter(g), |prefix| then(prefix, &letter(g))));
            let serves =
                |(_, x): &(usize, Vec<_>)| suffix.map_or_else(|| self.value(x), |y| self.value(&then(x, y))) != 0;
            let Some((g, longer)) = (0..count).map(extend).find(serves) else { return Ok(None) };
            word.push(g);
            prefix = Some(longer);
        }
        Ok(Some(word))
    }
}

fn coordinates(x: &Number, modulus: Modulus) -> Option<Vec<u64>> {
    let scale = modulus.inv(x.denominator().rem_u64(modulus.p))?;
    Some(x.numerator().iter().map(|c| modulus.mul(c.rem_u64(modulus.p), scale)).collect())
}

/// The action of a matrix on the coordinates of columns, written as rows.
fn restricted<N: NumberScalars>(g: &Matrix<N>, modulus: Modulus) -> Option<ModMatrix> {
    let (field, d, n) = (g.ring(), g.rows(), g.ring().degree());
    let products =
        field.integral_basis().into_iter().flat_map(|b| field.multiplication_matrix(b.numerator()).entries().to_vec());
    let table = ModMatrix::new(modulus, n * n, products.map(|x| x.rem_u64(modulus.p)).collect());
    let blocks = table.act(&g.entries().iter().map(|x| coordinates(x, modulus)).collect::<Option<Vec<_>>>()?.concat());
    Some(ModMatrix::from_fn(modulus, d * n, d * n, |i, j| blocks[(j / n * d + i / n) * n * n + i % n * n + j % n]))
}

/// How the traces of a model over this kind of field are examined.
pub(crate) trait Traces: NumberScalars {
    /// Tests that very probably all vanish only if the traces lie in a subfield of the model's field.
    fn trace_tests(model: &Model<Self>, subfield: &Self, rng: &mut Rng) -> impl Iterator<Item = TraceTest> {
        std::iter::once(TraceTest::by_restriction(model, subfield, rng))
    }

    /// Very probably the field of the traces, after proving that the model is absolutely irreducible. The traces
    /// surely generate it, and the exact check of a form or of intertwiners later proves that they generate no more.
    fn character_field(model: &Model<Self>, control: &Control) -> Result<Self> {
        Irreducible::prove(model, &[model.field().identity()], control)?;
        Ok(trace_field(model, None, control)?.0)
    }

    /// Words whose traces generate the field that [`character_field`](Self::character_field) gave.
    fn generating_words(model: &Model<Self>, characters: &Self, control: &Control) -> Result<Vec<Word>> {
        Ok(trace_field(model, Some(characters), control)?.1)
    }
}

/// A short word whose trace lies outside `target`, with that trace, if there is one. The model may be reducible.
pub(crate) fn word_outside<N: Traces>(
    model: &Model<N>,
    target: &N,
    control: &Control,
) -> Result<Option<(Word, Number)>> {
    let (field, mut rng) = (model.field(), control.stream("a word with a trace outside"));
    if field.is_subfield_of(target) {
        return Ok(None);
    }
    let (common, inside) = (field.intersection(target), target.coercion(field));
    if let Some((g, trace)) = model.generators.iter().map(Matrix::trace).enumerate().find(|(_, x)| inside(x).is_none())
    {
        return Ok(Some((vec![g], trace)));
    }
    for test in N::trace_tests(model, &common, &mut control.stream("primes for traces")) {
        if let Some(word) = test.first_word(model.dimension(), &mut rng, control)? {
            let trace = model.word(&word)?.trace();
            return Ok(inside(&trace).is_none().then_some((word, trace)));
        }
    }
    Ok(None)
}

/// Very probably the field of all traces, and words whose traces generate it. The model may be reducible.
///
/// The search ends early if it reaches a field that is `expected`.
pub(crate) fn trace_field<N: Traces>(
    model: &Model<N>,
    expected: Option<&N>,
    control: &Control,
) -> Result<(N, Vec<Word>)> {
    let (mut field, mut words, mut traces) = (model.field().prime_field(), Vec::new(), Vec::new());
    while expected.is_none_or(|expected| expected.degree() > field.degree())
        && let Some((word, trace)) = word_outside(model, &field, control)?
    {
        words.push(word);
        traces.push(trace);
        field = model.field().subfield_generated_by(&traces);
    }
    Ok((field, words))
}

/// The field of the traces, or `None` unless the model is absolutely irreducible.
pub(crate) fn character_field<N: Traces>(model: &Model<N>, control: &Control) -> Result<Option<N>> {
    match N::character_field(model, control) {
        Err(Error::Undecided(Undecided::NotAbsolutelyIrreducible(_))) => Ok(None),
        other => other.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{AbelianField, DivisionRing};

    #[test]
    fn both_kinds_of_test_find_the_one_long_word() {
        // A cycle whose edges carry the letters of a word, with a root of unity on the last edge.
        let (field, word, control) = (AbelianField::cyclotomic(5).unwrap(), [0, 0, 0, 1, 0, 1, 1], Control::new());
        let entry = |g: usize, i: usize, j: usize| match (word[i] == g && j == (i + 1) % 7, i) {
            (true, 6) => field.root_of_unity(5).unwrap(),
            (edge, _) => field.integer(&u8::from(edge).into()),
        };
        let model = Model { generators: [0, 1].map(|g| Matrix::from_fn(&field, 7, 7, |i, j| entry(g, i, j))).into() };
        let (real, mut rng) = (field.real_subfield(), control.rng(0));
        assert_eq!(word_outside(&model, &real, &control).unwrap().unwrap().0, word);
        let mut general = |subfield| TraceTest::by_restriction(&model, subfield, &mut rng);
        assert_eq!(general(&real).first_word(7, &mut control.rng(1), &control).unwrap().unwrap(), word);
        assert_eq!(general(&field).first_word(7, &mut control.rng(1), &control).unwrap(), None);
    }
}
