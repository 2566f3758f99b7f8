//! Dates as people write them. All text here has been [`folded`](crate::formats::sheet::vocabulary::folded).

use jiff::civil::Date;

use crate::formats::sheet::options::DateOrder;
use crate::formats::sheet::vocabulary::words;
use crate::model::quoted;

/// None if `text` does not look like a date at all.
pub(super) fn read(text: &str, order: Option<DateOrder>) -> Option<Result<Date, String>> {
    let [a, b, c] = parts(text)?;
    let month_named = |word: &str| (1..=12).find(|month| words(&format!("month {month}")).contain(word));
    let number = |word: &str| word.parse::<i16>().ok();
    let has_dots = text.matches('.').count() > 1;
    let (year, month, day) = match (month_named(a), month_named(b)) {
        (Some(month), _) => (c, month, number(b)?),
        (_, Some(month)) if a.len() == 4 => (a, month, number(c)?),
        (_, Some(month)) => (c, month, number(a)?),
        _ if a.len() == 4 => (a, number(b)?, number(c)?),
        _ => match order.filter(|_| !has_dots).or_else(|| order_of(a, b)) {
            Some(DateOrder::Mdy) => (c, number(a)?, number(b)?),
            None if number(a)? != number(b)? && !has_dots => {
                let doubt = "could have the day or the month first; set the option date_order to dmy or mdy";
                return Some(Err(format!("{} {doubt}", quoted(text))));
            }
            _ => (c, number(b)?, number(a)?),
        },
    };
    let year = number(year)? + if year.len() <= 2 { 2000 } else { 0 };
    let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?);
    Some(date.map_err(|_| format!("{} is not a day of the calendar", quoted(text))))
}

/// The day, month and year, in the order written.
fn parts(text: &str) -> Option<[&str; 3]> {
    if text.len() == 8 && text.starts_with("20") && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some([&text[..4], &text[4..6], &text[6..]]);
    }
    let mut parts = Vec::new();
    for mut token in text.split(|c: char| c.is_whitespace() || "./-,()".contains(c)) {
        while let Some(first) = token.chars().next() {
            let end = token.find(|c: char| c.is_ascii_digit() != first.is_ascii_digit()).unwrap_or(token.len());
            parts.push(&token[..end]);
            token = &token[end..];
        }
    }
    let is_one_of = |key: &str, part: &str| words(key).phrases().any(|word| word == part);
    parts.retain(|part| !is_one_of("weekday", part) && !is_one_of("within a date", part));
    let parts: [&str; 3] = parts.try_into().ok()?;
    let is_numeric = parts.iter().all(|part| part.parse::<u16>().is_ok());
    // Or 9-12.30 would be a date.
    let has_even_marks =
        ['.', '/', '-'].iter().any(|&mark| text.matches(mark).count() > 1) || !text.contains(['.', '/', '-']);
    (has_even_marks || !is_numeric).then_some(parts)
}

/// The order that `text` proves its file to use, if it does.
pub(crate) fn evidence(text: &str) -> Option<DateOrder> {
    text.split([' ', 't', ',']).filter_map(parts).find_map(|[a, b, _]| order_of(a, b))
}

fn order_of(first: &str, second: &str) -> Option<DateOrder> {
    match (first.parse::<u16>().ok()?, second.parse::<u16>().ok()?) {
        (13..=31, ..=12) => Some(DateOrder::Dmy),
        (..=12, 13..=31) => Some(DateOrder::Mdy),
        _ => None,
    }
}
