//! Results in every format: `verify` reads them back, rejects tampered ones, and still reads those of earlier releases.

use hilbert90::Control;
use hilbert90::descent::Options;
use hilbert90::format::{self, Answer, Format, Input, Settings, Status};
use std::path::Path;

const FORMATS: [Format; 4] = [Format::Gap, Format::Json, Format::Pari, Format::Magma];

fn settings(format: Format) -> Settings {
    let mut settings = Settings::default();
    settings.format = format;
    settings
}

fn data(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)).unwrap()
}

fn read(text: impl AsRef<[u8]>) -> Input {
    format::read(text.as_ref(), &Settings::default(), &Control::new()).unwrap()
}

fn descend(input: &Input, to: &str, format: Format) -> Answer {
    let mut options = Options::default();
    options.mod_scalars = to.starts_with('*');
    format::descend(input, to.trim_start_matches('*'), &options, &settings(format), &Control::new()).unwrap()
}

#[track_caller]
fn verdict(input: Option<&Input>, result: impl AsRef<[u8]>) -> Status {
    let answer = format::verify(input, result.as_ref(), &Settings::default(), &Control::new());
    answer.unwrap_or_else(|error| panic!("{error} in {}", String::from_utf8_lossy(result.as_ref()))).status
}

/// A file, a target (after `*`, modulo scalars) and the verdict.
const DESCENTS: [(&str, &str, Status); 19] = [
    ("d10.g", "subfield", Status::Written),
    ("d10.g", "Q", Status::Impossible),
    ("q8.g", "Q(Sqrt(-2))", Status::Written),
    ("q8.g", "real", Status::Impossible),
    ("q8.g", "Q(Sqrt(-7))", Status::Impossible),
    ("q8.g", "Q(Sqrt(-43))", Status::Written),
    ("d10.gp", "Q(y+1/y)", Status::Written),
    ("periods.g", "subfield", Status::Written),
    ("sextic.gp", "Q", Status::Written),
    ("sextic.gp", "Q(x^2)", Status::Written),
    ("quaternion.gp", "Q", Status::Impossible),
    ("quaternion.gp", "subfield", Status::Written),
    ("scaled.g", "subfield", Status::Written),
    ("scaled.g", "*subfield", Status::Written),
    ("scaled.g", "GF(3)", Status::Impossible),
    ("scaled.g", "*GF(3)", Status::Impossible),
    ("modulus.gp", "subfield", Status::Written),
    ("large-prime.g", "subfield", Status::Written),
    ("scaled.g", "*GF(3^6)", Status::Written),
];

#[test]
fn every_descent_is_read_back_from_every_format() {
    for (file, to, status) in DESCENTS {
        let input = read(data(file));
        let meataxe = input.finite().filter(|matrices| matrices[0].ring().is_conway()).map(|_| Format::Meataxe);
        for format in FORMATS.into_iter().chain(meataxe) {
            let answer = descend(&input, to, format);
            assert_eq!((answer.status, answer.summary.lines().count()), (status, 2), "{file} to {to}");
            assert_eq!(verdict(Some(&input), &answer.text), Status::Verified, "{file} to {to}: {}", answer.text);
            if status == Status::Written {
                assert_eq!(descend(&read(&answer.text), "subfield", Format::Gap).status, status, "{}", answer.text);
            }
            if format == Format::Json {
                let json: serde_json::Value = serde_json::from_str(&answer.text).unwrap();
                assert!(json["version"] == format::JSON_VERSION && answer.text.lines().count() == 1);
            }
        }
    }
}

#[test]
fn every_norm_equation_is_read_back_from_every_format() {
    for (field, to, element, status) in [
        ("CF(7)", "Q", "29", Status::Solved),
        ("CF(5)", "Q(Sqrt(5))", "4+Sqrt(5)", Status::Solved),
        ("Q(Sqrt(34))", "Rationals", "-1", Status::Solved),
        ("Q(i)", "Q", "3", Status::Impossible),
        ("CF(5)", "NF(5,[1,4])", "Sqrt(5)", Status::Impossible),
        ("Q(Sqrt(13),Sqrt(17))", "Q", "25", Status::Impossible),
        ("GF(3^4)", "GF(9)", "Z(9)", Status::Solved),
        ("Field(Mod(x, Mod(1,3)*(x^2+1)))", "GF(3)", "2", Status::Solved),
    ] {
        for format in FORMATS {
            let answer = format::norm(field, to, element.as_bytes(), &settings(format), &Control::new()).unwrap();
            assert_eq!((answer.status, verdict(None, &answer.text)), (status, Status::Verified), "{}", answer.text);
        }
    }
}

#[test]
fn tampered_results_are_rejected() {
    let (d10, q8) = (read(data("d10.g")), read(data("q8.g")));
    let saved = |name: &str| String::from_utf8(data(&format!("version-1/{name}"))).unwrap();
    for (input, result, old, new) in [
        (Some(&d10), "d10.written.g", "NF(5,[1,4])", "Rationals"),
        (Some(&d10), "d10.written.g", "NF(5,[1,4])", "GF(5)"),
        (Some(&d10), "d10.written.g", "conjugator :=", "conjugator := 0*"),
        (Some(&d10), "d10.written.g", "generators := [", "generators := [-"),
        (Some(&d10), "d10.written.g", "generators := [", "generators := [[[1]],"),
        (Some(&q8), "d10.written.g", "return", "return"),
        (Some(&d10), "d10.impossible.g", "Rationals", "CF(5)"),
        (Some(&d10), "d10.impossible.g", "word := [", "word := [3,"),
        (Some(&q8), "q8.impossible.g", "NF(7,[1,2,4])", "CF(3)"),
        (Some(&q8), "q8.impossible.g", "place := 2", "place := 3"),
        (Some(&d10), "q8.impossible.g", "return", "return"),
        (None, "norm.solved.g", "element := 29", "element := 43"),
        (None, "norm.solved.g", "solution := ", "solution := E(3)*"),
        (None, "norm.impossible.g", "element := 3", "element := 5"),
    ] {
        let text = saved(result);
        assert!(text.contains(old), "{old} in {text}");
        assert_eq!(verdict(input, text.replacen(old, new, 1)), Status::Rejected, "{old} made {new} in {result}");
    }
}

/// The files of `version-1` are named for their input, and must never be changed.
#[test]
fn results_of_version_1_are_still_verified() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let mut suffixes = std::collections::BTreeSet::new();
    for entry in std::fs::read_dir(folder.join("version-1")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let (stem, suffix) = (name.split('.').next().unwrap(), name.rsplit('.').next().unwrap());
        let input = ["g", "gp"].iter().find_map(|suffix| std::fs::read(folder.join(format!("{stem}.{suffix}"))).ok());
        assert_eq!(verdict(input.map(read).as_ref(), data(&format!("version-1/{name}"))), Status::Verified, "{name}");
        suffixes.insert(suffix.to_owned());
    }
    assert!(suffixes.iter().eq(["g", "gp", "json", "m", "mtx"]));
}

#[test]
fn a_small_field_of_large_conductor_has_short_numbers() {
    let input = read("[[[0,1],[1,0]], [[Sqrt(4001),1],[0,3]]]");
    let answer = descend(&input, "subfield", Format::Gap);
    assert!(answer.text.contains("Sqrt(4001)") && answer.text.len() < 300, "{}", answer.text);
}

#[test]
fn analyse_gives_the_indices() {
    let json = |file: &str| -> serde_json::Value {
        serde_json::from_str(
            &format::analyse(&read(data(file)), &settings(Format::Json), &Control::new()).unwrap().text,
        )
        .unwrap()
    };
    let quaternions = json("q8.g");
    assert!(
        quaternions["character_field"] == "Q"
            && quaternions["entries_field"] == "CF(4)"
            && quaternions["schur_index"] == 2
    );
    assert_eq!(quaternions["local_indices"].to_string(), r#"[[2,2],["infinity",2]]"#);
    assert_eq!(json("d10.g")["character_field"], "NF(5,[1,4])");
    assert_eq!(json("large-prime.g")["character_field"], "GF(65537)");
}
