//! The options and their help.

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use hilbert90::descent::{Options, Strategy};
use hilbert90::format::{Format, Language, Limits, Settings};
use std::path::PathBuf;
use std::time::Duration;

const OVERVIEW: &str = "\
Examples:
  hilbert90 descend rep.g                        over a least subfield
  hilbert90 descend rep.g --to Q -o result.g     over the rationals
  hilbert90 verify rep.g result.g
  hilbert90 analyse rep.g --format json
  hilbert90 decompose rep.g --over 'CF(3)'
  hilbert90 equivalent a.g b.g
  hilbert90 norm --field 'CF(7)' --to Q 29
  hilbert90 units --field 'Q(Sqrt(229))'

Exit status:
  0  written, solved, equivalent or verified
  1  proved impossible or inequivalent; for verify, the result is false
  2  bad input or usage
  3  undecided: a time-out, or a case that the methods do not reach
  4  an internal fault";

const DESCEND: &str = "\
Fields:
  Q, CF(12), NF(7,[1,2,4]), Q(Sqrt(5),E(4)), GF(9), GF(3^2), or one of the words
  subfield   a least subfield of the entries' field that works
  character  the field of the traces
  real       the real subfield of the entries' field
  minimal    a least abelian field that works, inside the entries' field or not
  Integers   Q, with --integral

Examples:
  hilbert90 descend rep.g --to 'Q(Sqrt(5))'
  echo '[[[0,1],[1,0]], [[E(3),0],[0,E(3)^2]]]' | hilbert90 descend - --to Q
  hilbert90 descend rep.g --unitary
  hilbert90 descend G.m1 G.m2 --mod-scalars --format meataxe
  hilbert90 descend reps/*.g --timeout 60 -o results.jsonl";

const ANALYSE: &str = "\
Examples:
  hilbert90 analyse rep.g
  hilbert90 analyse reps/*.g | jq .schur_index";

const CONVERT: &str = "\
Examples:
  hilbert90 convert session.txt
  hilbert90 convert groups.m --name H --format pari";

const DECOMPOSE: &str = "\
Examples:
  hilbert90 decompose permutations.g
  hilbert90 decompose rep.g --over 'Q(Sqrt(5))' -o blocks.g";

const EQUIVALENT: &str = "\
Examples:
  hilbert90 equivalent a.g b.g -o result.g
  hilbert90 verify a.g b.g result.g
  hilbert90 equivalent A.m1 A.m2 B.m1 B.m2";

const VERIFY: &str = "\
Examples:
  hilbert90 verify rep.g result.g
  hilbert90 verify G.m1 G.m2 result.json
  hilbert90 norm --field 'CF(4)' --to Q 3 | hilbert90 verify -";

const NORM: &str = "\
Examples:
  hilbert90 norm --field 'CF(7)' --to Q 29
  hilbert90 norm --field 'Q(Sqrt(34))' --to Q -1
  hilbert90 norm --field 'x^4-2' --to 'Q(x^2)' '3*x^2+9'
  hilbert90 norm --field 'Q(Sqrt(-47))' --to Q --integral 2
  hilbert90 norm --field 'GF(3^4)' --to 'GF(9)' 'Z(9)'";

const UNITS: &str = "\
Examples:
  hilbert90 units --field 'CF(12)'
  hilbert90 units --field 'x^5-101' --certify
  hilbert90 units --field 'Q(Sqrt(229))' --format pari";

/// Writes matrices over a subfield, or proves that it cannot be done.
#[derive(Parser)]
#[command(name = "hilbert90", bin_name = "hilbert90", after_help = OVERVIEW, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Print the versions of hilbert90 and its libraries
    #[arg(short = 'V', long)]
    pub version: bool,
    #[command(flatten)]
    pub common: Common,
}

// Only the chosen command builds its options, since a small job spends much of its time starting.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Write matrices over a smaller field, or prove that it cannot be done
    #[command(after_help = DESCEND)]
    Descend(Descend),
    /// Find the entries' field, the character field, the Schur index and the local indices
    #[command(after_help = ANALYSE, alias = "analyze")]
    Analyse(Files),
    /// Print the matrices as they were read, in any format
    #[command(after_help = CONVERT)]
    Convert(Files),
    /// Find the irreducible constituents, and a basis that shows them
    #[command(after_help = DECOMPOSE)]
    Decompose(Decompose),
    /// Find a conjugator from one list of matrices to another, or prove that there is none
    #[command(after_help = EQUIVALENT, override_usage = "hilbert90 equivalent [OPTIONS] FILE FILE")]
    Equivalent {
        /// The two representations
        #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
    },
    /// Check a saved result without searching
    #[command(after_help = VERIFY, override_usage = "hilbert90 verify [OPTIONS] [INPUT]... RESULT")]
    Verify {
        /// The input, then the result; the result of a norm equation needs no input
        #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
    },
    /// Solve a norm equation, or prove that it has no solution
    #[command(after_help = NORM)]
    Norm {
        /// The field in which to look for a solution, by its name or by a polynomial
        #[arg(long, value_name = "E", allow_hyphen_values = true)]
        field: String,
        /// The subfield that the norm maps to
        #[arg(long, value_name = "F")]
        to: String,
        /// The right side, in GAP's notation; - reads it from standard input
        #[arg(allow_hyphen_values = true)]
        element: String,
        /// Look for an algebraic integer, or prove that there is none
        #[arg(long)]
        integral: bool,
    },
    /// Find the units and the class group of a number field
    #[command(after_help = UNITS)]
    Units {
        /// The field, by its name or by a polynomial
        #[arg(long, value_name = "E", allow_hyphen_values = true)]
        field: String,
        /// Prove the result without any hypothesis, or end as undecided
        #[arg(long)]
        certify: bool,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page; read it with `hilbert90 man | man -l -`
    Man,
}

#[derive(Args)]
pub struct Files {
    /// Matrices from GAP, PARI/GP, Magma, Sage, SymPy, Oscar, Mathematica, the MeatAxe or JSON; - is standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Print one JSON line a file, failures included, even for a single file
    #[arg(long)]
    pub batch: bool,
}

#[derive(Args)]
pub struct Descend {
    /// The field to write the matrices over
    #[arg(long, value_name = "FIELD", default_value = "subfield")]
    pub to: String,
    /// Allow each generator to be multiplied by a scalar
    #[arg(long)]
    mod_scalars: bool,
    /// Ask for algebraic integers as entries
    #[arg(long)]
    integral: bool,
    /// Ask for unitary matrices, which are orthogonal over a real field
    #[arg(long)]
    unitary: bool,
    /// If there is no form over the field, give the least representation there that contains the input
    #[arg(long, conflicts_with_all = ["mod_scalars", "integral", "unitary"])]
    pub enlarge: bool,
    /// Skip the step that makes the entries small
    #[arg(long)]
    no_reduce: bool,
    /// The route over an abelian field: cyclic steps, or all generators at once by equations in units
    #[arg(long, value_enum, default_value = "tower")]
    strategy: Route,
    #[command(flatten)]
    pub input: Files,
}

#[derive(Args)]
pub struct Decompose {
    /// The field over which the blocks are irreducible [default: that of the entries]
    #[arg(long, value_name = "FIELD", alias = "to")]
    pub over: Option<String>,
    /// Skip the step that makes the entries small
    #[arg(long)]
    no_reduce: bool,
    #[command(flatten)]
    pub input: Files,
}

#[derive(Clone, Copy, ValueEnum)]
enum Route {
    Tower,
    #[value(alias = "units")]
    UnitEquations,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Notation {
    Gap,
    Json,
    Pari,
    Magma,
    Meataxe,
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// The notation of the result [default: gap]
    #[arg(long, global = true, value_enum, ignore_case = true)]
    pub format: Option<Notation>,
    /// The language of the input: gap, pari, magma, sage, sympy, oscar, mathematica, meataxe or json [default: recognised]
    #[arg(long, global = true, value_name = "LANGUAGE")]
    language: Option<Language>,
    /// The name of the matrices in a script that has several, such as G, a,b or 'reps[2]'
    #[arg(long, global = true, value_name = "NAME")]
    name: Option<String>,
    /// Write the result to this file, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// The seed of all random choices; equal seeds give equal bytes
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Allow N times the default work for making entries small
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    pub effort: u32,
    /// Give up after this time, for each input
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The number of threads [default: one a core]
    #[arg(long, global = true, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=4096))]
    pub threads: Option<usize>,
    /// The polynomial whose root Z(p,k) is, in place of Conway's, such as 'x^409+x^87+1'
    #[arg(long, global = true, value_name = "POLYNOMIAL")]
    modulus: Option<String>,
    /// Report each stage and its time
    #[arg(short, long, global = true, conflicts_with = "quiet")]
    pub verbose: bool,
    /// Print no summary and no progress
    #[arg(short, long, global = true)]
    pub quiet: bool,
    #[command(flatten)]
    limits: Bounds,
}

#[derive(Args)]
#[command(next_help_heading = "Limits on the input")]
struct Bounds {
    /// The depth of brackets
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().nesting, value_parser = RangedU64ValueParser::<usize>::new().range(1..=Limits::MAX_NESTING as u64))]
    max_nesting: usize,
    /// The size of a power or product
    #[arg(long, global = true, value_name = "BITS", default_value_t = Limits::default().bits)]
    max_bits: u64,
    /// The conductor of a number field
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().conductor)]
    max_conductor: u64,
    /// The degree of a field
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().degree)]
    max_degree: u64,
    /// What the input may expand to
    #[arg(long, global = true, value_name = "MIB", default_value_t = Limits::default().size >> 20)]
    max_size: u64,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|x| Duration::try_from_secs_f64(x).ok());
    duration.filter(|d| !d.is_zero()).ok_or("expected a positive number of seconds")
}

impl Descend {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.mod_scalars = self.mod_scalars;
        (options.integral, options.unitary) = (self.integral, self.unitary);
        options.reduce = !self.no_reduce;
        options.strategy = match self.strategy {
            Route::Tower => Strategy::Tower,
            Route::UnitEquations => Strategy::UnitEquations,
        };
        options
    }

    /// The words that ask another process for the same descent.
    pub fn words(&self) -> Vec<String> {
        let mut words = vec!["descend".into(), format!("--to={}", self.to)];
        words.extend(self.strategy.to_possible_value().map(|route| format!("--strategy={}", route.get_name())));
        words.extend(self.mod_scalars.then(|| "--mod-scalars".into()));
        words.extend(self.integral.then(|| "--integral".into()));
        words.extend(self.unitary.then(|| "--unitary".into()));
        words.extend(self.enlarge.then(|| "--enlarge".into()));
        words.extend(self.no_reduce.then(|| "--no-reduce".into()));
        words
    }
}

impl Decompose {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.reduce = !self.no_reduce;
        options
    }

    /// The words that ask another process for the same decomposition.
    pub fn words(&self) -> Vec<String> {
        let over = self.over.iter().map(|field| format!("--over={field}"));
        ["decompose".into()].into_iter().chain(over).chain(self.no_reduce.then(|| "--no-reduce".into())).collect()
    }
}

impl Common {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.format = match self.format {
            None | Some(Notation::Gap) => Format::Gap,
            Some(Notation::Json) => Format::Json,
            Some(Notation::Pari) => Format::Pari,
            Some(Notation::Magma) => Format::Magma,
            Some(Notation::Meataxe) => Format::Meataxe,
        };
        settings.language = self.language;
        settings.name.clone_from(&self.name);
        settings.modulus.clone_from(&self.modulus);
        settings.limits.nesting = self.limits.max_nesting;
        settings.limits.bits = self.limits.max_bits;
        settings.limits.conductor = self.limits.max_conductor;
        settings.limits.degree = self.limits.max_degree;
        settings.limits.size = self.limits.max_size.saturating_mul(1 << 20);
        settings
    }

    /// The words that give another process the same seed and limits.
    pub fn words(&self) -> Vec<String> {
        let Bounds { max_nesting, max_bits, max_conductor, max_degree, max_size } = self.limits;
        let mut words = vec![
            format!("--seed={}", self.seed),
            format!("--effort={}", self.effort),
            format!("--max-nesting={max_nesting}"),
            format!("--max-bits={max_bits}"),
            format!("--max-conductor={max_conductor}"),
            format!("--max-degree={max_degree}"),
            format!("--max-size={max_size}"),
        ];
        words.extend(self.timeout.map(|time| format!("--timeout={}", time.as_secs_f64())));
        let language = Language::WORDS.into_iter().find(|(_, language)| Some(*language) == self.language);
        words.extend(language.map(|(word, _)| format!("--language={word}")));
        words.extend(self.name.as_ref().map(|name| format!("--name={name}")));
        words.extend(self.modulus.as_ref().map(|modulus| format!("--modulus={modulus}")));
        words
    }
}
