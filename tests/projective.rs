//! Descent modulo scalars over number fields, and what `verify` makes of its results.

use hilbert90::descent::{Descent, Options, Target, Verification, descend_abelian, verify_abelian};
use hilbert90::field::{AbelianField, DivisionRing};
use hilbert90::format::{self, Answer, Format, Input, Settings, Status};
use hilbert90::{Control, matrix::Matrix};
use serde_json::{Value, json};

const V4: &str = "[[[E(4),0],[0,-E(4)]], [[0,1],[-1,0]]]";
const A4: &str = "[[[E(4),0],[0,-E(4)]], [[1+E(4),1+E(4)],[-1+E(4),1-E(4)]]]";
const S4: &str = "[[[E(4),0],[0,1]], [[1,1],[1,-1]]]";
const D7: &str = "[[[E(7),0],[0,1]], [[0,1],[1,0]]]";

/// Quaternions times a rigid rational factor. A diagonal matrix turns the sign of the first generator, and nothing else
/// twists them. With either sign that the Gaussian scalars allow, the algebra is not split.
const TWO_CHOICES: &str = "[[[0,0,3,0],[0,0,0,3],[1,0,0,0],[0,1,0,0]],
    [[1+E(4),0,0,0],[0,1-E(4),0,0],[0,0,2,0],[0,0,0,2]], [[1,1,0,0],[-1,1,0,0],[0,0,3,1],[0,0,-1,3]]]";

fn read(text: &str) -> Input {
    format::read(text.as_bytes(), &Settings::default(), &Control::new()).unwrap()
}

fn descend(input: &str, to: &str, format: Format) -> Answer {
    let (mut options, mut settings) = (Options::default(), Settings::default());
    (options.mod_scalars, settings.format) = (true, format);
    let answer = format::descend(&read(input), to, &options, &settings, &Control::new()).unwrap();
    assert_eq!(verify(input, &answer.text), Status::Verified, "{}", answer.text);
    answer
}

fn verify(input: &str, result: &str) -> Status {
    format::verify(Some(&read(input)), result.as_bytes(), &Settings::default(), &Control::new()).unwrap().status
}

fn record(input: &str, to: &str) -> Value {
    serde_json::from_str(&descend(input, to, Format::Json).text).unwrap()
}

/// Each change, a place in the record with its new value, must make the result false.
fn assert_rejected(input: &str, record: &Value, changes: &[(&str, Value)]) {
    for (place, value) in changes {
        let mut changed = record.clone();
        *changed.pointer_mut(place).unwrap_or_else(|| panic!("{place} in {record}")) = value.clone();
        assert_eq!(verify(input, &changed.to_string()), Status::Rejected, "{place} {value}");
    }
}

/// A₄ and S₄ lie in PGL(2, F) when −1 is a sum of two squares, and the dihedral group of order 2n when F holds 2cos(2π/n).
#[test]
fn finite_subgroups_of_the_projective_line_follow_serre() {
    for (input, to, works) in [
        (V4, "Q", true),
        (A4, "Q", false),
        (A4, "Q(Sqrt(-2))", true),
        (A4, "Q(Sqrt(-7))", false),
        (S4, "Q(Sqrt(2))", false),
        (S4, "CF(3)", true),
        (D7, "real", true),
        (D7, "Q(Sqrt(-7))", false),
    ] {
        for format in [Format::Gap, Format::Json, Format::Pari, Format::Magma] {
            let answer = descend(input, to, format);
            assert_eq!(answer.status, if works { Status::Written } else { Status::Impossible }, "{input} {to}");
            assert!(answer.summary.contains("modulo scalars from"));
        }
    }
}

#[test]
fn the_unnamed_targets_are_least() {
    let field = |input, to| record(input, to)["field"].as_str().unwrap().to_owned();
    for to in ["subfield", "character", "minimal"] {
        assert_eq!([field(V4, to), field(D7, to)], ["Q", "NF(7,[1,6])"]);
    }
    assert_eq!([field(A4, "subfield"), field(TWO_CHOICES, "subfield")], ["CF(4)", "CF(4)"]);
    assert!(["CF(3)", "CF(4)"].contains(&&*field(S4, "minimal")));
    assert_eq!(record(A4, "character")["status"], "impossible");
}

#[test]
fn hidden_rational_matrices_are_found_again_with_small_entries() {
    let (mut rng, mut options, control) = (Control::new().rng(5), Options::default(), Control::new());
    options.mod_scalars = true;
    for (conductor, d) in [(4, 2), (5, 3), (12, 4), (7, 3), (8, 4)] {
        let field = AbelianField::cyclotomic(conductor).unwrap();
        let entry = |x: i32| field.integer(&x.into());
        // Signed permutations, which their sign characters twist; and matrix units, which any scalar twists.
        let cycle = Matrix::from_fn(&field, d, d, |i, j| entry(i32::from(j == (i + 1) % d)));
        let sign = Matrix::from_fn(&field, d, d, |i, j| entry(i32::from(i == j) * if i == 0 { -1 } else { 1 }));
        let shift = Matrix::from_fn(&field, d, d, |i, j| entry(i32::from(j == i + 1)));
        for plain in [[cycle, sign], [shift.transpose(), shift]] {
            let basis = Matrix::random(&field, d, d, &mut rng);
            let input = plain.map(|g| {
                let scalar = field.add(&field.random(&mut rng), &entry(40));
                basis.solve(&g.mul(&basis).unwrap()).unwrap().unwrap().scale_left(&scalar)
            });
            let verdict = descend_abelian(&input, &Target::Subfield, &options, &control).unwrap();
            assert_eq!(verify_abelian(&input, &verdict, &control), Ok(Verification::Verified));
            let Descent::Written(form) = verdict else { panic!() };
            assert_eq!((form.field.degree(), form.scalar_field), (1, Some(field.clone())));
            let is_small = |g: &Matrix<AbelianField>| g.entries().iter().all(|x| x.coordinates()[0].clone().abs() < 64);
            assert!(!input[0].is_invertible() || form.generators.iter().all(is_small), "{:?}", form.generators);
        }
    }
}

#[test]
fn a_false_form_is_rejected() {
    let changes = [
        ("/scalars/0", json!(0)),
        ("/scalars/0", json!(5)),
        ("/scalars", json!([1])),
        ("/scalar_field", json!("Q")),
        ("/field", json!("Q")),
        ("/field", json!("CF(7)")),
        ("/least/traces", json!([{"word": [1]}])),
        ("/least/traces", json!([{"word": [3]}])),
    ];
    assert_rejected(D7, &record(D7, "subfield"), &changes);
    let changes = [
        ("/least/refusals/0/field", json!("CF(3)")),
        ("/least/refusals/0/obstruction/cases/0/obstruction/index", json!(1)),
        ("/field", json!("CF(8)")),
    ];
    assert_rejected(A4, &record(A4, "subfield"), &changes);
    let mut unproved = record(A4, "subfield");
    unproved["least"].as_object_mut().unwrap().remove("refusals");
    assert_eq!(verify(A4, &unproved.to_string()), Status::Rejected);
}

#[test]
fn a_false_obstruction_is_rejected() {
    let changes = [("/field", json!("NF(7,[1,6])")), ("/obstruction/traces", json!([{"word": [1]}]))];
    assert_rejected(D7, &record(D7, "Q"), &changes);
    let proof = record(TWO_CHOICES, "Q");
    let cases = proof["obstruction"]["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 2);
    let changes = [
        ("/obstruction/cases", json!([cases[0]])),
        ("/obstruction/cases", json!([cases[0], cases[0]])),
        ("/obstruction/cases/1/scalars/0", json!(0)),
        ("/obstruction/cases/1/obstruction/index", json!(1)),
        ("/obstruction", cases[0]["obstruction"].clone()),
        ("/obstruction/traces", json!([{"word": [2]}, {"word": [3]}])),
        ("/scalar_field", json!("CF(8)")),
        ("/field", json!("CF(4)")),
    ];
    assert_rejected(TWO_CHOICES, &proof, &changes);
}

/// Q₈ has no rational form, and that obstruction covers only one of the four choices of scalars.
#[test]
fn an_obstruction_for_one_choice_does_not_speak_for_the_others() {
    let mut settings = Settings::default();
    settings.format = Format::Json;
    let plain = format::descend(&read(V4), "Q", &Options::default(), &settings, &Control::new()).unwrap();
    let case =
        json!({"scalars": [1, 1], "obstruction": serde_json::from_str::<Value>(&plain.text).unwrap()["obstruction"]});
    // The second list of words leaves the second scalar free.
    for traces in [json!([{"word": [1, 1]}, {"word": [2, 2]}]), json!([{"word": [1]}]), json!([{"word": []}])] {
        let obstruction = json!({"kind": "scalings", "traces": traces, "cases": [case]});
        let claim = json!({"status": "impossible", "field": "Q", "scalar_field": "CF(4)", "obstruction": obstruction});
        assert_eq!(verify(V4, &claim.to_string()), Status::Rejected);
    }
}

#[test]
fn scalars_that_only_change_the_basis_need_no_cases() {
    // Two by two matrices over Hamilton's quaternions, generated by nilpotent matrices.
    let input = "[[[0,0,1,0],[0,0,0,1],[0,0,0,0],[0,0,0,0]], [[0,0,0,0],[0,0,0,0],[1+E(4),0,0,0],[0,1-E(4),0,0]],
        [[0,0,0,0],[0,0,0,0],[1,1,0,0],[-1,1,0,0]]]";
    assert_eq!(record(input, "Q")["obstruction"]["cases"].as_array().unwrap().len(), 1);
}

#[test]
fn fields_given_by_a_polynomial_need_not_be_galois() {
    for (input, status) in [
        ("a = Mod(x, x^3-2); [[1,1;0,1]*(a+1), [1,0;3,1]*a]", Status::Written),
        // The square of the first matrix must become rational, and a + 1 is no square times a rational number.
        ("a = Mod(x, x^3-2); [[0,1;5*(a+1)^2,0], [1,0;0,-1]]", Status::Written),
        ("a = Mod(x, x^3-2); [[0,1;a+1,0], [1,0;0,-1]]", Status::Impossible),
        ("a = Mod(x, x^2+7); [[1+a,0;0,1-a]*(a+2), [1,1;-1,1]*a]", Status::Impossible),
    ] {
        for format in [Format::Pari, Format::Json] {
            assert_eq!(descend(input, "Q", format).status, status, "{input}");
        }
    }
}

/// Hamilton's quaternions need √−2, and the field of x⁴ + 2 is not Galois over Q.
#[test]
fn a_least_subfield_is_found_where_the_field_is_not_galois() {
    let input = "a = Mod(x, x^4+2); s = a^2; c = [1,a;0,1]; [c^-1*[1+s,1;1,1-s]*c*(a+1), c^-1*[2,1;-1,2]*c]";
    assert!(descend(input, "subfield", Format::Pari).summary.starts_with("Written over Q(x^2) (degree 2)"));
    assert_rejected(input, &record(input, "subfield"), &[("/least/refusals", json!([]))]);
}
