//! `quickstring.regex`. Each search is a function of a subject and a regex, and a method of a
//! compiled regex: the same body serves both.

pub mod candidates;
pub mod compile;
mod found;
mod gmatch;
mod loops;
mod matches;
pub mod search;
mod set;

use search::Order::{RegexFirst, SubjectFirst};

use crate::host::regex::Class;
use crate::host::{Function, Kept, function};

pub const FUNCTIONS: &[Function] = &[
    function!(c"find", |args, stack| search::find(args, stack, SubjectFirst)),
    function!(c"match", |args, stack| search::r#match(args, stack, SubjectFirst)),
    function!(c"groups", |args, stack| search::groups(args, stack, SubjectFirst)),
    function!(c"positions", |args, stack| search::positions(args, stack, SubjectFirst)),
    function!(c"test", |args, stack| search::test(args, stack, SubjectFirst)),
    function!(c"gmatch", |args, stack| gmatch::gmatch(args, stack, SubjectFirst)),
    function!(c"gsub", |args, stack| loops::gsub(args, stack, SubjectFirst)),
    function!(c"split", |args, stack| loops::split(args, stack, SubjectFirst)),
    function!(c"escape", compile::escape),
    function!(c"new", compile::new),
    function!(c"words", compile::words),
    function!(c"set", compile::set),
];

static REGEX: Class = Class {
    name: c"regex",
    metatable: Kept::RegexMetatable,
    methods: &[
        function!(c"find", |args, stack| search::find(args, stack, RegexFirst)),
        function!(c"match", |args, stack| search::r#match(args, stack, RegexFirst)),
        function!(c"groups", |args, stack| search::groups(args, stack, RegexFirst)),
        function!(c"positions", |args, stack| search::positions(args, stack, RegexFirst)),
        function!(c"test", |args, stack| search::test(args, stack, RegexFirst)),
        function!(c"gmatch", |args, stack| gmatch::gmatch(args, stack, RegexFirst)),
        function!(c"gsub", |args, stack| loops::gsub(args, stack, RegexFirst)),
        function!(c"split", |args, stack| loops::split(args, stack, RegexFirst)),
    ],
};

static SET: Class = Class {
    name: c"regex set",
    metatable: Kept::RegexSetMetatable,
    methods: &[
        function!(c"which", set::which),
        function!(c"match", set::r#match),
        function!(c"first", set::first),
        function!(c"groups", set::groups),
    ],
};
