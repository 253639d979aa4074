//! The ℓ-part of the units of a local ring modulo a power of its prime, by generators and relations.

use super::tower::Tower;
use crate::Control;
use crate::field::Modulus;
use crate::flint::{Int, residue, word};
use rand::RngExt;

pub(super) struct LocalUnits {
    pub generators: Vec<Vec<u64>>,
    pub relations: Vec<Vec<Int>>,
    /// A power of ℓ that kills the group.
    pub exponent: Int,
    method: Method,
}

enum Method {
    /// For ℓ ≠ p: the powers of the generator to the `cofactor`·ℓⁱ, down to the one of order ℓ.
    Cyclic { residues: Tower, ell: u64, cofactor: Int, powers: Vec<Vec<u64>> },
    /// For ℓ = p: for each level from 1, units whose leading digits are in echelon form.
    Filtered { modulus: Modulus, levels: Vec<Vec<Pivot>> },
}

/// A unit times known powers of the generators.
#[derive(Clone)]
struct Tracked {
    unit: Vec<u64>,
    exponents: Vec<u64>,
}

struct Pivot {
    column: usize,
    digit: Vec<u64>,
    element: Tracked,
}

/// Clears the pivot columns in the digit at a level, and returns what is left of it.
fn sift(tower: &Tower, modulus: Modulus, level: usize, pivots: &[Pivot], x: &mut Tracked) -> Vec<u64> {
    let mut digit = tower.digit(&x.unit, level);
    for pivot in pivots {
        // Wild primes are small, so counting beats powering.
        while digit[pivot.column] != 0 {
            x.unit = tower.mul(&pivot.element.unit, &x.unit);
            x.exponents.iter_mut().zip(&pivot.element.exponents).for_each(|(a, &b)| *a = modulus.add(*a, b));
            digit.iter_mut().zip(&pivot.digit).for_each(|(a, b)| *a = (*a + b) % tower.p);
        }
    }
    digit
}

fn residue_order(tower: &Tower) -> Int {
    Int::from(tower.p).pow(tower.f() as u32) - Int::ONE
}

impl LocalUnits {
    /// The Sylow ℓ-subgroup of the residue field, for a prime ℓ that divides its order.
    pub fn tame(tower: &Tower, ell: u64) -> Self {
        let residues = tower.residue_field();
        let (height, cofactor) = residue::remove(&residue_order(tower), &ell.into());
        let mut rng = Control::new().stream("generators of residue fields");
        loop {
            let mut generator: Vec<u64> = (0..tower.f()).map(|_| rng.random_range(0..tower.p)).collect();
            let next = |x: &Vec<u64>| Some(residues.pow(x, &ell.into()));
            let powers: Vec<_> =
                std::iter::successors(Some(residues.pow(&generator, &cofactor)), next).take(height as usize).collect();
            if generator.iter().any(|&c| c != 0) && powers.last() != Some(&residues.one()) {
                generator.resize(tower.e() * tower.f(), 0);
                let exponent = Int::from(ell).pow(height as u32);
                let method = Method::Cyclic { residues, ell, cofactor, powers };
                return Self { generators: vec![generator], relations: vec![vec![exponent.clone()]], exponent, method };
            }
        }
    }

    /// The units that are 1 modulo the prime, up to those that are 1 modulo its power `depth`. At each power of the prime,
    /// p-th powers of the earlier generators are used first, and new generators fill what they leave.
    pub fn wild(tower: &Tower, depth: usize) -> Self {
        let (p, e, f) = (tower.p, tower.e(), tower.f());
        let steps = std::iter::successors(Some(1), |&i| Some((i * p as usize).min(i + e))).take_while(|&i| i < depth);
        let modulus = Modulus::new(p.pow(steps.count().max(1) as u32));
        let power = |x: &Tracked| Tracked {
            unit: tower.pow(&x.unit, &p.into()),
            exponents: x.exponents.iter().map(|&a| modulus.mul(a, p % modulus.p)).collect(),
        };
        let (mut generators, mut pending, mut levels) = (Vec::new(), Vec::<Tracked>::new(), Vec::new());
        for level in 1..depth {
            let mut pivots = Vec::new();
            for x in &mut pending {
                let digit = sift(tower, modulus, level, &pivots, x);
                if let Some(column) = digit.iter().position(|&c| c != 0) {
                    pivots.push(Pivot { column, digit, element: std::mem::replace(x, power(x)) });
                }
            }
            for column in 0..f {
                if pivots.iter().all(|pivot| pivot.column != column) {
                    let mut unit = tower.one();
                    unit[level % e * f + column] += p.pow((level / e) as u32);
                    // The one-units have at most ef + 1 generators.
                    let exponents = (0..=e * f).map(|i| u64::from(i == generators.len())).collect();
                    generators.push(unit.clone());
                    let (digit, element) = (tower.digit(&unit, level), Tracked { unit, exponents });
                    pending.push(power(&element));
                    pivots.push(Pivot { column, digit, element });
                }
            }
            levels.push(pivots);
        }
        let n = generators.len();
        let found = pending.iter().map(|x| x.exponents[..n].iter().map(|&a| a.into()).collect());
        let orders = (0..n).map(|i| (0..n).map(|j| if i == j { modulus.p.into() } else { Int::ZERO }).collect());
        let relations = found.chain(orders).collect();
        Self { generators, relations, exponent: modulus.p.into(), method: Method::Filtered { modulus, levels } }
    }

    /// The exponents of the generators in a unit.
    pub fn log(&self, tower: &Tower, unit: &[u64]) -> Vec<Int> {
        match &self.method {
            Method::Cyclic { residues, ell, cofactor, powers } => {
                let residue: Vec<_> = unit[..tower.f()].iter().map(|c| c % tower.p).collect();
                let (mut x, mut log) = (residues.pow(&residue, cofactor), Int::ZERO);
                for (i, power) in powers.iter().enumerate() {
                    let top = Int::from(*ell).pow((powers.len() - 1 - i) as u32);
                    for _ in 0..*ell {
                        if residues.pow(&x, &top) == residues.one() {
                            break;
                        }
                        x = residues.mul(&x, power);
                        log -= &Int::from(*ell).pow(i as u32);
                    }
                }
                vec![log]
            }
            Method::Filtered { modulus, levels } => {
                // The power removes the residue, which the images of the generators do not have.
                let is_one_unit = (0..tower.f()).all(|j| unit[j] % tower.p == u64::from(j == 0));
                let (order, n) = (if is_one_unit { Int::ONE } else { residue_order(tower) }, self.generators.len());
                let mut x = Tracked { unit: tower.pow(unit, &order), exponents: vec![0; n] };
                for (level, pivots) in (1..).zip(levels) {
                    sift(tower, *modulus, level, pivots, &mut x);
                }
                let scale = word::inv_mod(order.rem_u64(modulus.p), modulus.p).expect("p does not divide q − 1");
                x.exponents.iter().map(|&a| modulus.neg(modulus.mul(a, scale)).into()).collect()
            }
        }
    }
}
