//! What a dialect tells the evaluator, and what the evaluator holds while it reads.

use super::cursor::{Cursor, Lexis, last_occurrence};
use super::scope::Scope;
use super::value::Value;
use crate::text::Language;
use crate::text::number::{Base, Domain, Id, Numbers, Scalar};
use crate::text::source::{At, Fault, Parsed};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// An argument and its offset.
pub type Argument = (usize, Value);

/// A call whose arguments are known. A method has its object as the first.
pub struct Call<'c> {
    pub name: &'c str,
    pub at: usize,
    pub arguments: Vec<Argument>,
    /// The arguments that have names. Their values may be unknown.
    pub options: Vec<(&'c str, Argument)>,
}

/// The value of a call, or `None` if the function is not in this vocabulary.
pub type Vocabulary = fn(&mut Evaluator, &Call) -> Parsed<Option<Value>>;

/// Reads a form that starts at the cursor, or returns `None` without moving.
pub type Hook = fn(&mut Evaluator) -> Parsed<Option<Value>>;

/// Reads a form that goes on from a value, or returns `None` without moving.
pub type Continuation = fn(&mut Evaluator, &Value) -> Parsed<Option<Value>>;

/// What the operators do with a list of lists.
#[derive(Clone, Copy, PartialEq)]
pub enum Lists {
    /// It is a matrix.
    Matrices,
    /// It can be scaled and added, but its product with another is not that of matrices.
    Vectors,
    /// `+` joins and `*` repeats, as in Python.
    Sequences,
}

/// Whether two names can stand for one object, so that a change through one shows in the other.
#[derive(Clone, Copy, PartialEq)]
pub enum Sharing {
    Never,
    /// They can, and the functions that change an argument have `!` in their names. A group shares its generators.
    Marked,
    /// They can, and any procedure may change an argument. A group copies its generators.
    Unmarked,
}

/// How the statements of a language end and nest.
#[derive(Clone, Copy, PartialEq)]
pub enum Blocks {
    /// Only a semicolon ends a statement, and each of these words opens a block that one of those closes.
    Semicolons { openers: &'static [&'static str], closers: &'static [&'static str] },
    /// A line ends a statement too, and `end` closes the block that one of these words opens.
    Lines { openers: &'static [&'static str] },
    /// A line ends a statement too, and a block is what is indented after one of these words.
    Indented { openers: &'static [&'static str] },
    /// A line ends a statement too. Loops are calls, and assignments are expressions.
    Calls,
}

/// What starts a line of a session, with its length.
#[derive(Clone, Copy, PartialEq)]
pub enum Line {
    Prompt(usize),
    /// The prompt of a cell, whose commands go on until a label.
    Cell(usize),
    /// The prompt inside an unfinished command.
    Continuation(usize),
    /// The label of a result, with its number.
    Label(usize, u64),
}

/// The rules of one language.
pub struct Dialect {
    pub language: Language,
    pub lexis: Lexis,
    pub assign: &'static str,
    pub blocks: Blocks,
    pub lists: Lists,
    pub sharing: Sharing,
    /// The brackets around a list, and those around the arguments of a call.
    pub brackets: [(&'static str, &'static str); 2],
    pub first_index: i64,
    /// Whether `m[i]` is a row of a matrix.
    pub indexes_rows: bool,
    /// Whether a number that is added to a matrix counts as a scalar matrix.
    pub adds_scalars: bool,
    /// Whether `(-1)^(2/5)` is exact.
    pub radicals: bool,
    /// Whether `a b` is a product.
    pub juxtaposition: bool,
    pub where_clauses: bool,
    /// Whether a function's assignments reach the names outside it unless they are declared local.
    pub functions_assign_outside: bool,
    /// The named arguments that its vocabularies heed or that change no entry; `None` for all.
    pub options: Option<&'static [&'static str]>,
    /// The functions that change their first argument, or their object.
    pub mutators: &'static [&'static str],
    /// The words after which any name may have another value.
    pub loaders: &'static [&'static str],
    /// Whether a session prints the value of an assignment.
    pub echoes: bool,
    /// The name for the last result of a session.
    pub last: &'static str,
    /// The first that knows a function decides.
    pub vocabularies: &'static [Vocabulary],
    pub constant: fn(&mut Evaluator, &str, usize) -> Parsed<Option<Value>>,
    /// Operands that only this language has.
    pub operand: Hook,
    /// What may follow an operand, such as a method.
    pub postfix: Continuation,
    /// Operators that bind tighter than a product and looser than a power.
    pub infix: Continuation,
    /// Carries out a statement that only this language has, or returns false without moving.
    pub statement: fn(&mut Evaluator) -> Parsed<bool>,
    /// What the system prints and would not read back.
    pub printed: Hook,
    pub prompt: fn(&str) -> Option<Line>,
    /// Spellings that point to this language, each with its weight.
    pub marks: &'static [(&'static str, u32)],
}

/// `where name := value`, which binds the name in the text before it, back to the bracket that encloses both.
pub struct Clause {
    pub statement: usize,
    pub reach: usize,
    pub body: usize,
    /// The value and the offset after it, once known.
    pub evaluated: Option<(Value, usize)>,
}

/// What the last command of a session did, which its output may add to.
#[derive(Default)]
pub struct Latest<'a> {
    /// The first of the entries that it made.
    pub first: usize,
    /// The entry that holds its value.
    pub place: Option<usize>,
    /// The name whose value it assigns or prints.
    pub subject: Option<&'a str>,
    pub assigns: bool,
    /// Whether its value is unknown, and its output shows that value.
    pub open: bool,
    /// Whether it mentions matrices that are known.
    pub derived: bool,
}

pub struct Evaluator<'a, 'n> {
    /// The cursor sees only the command or the output that it is in.
    pub(super) whole: &'a str,
    pub(super) session: bool,
    /// Why the statement that is being given up was not understood.
    pub(super) excuse: String,
    last_arrow: Option<usize>,
    stack_start: usize,
    /// Whether output follows the command that the cursor is in.
    pub(super) answered: bool,
    /// The value of a `return`, with its offset.
    pub(super) returned: Option<(usize, Value)>,
    /// Why the text may have ended before the cursor.
    pub(super) stopped: Option<Fault>,
    pub cursor: Cursor<'a>,
    pub numbers: &'a mut Numbers<'n>,
    pub dialect: &'static Dialect,
    pub(super) scope: Scope<'a>,
    pub(super) clauses: FxHashMap<&'a str, Vec<Clause>>,
    /// The names under which the system prints the generators of fields.
    pub print_names: FxHashMap<String, Scalar>,
    /// The ring of coefficients that each variable was last declared over.
    pub(super) rings: FxHashMap<String, Arc<Domain>>,
    /// Whether the text at the cursor was printed by the system.
    pub printing: bool,
    /// The field that the header of a printed matrix names, and the name that was taken for its generator.
    pub(super) heading: Option<(Arc<Domain>, Option<&'a str>)>,
    /// The depth at which blanks divide the entries of a row.
    pub(super) blanks: Option<usize>,
    /// What Magma's `$` stands for.
    pub own: Option<Value>,
    pub(super) has_dollar: bool,
    /// Whether gp's braces hold the lines together.
    pub braced: bool,
    /// The entries that a session has numbered; its last result has the number 0.
    pub(super) history: FxHashMap<u64, usize>,
    /// The entries of lists seen since the last assignment.
    pub(super) spellings: FxHashMap<&'a [u8], Id>,
    /// How far new spellings have outrun repeated ones.
    pub(super) misses: usize,
    /// Calls with literal arguments, such as `Sqrt(4001)` and `Z(2,60)^17`, and the names of their functions.
    pub(super) calls: FxHashMap<&'a [u8], Value>,
    pub(super) called: FxHashSet<&'a str>,
    /// The last spelling of a root of unity or a variable.
    pub(super) base: Option<(&'a [u8], Base)>,
    pub(super) depth: usize,
}

/// About where the stack is now.
fn stack_address() -> usize {
    let mark = 0u8;
    std::ptr::from_ref(std::hint::black_box(&mark)) as usize
}

impl Call<'_> {
    pub fn option(&self, names: &[&str]) -> Option<&Argument> {
        self.options.iter().find(|(name, _)| names.contains(name)).map(|(_, argument)| argument)
    }

    /// The ring that is the first or the last argument, and the other arguments.
    pub fn ring_and_rest(&self) -> (Option<&Arc<Domain>>, &[Argument]) {
        match &self.arguments[..] {
            [(_, Value::Domain(ring)), rest @ ..] | [rest @ .., (_, Value::Domain(ring))] => (Some(ring), rest),
            all => (None, all),
        }
    }
}

impl<'a, 'n> Evaluator<'a, 'n> {
    pub fn new(text: &'a str, dialect: &'static Dialect, numbers: &'a mut Numbers<'n>) -> Self {
        Self {
            whole: text,
            session: false,
            excuse: String::new(),
            stack_start: stack_address(),
            last_arrow: last_occurrence(text.as_bytes(), b"->"),
            answered: false,
            returned: None,
            stopped: None,
            cursor: Cursor::new(text, &dialect.lexis),
            numbers,
            dialect,
            scope: Scope::default(),
            clauses: FxHashMap::default(),
            print_names: FxHashMap::default(),
            rings: FxHashMap::default(),
            printing: false,
            heading: None,
            blanks: None,
            own: None,
            has_dollar: dialect.where_clauses && text.contains('$'),
            braced: false,
            history: FxHashMap::default(),
            spellings: FxHashMap::default(),
            misses: 0,
            calls: FxHashMap::default(),
            called: FxHashSet::default(),
            base: None,
            depth: 0,
        }
    }

    /// Gives a name a value, or keeps the value of an expression that stands alone. Returns the entry's place.
    pub fn bind(&mut self, name: Option<&'a str>, at: usize, value: Value) -> Parsed<usize> {
        let value = if let Value::Scalar(x) = value { self.numbers.shorten(x).at(at)?.into() } else { value };
        self.numbers.spend(value.bytes() + 8 * self.scope.uses.len() as u64).at(at)?;
        if let Some(name) = name {
            self.forget(name);
        }
        Ok(self.scope.push(name, at, value))
    }

    pub fn value_of(&self, name: &str) -> Option<&Value> {
        self.scope.get(name)
    }

    /// Notes that the next values of this statement are made from an entry.
    pub fn depend_on(&mut self, place: usize) {
        self.scope.consult(place);
    }

    /// Whether `->` occurs after this offset.
    pub fn has_arrow_after(&self, at: usize) -> bool {
        self.last_arrow.is_some_and(|arrow| (at..self.cursor.text.len()).contains(&arrow))
            || self.session && self.cursor.text[at..].contains("->")
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.scope.names.contains_key(name)
    }

    /// Call when a name changes its meaning.
    pub(super) fn forget(&mut self, name: &str) {
        if self.called.contains(name) {
            (self.calls, self.called) = Default::default();
        }
        self.forget_spellings();
    }

    pub fn forget_spellings(&mut self) {
        (self.spellings, self.misses, self.base) = (FxHashMap::default(), 0, None);
    }

    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.numbers.limits.check_nesting(self.depth + 1).at(self.cursor.start())?;
        self.numbers.limits.check_stack(self.stack_start.abs_diff(stack_address())).at(self.cursor.at)?;
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    /// Whether a line break outside all brackets comes next, in a language in which that ends a statement.
    pub fn at_line_end(&mut self) -> bool {
        self.depth == 0
            && !self.braced
            && !matches!(self.dialect.blocks, Blocks::Semicolons { .. })
            && self.cursor.after_line_break()
    }

    pub fn keep(&mut self, value: &Value, at: usize) -> Parsed<Id> {
        self.numbers.keep(value.scalar(at)?.clone(), at).at(at)
    }
}
