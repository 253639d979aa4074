//! Magma's `where` clauses, which give a name its value after its uses.

use super::cursor::{Cursor, last_occurrence};
use super::state::{Clause, Evaluator};
use super::value::Value;
use crate::text::source::{At, Parsed};

/// Moves past `where name :=` or `where name is`, and returns the name.
fn clause_head<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    let name = ahead.eat_word("where").then(|| ahead.name())??;
    (ahead.eat(":=") || ahead.eat_word("is")).then(|| *cursor = ahead)?;
    Some(name)
}

impl<'a> Evaluator<'a, '_> {
    /// Finds the clauses from the cursor to the end of its text.
    pub(super) fn find_clauses(&mut self) -> Parsed<()> {
        let mut cursor = self.cursor;
        let Some(last) = last_occurrence(cursor.rest(), b"where").map(|last| cursor.at + last) else {
            return Ok(());
        };
        // The start of the statement, and then each bracket that is open.
        let mut open = vec![cursor.at];
        while cursor.start() <= last {
            if let Some(name) = clause_head(&mut cursor) {
                let clause =
                    Clause { statement: open[0], reach: open[open.len() - 1], body: cursor.at, evaluated: None };
                self.clauses.entry(name).or_default().push(clause);
                continue;
            }
            match cursor.token()? {
                ";" => open = vec![cursor.at],
                "(" | "[" | "{" | "<" => open.push(cursor.at),
                ")" | "]" | "}" | ">" if open.len() > 1 => drop(open.pop()),
                _ => {}
            }
        }
        Ok(())
    }

    /// The value that a later clause gives to a name used at `at`.
    pub(super) fn clause(&mut self, name: &'a str, at: usize) -> Parsed<Option<Value>> {
        Ok(self.evaluate_clause(name, at)?.map(|(value, _)| value))
    }

    fn evaluate_clause(&mut self, name: &'a str, at: usize) -> Parsed<Option<(Value, usize)>> {
        let Some(clauses) = self.clauses.get(name) else { return Ok(None) };
        let later = clauses.iter().enumerate().skip(clauses.partition_point(|clause| clause.body <= at));
        let found = later.take_while(|(_, clause)| clause.statement <= at).find(|(_, clause)| clause.reach <= at);
        let Some((place, clause)) = found else { return Ok(None) };
        if clause.evaluated.is_some() {
            return Ok(clause.evaluated.clone());
        }
        let resume = std::mem::replace(&mut self.cursor.at, clause.body);
        self.forget_spellings();
        let value = self.nested(Self::sum);
        self.forget_spellings();
        let (end, value) = (std::mem::replace(&mut self.cursor.at, resume), value?);
        self.numbers.spend(value.bytes()).at(at)?;
        self.clauses.entry(name).or_default()[place].evaluated = Some((value.clone(), end));
        Ok(Some((value, end)))
    }

    /// Moves past the clauses that follow an expression.
    pub(super) fn pass_clauses(&mut self) -> Parsed<()> {
        while let Some(name) = clause_head(&mut self.cursor) {
            if let Some((_, end)) = self.evaluate_clause(name, self.cursor.at - 1)? {
                self.cursor.at = end;
            }
            self.forget_spellings();
        }
        Ok(())
    }
}
