//! The one place where bytes become text, for sources and certificates alike.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Text with `\n` line ends, plain spaces and composed accents.
pub struct Decoded {
    pub text: String,
    /// Whether the bytes were not Unicode, so that their code page is a guess.
    pub guessed: bool,
}

/// Decodes a file, or says why it cannot be text.
pub fn decode(bytes: Vec<u8>) -> Result<Decoded, String> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("it is in UTF-32; save it as UTF-8".into());
    }
    let (text, guessed) = match marked_encoding(&bytes) {
        Some((encoding, mark)) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            let broken = || format!("it starts as {} but is cut or damaged", encoding.name());
            (text.ok_or_else(broken)?.into_owned(), false)
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (WINDOWS_1252.decode(error.as_bytes()).0.into_owned(), true),
        },
    };
    let text = normalise(text);
    Ok(Decoded { text, guessed })
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        // Every format starts with ASCII, whose other half in UTF-16 is zero.
        [1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Removes the differences that an editor makes and a reader cannot see.
pub fn normalise(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS tools end a file with this character.
    if text.ends_with('\u{1a}') {
        text.pop();
    }
    if text.is_ascii() {
        return text;
    }
    let visible = text.chars().filter_map(|character| match character {
        '\u{feff}' | '\u{200b}' | '\u{2060}' => None,
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        _ if character.is_whitespace() && !character.is_ascii() => Some(' '),
        _ => Some(character),
    });
    let text: String = visible.collect();
    if is_nfc(&text) { text } else { text.nfc().collect() }
}
