//! Any saved result is verified, rejected or refused. The bytes are an input, a line `%%`, and the result.

#![no_main]

mod small;

use hilbert90::{Error, format};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let (settings, control) = (small::settings(), small::control());
    let (input, result) = match text.windows(3).position(|bytes| bytes == b"%%\n") {
        Some(end) => (format::read(&text[..end], &settings, &control).ok(), &text[end + 3..]),
        None => (None, text),
    };
    let answer = format::verify(input.as_ref(), result, &settings, &control);
    assert!(!matches!(answer, Err(Error::Internal(_))), "{answer:?}");
});
