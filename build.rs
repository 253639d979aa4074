//! Tells whether FLINT was compiled with optimisation (see vendor-notes/flint.md).

use std::{env, fs, path::Path};

/// The flags that gcc recorded in the archive's debug information. `CC` may have changed since FLINT was built.
fn recorded_flags() -> Option<String> {
    let archive = fs::read(Path::new(&env::var_os("DEP_FLINT_LIB_DIR")?).join("libflint.a")).ok()?;
    let producer = archive.split(|&byte| byte == 0).find(|text| text.starts_with(b"GNU C"))?;
    Some(String::from_utf8_lossy(producer).into_owned())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let flags = recorded_flags().or_else(|| env::var("CC").ok()).unwrap_or_default();
    let optimised = flags.split_whitespace().rfind(|flag| flag.starts_with("-O")).is_some_and(|flag| flag != "-O0");
    if !optimised {
        println!(
            "cargo::warning=FLINT was compiled without optimisation and is several times slower. Run `cargo clean`, then build with CC=\"gcc -O2\"."
        );
    }
    println!("cargo::rustc-env=HILBERT90_FLINT_OPTIMISED={optimised}");
}
