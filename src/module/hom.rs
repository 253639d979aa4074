//! The homomorphisms between two modules, by spinning.
//!
//! A homomorphism is known from the images of a few seeds that generate the source. A seed that f(a) kills can only go
//! to the kernel of f(a) in the target, so there are few unknowns. The relations are imposed on random vectors.

use super::{Krylov, Module, SMALL_DEGREE, Walk};
use crate::flint::Int;
use crate::matrix::{RowSpace, Rows, null_rows};
use crate::{Control, Error, Result, Rng, Undecided};

/// Up to this dimension of the target, all its vectors as unknowns cost less than a search for kernels.
const SMALL_TARGET: usize = 24;

/// After so many elements in a row whose kernels add no seed, the remaining seeds may go anywhere.
const IDLE_ELEMENTS: usize = 8;

/// A map that is no homomorphism passes the random relations with a probability below 2 to the minus this.
const CONFIDENCE: u64 = 48;

/// The limits on the number of unknowns, and on the entries that are kept for them. Each stands for about 2 GB.
const LIMITS: (usize, usize) = (12_000, 1 << 28);

/// Beyond so many unknowns, summands are split off first. Elimination costs their cube.
pub(super) const CHEAP_UNKNOWNS: usize = 600;

/// What one seed adds to the basis of the source.
struct Part<M> {
    /// The places of its vectors in that basis.
    places: Vec<usize>,
    /// For each unknown, the images of those vectors.
    images: Vec<M>,
}

/// A space of matrices X that contains all those with g·X = X·h for the generators g of the source and h of the
/// target, and very probably no others. So its dimension is a proved upper bound.
pub(crate) struct Hom<M> {
    /// The unit vectors in the basis that was spun.
    inverse: M,
    /// The vectors that generate the source.
    pub seeds: M,
    parts: Vec<Part<M>>,
    /// A basis of the space, by the values of the unknowns.
    solutions: M,
    target_dimension: usize,
}

/// The basis of the source while it grows.
struct Presentation<'a, M> {
    source: &'a Module<M>,
    target: &'a Module<M>,
    space: RowSpace<M>,
    basis: M,
    parts: Vec<Part<M>>,
    /// The unknowns and the entries so far.
    size: (usize, usize),
    most_unknowns: usize,
}

impl<M: Rows> Presentation<'_, M> {
    /// Adds a seed whose image lies in the span of these rows, and tells whether it was new.
    fn add(&mut self, seed: M, candidates: &M, control: &Control) -> Result<bool> {
        let (vectors, script) = self.source.spin_modulo(&mut self.space, seed, control)?;
        let (count, unknowns) = (vectors.rows(), candidates.rows());
        if count == 0 {
            return Ok(false);
        }
        self.size = (self.size.0 + unknowns, self.size.1 + unknowns * count * candidates.columns());
        if self.size.0 > self.most_unknowns || self.size.1 > LIMITS.1 {
            return Err(Error::limit("the space of homomorphisms is too large: a constituent repeats too often"));
        }
        let rows = self.target.replay_rows(candidates.clone(), &script);
        let images = (0..unknowns).map(|c| rows.select_rows((c..rows.rows()).step_by(unknowns))).collect();
        self.parts.push(Part { places: (self.basis.rows()..self.space.rank()).collect(), images });
        self.basis.append(&vectors);
        Ok(true)
    }

    /// Takes seeds from the kernels of random elements, as long as that helps.
    fn add_kernels(&mut self, rng: &mut Rng, control: &Control) -> Result<()> {
        let (field, d) = (self.basis.scalars(), self.source.dimension());
        let same = std::ptr::eq(self.source, self.target);
        let (mut walks, mut idle) = ([Walk::new(self.source), Walk::new(self.target)], 0);
        for step in 0.. {
            if self.space.is_whole() || idle == IDLE_ELEMENTS {
                break;
            }
            if !same {
                walks[1].advance(&mut rng.clone());
            }
            walks[0].advance(rng);
            // The first element of a walk is too close to the generators to have small kernels.
            if step == 0 {
                continue;
            }
            let (a, b) = (walks[0].latest(), walks[usize::from(!same)].latest());
            let krylov = Krylov::new(a, a.random(1, d, rng), &field, control)?;
            let bound = [1, 1, 2, SMALL_DEGREE, SMALL_DEGREE].get(idle).copied().unwrap_or(usize::MAX);
            idle += 1;
            for f in krylov.factors(field.degree(), bound) {
                // An eigenvector of a Jordan block lies at its bottom, and generates little.
                let power = krylov.primary_part(&f);
                let mut seed = krylov.seed(&power);
                if self.space.remainder(seed.clone()).is_zero() {
                    continue;
                }
                let kernel = |x: &M| null_rows(&x.substituted(&power.coefficients()));
                let (candidates, mut own) = (kernel(b), None);
                while self.add(seed, &candidates, control)? && !self.space.is_whole() {
                    let own = own.get_or_insert_with(|| if same { candidates.clone() } else { kernel(a) });
                    seed = a.random(1, own.rows(), rng).mul(own);
                }
                idle = 0;
            }
        }
        Ok(())
    }
}

impl<M: Rows> Module<M> {
    /// The homomorphisms to a module with as many generators.
    pub fn hom(&self, target: &Self, rng: &mut Rng, control: &Control) -> Result<Hom<M>> {
        self.hom_within(target, LIMITS.0, rng, control)
    }

    /// The same, or `None` if there are so many unknowns that it pays to split off summands first.
    pub fn cheap_hom(&self, target: &Self, rng: &mut Rng, control: &Control) -> Result<Option<Hom<M>>> {
        match self.hom_within(target, CHEAP_UNKNOWNS, rng, control) {
            Err(Error::Undecided(Undecided::Limit(_))) => Ok(None),
            hom => hom.map(Some),
        }
    }

    fn hom_within(&self, target: &Self, most_unknowns: usize, rng: &mut Rng, control: &Control) -> Result<Hom<M>> {
        let (like, d) = (self.like(), self.dimension());
        let (space, basis) = (self.zero_space(), like.zeros(0, d));
        let mut presentation =
            Presentation { source: self, target, space, basis, parts: Vec::new(), size: (0, 0), most_unknowns };
        if target.dimension() > SMALL_TARGET {
            presentation.add_kernels(rng, control)?;
        }
        while !presentation.space.is_whole() {
            presentation.add(like.random(1, d, rng), &like.unit(target.dimension()), control)?;
        }
        let Presentation { basis, parts, size, .. } = presentation;
        let inverse = basis.inverse().ok_or_else(|| Error::internal("a spun basis is dependent"))?;
        let seeds = basis.select_rows(parts.iter().map(|part| part.places[0]));
        let mut hom = Hom { inverse, seeds, parts, solutions: like.unit(size.0), target_dimension: target.dimension() };
        hom.impose(self, target, rng, control)?;
        Ok(hom)
    }
}

impl<M: Rows> Hom<M> {
    pub fn dimension(&self) -> usize {
        self.solutions.rows()
    }

    /// Row c·t + i is the image of row i of t, if unknown c is 1 and the others are 0.
    fn by_unknowns(&self, vectors: &M) -> M {
        let (coordinates, mut rows) = (vectors.mul(&self.inverse), vectors.zeros(0, self.target_dimension));
        for part in &self.parts {
            let own = coordinates.select_columns(&part.places);
            part.images.iter().for_each(|image| rows.append(&own.mul(image)));
        }
        rows
    }

    /// Cuts the solutions down by Σ (x·X)·h = Σ (x·g)·X, with a random x for each generator, until nothing changes.
    fn impose(&mut self, source: &Module<M>, target: &Module<M>, rng: &mut Rng, control: &Control) -> Result<()> {
        let (unknowns, d) = (self.solutions.columns(), source.dimension());
        let needed = CONFIDENCE.div_ceil(u64::from(source.like().scalars().order().significant_bits() - 1)) as usize;
        let (batch, mut idle) = ((needed + 1 + unknowns / self.target_dimension).min(CONFIDENCE as usize / 2), 0);
        while idle < needed && self.dimension() > 0 {
            let like = source.like();
            let (mut defects, mut moved) = (like.zeros(unknowns * batch, self.target_dimension), like.zeros(batch, d));
            for (g, h) in source.generators.iter().zip(&target.generators) {
                control.check()?;
                let vectors = like.random(batch, d, rng);
                defects.subtract_product(&self.by_unknowns(&vectors), h);
                moved.subtract_product(&vectors, g);
            }
            defects.subtract(&self.by_unknowns(&moved));
            for i in 0..batch {
                control.check()?;
                let equations = self.solutions.mul(&defects.select_rows((i..defects.rows()).step_by(batch)));
                idle += 1;
                if !equations.is_zero() {
                    (self.solutions, idle) = (null_rows(&equations).mul(&self.solutions), 0);
                }
            }
        }
        Ok(())
    }

    /// The images of one vector under the basis of the space.
    pub fn images(&self, vector: &M) -> M {
        self.solutions.mul(&self.by_unknowns(vector))
    }

    /// The homomorphism whose coordinates are this row.
    pub fn element(&self, coordinates: &M) -> M {
        let (values, mut rows) = (coordinates.mul(&self.solutions), coordinates.zeros(0, self.target_dimension));
        let mut values = (0..values.columns()).map(|c| values.number(0, c));
        for part in &self.parts {
            let mut sum = rows.zeros(part.places.len(), self.target_dimension);
            part.images.iter().zip(&mut values).for_each(|(image, c)| sum.add_scaled(&c, image));
            rows.append(&sum);
        }
        self.inverse.mul(&rows)
    }

    pub fn basis_element(&self, i: usize) -> M {
        self.element(&self.seeds.filled(1, self.dimension(), |_, j| Int::from(i32::from(i == j))))
    }

    pub fn random_element(&self, rng: &mut Rng) -> M {
        self.element(&self.seeds.random(1, self.dimension(), rng))
    }

    /// The sum of the images of all homomorphisms.
    pub fn trace(&self, target: &Module<M>, control: &Control) -> Result<RowSpace<M>> {
        let mut space = target.zero_space();
        for i in 0..self.seeds.rows() {
            target.spin_modulo(&mut space, self.images(&self.seeds.select_rows([i])), control)?;
        }
        Ok(space)
    }
}
