//! Decides the language of a text from the spellings that point to each.

use super::{json, meataxe};
use crate::text::Language;

/// The bytes that are looked at, from the start and from the end of a long text. What lies between is rows of numbers.
const SAMPLE: usize = 1 << 15;
/// A language that is not read is named in place of one whose marks weigh less than this.
const CONVINCING: u32 = 20;

const READ: [Language; 7] = [
    Language::Gap,
    Language::Pari,
    Language::Magma,
    Language::Sage,
    Language::Sympy,
    Language::Oscar,
    Language::Mathematica,
];

const FOREIGN: [(&str, &[&str]); 8] = [
    ("LaTeX", &["\\begin{", "\\frac", "\\zeta", "\\sqrt"]),
    ("NumPy", &["np.array(", "numpy", "np.matrix(", "array([["]),
    ("Macaulay2", &["matrix{{", "matrix {{", "\ni1 :", "needsPackage"]),
    ("Maple", &["with(LinearAlgebra", "with(linalg", "LinearAlgebra:-", "RootOf(", "restart:", "restart;", "]):\n"]),
    ("MATLAB or Octave", &["octave:", "\n% ", "\n%%", "0i*", "0i/", "\n>> "]),
    ("Maxima", &["%i", "%pi", "%e^"]),
    ("Singular", &["\nring ", "minpoly =", "minpoly=", "\nLIB "]),
    ("R", &["<- matrix(", "matrix(c("]),
];

pub enum Detected {
    /// The likeliest language, and the others that are as likely.
    Read(Language, Vec<Language>),
    Foreign(&'static str),
}

/// The code without its strings and the content of its comments, with every number as `0`, and with `[;]` or `[ ;]`
/// where a semicolon divides rows whose entries commas or blanks divide.
fn skeleton(mut rest: &str, out: &mut String) {
    let (mut depth, mut commas) = (0usize, false);
    while let Some(c) = rest.chars().next() {
        // Most of a long text is these signs, which stand for themselves.
        if matches!(c, ')' | '*' | '+' | '-' | '^' | 'A'..='Z') {
            out.push(c);
            rest = &rest[1..];
            continue;
        }
        let until =
            |closing: &str| rest.get(2..).and_then(|body| body.find(closing)).map_or(2, |i| i + 2 + closing.len());
        let line = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        let after_operand = || out.ends_with(|c: char| c.is_alphanumeric() || c == ')');
        let (kept, length) = match rest.as_bytes() {
            [b'/', b'*', ..] => ("", until("*/")),
            [b'(', b'*', ..] => ("(*)", until("*)")),
            [b'/', b'/', next, ..] if after_operand() && !next.is_ascii_whitespace() => ("//", 2),
            [b'/', b'/', ..] => (" //", line()),
            [b'\\', b'\\', ..] => ("\\\\", line()),
            [b'`', b'`', b'`', ..] => ("", line()),
            [b'#', ..] if !out.trim_end_matches(' ').ends_with(['(', '=']) => ("", line()),
            [b'"', body @ ..] => {
                let mut escaped = false;
                let end = body.iter().position(|&byte| {
                    !std::mem::replace(&mut escaped, false)
                        && (byte == b'"' || {
                            escaped = byte == b'\\';
                            false
                        })
                });
                ("\"\"", end.map_or(1, |i| i + 2))
            }
            [b'0'..=b'9', ..] if !out.ends_with(|c: char| c.is_alphabetic() || c == '_') => {
                ("0", rest.bytes().take_while(u8::is_ascii_digit).count())
            }
            [b';', ..] if depth > 0 => (if commas { "[;]" } else { "[ ;]" }, 1),
            [b'\r', ..] => ("\n", 1),
            [b' ' | b'\t' | b'\n', ..] if out.ends_with('\n') => ("", 1),
            _ => (&rest[..c.len_utf8()], c.len_utf8()),
        };
        depth = (depth + usize::from(c == '[')).saturating_sub(usize::from(c == ']'));
        commas = c == ',' || commas && c != '[';
        out.push_str(kept);
        rest = &rest[length..];
    }
}

/// Whether the mark occurs, and not as a part of a longer name or operator.
fn occurs(code: &str, mark: &str) -> bool {
    let letter = |c: char| c.is_alphabetic() || c == '_';
    memchr::memmem::find_iter(code.as_bytes(), mark).any(|i| {
        let (before, after) = (&code[..i], &code[i + mark.len()..]);
        match mark {
            "=" => !before.ends_with([':', '=', '<', '>', '!']) && !after.starts_with('='),
            _ => {
                !(mark.starts_with(char::is_alphabetic) && before.ends_with(letter)
                    || mark.ends_with(char::is_alphabetic) && after.starts_with(letter))
            }
        }
    })
}

pub fn detect(text: &str) -> Detected {
    if meataxe::recognise(text) {
        return Detected::Read(Language::Meataxe, Vec::new());
    }
    if json::recognise(text) {
        return Detected::Read(Language::Json, Vec::new());
    }
    let boundary = |i: usize| (0..=i).rev().find(|&i| text.is_char_boundary(i)).unwrap_or(0);
    let mut code = String::from("\n");
    if text.len() > 2 * SAMPLE {
        skeleton(&text[..boundary(SAMPLE)], &mut code);
        code.push('\n');
        skeleton(&text[boundary(text.len() - SAMPLE)..], &mut code);
    } else {
        skeleton(text, &mut code);
    }
    // Where `:=` assigns, `=` compares.
    let colons = occurs(&code, ":=");
    let weight = |language| {
        let marks =
            super::of(language).marks.iter().filter(|(mark, _)| !(colons && *mark == "=") && occurs(&code, mark));
        marks.map(|(_, weight)| weight).sum::<u32>()
    };
    let weights = READ.map(weight);
    let most = weights.into_iter().max().unwrap_or(0);
    let foreign = FOREIGN.iter().find(|(_, marks)| marks.iter().any(|mark| occurs(&code, mark)));
    if let Some((name, _)) = foreign.filter(|(name, _)| {
        most < CONVINCING || most < 60 && ["LaTeX", "Macaulay2", "MATLAB or Octave"].contains(name) && !colons
    }) {
        return Detected::Foreign(name);
    }
    let mut likeliest =
        READ.into_iter().zip(weights).filter(|&(_, weight)| weight == most).map(|(language, _)| language);
    let first = likeliest.next().unwrap_or(Language::Gap);
    // Without any mark there are only lists and numbers, which mean the same everywhere.
    Detected::Read(first, likeliest.filter(|_| most > 0).collect())
}
