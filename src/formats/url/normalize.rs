//! The normal form of a URL (RFC 3986, section 6.2).

use super::parts::{Url, is_ipv6, port_number, write_lower_host};
use super::percent::UNRESERVED;
use crate::kernel::Sink;
use crate::kernel::bulk::{self, hex_value};

impl Url<'_> {
    /// Takes room for the text, and [`Url::PUNCTUATION`].
    pub fn write_normalized(&self, out: &mut Sink) {
        if let Some(scheme) = self.scheme {
            bulk::lower(scheme, out);
            out.push(b':');
        }
        if let Some(host) = self.host {
            self.write_normal_authority(host, out);
            if self.path.is_empty() && self.default_port().is_some() {
                out.push(b'/');
            }
        }
        self.write_path_without_dots(b"", write_normal, out);
        write_normal_marked(b'?', self.query, out);
        write_normal_marked(b'#', self.fragment, out);
    }

    fn write_normal_authority(&self, host: &[u8], out: &mut Sink) {
        out.extend(b"//");
        if let Some(user) = self.user {
            write_normal(user, out);
            write_normal_marked(b':', self.password, out);
            out.push(b'@');
        }
        if is_ipv6(host) {
            out.push(b'[');
            write_lower_host(host, out);
            out.push(b']');
        } else {
            write_normal_by(host, bulk::lower, out);
        }
        let port = self.port.and_then(port_number);
        if let Some(port) = port.filter(|_| port != self.default_port()) {
            out.push(b':');
            out.extend(itoa::Buffer::new().format(port).as_bytes());
        }
    }

    fn default_port(&self) -> Option<u16> {
        let scheme = self.scheme?;
        let is = |name: &[u8]| scheme.eq_ignore_ascii_case(name);
        if is(b"http") || is(b"ws") {
            Some(80)
        } else {
            (is(b"https") || is(b"wss")).then_some(443)
        }
    }
}

fn write_normal_marked(mark: u8, part: Option<&[u8]>, out: &mut Sink) {
    if let Some(part) = part {
        out.push(mark);
        write_normal(part, out);
    }
}

fn write_normal(text: &[u8], out: &mut Sink) {
    write_normal_by(text, |plain, out| out.extend(plain), out);
}

/// Writes each escape that is needed in upper case. All else goes through `write_plain`, decoded.
fn write_normal_by(mut text: &[u8], write_plain: impl Fn(&[u8], &mut Sink), out: &mut Sink) {
    while let Some(mark) = text.iter().position(|&byte| byte == b'%') {
        write_plain(&text[..mark], out);
        text = &text[mark..];
        let Some(byte) = escaped_byte(text) else {
            out.push(b'%');
            text = &text[1..];
            continue;
        };
        if UNRESERVED.contains(byte) && !joins_stray_percent(out.written(), byte) {
            write_plain(&[byte], out);
        } else {
            bulk::upper(&text[..3], out);
        }
        text = &text[3..];
    }
    write_plain(text, out);
}

fn escaped_byte(text: &[u8]) -> Option<u8> {
    let &[_, high, low] = text.first_chunk()?;
    u8::try_from(hex_value(high) << 4 | hex_value(low)).ok()
}

/// Whether a byte could become part of a new escape: `%%32%65` must not turn into `%2e`.
fn joins_stray_percent(written: &[u8], byte: u8) -> bool {
    let is_open = match written {
        [.., b'%'] => true,
        [.., b'%', digit] => digit.is_ascii_hexdigit(),
        _ => false,
    };
    is_open && byte.is_ascii_hexdigit()
}
