//! The readers of GAP, PARI/GP, Magma, MeatAxe and JSON text give matrices or an error, whatever the bytes.

#![no_main]

mod small;

use hilbert90::{Error, format};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let input = format::read(text, &small::settings(), &small::control());
    assert!(!matches!(input, Err(Error::Internal(_))), "{input:?}");
});
