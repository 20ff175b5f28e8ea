//! From bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Reading;
use crate::telling::*;

/// How much of a file is looked at to tell its encoding.
const SAMPLE: usize = 1 << 16;

/// Decodes by the byte-order mark, else by the label, else by the look of the bytes.
///
/// Numbers and dates are the same in every code page, so a wrong guess can only garble names.
pub(super) fn text<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    reading: &mut Reading,
) -> Result<Cow<'a, str>> {
    let named = label.map(labelled).transpose()?;
    let (known, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (named.or_else(|| unmarked_utf16(bytes)), bytes),
    };
    let (encoding, text) = match known.unwrap_or(UTF_8) {
        encoding if encoding != UTF_8 => (encoding, encoding.decode_without_bom_handling(bytes).0),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => (UTF_8, Cow::Borrowed(text)),
            Err(fault) => not_utf8(bytes, fault.valid_up_to(), known.is_some(), reading),
        },
    };
    let is_binary = |c: &char| c.is_ascii_control() && !"\0\t\n\r\u{c}\u{1b}".contains(*c);
    if text.chars().take(1000).filter(is_binary).count() > 20 {
        refuse!("the file is not text, a workbook, or JSON; export the log as one of those");
    }
    reading.encoding = Some(encoding.name().to_owned());
    Ok(text)
}

fn labelled(label: &str) -> Result<&'static Encoding> {
    let lower = label.trim().to_ascii_lowercase();
    // Names that Windows and Python use, and the web standard does not.
    let standard = match lower.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        "utf-8-sig" => "utf-8",
        "utf16" | "utf-16-le" => "utf-16le",
        "utf-16-be" => "utf-16be",
        other => other,
    };
    match Encoding::for_label_no_replacement(standard.as_bytes()) {
        Some(encoding) => Ok(encoding),
        None => refuse!(
            "{ENCODING} {} is not known; use a name such as utf-8, utf-16le, windows-1252 or \
             shift_jis",
            quoted(label)
        ),
    }
}

/// UTF-16 without a mark has a NUL beside each digit and separator, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(1000)];
    let nuls = |side| {
        head.iter()
            .skip(side)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let mostly = |many: usize, few: usize| many * 4 > head.len() && few * 10 < many;
    match (nuls(0), nuls(1)) {
        (even, odd) if mostly(odd, even) => Some(UTF_16LE),
        (even, odd) if mostly(even, odd) => Some(UTF_16BE),
        _ => None,
    }
}

fn not_utf8<'a>(
    bytes: &'a [u8],
    fault: usize,
    declared: bool,
    reading: &mut Reading,
) -> (&'static Encoding, Cow<'a, str>) {
    // Bytes of an Asian code page often form UTF-8 by chance, but its strays do not stand alone.
    let (mut letters, mut strays, mut alone) = (0, 0, true);
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid().as_bytes();
        letters += valid.iter().filter(|&&byte| byte >= 0xc0).count();
        alone &= strays == 0 || valid.first().is_some_and(u8::is_ascii);
        alone &= chunk.invalid().is_empty() || valid.last().is_none_or(u8::is_ascii);
        strays += chunk.invalid().len();
    }
    if declared || (letters > 0 && alone) || letters > 20 * strays {
        reading.note(format!(
            "Some bytes are not UTF-8 and were read as windows-1252; give {ENCODING} if names \
             look wrong."
        ));
        let mut text = String::with_capacity(bytes.len() + 2 * strays);
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        }
        return (UTF_8, Cow::Owned(text));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    // A few letters before the first odd byte help to tell the language.
    let lead = bytes[..fault]
        .iter()
        .rev()
        .take(64)
        .take_while(|byte| byte.is_ascii())
        .count();
    let stop = bytes.len().min(fault + SAMPLE);
    detector.feed(&bytes[fault - lead..stop], stop == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);
    reading.note(format!(
        "The encoding is a guess; give {ENCODING} if names look wrong."
    ));
    (guess, guess.decode_without_bom_handling(bytes).0)
}
