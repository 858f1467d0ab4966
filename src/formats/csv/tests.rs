//! The reader against the writer, and against itself on part of a text.

use fastrand::Rng;

use super::write::{Style, room_for};
use super::{CsvReader, Header, Record, Settings};
use crate::formats::charset::{Ending, Transcoder};
use crate::testing::{pick, random_text, written};

type Records = Vec<Vec<Vec<u8>>>;

fn fields(text: &[u8], record: &mut Record) -> Vec<Vec<u8>> {
    let mut fields = Vec::new();
    loop {
        fields.extend(record.batch().iter().map(|field| match field.span.of(text) {
            raw if field.needs_unescaping() => {
                written(raw.len(), |out| record.syntax.unescape(raw, out))
            }
            raw => raw.to_vec(),
        }));
        if !record.has_more() {
            return fields;
        }
        record.advance(text);
    }
}

/// The records that the text gives, and the message that ends them.
fn read(text: &[u8], settings: Settings, ending: Ending) -> (Records, Option<String>) {
    let mut reader = CsvReader::new(settings, Transcoder::BYTES, 0);
    reader.transcoder.ending = ending;
    let (mut records, mut record) = (Vec::new(), Record::default());
    loop {
        match reader.next(text, &mut record) {
            Ok(true) => records.push(fields(text, &mut record)),
            last => return (records, last.err().map(|fault| fault.to_string())),
        }
    }
}

fn write(records: &Records, style: Style) -> Vec<u8> {
    let mut text = Vec::new();
    for record in records {
        for (index, value) in record.iter().enumerate() {
            let misleads = index == 0 && style.misleads(value, record.len() == 1, text.is_empty());
            text.extend(written(room_for(value), |out| {
                style.write_field(value, false, misleads, out)
            }));
            text.push(style.separator);
        }
        text.pop();
        text.extend(style.newline);
    }
    text
}

#[test]
fn what_is_written_reads_back() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..2000 {
        // A record's fields come in batches of 32.
        let record = |rng: &mut Rng| {
            let width = pick(rng, &[1, 2, 3, 31, 32, 33, 65]);
            (0..width).map(|_| random_text(rng, b"aaab,;\" \r\n\\\x1a", 40)).collect()
        };
        let records: Records = (0..rng.usize(..4)).map(|_| record(rng)).collect();
        let (separator, newline) = (pick(rng, b",; a"), pick(rng, &[&b"\r\n"[..], b"\n", b"\r"]));
        let text = write(&records, Style { separator, newline, ..Style::default() });
        let mut settings = Settings { doubts_quotes: false, ..Settings::default() };
        settings.set_separator(separator);
        let read = read(&text, settings, Ending::Nothing);
        assert_eq!(read, (records, None), "{}", text.escape_ascii());
    }
}

#[test]
fn nothing_is_decided_that_more_text_could_change() {
    let rng = &mut Rng::with_seed(2);
    let pieces = [
        "a", "1", ",", ",", ";", "\"", " ", "\n", "\n", "\r", "# ", "#TYPE a.", "sep=", "\u{feff}",
    ];
    let mut decided = 0;
    for _ in 0..3000 {
        let text: String = (0..rng.usize(..20)).map(|_| pick(rng, &pieces)).collect();
        let header = pick(rng, &[Header::None, Header::InText]);
        let mut settings = Settings { header, ..Settings::default() };
        settings.set_separator(b',');
        settings.syntax.trims = rng.bool();
        let (all, last_word) = read(text.as_bytes(), settings, Ending::Nothing);
        for len in 0..=text.len() {
            let (some, message) = read(&text.as_bytes()[..len], settings, Ending::More);
            assert!(all.starts_with(&some), "{text:?} to {len}");
            assert!(message.is_none() || message == last_word, "{text:?} to {len}");
            decided += some.len();
        }
    }
    assert!(decided > 10_000, "the reader waited for the end of most texts");
}
