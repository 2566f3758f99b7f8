//! The encoding of a text file: by its mark, else UTF-8 if it is that, else by its bytes.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_KR, Encoding, GB18030, GBK, UTF_8, WINDOWS_1252};

use crate::formats::sheet::options::option_fault;
use crate::model::{InputError, quoted, text};

pub(super) fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
) -> Result<(Cow<'a, str>, &'static Encoding), InputError> {
    if let Some((encoding, _)) = text::marked_encoding(bytes) {
        return Ok((text::decode_unicode(bytes)?, encoding));
    }
    let encoding = match label {
        Some(label) => Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| option_fault("encoding", &format!("{} is no known encoding", quoted(label))))?,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        None => detect(bytes)?,
    };
    let text = text::decode_as(bytes, encoding)?;
    if text.contains('\0') {
        return Err(InputError::Malformed("this is not a text file or a workbook".into()));
    }
    Ok((text, encoding))
}

/// The detector is unsure on the few words that a sheet may have, so its guess only weighs our two legacy encodings.
fn detect(bytes: &[u8]) -> Result<&'static Encoding, InputError> {
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    if let Some(line) = bytes.split(|&byte| byte == b'\n').position(|line| str::from_utf8(line).is_err())
        && runs().filter(|run| str::from_utf8(run).is_ok()).count() * 2 > runs().count()
        && text::decode_as(bytes, GB18030).is_err()
    {
        let message = format!("line {} is not UTF-8, unlike the rest; save the file in one encoding", line + 1);
        return Err(InputError::Malformed(message));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(1 << 20)], true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // Western text has its accented letters mostly one by one, and other scripts stray from the common Chinese rows.
    let has_four_byte_form =
        bytes.windows(4).any(|w| w[0] > 0x80 && w[1].is_ascii_digit() && w[2] > 0x80 && w[3].is_ascii_digit());
    let is_common_chinese = runs().flat_map(|run| run.chunks(2)).all(|pair| matches!(pair, [0xA1..=0xD7, 0xA1..=0xFE]));
    // Korean has the same rows, but puts spaces between its words.
    let may_be_korean = guess == EUC_KR && bytes.windows(3).any(|w| w[0] > 0x80 && w[1] == b' ' && w[2] > 0x80);
    if text::decode_as(bytes, GB18030).is_ok()
        && (guess == GBK || has_four_byte_form || is_common_chinese && !may_be_korean)
    {
        Ok(GB18030)
    } else if guess == WINDOWS_1252 || guess.is_single_byte() && runs().all(|run| run.len() <= 3) {
        Ok(WINDOWS_1252)
    } else {
        Err(option_fault("encoding", &format!("is needed: the text is not UTF-8, and may be {}", guess.name())))
    }
}
