//! Resolving a reference against a base (RFC 3986, section 5.2).

use super::Url;
use crate::kernel::Sink;

impl Url<'_> {
    /// Takes room for both texts, and [`Url::PUNCTUATION`].
    pub fn write_resolved(&self, base: &Url, out: &mut Sink) {
        let (path, query, fragment) = (self.path, self.query, self.fragment);
        let (target, directory): (Url, &[u8]) = if self.scheme.is_some() || self.host.is_some() {
            (Url { scheme: self.scheme.or(base.scheme), ..*self }, b"")
        } else if path.is_empty() {
            return Url { query: query.or(base.query), fragment, ..*base }.write(out);
        } else {
            let directory = if path.starts_with(b"/") { b"" } else { base.directory() };
            (Url { path, query, fragment, ..*base }, directory)
        };
        target.write_before_path(out);
        target.write_path_without_dots(directory, |segment, out| out.extend(segment), out);
        target.write_after_path(out);
    }

    /// The path up to its last `/`.
    fn directory(&self) -> &[u8] {
        match memchr::memrchr(b'/', self.path) {
            Some(slash) => &self.path[..=slash],
            None if self.host.is_some() => b"/",
            None => b"",
        }
    }
}
