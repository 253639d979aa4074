//! Writes matrices over Hamilton's quaternions with coefficients in Q(√2) over those with rational coefficients.

use hilbert90::descent::{Cocycle, Construction};
use hilbert90::field::{AbelianField, AutomorphismGroup, Cyclotomic, DivisionAlgebra, DivisionRing};
use hilbert90::matrix::Matrix;
use hilbert90::{Control, Result};

fn main() -> Result<()> {
    let control = Control::new();
    let root = Cyclotomic::sqrt(&2.into())?;
    let centre = AbelianField::generated_by(std::slice::from_ref(&root))?;
    let minus_one = centre.neg(&centre.one());
    let ring = DivisionAlgebra::quaternion(&centre, &minus_one, &minus_one, &control)?;

    // ζ₈ ↦ ζ₈³ negates √2. The automorphism keeps i and j, so it fixes the rational quaternions.
    let group = AutomorphismGroup::new(&ring, &[ring.automorphism(&3, ring.generators())?])?;

    // The first generator has √2 in its entries. Swapping the coordinates has the same effect as negating it.
    let root = ring.scalar(&centre.element(&root).expect("it generates the centre"));
    let (i, j) = (&ring.generators()[0], &ring.generators()[1]);
    let eighth = ring.div(&ring.add(&ring.one(), i), &root).expect("√2 is not zero");
    let square = |entries: [_; 4]| Matrix::new(&ring, 2, 2, entries.into());
    let rho = [
        square([eighth.clone(), ring.zero(), ring.zero(), ring.neg(&eighth)])?,
        square([ring.zero(), j.clone(), j.clone(), ring.zero()])?,
    ];
    let swap = square([ring.zero(), ring.one(), ring.one(), ring.zero()])?;

    let cocycle = Cocycle::new(&group, 2, vec![swap])?;
    let (a, written) = cocycle.descend(&rho, Construction::FixedSpace, &control)?;
    println!("Entries are given by their coefficients at 1, i, j, k; E(8)-E(8)^3 is √2.");
    for (g, h) in rho.iter().zip(&written) {
        show("a generator", g);
        show("its form over the rational quaternions", h);
    }
    show("the conjugator", &a);
    Ok(())
}

fn show(title: &str, m: &Matrix<DivisionAlgebra<AbelianField>>) {
    let centre = m.ring().coefficient_field();
    println!("{title}:");
    for row in m.entries().chunks(m.columns()) {
        let entries = row.iter().map(|q| q.coefficients().iter().map(|x| centre.to_cyclotomic(x)).collect::<Vec<_>>());
        println!("  {:?}", entries.collect::<Vec<_>>());
    }
}
