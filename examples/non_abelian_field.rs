//! Writes matrices over the splitting field of x³ − 2, whose Galois group is S₃, over the least possible subfield.

use hilbert90::descent::{Descent, Options, Target, descend_galois};
use hilbert90::field::{Automorphisms, DivisionRing, GaloisField};
use hilbert90::matrix::Matrix;
use hilbert90::{Control, Rational, Result};

fn main() -> Result<()> {
    let control = Control::new();
    let field = GaloisField::new(&[108, 0, 0, 0, 0, 0, 1].map(Rational::from), &control)?;
    for subfield in field.subfields() {
        println!("degree {}: {subfield}", subfield.degree());
    }

    // The three cube roots of 2 on a diagonal, and the cycle that permutes them.
    let root = field.element(&[0, 0, 0, 0, 1].map(|c| Rational::from((c, 18))))?;
    let cyclic = field.galois_group(&field.subfields()[1])?;
    let roots: Vec<_> = cyclic.elements().iter().map(|alpha| field.apply(alpha, &root)).collect();
    let diagonal = Matrix::from_fn(&field, 3, 3, |i, j| if i == j { roots[i].clone() } else { field.zero() });
    let cycle = Matrix::from_fn(&field, 3, 3, |i, j| field.integer(&u8::from(i == (j + 1) % 3).into()));

    let rationals = Target::Field(field.subfield(&[])?);
    let inverse = cycle.transpose();
    let cases = [
        ("with the cycle, to the least field", [diagonal.clone(), cycle.clone()], Target::Subfield),
        ("with the cycle, to Q", [diagonal.clone(), cycle.clone()], rationals.clone()),
        ("with the cycle plus its inverse, to Q", [diagonal, cycle.add(&inverse)?], rationals),
    ];
    for (title, generators, target) in cases {
        println!("\nThe diagonal {title}:");
        match descend_galois(&generators, &target, &Options::default(), &control)? {
            Descent::Written(written) => {
                println!("written over {}", written.field);
                for g in &written.generators {
                    println!("  {:?}", g.entries().chunks(3).collect::<Vec<_>>());
                }
            }
            Descent::Impossible(proof) => println!("impossible: {}", proof.obstruction),
        }
    }
    Ok(())
}
