//! Cutting a URL into its parts, and joining them again.

use thiserror::Error;

use crate::kernel::scan::{self, Class};
use crate::kernel::{ByteSet, Kernel, Sink, bulk, dispatch};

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
        let checked = dispatch!(|kernel| {
            let url = Self::split(kernel, text);
            url.check_with(kernel).map(|()| url)
        });
        checked.map_err(|fault| {
            let start = fault.part.as_ptr().addr() - text.as_ptr().addr();
            BadUrl { what: fault.what, position: start + fault.offset + 1 }
        })
    }

    /// Any text can be split. Each part is a slice of it.
    #[inline(always)]
    fn split(kernel: impl Kernel, text: &'t [u8]) -> Self {
        let (mut url, mut rest) = (Self::default(), text);
        if let (scheme, [b':', after @ ..]) = cut_before(kernel, &SCHEME_END, rest) {
            (url.scheme, rest) = (Some(scheme), after);
        }
        if let Some(after) = rest.strip_prefix(b"//") {
            let (authority, after) = cut_before(kernel, &AUTHORITY_END, after);
            url.split_authority(kernel, authority);
            rest = after;
        }
        (url.path, rest) = cut_before(kernel, &PATH_END, rest);
        let (query, fragment) = cut_at(kernel, b'#', rest);
        (url.query, url.fragment) = (query.strip_prefix(b"?"), fragment);
        url
    }

    #[inline(always)]
    fn split_authority(&mut self, kernel: impl Kernel, authority: &'t [u8]) {
        let mut rest = authority;
        if let (userinfo, Some(after)) = cut_at(kernel, b'@', rest) {
            let (user, password) = cut_at(kernel, b':', userinfo);
            (self.user, self.password, rest) = (Some(user), password, after);
        }
        let address_len = match rest {
            [b'[', ..] => memchr::memchr(b']', rest).unwrap_or(rest.len()),
            _ => 0,
        };
        let colon = scan::find(kernel, b':', rest, address_len);
        let (host, port) = (&rest[..colon], rest.get(colon + 1..));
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

#[inline(always)]
fn cut_before(kernel: impl Kernel, ends: impl Class, text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(scan::find(kernel, ends, text, 0))
}

/// What comes before a mark, and what follows it if there is one.
#[inline(always)]
pub(super) fn cut_at(kernel: impl Kernel, mark: u8, text: &[u8]) -> (&[u8], Option<&[u8]>) {
    let (before, rest) = cut_before(kernel, mark, text);
    (before, rest.get(1..))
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
