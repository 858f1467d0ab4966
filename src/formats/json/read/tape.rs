//! The tape: a node for each key and value, in the order of the text.

use bytemuck::{Pod, Zeroable};

/// A kind, a length and one more word. It lies in bytes of any alignment.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Node {
    head: u64,
    word: u64,
}

pub const NODE: usize = size_of::<Node>();

const NULL: u8 = 0;
const BOOLEAN: u8 = 1;
const INTEGER: u8 = 2;
const FLOAT: u8 = 3;
/// The word is the string's offset in the text.
const STRING: u8 = 4;
/// The string had escapes. Its bytes follow on the tape.
const UNESCAPED: u8 = 5;
/// For these two, the length counts the items, and the word is the node that they are in.
const ARRAY: u8 = 6;
const OBJECT: u8 = 7;
/// The same two, where some items are left out.
const SPARSE_ARRAY: u8 = 8;
const SPARSE_OBJECT: u8 = 9;
const GAP: u8 = 10;
const ABSENT: u8 = 11;
/// The word is the offset of the number's text.
const RAW: u8 = 12;

impl Node {
    pub const NULL: Self = Self::new(NULL, 0, 0);
    pub const ABSENT: Self = Self::new(ABSENT, 0, 0);

    const fn new(kind: u8, len: usize, word: u64) -> Self {
        Self { head: (len as u64) << 8 | kind as u64, word }
    }

    pub fn boolean(value: bool) -> Self {
        Self::new(BOOLEAN, 0, value.into())
    }

    pub fn integer(value: i64) -> Self {
        Self::new(INTEGER, 0, value.cast_unsigned())
    }

    pub fn float(value: f64) -> Self {
        Self::new(FLOAT, 0, value.to_bits())
    }

    pub fn string(start: usize, end: usize) -> Self {
        Self::new(STRING, end - start, start as u64)
    }

    pub fn raw(start: usize, end: usize) -> Self {
        Self::new(RAW, end - start, start as u64)
    }

    pub fn gap(len: usize) -> Self {
        Self::new(GAP, len, 0)
    }

    pub fn unescaped(len: usize) -> Self {
        Self::new(UNESCAPED, len, 0)
    }

    pub fn container(is_object: bool, parent: usize) -> Self {
        Self::new(if is_object { OBJECT } else { ARRAY }, 0, parent as u64)
    }

    pub fn make_sparse(&mut self) {
        let is_object = matches!(self.head as u8, OBJECT | SPARSE_OBJECT);
        *self =
            Self::new(if is_object { SPARSE_OBJECT } else { SPARSE_ARRAY }, self.len(), self.word);
    }

    /// Of a container that is not sparse.
    pub fn is_object(self) -> bool {
        self.head as u8 == OBJECT
    }

    pub fn parent(self) -> usize {
        self.word as usize
    }

    pub fn len(self) -> usize {
        (self.head >> 8) as usize
    }

    pub fn set_len(&mut self, len: usize) {
        *self = Self::new(self.head as u8, len, self.word);
    }
}

pub enum Token<'t> {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(&'t [u8]),
    /// So many values follow.
    Array(usize),
    /// So many keys follow, each with its value.
    Object(usize),
    /// An array whose last item has this index, and that has gaps.
    SparseArray(usize),
    /// So many items are left out before the next.
    Gap(usize),
    /// An object with so many keys, of which some have absent values.
    SparseObject(usize),
    Absent,
    /// The text of a number that Lua cannot hold.
    Raw(&'t [u8]),
}

/// Reads a tape. Nothing here can panic.
pub struct Tokens<'t> {
    text: &'t [u8],
    nodes: &'t [Node],
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t [u8], tape: &'t [u8], used: usize) -> Self {
        let nodes = tape.get(..used * NODE).and_then(|tape| bytemuck::try_cast_slice(tape).ok());
        Self { text, nodes: nodes.unwrap_or_default() }
    }

    /// The nodes that are left.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    #[inline(always)]
    pub fn value(&mut self) -> Option<Token<'t>> {
        let node = *self.nodes.split_off_first()?;
        Some(match node.head as u8 {
            NULL => Token::Null,
            BOOLEAN => Token::Boolean(node.word != 0),
            INTEGER => Token::Integer(node.word.cast_signed()),
            FLOAT => Token::Float(f64::from_bits(node.word)),
            ARRAY => Token::Array(node.len()),
            OBJECT => Token::Object(node.len()),
            SPARSE_ARRAY => Token::SparseArray(node.len()),
            SPARSE_OBJECT => Token::SparseObject(node.len()),
            GAP => Token::Gap(node.len()),
            ABSENT => Token::Absent,
            RAW => Token::Raw(self.text.get(node.word as usize..)?.get(..node.len())?),
            _ => Token::String(self.bytes_from(node)?.get(..node.len())?),
        })
    }

    /// A key, and for most short ones a number that no other key has, which is never `u128::MAX`.
    #[inline(always)]
    pub fn key(&mut self) -> Option<(&'t [u8], Option<u128>)> {
        let node = *self.nodes.split_off_first()?;
        let (bytes, len) = (self.bytes_from(node)?, node.len());
        // Only an escape can put a zero in a key, so zeros can pad the others.
        let padded = bytes.first_chunk().filter(|_| len < 16 && node.head as u8 == STRING);
        let number = padded.map(|&padded| u128::from_le_bytes(padded) & !(u128::MAX << (8 * len)));
        Some((bytes.get(..len)?, number))
    }

    /// The bytes of a string, and some that follow them.
    #[inline(always)]
    fn bytes_from(&mut self, node: Node) -> Option<&'t [u8]> {
        if node.head as u8 == STRING {
            return self.text.get(node.word as usize..);
        }
        bytemuck::try_cast_slice(self.nodes.split_off(..node.len().div_ceil(NODE))?).ok()
    }
}
