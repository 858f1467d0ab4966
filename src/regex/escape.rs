//! A regex for a literal text. It means the same under every option but `ignorecase`.

/// Gives the regex to `write`, in pieces.
pub fn escape(text: &[u8], mut write: impl FnMut(&[u8])) {
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            let room = &mut [0; 4];
            let bytes = character.encode_utf8(room).as_bytes();
            match character {
                _ if r"\.+*?()|[]{}^$#&-~".contains(character) => write(&[b'\\', bytes[0]]),
                '\0'..=' ' | '\x7F' => write(&hex(bytes[0])),
                // The option `extended` would pass over it.
                _ if character.is_whitespace() => escape_bytes(bytes, &mut write),
                _ => write(bytes),
            }
        }
        if !chunk.invalid().is_empty() {
            escape_bytes(chunk.invalid(), &mut write);
        }
    }
}

pub fn escaped_len(text: &[u8]) -> usize {
    let mut len = 0usize;
    escape(text, |piece| len = len.saturating_add(piece.len()));
    len
}

fn escape_bytes(bytes: &[u8], write: &mut impl FnMut(&[u8])) {
    write(b"(?-u:");
    bytes.iter().for_each(|&byte| write(&hex(byte)));
    write(b")");
}

fn hex(byte: u8) -> [u8; 4] {
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    [b'\\', b'x', digit(byte >> 4), digit(byte & 15)]
}
