//! A representation over a number field, and its components modulo primes.

use crate::field::{Number, Residue};
use crate::matrix::{Matrix, NumberScalars, tabulate};
use crate::module::{Module, Script, check_generators};
use crate::{Control, Result, Rng};
use rand::RngExt;

/// A random row has entries below this bound: few bits, and little chance of lying in a given subspace.
const ROW_BOUND: i32 = 1000;

/// Square matrices of one size over one field, at least one of them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Model<N: NumberScalars> {
    pub generators: Vec<Matrix<N>>,
}

impl<N: NumberScalars> Model<N> {
    /// A caller's matrices, checked, over the field that their entries generate.
    pub fn of_input(generators: &[Matrix<N>]) -> Result<Self> {
        check_generators(generators)?;
        Self { generators: generators.to_vec() }.over_entries_field()
    }

    /// Matrices of dimension d from their entries, one after the other.
    pub fn from_entries(field: &N, d: usize, entries: Vec<Number>) -> Self {
        let (count, mut entries) = (entries.len() / (d * d), entries.into_iter());
        let matrix = |_| Matrix::from_entries(field, d, d, entries.by_ref().take(d * d).collect());
        Self { generators: (0..count).map(matrix).collect() }
    }

    pub fn field(&self) -> &N {
        self.generators[0].ring()
    }

    pub fn dimension(&self) -> usize {
        self.generators[0].rows()
    }

    /// The length in bits of the largest numerator or denominator.
    pub fn bits(&self) -> u64 {
        self.generators.iter().map(Matrix::bits).max().unwrap_or(0)
    }

    pub fn is_integral(&self) -> bool {
        self.generators.iter().flat_map(Matrix::entries).all(Number::is_integral)
    }

    pub fn try_map(&self, f: impl FnMut(&Matrix<N>) -> Result<Matrix<N>>) -> Result<Self> {
        Ok(Self { generators: self.generators.iter().map(f).collect::<Result<_>>()? })
    }

    /// The same matrices over a field that is known to hold their entries.
    pub fn over(&self, field: &N) -> Result<Self> {
        self.try_map(|g| g.moved(field))
    }

    /// The same matrices over the field that their entries generate.
    pub fn over_entries_field(self) -> Result<Self> {
        let field = self.field().subfield_generated_by(self.generators.iter().flat_map(Matrix::entries));
        if field == *self.field() { Ok(self) } else { self.over(&field) }
    }

    /// The product of the generators with these indices.
    pub fn word(&self, word: &[usize]) -> Result<Matrix<N>> {
        match word {
            [] => Ok(Matrix::identity(self.field(), self.dimension())),
            [g] => Ok(self.generators[*g].clone()),
            _ => self.word(&word[..word.len() / 2])?.mul(&self.word(&word[word.len() / 2..])?),
        }
    }

    pub fn random_row(&self, rng: &mut Rng) -> Matrix<N> {
        let field = self.field();
        Matrix::from_fn(field, 1, self.dimension(), |_, _| field.integer(&rng.random_range(1..ROW_BOUND).into()))
    }

    /// The rows y·w for a random row y and at least so many words w. They measure a column as an invariant lattice and an
    /// invariant length would, up to a factor that depends on y alone.
    pub fn probe(&self, words: usize, rng: &mut Rng) -> Result<Matrix<N>> {
        let (mut rows, count) = (vec![self.random_row(rng)], self.generators.len());
        for step in 0..words.max(2 * count) {
            rows.push(rows[step / count].mul(&self.generators[step % count])?);
        }
        let entries = rows.iter().flat_map(Matrix::entries).cloned().collect();
        Ok(Matrix::from_entries(self.field(), rows.len(), self.dimension(), entries))
    }

    /// The component for each of some residue maps at one prime; `None` if the prime divides a denominator.
    pub fn modules(&self, residues: &[N::Residue]) -> Option<Vec<Module>> {
        let (modulus, table) = (residues.first()?.modulus(), self.field().evaluation(residues));
        let mut modules = vec![Module { generators: Vec::new() }; residues.len()];
        for g in &self.generators {
            let images = g.images(modulus, &table)?;
            let transposes = tabulate(images.len(), g.entries().len(), |i| images[i].transpose());
            modules.iter_mut().zip(transposes).for_each(|(module, image)| module.generators.push(image));
        }
        Some(modules)
    }

    /// The components of these conjugates at a random prime, with the residue map that they follow.
    pub fn random_modules(&self, automorphisms: &[N::Automorphism], rng: &mut Rng) -> (N::Residue, Vec<Module>) {
        loop {
            let residue = self.field().random_residue(rng);
            let residues: Vec<_> =
                automorphisms.iter().map(|alpha| self.field().residue_after(&residue, alpha)).collect();
            if let Some(modules) = self.modules(&residues) {
                return (residue, modules);
            }
        }
    }

    /// One component at a random prime.
    pub fn random_module(&self, rng: &mut Rng) -> Module {
        self.random_modules(&[self.field().identity()], rng).1.swap_remove(0)
    }

    /// Very probably the representation in the basis spun from a vector whose line a form over `field` contains.
    ///
    /// Only the components of that field are computed. `vector` gives any multiple of the vector's image in each.
    pub fn spun(
        &self,
        field: &N,
        control: &Control,
        vector: impl Fn(&N::Residue, &Module) -> Option<Vec<u64>> + Sync,
    ) -> Result<Self> {
        self.spun_in(|module| module, self.dimension(), field, control, vector)
    }

    /// As [`spun`](Self::spun), for the submodule of dimension d that the vector generates in a derived module.
    pub fn spun_in(
        &self,
        derived: fn(Module) -> Module,
        d: usize,
        field: &N,
        control: &Control,
        vector: impl Fn(&N::Residue, &Module) -> Option<Vec<u64>> + Sync,
    ) -> Result<Self> {
        let mut script = None::<Script>;
        let entries = field.reconstruct(self.field(), control, |residues| {
            let modules = Vec::from_iter(self.modules(residues)?.into_iter().map(derived));
            if script.is_none() {
                script =
                    Some(modules[0].spin(vector(&residues[0], &modules[0])?)).filter(|script| script.len() + 1 == d);
            }
            let script = script.as_ref()?;
            let image = |i: usize| modules[i].in_basis(&modules[i].replay(vector(&residues[i], &modules[i])?, script));
            tabulate(residues.len(), 4 * d.pow(3), image).into_iter().collect()
        })?;
        Self::from_entries(field, d, entries).over_entries_field()
    }

    /// As [`spun`](Self::spun), from a column over this model's field.
    pub fn spun_from(&self, column: &Matrix<N>, field: &N, control: &Control) -> Result<Self> {
        self.spun(field, control, |residue, _| {
            let image = column.residues(std::slice::from_ref(residue))?.pop()?.into_entries();
            image.iter().any(|&x| x != 0).then_some(image)
        })
    }

    /// Very probably A⁻¹ρA, which must lie over `field`. The ring of A contains that field and the model's.
    pub fn conjugated(&self, a: &Matrix<N>, field: &N, control: &Control) -> Result<Self> {
        let d = self.dimension();
        let entries = field.reconstruct(a.ring(), control, |residues| {
            let (modules, bases) = (self.modules(residues)?, a.residues(residues)?);
            tabulate(residues.len(), 4 * d.pow(3), |i| modules[i].in_basis(&bases[i].transpose())).into_iter().collect()
        })?;
        Ok(Self::from_entries(field, d, entries))
    }
}
