//! A place in a text, which moves past the blanks and comments of its language.

use crate::flint::Int;
use crate::text::source::{Parsed, fault};
use rug::Integer;

/// How a language spells comments and strings. `#` opens a comment in all, unless it is an operator there.
pub struct Lexis {
    /// Whether `#` before an operand is its length.
    pub length_sign: bool,
    pub slashes: Slashes,
    /// What opens and closes a comment that may span lines.
    pub block_comment: Option<(&'static str, &'static str)>,
    /// Whether single quotes enclose a string, and three quotes a long one.
    pub python_strings: bool,
}

/// What `//` is.
#[derive(PartialEq)]
pub enum Slashes {
    Comment,
    /// Not part of the language. It is taken for a comment where it cannot be meant as a fraction.
    Foreign,
    Operator,
}

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    pub lexis: &'static Lexis,
}

pub fn in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Where a word last starts. Only the forward search is vectorised, and most texts do not have the word at all.
pub fn last_occurrence(text: &[u8], word: &[u8]) -> Option<usize> {
    memchr::memmem::find(text, word).and_then(|_| memchr::memmem::rfind(text, word))
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, lexis: &'static Lexis) -> Self {
        Self { text, at: 0, lexis }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The byte `ahead` places on, blanks included; 0 past the end.
    #[inline]
    pub fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    /// Moves past blanks and comments, and returns the next byte; 0 at the end.
    #[inline(always)]
    pub fn peek(&mut self) -> u8 {
        match self.byte(0) {
            next @ (b'0'..=b'9' | b'A'..=b'[' | b')'..=b'-' | b']' | b'^') => next,
            _ => self.skip_blanks(),
        }
    }

    fn skip_blanks(&mut self) -> u8 {
        loop {
            match self.byte(0) {
                b' ' | b'\t'..=b'\r' | 0x1a => self.at += 1,
                b'(' if self.byte(1) != b'*' => return b'(',
                first @ (b'#' | b'/' | b'\\' | b'`' | b'(') => {
                    if !self.skip_comment() {
                        return first;
                    }
                }
                other => return other,
            }
        }
    }

    fn skip_comment(&mut self) -> bool {
        let rest = self.rest();
        if let Some((opening, closing)) = self.lexis.block_comment.filter(|pair| rest.starts_with(pair.0.as_bytes())) {
            // Only the comments that C spells cannot be nested.
            let (mut depth, mut from) = (1, opening.len());
            while depth > 0 {
                let Some(step) = memchr::memmem::find(&rest[from..], closing.as_bytes()) else { return false };
                let inner = memchr::memmem::find_iter(&rest[from..from + step], opening).count();
                (depth, from) = (depth - 1 + if opening == "/*" { 0 } else { inner }, from + step + closing.len());
            }
            self.at += from;
            return true;
        }
        let to_line_end = match rest {
            [b'#', ..] => !(self.lexis.length_sign && self.sees_length()),
            [b'/', b'/', ..] if self.lexis.slashes == Slashes::Foreign => {
                let before = self.text[..self.at].trim_end_matches([' ', '\t']).bytes().last();
                !before.is_some_and(|byte| in_name(byte) || byte == b')')
            }
            [b'/', b'/', ..] => self.lexis.slashes == Slashes::Comment,
            // Three backticks are the fence of a block of code, pasted along with it.
            [b'\\', b'\\', ..] | [b'`', b'`', b'`', ..] => true,
            _ => false,
        };
        if to_line_end {
            self.at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        }
        to_line_end
    }

    /// Whether the `#` at the cursor has an operand and then more of an expression, and is not followed by prose.
    fn sees_length(&self) -> bool {
        let after = self.text[self.at + 1..].trim_start_matches([' ', '\t']);
        let rest = after.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let (touches, named) = (!self.byte(1).is_ascii_whitespace(), rest.len() < after.len());
        let word = rest.trim_start_matches([' ', '\t']);
        let keyword = ["eq ", "ne ", "lt ", "le ", "gt ", "ge ", "do", "then", "div ", "mod ", "by "];
        match word.bytes().next() {
            Some(b'(' | b'[' | b'{') => touches || named && word.len() == rest.len(),
            Some(b';' | b')' | b']' | b'>') => named,
            Some(b'a'..=b'z' | b'A'..=b'Z') => touches && keyword.iter().any(|keyword| word.starts_with(keyword)),
            _ => touches && named,
        }
    }

    /// Whether a comment that is never closed starts here.
    fn sees_open_comment(&self) -> bool {
        self.lexis.block_comment.is_some_and(|(opening, _)| self.rest().starts_with(opening.as_bytes()))
    }

    /// The offset of the next token.
    #[inline]
    pub fn start(&mut self) -> usize {
        self.peek();
        self.at
    }

    pub fn is_done(&mut self) -> bool {
        self.start() == self.text.len()
    }

    #[inline]
    pub fn sees(&mut self, token: &str) -> bool {
        self.peek();
        self.rest().starts_with(token.as_bytes())
    }

    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.sees(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.sees(word) && !in_name(self.byte(word.len())) && self.eat(word)
    }

    pub fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.unexpected(&format!("'{token}'")) }
    }

    pub fn unexpected<T>(&mut self, wanted: &str) -> Parsed<T> {
        let at = self.start();
        if self.sees_open_comment() {
            return fault(at, "this comment is never closed");
        }
        let word = self.rest().iter().take(24).take_while(|&&b| in_name(b)).count();
        let found = match self.text[at..].chars().next() {
            None => "the end of the text".into(),
            Some(_) if word > 0 => format!("'{}'", &self.text[at..at + word]),
            Some(char::REPLACEMENT_CHARACTER) => "a byte that is not UTF-8".into(),
            Some(c) if c.is_ascii_graphic() => format!("'{c}'"),
            Some(c) => format!("'{}' (U+{:04X})", c.escape_debug(), u32::from(c)),
        };
        fault(at, format!("expected {wanted}, found {found}"))
    }

    /// A name, which may have Greek letters, or Mathematica's `\[Omega]` for one.
    pub fn name(&mut self) -> Option<&'a str> {
        if self.peek().is_ascii_digit() {
            return None;
        }
        let start = self.at;
        loop {
            self.at += self.rest().iter().take_while(|&&b| in_name(b)).count();
            self.at += match self.rest() {
                [0x80..=0xff, ..] => match self.text[self.at..].chars().next() {
                    Some(c) if c.is_alphabetic() || self.at > start && ('₀'..='₉').contains(&c) => c.len_utf8(),
                    _ => break,
                },
                [b'\\', b'[', b'A'..=b'Z', rest @ ..] => {
                    match rest.iter().take_while(|b| b.is_ascii_alphabetic()).count() {
                        letters if rest.get(letters) == Some(&b']') && letters > 0 => letters + 4,
                        _ => break,
                    }
                }
                _ => break,
            };
        }
        (self.at > start).then(|| &self.text[start..self.at])
    }

    pub fn expect_name(&mut self) -> Parsed<&'a str> {
        self.name().map_or_else(|| self.unexpected("a name"), Ok)
    }

    /// The digits at the cursor, if there are some and they fit a word. No blanks are skipped.
    #[inline]
    pub fn small(&mut self) -> Option<u64> {
        let (mut value, mut length) = (0, 0);
        while let digit @ b'0'..=b'9' = self.byte(length) {
            if length == 18 {
                return None;
            }
            value = value * 10 + u64::from(digit - b'0');
            length += 1;
        }
        self.at += length;
        (length > 0).then_some(value)
    }

    /// The digits at the cursor, if there are some. No blanks are skipped.
    #[inline]
    pub fn integer(&mut self) -> Option<Int> {
        self.small().map(Int::from).or_else(|| self.long_integer())
    }

    fn long_integer(&mut self) -> Option<Int> {
        let rest = self.rest();
        let digits = &rest[..rest.iter().take_while(|b| b.is_ascii_digit()).count()];
        self.at += digits.len();
        Some(Integer::from(Integer::parse(digits).ok()?).into())
    }

    pub fn sees_string(&mut self) -> bool {
        self.peek() == b'"' || self.byte(0) == b'\'' && self.lexis.python_strings
    }

    /// The content of the string that opens at the cursor, with its escapes as they stand.
    pub fn string(&mut self) -> Parsed<&'a str> {
        if !self.sees_string() {
            return self.unexpected("a string");
        }
        let (start, quote) = (self.at, self.byte(0));
        let closing = &self.rest()[..if self.rest().starts_with(&[quote; 3]) { 3 } else { 1 }];
        self.at += closing.len();
        while let Some(step) = memchr::memchr2(quote, b'\\', self.rest()) {
            self.at += step;
            if self.rest().starts_with(closing) {
                self.at += closing.len();
                return Ok(&self.text[start + closing.len()..self.at - closing.len()]);
            }
            self.at += 1 + usize::from(self.byte(0) == b'\\' && [quote, b'\\'].contains(&self.byte(1)));
        }
        fault(start, "this string is never closed")
    }

    /// The next word, number, string or sign; it is empty at the end.
    pub fn token(&mut self) -> Parsed<&'a str> {
        const PAIRS: [&str; 22] = [
            ":=", "==", "!=", "<=", ">=", "<>", "->", "=>", "++", "--", "+=", "-=", "*=", "/=", "^=", "%=", "@=", ".=",
            ".<", "..", "&&", "||",
        ];
        let start = self.start();
        if self.sees_open_comment() {
            return self.unexpected("a comment");
        } else if self.sees_string() {
            self.string()?;
        } else if self.name().is_none() {
            self.at += match self.rest() {
                [b'0'..=b'9', ..] => self.rest().iter().take_while(|b| b.is_ascii_digit()).count(),
                // A character of GAP or Julia may be a bracket.
                [b'\'', c, b'\'', ..] if b"\"#;[]{}".contains(c) => 3,
                rest if PAIRS.iter().any(|pair| rest.starts_with(pair.as_bytes())) => 2,
                _ => self.text[self.at..].chars().next().map_or(0, char::len_utf8),
            };
        }
        Ok(&self.text[start..self.at])
    }

    /// Whether a line ends between the last token and the next.
    pub fn after_line_break(&mut self) -> bool {
        let mut before = &self.text[..self.start()];
        loop {
            let trimmed = before.trim_ascii_end();
            if before[trimmed.len()..].contains(['\n', '\r']) {
                return true;
            }
            let uncommented = |(opening, closing)| trimmed.strip_suffix(closing)?.rsplit_once(opening);
            let Some((code, _)) = self.lexis.block_comment.and_then::<(&str, &str), _>(uncommented) else {
                return false;
            };
            before = code;
        }
    }

    /// The entry of a list that starts at the cursor, if it has no list, string or comment inside.
    #[inline]
    pub fn entry(&self) -> Option<&'a [u8]> {
        const MATTERS: [bool; 256] = {
            let (mut table, mut i, bytes) = ([false; 256], 0, b"(),];[{}\"'#\\/<|`");
            while i < bytes.len() {
                table[bytes[i] as usize] = true;
                i += 1;
            }
            table
        };
        let (rest, mut depth) = (self.rest(), 0u32);
        if let [b'"', body @ ..] = rest {
            return memchr::memchr(b'"', body)
                .map(|end| &rest[..end + 2])
                .filter(|entry| matches!(self.byte(entry.len()), b',' | b']'));
        }
        for (i, &byte) in rest.iter().enumerate().filter(|&(_, &byte)| MATTERS[usize::from(byte)]) {
            match byte {
                b'(' => depth += 1,
                b')' => depth = depth.checked_sub(1)?,
                b',' if depth > 0 => {}
                b',' | b']' | b';' | b'}' => return Some(&rest[..i]),
                b'/' if !matches!(rest.get(i + 1), Some(b'/' | b'*')) => {}
                _ => return None,
            }
        }
        None
    }
}
