//! The width of a piece: in a terminal's columns, or as the program's function gives it.

use crate::error::{Error, Result};
use crate::host::{Kind, Stack, Value, shield};
use crate::utf8::ansi;
use crate::utf8::width::Terminal;

pub struct Measure<'a> {
    pub terminal: Terminal,
    function: Option<Value<'a>>,
    /// The width of one space, which is half of all pieces: 1.4x with a function.
    space: Option<f64>,
}

impl<'a> Measure<'a> {
    pub fn new(terminal: Terminal, function: Option<Value<'a>>) -> Self {
        Self { terminal, function, space: function.is_none().then_some(1.0) }
    }

    /// Then no text is wider than it has bytes.
    pub fn is_by_columns(&self) -> bool {
        self.function.is_none()
    }

    pub fn width(&mut self, stack: &mut Stack<'a>, text: &[u8]) -> Result<f64> {
        match (text, self.space) {
            (b"", _) => Ok(0.0),
            (b" ", Some(width)) => Ok(width),
            (b" ", None) => self.ask(stack, text).inspect(|&width| self.space = Some(width)),
            _ => self.ask(stack, text),
        }
    }

    fn ask(&self, stack: &mut Stack<'a>, text: &[u8]) -> Result<f64> {
        let terminal = self.terminal;
        let Some(function) = self.function else { return shield(|| terminal.width(text) as f64) };
        if !terminal.ansi {
            return call(stack, function, text);
        }
        let (mut runs, mut total) = (ansi::plain_runs(text), 0.0);
        while let Some(run) = shield(|| runs.next())? {
            total += call(stack, function, run.of(text))?;
        }
        Ok(total)
    }
}

fn call<'a>(stack: &mut Stack<'a>, function: Value<'a>, text: &[u8]) -> Result<f64> {
    stack.push_value(function);
    stack.push_string(text);
    stack.call(1)?;
    let width = stack.top().number().filter(|_| stack.top().kind() == Kind::Number);
    stack.pop();
    let width = width.filter(|&width| width >= 0.0);
    width.ok_or(Error::argument(3, "'measure' must return a number, 0 or more"))
}
