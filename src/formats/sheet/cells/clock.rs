//! Times of day as people write them. All text here has been [`folded`](crate::formats::sheet::vocabulary::folded).

use crate::formats::sheet::vocabulary::words;

pub(crate) const HOUR: f64 = 3600.0;
pub(crate) const DAY: f64 = 24.0 * HOUR;
const NOON: f64 = 12.0 * HOUR;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TimeOfDay {
    /// Since midnight, up to that which ends the day.
    pub seconds: f64,
    pub notation: Notation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notation {
    /// `9`, `0900` or `9.30`, which could as well be a number.
    Digits,
    /// `9:00`, `9h15` or `9 Uhr`.
    Clock,
    /// `9am` or `noon`.
    HalfDay,
}

impl TimeOfDay {
    pub fn read(text: &str) -> Option<Self> {
        let text = text.replace(". m.", "m").replace(".m.", "m").replace(".m", "m");
        let text = text.trim();
        let half_day = |seconds| Some(Self { seconds, notation: Notation::HalfDay });
        for (key, seconds) in [("noon", NOON), ("midnight", 0.0)] {
            if words(key).strip_prefix(text) == Some("") {
                return half_day(seconds);
            }
        }
        for (key, since) in [("am", 0.0), ("pm", NOON)] {
            let Some(rest) = words(key).strip_suffix(text).or_else(|| words(key).strip_prefix(text)) else { continue };
            return match Self::on_the_clock(rest)?.seconds {
                seconds if (HOUR..NOON + HOUR).contains(&seconds) => half_day(seconds % NOON + since),
                // As in 14:00 pm.
                seconds if (since..since + NOON).contains(&seconds) => half_day(seconds),
                _ => None,
            };
        }
        Self::on_the_clock(text).filter(|time| time.seconds <= DAY)
    }

    fn on_the_clock(text: &str) -> Option<Self> {
        let (digits, suffix) =
            text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.".contains(c)).unwrap_or(text.len()));
        let whole = |text: &str| text.parse::<u32>().ok().map(f64::from);
        let with_minutes = |hours: &str, minutes: &str| clock_seconds(&format!("{hours}:{minutes}"));
        let seconds = match (digits.split_once('.'), digits.len()) {
            _ if digits.contains(':') => clock_seconds(digits)?,
            (Some((hours, minutes)), _) if minutes.len() == 2 => with_minutes(hours, minutes)?,
            (None, 1 | 2) => whole(digits)? * HOUR,
            (None, length @ (3 | 4)) => with_minutes(&digits[..length - 2], &digits[length - 2..])?,
            _ => return None,
        };
        if suffix.is_empty() {
            let notation = if digits.contains(':') { Notation::Clock } else { Notation::Digits };
            return Some(Self { seconds, notation });
        }
        let minutes = match words("o'clock").strip_prefix(suffix.trim())? {
            "" | "." => 0.0,
            _ if digits.len() > 2 => return None,
            rest if words("half past").contain(rest) => 30.0,
            rest => whole(words("unit min").strip_suffix(rest).unwrap_or(rest)).filter(|&minutes| minutes < 60.0)?,
        };
        Some(Self { seconds: seconds + minutes * 60.0, notation: Notation::Clock })
    }

    /// The start of a range such as `2-4pm`, which says only once what half of the day it is in.
    pub fn before(self, end: Self) -> Self {
        let in_afternoon = self.seconds + NOON;
        let shares_half = self.notation != Notation::HalfDay && end.notation == Notation::HalfDay;
        if shares_half && self.seconds >= HOUR && in_afternoon <= end.seconds {
            return Self { seconds: in_afternoon, ..end };
        }
        self
    }
}

/// `h:mm` or `h:mm:ss`.
pub(crate) fn clock_seconds(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    let hours = hours.parse::<u32>().ok()?;
    let minutes = minutes.parse::<u32>().ok().filter(|&minutes| minutes < 60)?;
    let seconds = seconds.parse::<f64>().ok().filter(|seconds| (0.0..60.0).contains(seconds))?;
    Some(f64::from(hours) * HOUR + f64::from(minutes * 60) + seconds)
}
