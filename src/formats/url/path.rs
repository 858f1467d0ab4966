//! Writing a path without its `.` and `..` segments (RFC 3986, section 5.2.4).

use super::Url;
use crate::kernel::Sink;

/// Whether a path with no authority before it would be read as one. Browsers take `\` for `/`, and
/// pass over leading spaces.
pub fn looks_like_authority(path: &[u8]) -> bool {
    matches!(path.trim_ascii_start(), [b'/' | b'\\', b'/' | b'\\', ..])
}

/// Whether the start of a path with nothing before it would be read as a scheme.
pub fn looks_like_scheme(path: &[u8]) -> bool {
    path.iter().find(|byte| matches!(byte, b':' | b'/')) == Some(&b':')
}

impl Url<'_> {
    /// Writes a directory, which is empty or ends in `/`, and then the path. A segment counts as
    /// whatever `write_segment` makes of it.
    pub(super) fn write_path_without_dots(
        &self,
        directory: &[u8],
        write_segment: impl Fn(&[u8], &mut Sink),
        out: &mut Sink,
    ) {
        let has_host = self.host.is_some();
        let is_relative = self.scheme.is_none() && !matches!(self.path, [] | [b'/', ..]);
        let write = |out: &mut Sink| {
            let start = out.written().len();
            for half in [directory, self.path] {
                for segment in half.split_inclusive(|&byte| byte == b'/') {
                    let end = out.written().len();
                    write_segment(segment, out);
                    match &out.written()[end..] {
                        b"." | b"./" => out.truncate(end),
                        b".." | b"../" => {
                            out.truncate(end);
                            climb(start, is_relative, out);
                        }
                        _ => {}
                    }
                }
            }
        };
        let start = out.written().len();
        write(out);
        if !has_host && let Some(guard) = guard(&out.written()[start..], is_relative) {
            out.truncate(start);
            out.extend(guard);
            write(out);
        }
    }
}

/// Applies a `..` to the path that has been written from `start` on.
fn climb(start: usize, is_relative: bool, out: &mut Sink) {
    let path = &out.written()[start..];
    let without_slash = &path[..path.len().saturating_sub(1)];
    let last = without_slash.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
    if is_relative && matches!(&path[last..], b"" | b"../") {
        // Only a base can tell where this leads.
        out.extend(b"../");
    } else if !path.is_empty() {
        out.truncate(start + last);
        if last == 0 && !is_relative {
            out.push(b'/');
        }
    }
}

/// The dot segment that a path with no authority needs before it, to stay what it is.
fn guard(path: &[u8], is_relative: bool) -> Option<&'static [u8; 2]> {
    if is_relative && (matches!(path, [] | [b'/', ..]) || looks_like_scheme(path)) {
        Some(b"./")
    } else if looks_like_authority(path) {
        Some(if path.starts_with(b"/") { b"/." } else { b"./" })
    } else {
        None
    }
}
