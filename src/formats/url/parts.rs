//! Cutting a URL into its parts, and joining them again.

use thiserror::Error;

use crate::kernel::{ByteSet, Sink, bulk};
use crate::text::find_in;

const AUTHORITY_END: ByteSet = ByteSet::of(b"/?#");
const SCHEME_END: ByteSet = AUTHORITY_END.with(b':');
const PATH_END: ByteSet = ByteSet::of(b"?#");

/// A URL or a relative reference, as it was written.
#[derive(Clone, Copy, Default)]
pub struct Url<'t> {
    pub scheme: Option<&'t [u8]>,
    pub user: Option<&'t [u8]>,
    pub password: Option<&'t [u8]>,
    /// Every authority has one. An IPv6 address is without its brackets.
    pub host: Option<&'t [u8]>,
    pub port: Option<&'t [u8]>,
    pub path: &'t [u8],
    pub query: Option<&'t [u8]>,
    pub fragment: Option<&'t [u8]>,
}

#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error("{what} at position {position}")]
pub struct BadUrl {
    what: &'static str,
    position: usize,
}

impl<'t> Url<'t> {
    /// The most that writing a URL adds to its parts: `://:@[]:?#`, and a `/.` before the path.
    pub const PUNCTUATION: usize = 12;

    pub fn parse(text: &'t [u8]) -> Result<Self, BadUrl> {
        let url = Self::split(text);
        url.check().map_err(|fault| {
            let start = fault.part.as_ptr().addr() - text.as_ptr().addr();
            BadUrl { what: fault.what, position: start + fault.offset + 1 }
        })?;
        Ok(url)
    }

    /// Any text can be split. Each part is a slice of it.
    fn split(text: &'t [u8]) -> Self {
        let (mut url, mut rest) = (Self::default(), text);
        if let (scheme, [b':', after @ ..]) = cut_before(&SCHEME_END, rest) {
            (url.scheme, rest) = (Some(scheme), after);
        }
        if let Some(after) = rest.strip_prefix(b"//") {
            let (authority, after) = cut_before(&AUTHORITY_END, after);
            url.split_authority(authority);
            rest = after;
        }
        (url.path, rest) = cut_before(&PATH_END, rest);
        let (query, fragment) = cut_at(rest, memchr::memchr(b'#', rest));
        (url.query, url.fragment) = (query.strip_prefix(b"?"), fragment);
        url
    }

    fn split_authority(&mut self, authority: &'t [u8]) {
        let mut rest = authority;
        if let (userinfo, Some(after)) = cut_at(rest, memchr::memrchr(b'@', rest)) {
            let (user, password) = cut_at(userinfo, memchr::memchr(b':', userinfo));
            (self.user, self.password, rest) = (Some(user), password, after);
        }
        let address_len = match rest {
            [b'[', ..] => memchr::memchr(b']', rest).unwrap_or(rest.len()),
            _ => 0,
        };
        let colon = memchr::memchr(b':', &rest[address_len..]).map(|at| address_len + at);
        let (host, port) = cut_at(rest, colon);
        self.port = port;
        self.host = Some(match host {
            [b'[', address @ .., b']'] if is_ipv6(address) => address,
            _ => host,
        });
    }

    pub fn write(&self, out: &mut Sink) {
        self.write_before_path(out);
        out.extend(self.path);
        self.write_after_path(out);
    }

    pub(super) fn write_before_path(&self, out: &mut Sink) {
        if let Some(scheme) = self.scheme {
            out.extend(scheme);
            out.push(b':');
        }
        let Some(host) = self.host else { return };
        out.extend(b"//");
        if let Some(user) = self.user {
            out.extend(user);
            write_marked(b':', self.password, out);
            out.push(b'@');
        }
        if is_ipv6(host) {
            write_marked(b'[', self.host, out);
            out.push(b']');
        } else {
            out.extend(host);
        }
        write_marked(b':', self.port, out);
    }

    pub(super) fn write_after_path(&self, out: &mut Sink) {
        write_marked(b'?', self.query, out);
        write_marked(b'#', self.fragment, out);
    }
}

fn cut_before<'t>(ends: &ByteSet, text: &'t [u8]) -> (&'t [u8], &'t [u8]) {
    text.split_at(find_in(ends, text, 0))
}

/// What comes before a mark, and what follows it if there is one.
pub(super) fn cut_at(text: &[u8], mark: Option<usize>) -> (&[u8], Option<&[u8]>) {
    mark.map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

fn write_marked(mark: u8, part: Option<&[u8]>, out: &mut Sink) {
    if let Some(part) = part {
        out.push(mark);
        out.extend(part);
    }
}

/// Whether a host is meant as an IPv6 address. It may not be a valid one.
pub(super) fn is_ipv6(host: &[u8]) -> bool {
    host.first().is_some_and(|&first| first == b':' || first.is_ascii_hexdigit())
        && host.contains(&b':')
}

/// The zone of an IPv6 address keeps its case, since it names a network interface.
pub fn write_lower_host(host: &[u8], out: &mut Sink) {
    let zone = if is_ipv6(host) { memchr::memchr(b'%', host) } else { None };
    let (address, zone) = host.split_at(zone.unwrap_or(host.len()));
    bulk::lower(address, out);
    out.extend(zone);
}

/// None if the port is empty or invalid.
pub fn port_number(digits: &[u8]) -> Option<u16> {
    let append = |number: u16, &digit: &u8| {
        number.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)? as u16)
    };
    if digits.is_empty() { None } else { digits.iter().try_fold(0, append) }
}
