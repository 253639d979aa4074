//! Descent of two random matrices over GF(p) that are given in a random basis over GF(p⁴).
//!
//! `cargo bench --bench finite [-- DIMENSION...]` times a product, the library call and the whole command on GAP text.

use hilbert90::Control;
use hilbert90::descent::{Descent, Options, Target, descend_finite};
use hilbert90::field::{DivisionRing, FiniteElement, FiniteField};
use hilbert90::matrix::Matrix;
use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The number of random attempts varies with the seed, so times are means.
const SEEDS: u32 = 3;

fn input(field: &FiniteField, d: usize) -> Outcome<Vec<Matrix<FiniteField>>> {
    let mut rng = Control::new().rng(1);
    let mut invertible = |ring: &FiniteField| loop {
        let matrix = Matrix::random(ring, d, d, &mut rng);
        if matrix.is_invertible() {
            return matrix.map(field, Clone::clone);
        }
    };
    let (basis, prime_field) = (invertible(field), field.subfield(1)?);
    (0..2).map(|_| Ok(basis.solve(&invertible(&prime_field).mul(&basis)?)?.ok_or("the basis is singular")?)).collect()
}

fn gap_text(generators: &[Matrix<FiniteField>]) -> String {
    let field = generators[0].ring();
    let name = format!("Z({}^{})", field.characteristic(), field.degree());
    let entry = |a: &FiniteElement| field.log(a).map_or_else(|| format!("0*{name}"), |i| format!("{name}^{i}"));
    let list = |items: Vec<String>| format!("[ {} ]", items.join(", "));
    let row = |row: &[FiniteElement]| list(row.iter().map(entry).collect()) + "\n";
    let matrices = generators.iter().map(|g| list(g.entries().chunks(g.columns()).map(row).collect()));
    format!("return rec(generators := {});\n", list(matrices.collect()))
}

/// Runs the command, and gives its peak resident memory in MB where the system tells.
fn run_command(path: &Path, seed: u32) -> Outcome<Option<u64>> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hilbert90"));
    let mut child =
        command.arg("descend").arg(path).args(["-q", "--seed", &seed.to_string()]).stdout(Stdio::null()).spawn()?;
    let mut peak = None;
    loop {
        if let Some(status) = child.try_wait()? {
            return if status.success() { Ok(peak) } else { Err(format!("the command ended with {status}").into()) };
        }
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
        peak = peak.max(kilobytes.map(|kilobytes: u64| kilobytes / 1024));
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn mean_seconds(run: impl FnMut(u32) -> Outcome<()>) -> Outcome<f64> {
    let start = Instant::now();
    (0..SEEDS).try_for_each(run)?;
    Ok((start.elapsed() / SEEDS).as_secs_f64())
}

fn main() -> Outcome<()> {
    // `cargo test --all-targets` runs this too, without the flag.
    let benchmark = std::env::args().any(|argument| argument == "--bench");
    let mut dimensions: Vec<usize> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if dimensions.is_empty() {
        dimensions = if benchmark { vec![250, 500, 1000, 2000] } else { vec![20] };
    }
    let file = tempfile::NamedTempFile::new()?;
    println!("field    dimension  product s  library s  command s  command ns/d³  peak MB");
    for p in [2, 3] {
        let field = FiniteField::new(&p.into(), 4)?;
        for &d in &dimensions {
            let generators = input(&field, d)?;
            let product = mean_seconds(|_| Ok(generators[0].mul(&generators[1]).map(drop)?))?;
            let library = mean_seconds(|seed| {
                let control = Control::new().with_seed(seed.into());
                match descend_finite(&generators, &Target::Subfield, &Options::default(), &control)? {
                    Descent::Written(form) if form.field.degree() == 1 => Ok(()),
                    _ => Err("the matrices were not written over the prime field".into()),
                }
            })?;
            std::fs::write(file.path(), gap_text(&generators))?;
            let mut peak = None;
            let command = mean_seconds(|seed| run_command(file.path(), seed).map(|memory| peak = peak.max(memory)))?;
            let (rate, peak) = (command * 1e9 / (d as f64).powi(3), peak.map_or("-".into(), |peak| peak.to_string()));
            println!("{field}  {d:9}  {product:9.3}  {library:9.3}  {command:9.3}  {rate:13.2}  {peak:>7}");
        }
    }
    Ok(())
}
