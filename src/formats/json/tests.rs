//! The reader against the writer, on seeded random documents.

use fastrand::Rng;

use super::paths::{Compiler, Paths, Size};
use super::read::{Cursor, Expected, Fault, Finder, Options, Reader, Stop, Token, Tokens};
use super::write::{Escape, MARGIN, NUMBER_ROOM, Progress, Quoter, Style};
use super::write::{write_integer, write_number};
use crate::printf::Number;
use crate::testing::{pick, written};

/// A [`Token`] that owns its bytes, and compares floats by their bits.
#[derive(Debug, PartialEq)]
enum Item {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(u64),
    String(Vec<u8>),
    Array(usize),
    Object(usize),
}

/// A text, and what reading it must give.
#[derive(Default)]
struct Document {
    text: Vec<u8>,
    items: Vec<Item>,
}

impl Document {
    fn random(rng: &mut Rng) -> Self {
        let mut document = Self::default();
        document.container(rng, 3);
        document
    }

    fn put(&mut self, rng: &mut Rng, text: &[u8]) {
        self.text.extend(pick(rng, &["", "", "", " ", "\r\n\t", &" ".repeat(40)]).bytes());
        self.text.extend(text);
    }

    fn container(&mut self, rng: &mut Rng, depth: usize) {
        let (is_object, len) = (rng.bool(), rng.usize(..5));
        self.items.push(if is_object { Item::Object(len) } else { Item::Array(len) });
        self.put(rng, if is_object { b"{" } else { b"[" });
        for index in 0..len {
            self.put(rng, if index > 0 { b"," } else { b"" });
            if is_object {
                self.string(rng, b':');
            }
            self.value(rng, depth);
        }
        self.put(rng, if is_object { b"}" } else { b"]" });
    }

    fn value(&mut self, rng: &mut Rng, depth: usize) {
        let (integer, float) = (rng.i64(..) >> rng.u32(..64), f64::from_bits(rng.u64(..)));
        let (item, text) = match rng.usize(..7) {
            0 | 1 if depth > 0 => return self.container(rng, depth - 1),
            2 => return self.string(rng, b' '),
            3 => (
                Item::Integer(integer),
                written(NUMBER_ROOM, |out| write_integer(integer.into(), out)),
            ),
            4 if float.is_finite() => (Item::Float(float.to_bits()), float_text(float)),
            5 => (Item::Boolean(integer > 0), (integer > 0).to_string().into()),
            _ => (Item::Null, b"null".into()),
        };
        self.items.push(item);
        self.put(rng, &text);
    }

    fn string(&mut self, rng: &mut Rng, suffix: u8) {
        let pieces = ["a", "\"", "\\", "\n", "\0", "<", "é", "\u{2028}", "😀", &"x".repeat(31)];
        let value: String = (0..rng.usize(..6)).map(|_| pick(rng, &pieces)).collect();
        let escape = pick(rng, &[Escape::Least, Escape::Ascii, Escape::Html]);
        let mut quoter =
            Quoter::new(value.as_bytes(), &Style { escape, ..Style::default() }, suffix);
        let mut progress = Progress::More;
        self.put(rng, &written(value.len() + MARGIN, |out| progress = quoter.start(out)));
        while let Progress::More = progress {
            self.text.extend(written(Quoter::ROOM, |out| progress = quoter.resume(out)));
        }
        self.items.push(Item::String(value.into()));
    }
}

fn float_text(float: f64) -> Vec<u8> {
    let number = Number::Float(float);
    written(NUMBER_ROOM, |out| assert!(write_number(number, true, &Style::default(), out).is_ok()))
}

fn items_of(mut tokens: Tokens) -> Vec<Item> {
    let item = |token| match token {
        Token::Null => Item::Null,
        Token::Boolean(value) => Item::Boolean(value),
        Token::Integer(value) => Item::Integer(value),
        Token::Float(value) => Item::Float(value.to_bits()),
        Token::String(bytes) => Item::String(bytes.into()),
        Token::Array(len) => Item::Array(len),
        Token::Object(len) => Item::Object(len),
        _ => panic!("something was left out"),
    };
    std::iter::from_fn(|| tokens.value().map(item)).collect()
}

/// The tape grows by `step` bytes, a whole number of nodes, each time that it is full.
fn with_tape<T>(
    step: usize,
    mut fill: impl FnMut(&mut [u8]) -> Result<T, Stop>,
) -> Result<(T, Vec<u8>), Fault> {
    let mut tape = Vec::new();
    loop {
        match fill(&mut tape) {
            Ok(outcome) => return Ok((outcome, tape)),
            Err(Stop::Bad(fault)) => return Err(fault),
            Err(Stop::Full) => tape.resize(tape.len() + step, 0),
        }
    }
}

fn cursor(text: &[u8], is_whole: bool) -> Cursor<'_> {
    let mut options = Options::new(true);
    // So no number is refused for its size.
    options.is_exact = true;
    Cursor::new(text, is_whole, options)
}

fn read_only(cursor: Cursor, mut only: Option<Paths>, step: usize) -> Result<Vec<Item>, Fault> {
    let mut reader = Reader::new(cursor, 0);
    let (end, tape) = with_tape(step, |tape| reader.value(only.as_mut(), tape))?;
    cursor
        .moved_to(end)
        .end(Expected::End)
        .map(|()| items_of(Tokens::new(cursor.text, &tape, reader.used())))
}

fn read(text: &[u8], is_whole: bool, step: usize) -> Result<Vec<Item>, Fault> {
    read_only(cursor(text, is_whole), None, step)
}

/// The block and the trail.
fn compiled(paths: &[&str]) -> (Vec<u8>, Vec<u8>) {
    let size = paths.iter().fold(Size::EMPTY, |size, path| size.with(path.as_bytes()));
    let len = size.bytes().unwrap();
    let mut block = written(len, |out| Compiler::write_none(size, len, out));
    paths.iter().for_each(|path| Compiler::of(&mut block).add(path.as_bytes(), true).unwrap());
    let trail = vec![0; Paths::trail_len(&block)];
    (block, trail)
}

#[test]
fn what_is_written_reads_back_wherever_the_tape_fills() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..3000 {
        let Document { text, items } = Document::random(rng);
        let read = read(&text, true, pick(rng, &[16, 48, 4096]));
        assert_eq!(read.ok(), Some(items), "{}", text.escape_ascii());
    }
}

#[test]
fn the_start_of_a_good_text_only_wants_more() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..200 {
        let text = Document::random(rng).text;
        for start in (0..text.len()).map(|len| &text[..len]) {
            let wants_more = read(start, false, 4096).is_err_and(|it| it.cause.wants_more_text());
            assert!(wants_more && read(start, true, 4096).is_err(), "{}", start.escape_ascii());
        }
    }
}

#[test]
fn picking_every_item_reads_the_whole_wherever_the_tape_fills() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..3000 {
        let Document { text, items } = Document::random(rng);
        let (block, mut trail) = compiled(&["*", "[*]", "a.a", "[2][1]", r#"["\n\0"]"#]);
        let read = read_only(
            cursor(&text, true),
            Some(Paths::new(&block, &mut trail)),
            pick(rng, &[16, 48]),
        );
        assert_eq!(read.ok(), Some(items), "{}", text.escape_ascii());
    }
}

#[test]
fn passing_over_finds_the_fault_that_parsing_does() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..30_000 {
        let mut text = Document::random(rng).text;
        let at = rng.usize(..text.len());
        match rng.usize(..3) {
            0 => text.truncate(at),
            1 => drop(text.remove(at)),
            _ => text.insert(at, pick(rng, b"\"\\,:[]{}0e.-x\n")),
        }
        let cursor = cursor(&text, rng.bool());
        let mut reader = Reader::new(cursor, 0);
        let parsed = with_tape(4096, |tape| reader.value(None, tape));
        let expected = parsed.and_then(|(end, _)| cursor.moved_to(end).end(Expected::End)).err();
        let (block, mut trail) = compiled(&[pick(rng, &["", "a", "[1][2]", "*.*.a", "[*][*]"])]);
        let mut finder = Finder::new(cursor);
        let found = with_tape(16, |room| finder.find(&mut Paths::new(&block, &mut trail), room));
        assert_eq!(found.err(), expected, "{}", text.escape_ascii());
    }
}
