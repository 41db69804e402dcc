//! The bytes of a sheet in, text out: Unicode, or the code page that is named or detected.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::dot::decode;
use crate::{Error, Warning};

/// The encoding of a label of the web, or of the number that Windows has for a code page.
pub(super) fn named(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = label.to_ascii_lowercase();
    let number = ["cp", "windows-", "ms"].iter().find_map(|prefix| label.strip_prefix(prefix)).unwrap_or(&label);
    let standard = match number {
        "932" => "shift_jis",
        "936" => "gbk",
        "949" => "euc-kr",
        "950" => "big5",
        "866" => "ibm866",
        _ => &label,
    };
    (Encoding::for_label(standard.as_bytes()).or_else(|| Encoding::for_label(format!("windows-{number}").as_bytes())))
        .filter(|&encoding| encoding != REPLACEMENT)
        .ok_or("expected a name such as utf-8, windows-1251, koi8-r, gbk, big5, shift_jis or euc-kr")
}

/// A byte-order mark decides, and otherwise `named`. A guess comes with a warning.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    named: Option<&'static Encoding>,
    warnings: &mut Vec<Warning>,
) -> Result<Cow<'a, str>, Error> {
    let (marked, body) =
        Encoding::for_bom(bytes).map_or((None, bytes), |(mark, length)| (Some(mark), &bytes[length..]));
    if let (None, Some(encoding)) = (marked, named) {
        let (text, damaged) = encoding.decode_without_bom_handling(body);
        if damaged {
            let line = line_of(&text, |letter| letter == char::REPLACEMENT_CHARACTER);
            return Err(Error::Invalid(format!("line {line} is not {}; check --encoding", encoding.name())));
        }
        return Ok(text);
    }
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(body)).filter(|&encoding| encoding != UTF_8) {
        let (text, warning) = decode::utf16(body, encoding);
        warnings.extend(warning);
        return Ok(text);
    }
    if let Ok(text) = std::str::from_utf8(body) {
        return Ok(text.into());
    }
    let encoding = if marked.is_some() || is_mostly_utf8(body) { WINDOWS_1252 } else { detected(body) };
    let text = if encoding == WINDOWS_1252 {
        decode::utf8_or_windows_1252(body).0
    } else {
        encoding.decode_without_bom_handling(body).0
    };
    let valid = body.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let line = line_of(valid, |_| false);
    let cells = text.split(['\n', '\r']).filter(|line| !line.is_ascii()).flat_map(|line| line.split([',', ';', '\t']));
    let example: String = cells.filter(|cell| !cell.is_ascii()).take(1).flat_map(str::chars).take(30).collect();
    let message = format!(
        "the input is not UTF-8 and was read as {}, as in {example:?}; if that is wrong, set --encoding",
        encoding.name()
    );
    warnings.push(Warning { line: Some(line), message });
    Ok(text)
}

/// The line of the first letter that `is_wanted`, or else the last line.
fn line_of(text: &str, is_wanted: impl Fn(char) -> bool) -> usize {
    let before = text.split(is_wanted).next().unwrap_or(text);
    1 + before.replace("\r\n", "\n").matches(['\n', '\r']).count()
}

/// The header is ASCII, so in UTF-16 every other byte of it is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset: usize| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) >= 16.min(bytes.len() / 2).max(1)).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// Code pages of two bytes a letter look like UTF-8 now and then, but not for long.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    letters > 2 * bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>()
}

fn detected(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
