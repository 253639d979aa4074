//! Solves a norm equation, and writes the quaternion group over Q(√−2).

use hilbert90::arithmetic::{NormOutcome, norm_equation};
use hilbert90::descent::{Descent, Options, Target, descend_abelian};
use hilbert90::field::{AbelianField, DivisionRing};
use hilbert90::matrix::Matrix;
use hilbert90::{Control, Result};

fn main() -> Result<()> {
    let control = Control::new();

    let (field, rationals) = (AbelianField::cyclotomic(7)?, AbelianField::rationals());
    let a = rationals.integer(&29.into());
    let NormOutcome::Solved(x) = norm_equation(&field, &rationals, &a, &control)? else { panic!("29 is a norm") };
    assert_eq!(field.norm(&rationals, &x)?, a);
    println!("29 is the norm of {}", field.to_cyclotomic(&x));

    let gaussian = AbelianField::cyclotomic(4)?;
    let (zero, one, i) = (gaussian.zero(), gaussian.one(), gaussian.root_of_unity(4)?);
    let generators = [
        Matrix::new(&gaussian, 2, 2, vec![zero.clone(), one.clone(), gaussian.neg(&one), zero.clone()])?,
        Matrix::new(&gaussian, 2, 2, vec![i.clone(), zero.clone(), zero, gaussian.neg(&i)])?,
    ];
    let target = AbelianField::new(8, &[3])?;
    let verdict = descend_abelian(&generators, &Target::Field(target.clone()), &Options::default(), &control)?;
    let Descent::Written(written) = verdict else { panic!("Q(√−2) splits the quaternions") };
    for matrix in &written.generators {
        assert_eq!(matrix.ring(), &target);
        let entries: Vec<_> = matrix.entries().iter().map(|x| target.to_cyclotomic(x).to_string()).collect();
        println!("[{}]", entries.join(", "));
    }
    Ok(())
}
