//! What `lua/quickstring/sources.lua` needs, and that file itself.

use super::string::bytes;
use super::text;
use crate::error::{Error, Problem, Result};
use crate::host::{Args, Function, Kept, Stack, function, has_userdata_upvalue, push_script};

pub const FUNCTIONS: &[Function] = &[
    function!(c"load", load),
    function!(c"is_file_iterator", is_file_iterator),
    function!(c"join", join),
    function!(c"out_of_memory", |_, _| Err(Error::OUT_OF_MEMORY)),
    function!(c"byte", bytes::byte),
    function!(c"count", text::count),
    function!(c"sub", bytes::sub),
];

fn load<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    args.prepare_sealed(stack, (Kept::ReaderMetatable, "quickstring.reader"), &[]);
    let source = include_str!("../../lua/quickstring/sources.lua");
    push_script(stack, c"@quickstring/sources.lua", source);
    Ok(1)
}

/// `(pieces, first)`. It works in scratch space that is kept, where `table.concat` may need fresh
/// pages. Gain: 2.4 times on a record of 1 MB, on Lua 5.1.
fn join<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (pieces, first) = (args.table(1)?, args.optional(2, Args::whole_number)?.unwrap_or(1));
    let first = first.try_into().map_err(|_| Error::argument(2, "position out of range"))?;
    let (indexes, mut total) = (first..pieces.raw_len() + 1, 0_usize);
    args.push_built(stack, |out, stack| {
        let mut each_piece = |visit: &mut dyn FnMut(&[u8]) -> Result<()>| {
            indexes.clone().try_for_each(|index| {
                let no_string = Error::Argument(1, Problem::NotAString(index));
                args.walk(stack)
                    .item(pieces, index, |_, piece| visit(piece.string().ok_or(no_string)?))
            })
        };
        each_piece(&mut |piece| {
            total = total.saturating_add(piece.len());
            Ok(())
        })?;
        out.expect(total);
        each_piece(&mut |piece| out.extend(piece))
    })?;
    Ok(1)
}

fn is_file_iterator<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let answer = has_userdata_upvalue(stack, args.get(1));
    stack.push_boolean(answer);
    Ok(1)
}
