//! Text in, text out: the commands of `hilbert90` for GAP, PARI/GP, Magma, MeatAxe and JSON.
//!
//! [`read`] recognises the format from the content. The other functions give an [`Answer`] in the format that the
//! [`Settings`] ask for, and [`verify`] reads any of those back. Input is parsed, never run.
//!
//! ```
//! use hilbert90::Control;
//! use hilbert90::descent::Options;
//! use hilbert90::format::{self, Settings, Status};
//!
//! let (settings, control) = (Settings::default(), Control::new());
//! let input = format::read(b"[[[0,1],[1,0]], [[E(3),0],[0,E(3)^2]]]", &settings, &control)?;
//! let answer = format::descend(&input, "Q", &Options::default(), &settings, &control)?;
//! assert!(answer.text.starts_with("return rec(status := \"written\""));
//!
//! let check = format::verify(Some(&input), answer.text.as_bytes(), &settings, &control)?;
//! assert_eq!(check.status, Status::Verified);
//! assert!(format::read(b"[[[1,0],[0]]]", &settings, &control).is_err());
//! # Ok::<(), hilbert90::Error>(())
//! ```

mod analysis;
mod answer;
mod descent;
mod input;
mod limits;
mod meataxe;
mod numbers;
mod obstructions;
mod read;
mod units;
mod verify;
mod write;

pub use analysis::analyse;
pub use answer::{Answer, Status};
pub use descent::descend;
pub use input::{Input, is_meataxe, read};
pub use limits::Limits;
pub use numbers::norm;
pub use units::units;
pub use verify::verify;

/// The `version` in JSON results; a result without one has version 1. A release reads every version up to its own.
pub const JSON_VERSION: u32 = 1;

/// The notation of a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A file for GAP's `ReadAsFunction`.
    #[default]
    Gap,
    /// One line of JSON, with numbers as strings in GAP's notation.
    Json,
    /// A file for `read` in PARI/GP.
    Pari,
    /// A file for `load` in Magma.
    Magma,
    /// MeatAxe text for the generators, and the rest of the result in comments.
    Meataxe,
}

/// How text is read and written. Start from [`Settings::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The notation of the result. That of the input is recognised.
    pub format: Format,
    /// The bounds on the input.
    pub limits: Limits,
    /// A polynomial of degree k such as `x^409+x^87+1`. `Z(p,k)` is then its root, and not that of Conway's.
    pub modulus: Option<String>,
}
