//! The header, and the libraries as a C programmer gets them.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const HERE: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn the_header_is_current() {
    let here = Path::new(HERE);
    let config = cbindgen::Config::from_file(here.join("cbindgen.toml")).unwrap();
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(here.join("src/lib.rs"))
        .generate()
        .unwrap()
        .write(&mut header);
    let path = here.join("include/hilbert90.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&path, &header).unwrap();
    }
    assert!(fs::read(path).unwrap() == header, "the header is stale; run this test with UPDATE_HEADER=1");
}

#[test]
#[ignore = "needs a C compiler, pkg-config and valgrind"]
fn c_programs_link_the_shared_and_the_static_library() {
    let prefix = tempfile::tempdir().unwrap();
    let this_test = env::current_exe().unwrap();
    let shell = |script: &str| {
        let output = Command::new("sh")
            .args(["-ec", script])
            .current_dir(prefix.path())
            .env("HERE", HERE)
            .env("BUILT", this_test.parent().unwrap())
            .env("PKG_CONFIG_PATH", prefix.path().join("lib/pkgconfig"))
            .env_remove("LD_LIBRARY_PATH")
            .output()
            .unwrap();
        assert!(output.status.success(), "{script}\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    shell(r#""$HERE/install" . "$BUILT""#);
    let symbols = shell("cd lib; nm -g -j --defined-only libhilbert90.a; nm -D -j --defined-only libhilbert90.so");
    assert!(symbols.lines().all(|name| name.starts_with("hilbert90_")), "{symbols}");

    for (linking, runner) in [
        (
            "$(pkg-config --cflags --libs hilbert90) -Wl,-rpath,$PWD/lib",
            "valgrind -q --error-exitcode=9 --leak-check=full --errors-for-leak-kinds=definite",
        ),
        ("-static $(pkg-config --static --cflags --libs hilbert90)", ""),
    ] {
        let compile = |file: &str| format!(r#"cc -std=c99 -pedantic -Wall -Wextra -Werror "$HERE/{file}" {linking}"#);
        shell(&format!("{}; {runner} ./a.out $(pkg-config --modversion hilbert90)", compile("tests/interface.c")));
        let printed = shell(&format!("{}; ./a.out", compile("examples/solve.c")));
        assert!(printed.starts_with("29 is the norm of ") && printed.contains("\nover NF(8,[1,3]): [[["), "{printed}");
    }
    shell("c++ -fsyntax-only -Wall -Werror -x c++ include/hilbert90.h");
}
