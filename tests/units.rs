//! Unit groups, class groups, S-units and unit equations.

use hilbert90::arithmetic::{
    Certainty, ClassGroup, FactorSystem, Ideal, PrimeIdeal, SUnitGroup, UnitGroup, cyclotomic_units,
};
use hilbert90::field::{AbelianField, AbelianNumber, Automorphisms, Cyclotomic, DivisionRing};
use hilbert90::format::{self, Format, Settings};
use hilbert90::{Control, Error, Integer, Result, Rng, Undecided};
use rand::RngExt;

fn numbers(text: &str) -> Vec<u64> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

fn field(spelling: &str) -> AbelianField {
    let numbers = numbers(spelling);
    AbelianField::new(numbers[0], &numbers[1..]).unwrap()
}

fn quadratic(d: i32) -> AbelianField {
    AbelianField::generated_by(&[Cyclotomic::sqrt(&d.into()).unwrap()]).unwrap()
}

fn random(field: &AbelianField, rng: &mut Rng) -> AbelianNumber {
    std::iter::repeat_with(|| field.random(rng)).find(|x| !field.is_zero(x)).unwrap()
}

fn classes(field: &AbelianField) -> Result<ClassGroup> {
    ClassGroup::new(&UnitGroup::new(field, &Control::new())?, &Control::new())
}

const SAMPLES: [&str; 9] = [
    "CF(1)",
    "CF(3)",
    "NF(47,[2])",
    "NF(229,[36])",
    "NF(163,[8])",
    "CF(15)",
    "NF(39,[16])",
    "NF(145,[12,16])",
    "CF(23)",
];

/// units.gp writes the table.
#[test]
fn class_groups_and_regulators_agree_with_pari() -> Result<()> {
    let mut proved = 0;
    for line in include_str!("units.txt").lines().skip(1) {
        let [spelling, torsion, invariants, regulator] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let classes = classes(&field(spelling))?;
        let units = classes.units();
        assert_eq!(units.torsion_order().to_string(), torsion, "{line}");
        assert_eq!(classes.invariants(), numbers(invariants), "{line}");
        assert_eq!(units.class_number(), numbers(invariants).iter().product::<u64>(), "{line}");
        assert!((units.regulator().to_f64() / regulator.parse::<f64>().unwrap() - 1.0).abs() < 1e-13, "{line}");
        proved += usize::from(units.certainty() == Certainty::Proved);
    }
    assert!(proved >= 80, "{proved}");
    Ok(())
}

/// The values are PARI's.
#[test]
fn large_regulators_and_large_indices_are_found() -> Result<()> {
    let quadratics = [(94, 1, 15.27100210303118), (9199, 1, 207.977776296315), (32009, 9, 17.4543643349769)];
    for (d, class_number, regulator) in quadratics {
        let units = UnitGroup::new(&quadratic(d), &Control::new())?;
        assert_eq!((units.class_number(), units.certainty()), (class_number.into(), Certainty::Proved));
        assert!((units.regulator().to_f64() / regulator - 1.0).abs() < 1e-13);
    }
    // The cyclotomic units lack the same two square roots as in the cubic subfield.
    assert_eq!(UnitGroup::new(&field("NF(163,[162])"), &Control::new())?.class_number(), 4);
    Ok(())
}

#[test]
fn the_index_of_the_cyclotomic_units_is_the_class_number() -> Result<()> {
    let control = Control::new();
    let logs = |field: AbelianField| -> Result<Vec<_>> {
        let units = UnitGroup::new(&field, &control)?;
        cyclotomic_units(&field, &control)?.iter().map(|unit| units.log(unit, &control)).collect()
    };
    assert_eq!(logs(quadratic(229))?, [[0, 3]]);
    let cubic = logs(field("NF(163,[8])"))?;
    assert_eq!((cubic[0][1] * cubic[1][2] - cubic[0][2] * cubic[1][1]).abs(), 4);
    Ok(())
}

#[test]
fn the_record_holds_the_group_and_its_certainty() -> Result<()> {
    let (mut settings, control) = (Settings::default(), Control::new());
    settings.format = Format::Json;
    let record = |field| {
        let text = format::units(field, &settings, &control).unwrap().text;
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    };
    let proved = record("Q(Sqrt(229))");
    assert_eq!(proved["fundamental_units"], serde_json::json!(["15/2+1/2*Sqrt(229)"]));
    assert_eq!(proved["galois_action"], serde_json::json!([[[1, 0], [1, -1]]]));
    assert!(proved["regulator"] == "2.71246530518434397" && proved["class_number"] == 3);
    assert_eq!(proved["certainty"], "proved");
    let conditional = record("NF(83,[1,82])");
    assert!(conditional["certainty"] == "conditional" && conditional["saturated_up_to"].is_u64());
    assert!(matches!(format::units("GF(9)", &settings, &control), Err(Error::Invalid(_))));
    Ok(())
}

#[test]
fn an_unproved_group_says_so() -> Result<()> {
    let units = UnitGroup::new(&field("NF(83,[82])"), &Control::new())?;
    assert!(matches!(units.certainty(), Certainty::SaturatedUpTo(bound) if bound > 100));
    Ok(())
}

#[test]
fn logarithms_invert_products_and_carry_the_galois_action() -> Result<()> {
    let (control, mut rng) = (Control::new(), Control::new().rng(1));
    for field in SAMPLES.map(field) {
        let classes = classes(&field)?;
        let primes = [2, 3, 13].map(|p| PrimeIdeal::above(&field, &p.into(), &control).unwrap()).concat();
        for primes in [&primes[..0], &primes] {
            let group = SUnitGroup::new(&classes, primes, &control)?;
            let (torsion, n) = (classes.units().torsion_order() as i64, classes.units().rank() + primes.len());
            let exponents: Vec<_> =
                [rng.random_range(0..torsion)].into_iter().chain((0..n).map(|_| rng.random_range(-9..9))).collect();
            let x = group.element(&exponents)?;
            assert_eq!(group.log(&x, &control)?, exponents);
            let k = field.galois_group()[field.degree() / 2];
            let action = group.galois_action(k, &control)?;
            let image: Vec<_> =
                (0..=n).map(|j| exponents.iter().zip(&action).map(|(e, row)| e * row[j]).sum()).collect();
            assert_eq!(group.element(&image)?, field.apply(&k, &x));
            if primes.is_empty() {
                assert_eq!(classes.units().galois_action(k, &control)?, action);
            }
        }
    }
    Ok(())
}

#[test]
fn classes_of_ideals_are_found() -> Result<()> {
    let (control, mut rng) = (Control::new(), Control::new().rng(2));
    for field in SAMPLES.map(field) {
        let classes = classes(&field)?;
        let x =
            field.div(&field.pow(&random(&field, &mut rng), &9.into()).unwrap(), &random(&field, &mut rng)).unwrap();
        let principal = Ideal::principal(&field, &x)?;
        let generator = classes.principal_generator(&principal, &control)?.unwrap();
        assert!(classes.units().log(&field.div(&x, &generator).unwrap(), &control).is_ok());
        for (i, (ideal, order)) in classes.generators()?.iter().zip(classes.invariants()).enumerate() {
            let log = classes.log(&ideal.mul(&principal)?, &control)?;
            assert!(log.iter().enumerate().all(|(j, e)| *e == u8::from(i == j)));
            assert_eq!(classes.principal_generator(ideal, &control)?, None);
            assert!(classes.principal_generator(&ideal.pow(order.to_i64().unwrap())?, &control)?.is_some());
        }
    }
    Ok(())
}

/// The system of the maps μᵢ⁻¹αᵢ, for automorphisms with their orders.
fn twisted(field: &AbelianField, generators: &[(u64, usize)], mu: &[AbelianNumber]) -> Result<FactorSystem> {
    let power = |(&(k, order), x): (&(u64, usize), &AbelianNumber)| {
        let conjugates = std::iter::successors(Some(x.clone()), |x| Some(field.apply(&k, x))).take(order);
        conjugates.fold(field.one(), |product, x| field.div(&product, &x).unwrap())
    };
    let product = |i: usize, j: usize| field.mul(&mu[i], &field.apply(&generators[i].0, &mu[j]));
    let pairs = (0..mu.len()).flat_map(|i| (i + 1..mu.len()).map(move |j| (i, j)));
    let commutators: Vec<_> = pairs.map(|(i, j)| field.div(&product(i, j), &product(j, i)).unwrap()).collect();
    let automorphisms: Vec<_> = generators.iter().map(|generator| generator.0).collect();
    FactorSystem::new(field, &automorphisms, &generators.iter().zip(mu).map(power).collect::<Vec<_>>(), &commutators)
}

/// The paper reduces (11) to units, which needs λ to be a unit. It also divides by μ where it should multiply.
#[test]
fn equations_with_other_scalars_than_units_are_solved() -> Result<()> {
    let (control, mut rng) = (Control::new(), Control::new().rng(3));
    let groups: [(u64, &[(u64, usize)]); 7] = [
        (8, &[(3, 2), (5, 2)]),
        (12, &[(5, 2), (7, 2)]),
        (15, &[(2, 4), (11, 2)]),
        (20, &[(3, 4), (11, 2)]),
        (21, &[(2, 6), (13, 2)]),
        (24, &[(5, 2), (7, 2), (13, 2)]),
        (39, &[(14, 2), (16, 3)]),
    ];
    for (n, generators) in groups {
        let field = AbelianField::cyclotomic(n)?;
        let binomial = |_| field.add(&field.integer(&rng.random_range(2..4).into()), &field.root_of_unity(n).unwrap());
        let sparse: Vec<_> = generators.iter().map(binomial).collect();
        let dense: Vec<_> = generators.iter().map(|_| random(&field, &mut rng)).collect();
        for mu in [sparse, dense].iter().take(if n < 39 { 2 } else { 1 }) {
            let system = twisted(&field, generators, mu)?;
            let inverses: Vec<_> = mu.iter().map(|x| field.inv(x).unwrap()).collect();
            assert!(system.is_solution(mu) && !system.is_solution(&inverses));
            assert_eq!(system.solve_in_units(&UnitGroup::new(&field, &control)?, &control)?, None);
            assert!(system.is_solution(&system.solve(&control)?.unwrap()));
        }
    }
    Ok(())
}

#[test]
fn units_are_preferred_where_they_suffice() -> Result<()> {
    let (control, field) = (Control::new(), AbelianField::cyclotomic(40)?);
    let units = UnitGroup::new(&field, &control)?.fundamental_units();
    let system = twisted(&field, &[(3, 4), (31, 2)], &[field.mul(&units[0], &units[3]), units[5].clone()])?;
    let mu = system.solve(&control)?.unwrap();
    assert!(system.is_solution(&mu) && mu.iter().all(|x| x.is_integral() && field.inv(x).unwrap().is_integral()));
    Ok(())
}

/// Failure in units proves nothing: −1 is a norm from Q(√34), but not from Q(√3).
#[test]
fn only_local_indices_prove_impossibility() -> Result<()> {
    let control = Control::new();
    for (d, solvable) in [(34, true), (3, false), (146, true), (205, true), (21, false)] {
        let field = quadratic(d);
        let system = FactorSystem::new(&field, &field.galois_group()[1..], &[field.integer(&(-1).into())], &[])?;
        assert_eq!(system.solve_in_units(&UnitGroup::new(&field, &control)?, &control)?, None);
        assert_eq!(system.solve(&control)?.map(|mu| system.is_solution(&mu)), solvable.then_some(true));
        match system.obstruction(&control)? {
            Some((place, index)) => assert!(!solvable && index == 2 && system.local_index(&place, &control)? == 2),
            None => assert!(solvable),
        }
    }
    Ok(())
}

#[test]
fn bad_arguments_and_cancellation_are_reported() -> Result<()> {
    let (control, field, other) = (Control::new(), field("CF(5)"), field("CF(8)"));
    let classes = classes(&field)?;
    let primes = PrimeIdeal::above(&field, &Integer::from(11), &control)?;
    assert!(SUnitGroup::new(&classes, &[primes[0].clone(), primes[0].clone()], &control).is_err());
    assert!(SUnitGroup::new(&classes, &PrimeIdeal::above(&other, &3.into(), &control)?, &control).is_err());
    let group = SUnitGroup::new(&classes, &primes[..1], &control)?;
    assert!(group.galois_action(2, &control).is_err() && group.element(&[1]).is_err());
    assert!(classes.units().galois_action(10, &control).is_err());
    assert!(group.element(&[0, i64::MIN, 0]).is_err());
    // A quotient of conjugates has norm 1 and is no unit.
    let x = field.add(&field.root_of_unity(5)?, &field.integer(&5.into()));
    let quotient = field.div(&x, &field.apply(&2, &x)).unwrap();
    for x in [quotient, field.zero()] {
        assert!(matches!(group.log(&x, &control), Err(Error::Invalid(_))));
        assert!(matches!(classes.units().log(&x, &control), Err(Error::Invalid(_))));
    }
    assert!(classes.log(&Ideal::one(&other), &control).is_err());
    control.canceller().cancel();
    assert_eq!(UnitGroup::new(&field, &control).unwrap_err(), Undecided::Cancelled.into());
    assert_eq!(ClassGroup::new(classes.units(), &control).unwrap_err(), Undecided::Cancelled.into());
    Ok(())
}
