//! Text as people save it.

/// Why bytes are not text.
pub(crate) struct Undecodable {
    /// The text before the fault.
    pub(crate) before: String,
    pub(crate) message: String,
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark or with ASCII at its start.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(refuse("", "it is UTF-32".to_owned())),
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let (good, bad) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
                refuse(&String::from_utf8_lossy(good), format!("the byte 0x{:02X} is not UTF-8 here", bad[0]))
            });
        }
    };
    let mut text = String::with_capacity(bytes.len() / 2);
    for char in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
        text.push(char.map_err(|_| refuse(&text, "it has half of a UTF-16 surrogate pair".to_owned()))?);
    }
    if bytes.len() % 2 == 1 {
        return Err(refuse(&text, "it ends in the middle of a UTF-16 character".to_owned()));
    }
    Ok(text)
}

fn refuse(before: &str, cause: String) -> Undecodable {
    let message = format!("cannot read this file's encoding: {cause}; save it as UTF-8");
    Undecodable { before: before.to_owned(), message }
}

/// A grammar's text with no byte-order mark, and with LF line ends.
pub(crate) fn normalise(text: &str) -> String {
    text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n")
}
