//! Matrices over finite fields, packed for vector instructions.
//!
//! A row over GF(pᵏ) is stored as k rows over GF(p), its planes: one for each power of the generator. The same memory
//! then reads as a left factor with k times the rows and as a right factor with k times the columns, so one product
//! over GF(p) yields all k² products of planes. Elimination is recursive and spends its time in such products.

mod bits;
mod bytes;
mod echelon;
mod instructions;
mod planes;
mod product;
mod residues;
mod rows;
#[cfg(target_arch = "x86_64")]
mod ternary;
mod wide;

pub(crate) use bits::Bits;
pub(crate) use bytes::Bytes;
pub(crate) use planes::{Packed, Packing};
pub(crate) use product::RightFactor;
pub(crate) use residues::Residues;
pub(crate) use wide::{Integers, Words};

use super::{Matrix, RowSpace, Scalars, product_classical};
use crate::field::FiniteField;

/// Evaluates an expression with `$packing` bound to the [`Packing`] that suits a field.
macro_rules! with_packing {
    ($field:expr, $packing:ident => $body:expr) => {{
        use $crate::matrix::packed::{Bits, Bytes, Integers, Packing, Words};
        let field: &$crate::field::FiniteField = $field;
        if let Some($packing) = &Packing::<Bits>::new(field) {
            $body
        } else if let Some($packing) = &Packing::<Bytes>::new(field) {
            $body
        } else if let Some($packing) = &Packing::<Words>::new(field) {
            $body
        } else {
            let $packing = &Packing::over(field, Integers::modulo(field.prime()));
            $body
        }
    }};
}
pub(crate) use with_packing;

/// Below this many multiplications of entries, packing costs more than it saves.
const CLASSICAL_WORK: usize = 128;

impl Scalars for FiniteField {
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        if a.entries().len().saturating_mul(b.columns()) < CLASSICAL_WORK {
            return product_classical(a, b);
        }
        with_packing!(a.ring(), packing => packing.pack(a).mul(&packing.pack(b)).unpack())
    }

    fn matrix_solve(a: &Matrix<Self>, b: &Matrix<Self>) -> Option<Matrix<Self>> {
        with_packing!(a.ring(), packing => Some(packing.pack(a).solve(&packing.pack(b))?.unpack()))
    }

    fn matrix_rank(a: &Matrix<Self>) -> usize {
        with_packing!(a.ring(), packing => RowSpace::new(packing.pack(a)).rank())
    }
}

#[cfg(test)]
mod tests {
    use super::instructions::Instructions;
    use super::*;
    use crate::Control;
    use crate::field::DivisionRing;

    fn check_products<R: Residues>(field: &FiniteField, residues: R, shapes: &[(usize, usize, usize)]) {
        let (packing, mut rng) = (Packing::over(field, residues), Control::new().rng(0));
        for &(rows, inner, columns) in shapes {
            let (a, b) =
                (Matrix::random(field, rows, inner, &mut rng), Matrix::random(field, inner, columns, &mut rng));
            assert!(packing.pack(&a).transpose().unpack() == a.transpose());
            let middle = |i, j| if (inner / 4..inner / 2).contains(&i) { b[(i, j)].clone() } else { field.zero() };
            for b in [&b, &Matrix::from_fn(field, inner, columns, middle)] {
                let product = packing.pack(&a).mul(&packing.pack(b)).unpack();
                assert!(product == product_classical(&a, b), "{field} {rows} {inner} {columns}");
            }
        }
    }

    #[test]
    fn every_kernel_agrees_with_the_definition() {
        let shapes = [(1, 1, 1), (2, 1100, 3), (17, 530, 2), (3, 5, 520), (5, 64, 64), (7, 67, 65), (150, 70, 9)];
        for instructions in Instructions::available() {
            for degree in [1, 4] {
                check_products(&FiniteField::new(&2.into(), degree).unwrap(), Bits(instructions), &shapes);
            }
            for (p, degree) in [(3, 4), (5, 1), (11, 1), (13, 1), (127, 2)] {
                let field = FiniteField::new(&p.into(), degree).unwrap();
                check_products(&field, Bytes::with(p, instructions), &shapes);
            }
        }
    }

    #[test]
    fn long_sums_of_large_residues_do_not_overflow() {
        for (p, length) in [3, 11, 13, 127].map(|p| (p, 5001)) {
            let field = FiniteField::new(&p.into(), 1).unwrap();
            // Over GF(3), the largest term is the sum of two products of ones.
            let entry = field.integer(&if p == 3 { 1 } else { p - 1 }.into());
            let row = Matrix::from_fn(&field, 1, length, |_, _| entry.clone());
            for instructions in Instructions::available() {
                let packing = Packing::over(&field, Bytes::with(p, instructions));
                let product = packing.pack(&row).mul(&packing.pack(&row.transpose()));
                assert_eq!(product.entry(0, 0), field.integer(&length.into()));
            }
        }
    }

    #[test]
    fn products_ranks_and_solutions_agree_with_classical_elimination() {
        let mut rng = Control::new().rng(1);
        let large = [(131, 1), (257, 3), ((1 << 50) - 27, 2), ((1 << 61) - 1, 1), ((1 << 89) - 1, 2)];
        for (p, degree) in [(2u128, 1), (2, 70), (3, 1), (7, 12)].into_iter().chain(large) {
            let field = FiniteField::new(&p.into(), degree).unwrap();
            for (size, rank) in [(1, 0), (1, 1), (6, 3), (11, 11), (11, 40)] {
                let (left, right) =
                    (Matrix::random(&field, size, rank, &mut rng), Matrix::random(&field, rank, size, &mut rng));
                let (a, b) = (left.mul(&right).unwrap(), Matrix::random(&field, size, 2, &mut rng));
                assert_eq!(a, product_classical(&left, &right));
                assert_eq!(a.rank(), a.echelon_form().1.len());
                assert_eq!(a.solve(&b).unwrap().map(|x| product_classical(&a, &x)), (a.rank() == size).then_some(b));
            }
        }
    }
}
