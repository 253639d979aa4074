//! The GAP package and the PARI/GP script, in GAP and gp.

use std::fs::File;
use std::path::Path;
use std::process::Command;

const PROGRAM: &str = env!("CARGO_BIN_EXE_hilbert90");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn printed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(!errors.contains("gaptempdir") && !errors.contains("***") && !errors.contains("Error"), "{errors}");
    String::from_utf8(output.stdout).unwrap()
}

fn peer(name: &str) -> Command {
    let mut command = Command::new(Path::new(ROOT).join("scripts/peer"));
    command.arg(name);
    command
}

#[test]
#[ignore = "needs GAP"]
fn the_gap_package_passes_its_tests() {
    let root = tempfile::tempdir().unwrap();
    std::fs::create_dir(root.path().join("pkg")).unwrap();
    std::os::unix::fs::symlink(Path::new(ROOT).join("bindings/gap"), root.path().join("pkg/hilbert90")).unwrap();
    let script = format!(
        r#"LoadPackage("hilbert90", false);; SetUserPreference("hilbert90", "Program", "{PROGRAM}");
           passed := Test(Filename(DirectoriesPackageLibrary("hilbert90", "tst"), "hilbert90.tst"));;
           Print("\n", passed, " ", InstalledPackageVersion("hilbert90"), "\n"); QuitGap();"#
    );
    let output = printed(peer("gap").args(["-l", &format!(";{}", root.path().display()), "-c", &script]));
    assert!(
        !output.contains("#E") && output.ends_with(concat!("\ntrue ", env!("CARGO_PKG_VERSION"), "\n")),
        "{output}"
    );
}

#[test]
#[ignore = "needs PARI/GP"]
fn the_gp_script_passes_its_tests() {
    let folder = Path::new(ROOT).join("bindings/pari");
    let checks = include_str!("../bindings/pari/test.gp").matches("\ncheck(\"").count();
    let script = File::open(folder.join("test.gp")).unwrap();
    let output = printed(peer("gp").current_dir(folder).env("HILBERT90", PROGRAM).stdin(script));
    assert_eq!(output, format!("{checks} checks passed\n"));
}
