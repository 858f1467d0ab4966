//! What each part may hold. `parse` and `build` share these rules, so a URL reads back as built.

use std::net::Ipv6Addr;

use bstr::ByteSlice;

use super::parts::{Url, cut_at, is_ipv6, port_number};
use super::path;
use super::percent::UNRESERVED;
use crate::kernel::{ByteSet, Kernel, dispatch, scan};

const NOT_ASCII: ByteSet = ByteSet::range(0x80, 0xff);
const IN_NAME: ByteSet = UNRESERVED.union(&ByteSet::of(b"!$&'()*+,;="));

const NOT_IN_SCHEME: ByteSet = ByteSet::ALNUM.union(&ByteSet::of(b"+-.")).complement();
const NOT_IN_PASSWORD: ByteSet = ByteSet::CONTROL.union(&ByteSet::of(b" /?#@[\\]"));
const NOT_IN_USER: ByteSet = NOT_IN_PASSWORD.with(b':');
const NOT_IN_HOST: ByteSet = IN_NAME.with(b'%').union(&NOT_ASCII).complement();
const NOT_IN_FRAGMENT: ByteSet = ByteSet::CONTROL;
const NOT_IN_QUERY: ByteSet = NOT_IN_FRAGMENT.with(b'#');
const NOT_IN_PATH: ByteSet = NOT_IN_QUERY.with(b'?');

/// What is wrong at an offset in one of the parts.
pub struct Fault<'t> {
    pub what: &'static str,
    pub part: &'t [u8],
    pub offset: usize,
}

type Checked<'t> = Result<(), Fault<'t>>;

impl<'t> Url<'t> {
    /// Checks each part by itself.
    pub fn check(&self) -> Checked<'t> {
        dispatch!(|kernel| self.check_with(kernel))
    }

    #[inline(always)]
    pub(super) fn check_with(&self, kernel: impl Kernel) -> Checked<'t> {
        if let Some(scheme) = self.scheme {
            check_scheme(kernel, scheme)?;
        }
        if let Some(user) = self.user {
            check_name(kernel, user, &NOT_IN_USER, "invalid character in the user")?;
        }
        if let Some(password) = self.password {
            check_name(kernel, password, &NOT_IN_PASSWORD, "invalid character in the password")?;
        }
        match self.host {
            Some(host) => check_host(kernel, host)?,
            None => {
                let is_clear = !path::looks_like_authority(self.path);
                require(is_clear, self.path, "path that looks like a host")?;
            }
        }
        if let Some(port) = self.port {
            require(port.is_empty() || port_number(port).is_some(), port, "invalid port")?;
        }
        check_bytes(kernel, self.path, &NOT_IN_PATH, "invalid character in the path")?;
        if let Some(query) = self.query {
            check_bytes(kernel, query, &NOT_IN_QUERY, "invalid character in the query")?;
        }
        if let Some(fragment) = self.fragment {
            check_bytes(kernel, fragment, &NOT_IN_FRAGMENT, "invalid character in the fragment")?;
        }
        Ok(())
    }

    /// Why these parts cannot stand together. Those of a parsed URL always can.
    pub fn mismatch(&self) -> Option<&'static str> {
        let has_host = self.host.is_some();
        if self.password.is_some() && self.user.is_none() {
            Some("a password needs a user, which may be empty")
        } else if !has_host && (self.user.is_some() || self.port.is_some()) {
            Some("a user or a port needs a host")
        } else if has_host && !matches!(self.path, [] | [b'/', ..]) {
            Some("a path after a host must start with '/'")
        } else if self.scheme.is_none() && path::looks_like_scheme(self.path) {
            Some("a path with ':' in its first segment needs a scheme, or './' before it")
        } else {
            None
        }
    }
}

fn require<'t>(holds: bool, part: &'t [u8], what: &'static str) -> Checked<'t> {
    if holds { Ok(()) } else { Err(Fault { what, part, offset: 0 }) }
}

#[inline(always)]
fn check_bytes<'t>(
    kernel: impl Kernel,
    part: &'t [u8],
    refused: &ByteSet,
    what: &'static str,
) -> Checked<'t> {
    let offset = scan::find(kernel, refused, part, 0);
    if offset == part.len() { Ok(()) } else { Err(Fault { what, part, offset }) }
}

#[inline(always)]
fn check_scheme(kernel: impl Kernel, scheme: &[u8]) -> Checked<'_> {
    require(scheme.first().is_some_and(u8::is_ascii_alphabetic), scheme, "invalid scheme")?;
    check_bytes(kernel, scheme, &NOT_IN_SCHEME, "invalid character in the scheme")
}

#[inline(always)]
fn check_host(kernel: impl Kernel, host: &[u8]) -> Checked<'_> {
    if is_ipv6(host) {
        require(is_valid_ipv6(kernel, host), host, "invalid IP address in the host")
    } else if host.starts_with(b"[") {
        require(is_future_address(kernel, host), host, "invalid IP address in the host")
    } else {
        check_name(kernel, host, &NOT_IN_HOST, "invalid character in the host")
    }
}

/// Checks a part of the authority, which may be in any script.
#[inline(always)]
fn check_name<'t>(
    kernel: impl Kernel,
    part: &'t [u8],
    refused: &ByteSet,
    what: &'static str,
) -> Checked<'t> {
    check_bytes(kernel, part, refused, what)?;
    if part.is_ascii() {
        return Ok(());
    }
    match part.char_indices().find(|&(_, _, character)| is_misleading(character)) {
        Some((offset, ..)) => Err(Fault { what, part, offset }),
        None => Ok(()),
    }
}

/// Invalid UTF-8, a space, a control, or a character in which NFKC finds one of `/?#@:\`. A client
/// that converts the authority to ASCII would cut it there.
fn is_misleading(character: char) -> bool {
    matches!(
        character,
        char::REPLACEMENT_CHARACTER | '\u{2047}'
            ..='\u{2049}'
                | '\u{2100}'
                | '\u{2101}'
                | '\u{2105}'
                | '\u{2106}'
                | '\u{2a74}'
                | '\u{fe13}'
                | '\u{fe16}'
                | '\u{fe55}'
                | '\u{fe56}'
                | '\u{fe5f}'
                | '\u{fe68}'
                | '\u{fe6b}'
                | '\u{ff03}'
                | '\u{ff0f}'
                | '\u{ff1a}'
                | '\u{ff1f}'
                | '\u{ff20}'
                | '\u{ff3c}'
    ) || character.is_whitespace()
        || character.is_control()
}

/// It may end in a zone, as `%25eth0` or `%eth0`.
fn is_valid_ipv6(kernel: impl Kernel, host: &[u8]) -> bool {
    let (address, zone) = cut_at(kernel, b'%', host);
    str::from_utf8(address).is_ok_and(|address| address.parse::<Ipv6Addr>().is_ok())
        && zone.is_none_or(|zone| is_made_of(zone, &UNRESERVED.with(b'%')))
}

/// The RFC's `IPvFuture`, such as `[v1.x]`. Without its brackets it would pass for a name.
fn is_future_address(kernel: impl Kernel, host: &[u8]) -> bool {
    let [b'[', b'v' | b'V', inside @ .., b']'] = host else { return false };
    let (version, address) = cut_at(kernel, b'.', inside);
    is_made_of(version, &ByteSet::XDIGIT)
        && address.is_some_and(|address| is_made_of(address, &IN_NAME.with(b':')))
}

fn is_made_of(text: &[u8], set: &ByteSet) -> bool {
    !text.is_empty() && text.iter().all(|&byte| set.contains(byte))
}
