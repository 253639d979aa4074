//! Verdicts claim no more than they prove, and bad arguments are errors.

use hilbert90::arithmetic::{self, FactorSystem, Ideal, Place, UnitGroup};
use hilbert90::descent::{self, AdditiveCocycle, Cocycle, Descent, Options, Target, Verification};
use hilbert90::field::{AbelianField, AutomorphismGroup, DivisionAlgebra, DivisionRing, FiniteField, GaloisField};
use hilbert90::format::{self, Answer, Format, Input, Settings, Status};
use hilbert90::matrix::{Matrix, Scalars};
use hilbert90::{Control, Error, Result};
use serde_json::Value;

fn read(text: &str) -> Input {
    format::read(text.as_bytes(), &Settings::default(), &Control::new()).unwrap()
}

fn descend(input: &Input, to: &str, mod_scalars: bool, format: Format) -> Answer {
    let (mut options, mut settings) = (Options::default(), Settings::default());
    (options.mod_scalars, settings.format) = (mod_scalars, format);
    format::descend(input, to, &options, &settings, &Control::new()).unwrap()
}

fn verify(input: &Input, result: &str) -> Answer {
    format::verify(Some(input), result.as_bytes(), &Settings::default(), &Control::new()).unwrap()
}

/// These reach GF(5) with a square root of Z(25), and with no scalar from GF(25).
const NEEDS_A_ROOT: &str = "[[[0*Z(5),Z(5)^0],[Z(25),0*Z(5)]], [[Z(5)^0,0*Z(5)],[0*Z(5),-Z(5)^0]]]";

#[test]
fn a_claim_modulo_scalars_names_their_field() {
    let input = read(NEEDS_A_ROOT);
    for (to, status, field) in [
        ("GF(5)", Status::Impossible, "GF(5^2)"),
        ("subfield", Status::Written, "GF(5^2)"),
        ("GF(5^3)", Status::Impossible, "GF(5^6)"),
        ("GF(5^4)", Status::Written, "GF(5^4)"),
    ] {
        for format in [Format::Gap, Format::Json, Format::Pari, Format::Magma, Format::Meataxe] {
            let answer = descend(&input, to, true, format);
            let check = verify(&input, &answer.text);
            assert_eq!((answer.status, check.status), (status, Status::Verified), "{}", answer.text);
            assert!(answer.text.split_once("scalar_field").unwrap().1.contains(field), "{}", answer.text);
            for summary in [answer.summary, check.summary] {
                assert!(summary.contains(&format!("modulo scalars from {field}")), "{summary}");
            }
        }
    }
}

#[test]
fn a_claim_modulo_scalars_is_held_to_their_field() {
    let input = read(NEEDS_A_ROOT);
    let status = |result: &str| verify(&input, result).status;
    let impossible = descend(&input, "GF(5)", true, Format::Gap).text;
    assert_eq!(status(&impossible.replace("scalar_field := GF(5^2)", "scalar_field := GF(5)")), Status::Verified);
    assert_eq!(status(&impossible.replace("scalar_field := GF(5^2)", "scalar_field := GF(5^4)")), Status::Rejected);
    assert_eq!(status(&impossible.replace("scalar_field := GF(5^2)", "scalar_field := GF(7)")), Status::Rejected);

    let written = |last: &str| {
        format!(
            "return rec(status := \"written\", field := GF(5), conjugator := [[1,0],[0,Z(625)^13]]*Z(5)^0,
             generators := [[[0,1],[1,0]]*Z(5)^0, [[1,0],[0,-1]]*Z(5)^0], scalars := [Z(625)^-13, Z(5)^0]{last});"
        )
    };
    assert_eq!(status(&written(", scalar_field := GF(5^4)")), Status::Verified);
    assert_eq!(status(&written(", scalar_field := GF(5^2)")), Status::Rejected);
    assert_eq!(status(&written("")), Status::Rejected);
}

#[test]
fn an_obstruction_that_ignores_scalars_proves_nothing_modulo_scalars() {
    for (matrices, to, field) in [("[[[Z(25)]]]", "GF(5)", "GF(25)"), ("[[[E(3)]]]", "Q", "CF(3)")] {
        let input = read(matrices);
        let plain = descend(&input, to, false, Format::Gap).text;
        assert_eq!(verify(&input, &plain).status, Status::Verified);
        let forged = plain.replacen("rec(", &format!("rec(scalar_field := {field}, "), 1);
        assert_eq!(verify(&input, &forged).status, Status::Rejected, "{forged}");
    }
}

#[track_caller]
fn refused<T>(result: Result<T>) {
    assert!(matches!(result.map(drop), Err(Error::Invalid(_))));
}

/// A swap and a diagonal matrix with x in its corner, which nothing has checked.
fn with_entry<R: Scalars>(ring: &R, x: &R::Element) -> [Matrix<R>; 2] {
    let mut diagonal = Matrix::identity(ring, 2);
    diagonal[(1, 1)] = x.clone();
    [Matrix::from_fn(ring, 2, 2, |i, j| if i == j { ring.zero() } else { ring.one() }), diagonal]
}

fn matrix_arithmetic_refuses<R: Scalars>([good, bad]: &[Matrix<R>; 2]) {
    refused(Matrix::new(good.ring(), 2, 2, bad.entries().to_vec()));
    for (a, b) in [(good, bad), (bad, good)] {
        [a.add(b), a.sub(b), a.mul(b)].into_iter().for_each(refused);
        refused(a.solve(b));
    }
}

#[test]
fn an_element_of_another_abelian_field_is_refused() -> Result<()> {
    let (field, rationals, control) = (AbelianField::cyclotomic(4)?, AbelianField::rationals(), Control::new());
    let (options, target) = (Options::default(), Target::Field(rationals.clone()));
    let sound = with_entry(&field, &field.integer(&(-1).into()));
    let verdict = descent::descend_abelian(&sound, &target, &options, &control)?;
    let (group, upper) = (AutomorphismGroup::new(&field, &[3])?, AbelianField::cyclotomic(8)?);
    // Fields of smaller, equal and larger degree.
    for n in [1, 3, 5] {
        let x = AbelianField::cyclotomic(n)?.root_of_unity(n)?;
        let input = with_entry(&field, &x);
        matrix_arithmetic_refuses(&input);
        refused(input[1].det());
        refused(descent::descend_abelian(&input, &target, &options, &control));
        refused(descent::verify_abelian(&input, &verdict, &control));
        refused(descent::analyse(&input, &control));
        refused(descent::decompose_abelian(&input, None, &options, &control));
        refused(descent::enlarge_abelian(&input, &target, &options, &control));
        refused(descent::equivalent_abelian(&sound, &input, &control));
        refused(descent::invariant_forms(&input, &control));
        refused(Cocycle::new(&group, 2, vec![input[1].clone()]));
        refused(Cocycle::coboundary(&group, &input[1]));
        refused(Cocycle::coboundary(&group, &input[0])?.sum(&input[1]));
        refused(AdditiveCocycle::coboundary(&group, &input[1]));
        refused(field.norm(&rationals, &x));
        refused(field.trace(&rationals, &x));
        refused(arithmetic::norm_equation(&upper, &field, &x, &control));
        refused(arithmetic::is_norm(&upper, &field, &x, &control));
        refused(arithmetic::norm_residue_symbol(&upper, &Place::above(&field, &5.into(), &control)?[0], &x));
        refused(Ideal::principal(&field, &x));
        refused(UnitGroup::new(&field, &control)?.log(&x, &control));
        refused(FactorSystem::new(&field, &[3], std::slice::from_ref(&x), &[]));
        refused(DivisionAlgebra::quaternion(&field, &x, &x, &control));

        let Descent::Written(mut forged) = verdict.clone() else { panic!() };
        forged.conjugator = input[1].clone();
        let check = descent::verify_abelian(&sound, &Descent::Written(forged), &control);
        assert!(matches!(check, Err(Error::Invalid(_)) | Ok(Verification::Rejected(_))), "{check:?}");
    }
    Ok(())
}

#[test]
fn an_element_of_a_larger_finite_field_is_refused() -> Result<()> {
    let [prime, field, larger] = [3, 9, 81].map(|q| FiniteField::of_order(&q.into()).unwrap());
    let (x, control) = (larger.pow(&larger.generator()?, &3.into()).unwrap(), Control::new());
    let (input, options) = (with_entry(&field, &x), Options::default());
    matrix_arithmetic_refuses(&input);
    refused(descent::descend_finite(&input, &Target::Subfield, &options, &control));
    let verdict = descent::descend_finite(&with_entry(&field, &field.zero()), &Target::Subfield, &options, &control)?;
    refused(descent::verify_finite(&input, &verdict, &control));
    refused(descent::decompose_finite(&input, None, &options, &control));
    refused(descent::enlarge_finite(&input, &Target::Subfield, &options, &control));
    refused(descent::equivalent_finite(&input, &input, &control));
    refused(field.norm(&x, &prime));
    refused(arithmetic::norm_equation_finite(&field, &prime, &x, &control));
    Ok(())
}

#[test]
fn an_element_of_a_larger_galois_field_is_refused() -> Result<()> {
    let whole = GaloisField::new(&[108, 0, 0, 0, 0, 0, 1].map(Into::into), &Control::new())?;
    let x = whole.generator().clone();
    let input = with_entry(&whole.subfield(&[whole.mul(&x, &x)])?, &x);
    matrix_arithmetic_refuses(&input);
    refused(descent::descend_galois(&input, &Target::Subfield, &Options::default(), &Control::new()));
    Ok(())
}

#[test]
#[should_panic(expected = "another field")]
fn arithmetic_that_cannot_fail_does_not_mix_fields() {
    let [gaussian, eisenstein] = [4, 3].map(|n| AbelianField::cyclotomic(n).unwrap());
    gaussian.add(&gaussian.one(), &eisenstein.one());
}

#[test]
#[should_panic(expected = "too many entries")]
fn the_size_of_a_matrix_does_not_wrap_around() {
    Matrix::zero(&AbelianField::rationals(), 1 << 32, 1 << 32);
}

const Q8: &str = "[[[0,1],[-1,0]], [[E(4),0],[0,-E(4)]]]";
const D10: &str = "[[[0,1],[1,0]], [[E(5),0],[0,E(5)^4]]]";

fn json(input: &Input, to: &str) -> Value {
    let answer = descend(input, to, false, Format::Json);
    assert_eq!(verify(input, &answer.text).status, Status::Verified);
    serde_json::from_str(&answer.text).unwrap()
}

fn status(input: &Input, result: &Value) -> Status {
    verify(input, &result.to_string()).status
}

#[test]
fn a_least_field_is_proved_in_every_format() {
    let quaternions_over_cf8 = "[[[0,E(8)],[E(8)^3,0]], [[E(4),0],[0,-E(4)]]]";
    for input in [Q8, D10, quaternions_over_cf8].map(read) {
        for to in ["subfield", "minimal", "Q"] {
            for format in [Format::Gap, Format::Json, Format::Pari, Format::Magma] {
                let check = verify(&input, &descend(&input, to, false, format).text);
                assert_eq!(check.status, Status::Verified, "{}", check.summary);
                assert!(check.summary.contains(if to == "Q" { "least extension" } else { "lower degree" }));
            }
        }
    }
}

#[test]
fn a_field_that_is_not_least_is_rejected() {
    for (input, larger) in [(D10, "CF(5)"), (Q8, "CF(8)"), (Q8, "CF(12)")].map(|(text, to)| (read(text), to)) {
        let mut forged = json(&input, larger);
        for to in ["subfield", "minimal"] {
            forged["least"] = json(&input, to)["least"].clone();
            assert_eq!(status(&input, &forged), Status::Rejected, "{forged}");
        }
    }
}

#[test]
fn a_suggested_field_must_work_and_be_least() {
    for (input, suggestion, expected) in [
        (Q8, "Q(Sqrt(-3))", Status::Verified),
        (Q8, "Q(Sqrt(-7))", Status::Rejected),
        (Q8, "Q(Sqrt(2))", Status::Rejected),
        (Q8, "CF(8)", Status::Rejected),
        (D10, "Q(Sqrt(-5))", Status::Rejected),
        (D10, "CF(5)", Status::Rejected),
    ] {
        let input = read(input);
        let mut result = json(&input, "Q");
        result["suggested_field"] = suggestion.into();
        assert_eq!(status(&input, &result), expected, "{suggestion}");
    }
}

#[test]
fn only_a_quadratic_suggestion_that_holds_the_entries_needs_no_algebra() {
    let result = json(&read(Q8), "Q");
    assert_eq!(result["suggested_field"], "CF(4)");
    assert_eq!(result["least"], serde_json::json!({"among": "fields"}));
    // The entries' field of this form works too, but it is not least.
    let input = read("[[[0,E(8)],[E(8)^3,0]], [[E(4),0],[0,-E(4)]]]");
    for suggestion in ["CF(8)", "Q(Sqrt(2))"] {
        let mut forged = json(&input, "Q");
        (forged["suggested_field"], forged["least"]) = (suggestion.into(), result["least"].clone());
        assert_eq!(status(&input, &forged), Status::Rejected, "{suggestion}");
    }
}

/// A control that cancels itself as soon as there is an answer.
fn impatient() -> Control {
    let control = Control::new();
    let canceller = control.canceller();
    control.with_progress(move |progress| {
        if progress.has_answer {
            canceller.cancel();
        }
    })
}

#[test]
fn a_stopped_reduction_keeps_the_answer() {
    let input = read("[[[5,3],[3,2]]^[[1001,E(5)],[77,1003]], [[1,7],[4,29]]^[[1001,E(5)],[77,1003]]]");
    let answer = format::descend(&input, "Q", &Options::default(), &Settings::default(), &impatient()).unwrap();
    assert!(answer.summary.contains("not fully reduced") && answer.text.contains("reduction := \"stopped\""));
    assert_eq!((answer.status, verify(&input, &answer.text).status), (Status::Written, Status::Verified));
    assert!(!descend(&input, "Q", false, Format::Gap).text.contains("stopped"));
}

#[test]
fn a_least_finite_field_is_proved_too() {
    let input = read("[[[Z(16)^5]]]");
    let mut forged = json(&input, "GF(16)");
    forged["least"] = json(&input, "subfield")["least"].clone();
    assert_eq!(status(&input, &forged), Status::Rejected);

    let mut forged = json(&input, "GF(2)");
    for wrong in ["GF(8)", "GF(16)"] {
        forged["suggested_field"] = wrong.into();
        assert_eq!(status(&input, &forged), Status::Rejected, "{wrong}");
    }
}

#[test]
fn a_least_subfield_of_any_number_field_is_proved_too() {
    let input = read("[Mat(Mod(x^2, x^4 - 2)), Mat(Mod(x^2 + 1, x^4 - 2))]");
    let mut forged = json(&input, "Q(x)");
    forged["least"] = json(&input, "subfield")["least"].clone();
    assert_eq!(status(&input, &forged), Status::Rejected);

    let mut forged = json(&input, "Q");
    forged["suggested_field"] = "Q(x)".into();
    assert_eq!(status(&input, &forged), Status::Rejected);
}
