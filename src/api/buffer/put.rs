//! `put`, which appends all its arguments or none.

use std::ffi::CStr;

use super::SELF;
use crate::error::{Error, Result};
use crate::host::{Args, Body, Buffer, Header, Kind, Stack, Value};
use crate::printf::MAX_NUMBER;

const FIRST: usize = SELF + 1;

#[inline(always)]
pub fn put<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let buffer = Buffer::argument(args, stack, SELF)?;
    stack.push_value(args.get(SELF));
    // Gain: 1.3 times on a word a call.
    if args.count() == FIRST
        && let Some(Piece::Text(text)) = Piece::of(args.get(FIRST))
        && buffer.try_append(text)
    {
        return Ok(1);
    }
    stack.out_of_line(move |stack| put_all(args, stack, buffer)).map(|()| 1)
}

/// Nothing allocates here, so no Lua code can see half of it.
fn try_put_all(args: Args, buffer: &Header) -> Result<bool> {
    let mark = buffer.mark();
    for index in FIRST..args.count() + 1 {
        match Piece::of(args.get(index)) {
            Some(piece) if piece.try_append_to(buffer)? => {}
            _ => {
                buffer.roll_back(mark);
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn put_all<'a>(args: Args<'a>, stack: &mut Stack<'a>, buffer: Buffer<'a>) -> Result<()> {
    // Trying before measuring gains 1.2 to 1.3 times on a row of values.
    if try_put_all(args, &buffer)? {
        return Ok(());
    }
    let mut rooms = (FIRST..=args.count()).map(|index| Piece::of(args.get(index)).map(Piece::room));
    if let Some(room) = rooms.try_fold(0_usize, |total, room| Some(total.saturating_add(room?))) {
        return buffer.reserve(room).and_then(|()| try_put_all(args, &buffer)).map(drop);
    } else if args.count() == FIRST {
        return put_one(args, stack, buffer, FIRST);
    }
    // A `__tostring` sees the earlier arguments in the buffer, so an error has to take them out.
    let mark = buffer.mark();
    args.call_protected::<PutEach>(stack).inspect_err(|_| buffer.roll_back(mark))
}

fn put_one<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    buffer: Buffer<'a>,
    index: usize,
) -> Result<()> {
    if let Some(piece) = Piece::of(args.get(index)) {
        return piece.append_to(buffer);
    } else if let Some(other) = Buffer::try_argument(args, stack, index) {
        return buffer.append_buffer(other);
    }
    let text = args.call_tostring(stack, index)?.then(|| stack.top()).and_then(Piece::of);
    text.ok_or(Error::Type(index, "string/number/__tostring"))?.append_to(buffer)?;
    stack.pop();
    Ok(())
}

struct PutEach;

impl Body for PutEach {
    const NAME: &'static CStr = c"put";
    const IS_DROP_IN: bool = false;

    fn call<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
        let buffer = Buffer::argument(args, stack, SELF)?;
        (FIRST..=args.count()).try_for_each(|index| put_one(args, stack, buffer, index))?;
        Ok(0)
    }
}

/// A value whose text takes no Lua code to make.
#[derive(Clone, Copy)]
enum Piece<'v> {
    Text(&'v [u8]),
    Number(Value<'v>),
}

impl<'v> Piece<'v> {
    #[inline(always)]
    fn of(value: Value<'v>) -> Option<Self> {
        match value.kind() {
            Kind::String => value.string().map(Self::Text),
            Kind::Number => Some(Self::Number(value)),
            _ => None,
        }
    }

    fn room(self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Number(_) => MAX_NUMBER,
        }
    }

    #[inline(always)]
    fn try_append_to(self, buffer: &Header) -> Result<bool> {
        match self {
            Self::Text(text) => Ok(buffer.try_append(text)),
            Self::Number(value) => {
                let number = value.typed_number();
                buffer.try_write(MAX_NUMBER, |out| number.write(out))
            }
        }
    }

    fn append_to(self, buffer: Buffer) -> Result<()> {
        if let Self::Text(text) = self {
            return buffer.append(text);
        }
        buffer.reserve(MAX_NUMBER)?;
        self.try_append_to(&buffer).map(drop)
    }
}
