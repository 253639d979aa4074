//! Subgroups, as sets of positions in a listed group.

use super::AutomorphismGroup;
use crate::field::Automorphisms;

/// A subgroup of an [`AutomorphismGroup`], which every method takes again.
#[derive(Clone, Debug)]
pub(crate) struct Subgroup {
    /// None lies in the span of those before it.
    generators: Vec<usize>,
    /// In increasing order.
    members: Vec<usize>,
}

impl PartialEq for Subgroup {
    fn eq(&self, other: &Self) -> bool {
        self.members == other.members
    }
}

impl Subgroup {
    pub fn trivial() -> Self {
        Self { generators: Vec::new(), members: vec![0] }
    }

    pub fn whole<R: Automorphisms>(group: &AutomorphismGroup<R>) -> Self {
        Self::generated(group, group.generator_positions())
    }

    pub fn generated<R: Automorphisms>(
        group: &AutomorphismGroup<R>,
        elements: impl IntoIterator<Item = usize>,
    ) -> Self {
        elements.into_iter().fold(Self::trivial(), |span, x| if span.contains(x) { span } else { span.with(group, x) })
    }

    /// ⟨self, x⟩.
    pub fn with<R: Automorphisms>(&self, group: &AutomorphismGroup<R>, x: usize) -> Self {
        let mut larger = self.clone();
        if self.contains(x) {
            return larger;
        }
        larger.generators.push(x);
        let mut seen = vec![false; group.order()];
        self.members.iter().for_each(|&y| seen[y] = true);
        let mut next = 0;
        while let Some(&y) = larger.members.get(next) {
            for &g in &larger.generators {
                let z = group.product(g, y);
                if !std::mem::replace(&mut seen[z], true) {
                    larger.members.push(z);
                }
            }
            next += 1;
        }
        larger.members.sort_unstable();
        larger
    }

    pub fn generators(&self) -> &[usize] {
        &self.generators
    }

    pub fn members(&self) -> &[usize] {
        &self.members
    }

    pub fn order(&self) -> usize {
        self.members.len()
    }

    pub fn contains(&self, x: usize) -> bool {
        self.members.binary_search(&x).is_ok()
    }

    pub fn includes(&self, other: &Self) -> bool {
        other.generators.iter().all(|&x| self.contains(x))
    }

    /// The commutator subgroup.
    pub fn derived<R: Automorphisms>(&self, group: &AutomorphismGroup<R>) -> Self {
        let pairs =
            self.generators.iter().enumerate().flat_map(|(i, &x)| self.generators[..i].iter().map(move |&y| (x, y)));
        let commutators = pairs.map(|(x, y)| group.product(group.inverse(x), group.conjugate(x, y)));
        let mut derived = Self::generated(group, commutators);
        let mut next = 0;
        while let Some(&x) = derived.generators.get(next) {
            for &y in &self.generators {
                derived = derived.with(group, group.conjugate(x, y));
            }
            next += 1;
        }
        derived
    }

    /// A subgroup above `start` that is maximal among the subgroups of this one with a property, which `start` has
    /// and which subgroups inherit.
    pub fn maximal<R: Automorphisms>(
        &self,
        group: &AutomorphismGroup<R>,
        start: Self,
        property: impl Fn(&Self) -> bool,
    ) -> Self {
        self.members.iter().fold(start, |span, &x| Some(span.with(group, x)).filter(&property).unwrap_or(span))
    }

    /// One element from each left coset of `lower`, the identity first.
    pub fn transversal<R: Automorphisms>(&self, group: &AutomorphismGroup<R>, lower: &Self) -> Vec<usize> {
        let mut seen = vec![false; group.order()];
        let mut transversal = Vec::new();
        for &t in &self.members {
            if !seen[t] {
                transversal.push(t);
                lower.members.iter().for_each(|&h| seen[group.product(t, h)] = true);
            }
        }
        transversal
    }
}
