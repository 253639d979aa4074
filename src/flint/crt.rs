//! Integers from their residues modulo many word primes.

use super::{Int, enter, word};
use flint_sys::fmpz::*;
use std::mem::MaybeUninit;

/// FLINT's product tree over a list of primes, with its scratch space.
pub(crate) struct Crt {
    comb: Box<MaybeUninit<fmpz_comb_struct>>,
    scratch: Box<MaybeUninit<fmpz_comb_temp_struct>>,
    count: usize,
}

impl Crt {
    /// The primes must be pairwise coprime, and there must be one.
    pub fn new(primes: &[u64]) -> Self {
        assert!(!primes.is_empty() && primes.iter().all(|&p| p > 1), "no moduli");
        debug_assert!(primes.windows(2).all(|pair| word::gcd(pair[0], pair[1]) == 1));
        let mut crt = Self { comb: Box::new_uninit(), scratch: Box::new_uninit(), count: primes.len() };
        enter();
        // SAFETY: initialises both structs in place, from a list that is not empty.
        unsafe {
            fmpz_comb_init(crt.comb.as_mut_ptr(), primes.as_ptr(), primes.len() as i64);
            fmpz_comb_temp_init(crt.scratch.as_mut_ptr(), crt.comb.as_ptr());
        }
        crt
    }

    /// The integer of least size with these residues.
    pub fn lift(&mut self, residues: &[u64]) -> Int {
        assert_eq!(residues.len(), self.count);
        let mut x = Int::ZERO;
        // SAFETY: the structs are initialised and there is one residue for each prime.
        unsafe { fmpz_multi_CRT_ui(x.raw_mut(), residues.as_ptr(), self.comb.as_ptr(), self.scratch.as_mut_ptr(), 1) };
        x
    }
}

impl Drop for Crt {
    fn drop(&mut self) {
        // SAFETY: `new` initialised both, and nothing uses them afterwards.
        unsafe {
            fmpz_comb_temp_clear(self.scratch.as_mut_ptr());
            fmpz_comb_clear(self.comb.as_mut_ptr());
        }
    }
}
