//! Traces and eigenvalues over an abelian field, where one prime shows every conjugate of a model.

use super::{M, Model};
use crate::descent::number::character::{Irreducible, TraceTest, Traces, Word, trace_field};
use crate::descent::number::eigenspace::{Candidate, Eigenvalues};
use crate::field::{AbelianField, Cyclotomic, Root};
use crate::flint::word;
use crate::module::Module;
use crate::{Control, Error, Result, Rng};

/// Roots of unity of these orders are tried as eigenvalues, beside those of the fields at hand.
const SMALL_ORDERS: u64 = 16 * 9 * 5 * 7;

impl Traces for AbelianField {
    /// The traces lie in a subfield if each generator of the Galois group over it leaves them alone.
    fn trace_tests(model: &Model, subfield: &Self, rng: &mut Rng) -> impl Iterator<Item = TraceTest> {
        let factors = model.field().cyclic_factors(&model.field().automorphisms_over(subfield));
        factors.into_iter().map(|(k, _)| TraceTest::comparing(model.random_modules(&[1, k], rng).1))
    }

    /// An automorphism that changes the module modulo a random prime does not fix the traces. The others very
    /// probably do, so no word has to be found.
    fn character_field(model: &Model, control: &Control) -> Result<Self> {
        let field = model.field();
        let known = field.subfield_generated_by(&Vec::from_iter(model.generators.iter().map(M::trace)));
        let group = field.automorphisms_over(&known);
        let first = Vec::from_iter([1].into_iter().chain(field.cyclic_factors(&group).iter().map(|factor| factor.0)));
        let Irreducible { residue, modules, standard, basis } = Irreducible::prove(model, &first, control)?;
        if modules.len() == 1 {
            return Ok(known);
        }
        let trace = |module: &Module| module.elements(0).next().map(|x| x.trace());
        let (traced, form) = (trace(&modules[0]), modules[0].in_basis(&basis));
        let is_isomorphic = |module: &Module| {
            trace(module) == traced
                && module.standard_basis(&standard).and_then(|basis| module.in_basis(&basis)) == form
        };
        if modules[1..].iter().all(is_isomorphic) {
            return Ok(known);
        }
        let mut stabiliser = vec![1];
        for (&k, module) in group.iter().zip(model.modules(&residue.root.residues(&group)).iter().flatten()) {
            if stabiliser.binary_search(&k).is_err() && is_isomorphic(module) {
                stabiliser = field.join(&stabiliser, k);
            }
        }
        Ok(field.fixed_field(&stabiliser))
    }

    /// A trace that differs between two components is moved by the automorphism between them. So words that tell all
    /// components of the character field apart generate it, and none has to be multiplied out.
    fn generating_words(model: &Model, characters: &Self, control: &Control) -> Result<Vec<Word>> {
        let (field, mut rng) = (model.field(), control.stream("words that generate the traces"));
        let (mut words, mut known) = (Vec::new(), Self::rationals());
        for (g, trace) in model.generators.iter().map(M::trace).enumerate() {
            let larger = known.compositum(&field.subfield_generated_by([&trace]))?;
            words.extend((larger != known).then(|| vec![g]));
            known = larger;
        }
        if known == *characters {
            return Ok(words);
        }
        let lifted = |&k: &u64| characters.extended_automorphism(k, field.conductor());
        let group = Vec::from_iter(characters.automorphisms_over(&known).iter().map(lifted));
        let mut alike = model.random_modules(&group, &mut rng).1;
        while alike.len() > 1 {
            let test = TraceTest::comparing(alike[..2].to_vec());
            let Some(word) = test.first_word(model.dimension(), &mut rng, control)? else {
                return Ok(trace_field(model, Some(characters), control)?.1);
            };
            let first = alike[0].word(&word).trace();
            alike.retain(|module| module.word(&word).trace() == first);
            words.push(word);
        }
        Ok(words)
    }
}

impl Eigenvalues for AbelianField {
    /// The roots of unity.
    fn candidates(
        field: &Self,
        base: &Self,
        limit: usize,
        rng: &mut Rng,
    ) -> Result<(Self::Residue, Vec<Candidate<Self>>)> {
        let own = word::lcm(2 * field.conductor(), base.conductor());
        let orders = Some(word::lcm(own, SMALL_ORDERS)).filter(|&order| order < 1 << 32).unwrap_or(own);
        let root = Root::random(orders, rng);
        let mut divisors = vec![1];
        for (p, e) in word::factor(orders) {
            divisors = (0..=e).flat_map(|i| divisors.iter().map(move |k| k * p.pow(i))).collect();
        }
        divisors.sort_unstable();
        let mut found = Vec::new();
        for order in divisors.into_iter().filter(|&k| k > 2 && word::totient(k) as usize <= limit * base.degree()) {
            let shared = word::gcd(order, base.conductor());
            let residues: std::collections::BTreeSet<_> = base.stabiliser().iter().map(|h| h % shared).collect();
            let degree = (word::totient(order) / word::totient(shared)) as usize * residues.len();
            if degree <= limit && word::lcm(order, base.conductor()) <= Self::MAX_CONDUCTOR {
                let primitive = (0..).zip(root.powers(order)).filter(|&(exponent, _)| word::gcd(exponent, order) == 1);
                found.extend(primitive.map(|(exponent, image)| {
                    let value = move || {
                        let field = Self::cyclotomic(order)?;
                        let value = field.element(&Cyclotomic::root_of_unity(order, exponent as i64)?);
                        Ok((field, value.ok_or_else(|| Error::internal("a root of unity left its field"))?))
                    };
                    Candidate { image, degree, value: Box::new(value) }
                }));
            }
        }
        found.sort_by_key(|candidate| candidate.degree);
        Ok((root.residues(&[1])[0], found))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::DivisionRing;

    #[test]
    fn words_found_modulo_a_prime_generate_the_character_field() {
        let (field, control) = (AbelianField::cyclotomic(60).unwrap(), Control::new());
        let mut rng = control.rng(0);
        for subfield in field.subfields() {
            // Nilpotent generators have no trace of their own, and each of the two entries shows in another word.
            let [x, y] = [0, 1].map(|_| M::random(&subfield, 1, 1, &mut rng).moved(&field).unwrap());
            let places = [
                ((0, 1), field.one()),
                ((1, 0), x[(0, 0)].clone()),
                ((1, 2), field.one()),
                ((2, 0), y[(0, 0)].clone()),
            ];
            let unit = |(place, x): ((usize, usize), _)| {
                let mut g = M::zero(&field, 3, 3);
                g[place] = x;
                g
            };
            let model = Model { generators: places.map(unit).into() };
            let characters = trace_field(&model, None, &control).unwrap().0;
            let words = AbelianField::generating_words(&model, &characters, &control).unwrap();
            let traces = Vec::from_iter(words.iter().map(|word| model.word(word).unwrap().trace()));
            assert_eq!(field.subfield_generated_by(&traces), characters);
        }
    }
}
