//! One JSON value with its place in the document, and the readers of simple values.

use std::fmt;
use std::ops::RangeInclusive;

use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::{Context, LARGEST, MOST_FAULTS, Read, quoted};

#[derive(Clone)]
pub(crate) struct Node<'a> {
    pub raw: &'a RawValue,
    pub pointer: String,
    pub context: &'a Context,
}

impl<'a> Node<'a> {
    pub fn child(&self, step: impl fmt::Display, raw: &'a RawValue) -> Self {
        Self { raw, pointer: format!("{}/{step}", self.pointer), context: self.context }
    }

    pub fn read<T: Read>(&self) -> Option<T> {
        T::read(self)
    }

    pub fn report(&self, message: impl Into<String>) {
        self.context.report(&self.pointer, message);
    }

    /// `pointer` leads on from this value.
    pub fn report_below(&self, pointer: &str, message: impl Into<String>) {
        self.context.report(&format!("{}{pointer}", self.pointer), message);
    }

    pub fn refuse<T>(&self, message: impl Into<String>) -> Option<T> {
        self.report(message);
        None
    }

    /// The JSON type, as messages name it.
    pub fn kind(&self) -> &'static str {
        match self.raw.get().as_bytes()[0] {
            b'{' => "an object",
            b'[' => "a list",
            b'"' => "text",
            b't' | b'f' => "true or false",
            b'n' => "null",
            _ => "a number",
        }
    }

    pub fn is_number(&self) -> bool {
        self.kind() == "a number"
    }

    pub fn is_list(&self) -> bool {
        self.kind() == "a list"
    }

    pub fn is_object(&self) -> bool {
        self.kind() == "an object"
    }

    pub fn expected<T>(&self, what: &str) -> Option<T> {
        self.refuse(format!("expected {what}, found {}", self.kind()))
    }

    /// Calls `visit` with each item of a list, without holding them all. Returns their number.
    pub fn for_each(&self, visit: impl FnMut(usize, &'a RawValue)) -> Option<usize> {
        struct Items<F>(F);
        impl<'a, F: FnMut(usize, &'a RawValue)> Visitor<'a> for Items<F> {
            type Value = usize;
            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a list")
            }
            fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> Result<usize, A::Error> {
                let mut count = 0;
                while let Some(item) = items.next_element()? {
                    (self.0)(count, item);
                    count += 1;
                }
                Ok(count)
            }
        }
        let mut json = serde_json::Deserializer::from_str(self.raw.get());
        json.deserialize_seq(Items(visit)).ok().or_else(|| self.expected("a list"))
    }

    /// Reads a list of at most `most` items. Faulty items are reported and left out.
    pub fn list<T>(&self, most: usize, mut read: impl FnMut(&Node<'a>) -> Option<T>) -> Option<Vec<T>> {
        let count = self.for_each(|_, _| {})?;
        if count > most {
            return self.refuse(format!("holds {count} items; the limit is {most}"));
        }
        let mut items = Vec::new();
        self.for_each(|position, raw| {
            if self.context.fault_count() <= MOST_FAULTS {
                items.extend(read(&self.child(position, raw)));
            }
        });
        Some(items)
    }

    /// Reads one of several words.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Option<T> {
        let word: String = self.read()?;
        choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).or_else(|| {
            let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
            let hint = nearest(&word, &names).map(|name| format!("; did you mean {name:?}?")).unwrap_or_default();
            self.refuse(format!("{} is not one of {}{hint}", quoted(&word), names.join(", ")))
        })
    }

    /// Reads a whole number from `least` to `most`.
    pub fn whole(&self, least: u64, most: u64) -> Option<u64> {
        let value: u64 = self.read()?;
        (least..=most).contains(&value).then_some(value).or_else(|| self.refuse(format!("must be {least} to {most}")))
    }

    pub fn within(&self, range: RangeInclusive<f64>) -> Option<f64> {
        let value = self.number()?;
        if range.contains(&value) {
            return Some(value);
        }
        self.refuse(format!("must be {} to {}", range.start(), range.end()))
    }

    /// Any finite number.
    pub fn number(&self) -> Option<f64> {
        match self.raw.get().parse::<f64>() {
            Ok(value) if value.is_finite() => Some(value + 0.0),
            Ok(_) => self.refuse("must be a finite number"),
            Err(_) => self.expected("a number"),
        }
    }
}

/// A number of either sign.
pub(crate) struct Signed(pub f64);

impl Read for Signed {
    fn read(node: &Node) -> Option<Self> {
        let value = node.number()?;
        if value.abs() > LARGEST { node.refuse(format!("must not exceed {LARGEST:e}")) } else { Some(Self(value)) }
    }
}

/// Numbers are 0 or more unless their type says otherwise.
impl Read for f64 {
    fn read(node: &Node) -> Option<Self> {
        let Signed(value) = node.read()?;
        if value < 0.0 { node.refuse("must not be negative") } else { Some(value) }
    }
}

/// A number that is safe to divide by.
pub(crate) struct Positive(pub f64);

impl Read for Positive {
    fn read(node: &Node) -> Option<Self> {
        let value: f64 = node.read()?;
        if value < 1e-9 { node.refuse("must be more than 0 (at least 1e-9)") } else { Some(Self(value)) }
    }
}

impl Read for u64 {
    fn read(node: &Node) -> Option<Self> {
        node.raw.get().parse().ok().or_else(|| {
            let value: f64 = node.read()?;
            if value.fract() == 0.0 { Some(value as u64) } else { node.refuse("must be a whole number") }
        })
    }
}

impl Read for bool {
    fn read(node: &Node) -> Option<Self> {
        node.raw.get().parse().ok().or_else(|| node.expected("true or false"))
    }
}

impl Read for String {
    fn read(node: &Node) -> Option<Self> {
        if node.kind() != "text" {
            return node.expected("text");
        }
        serde_json::from_str(node.raw.get()).ok().or_else(|| node.refuse("holds an invalid Unicode escape"))
    }
}

/// A caller's name for something. A number is taken as the text it was typed as.
pub(crate) struct Id(pub String);

impl Id {
    const LONGEST: usize = 200;

    pub fn texts(ids: Vec<Self>) -> Vec<String> {
        ids.into_iter().map(|Self(text)| text).collect()
    }

    /// Why `text` cannot be an id, if it cannot.
    pub fn objection(text: &str) -> Option<String> {
        if text.is_empty() || text.chars().count() > Self::LONGEST {
            Some(format!("must be 1 to {} characters long", Self::LONGEST))
        } else {
            // PostgreSQL cannot store it.
            text.contains('\0').then(|| "must not contain a NUL character".into())
        }
    }
}

impl Read for Id {
    fn read(node: &Node) -> Option<Self> {
        let text = if node.is_number() { node.raw.get().to_owned() } else { node.read()? };
        match Self::objection(&text) {
            Some(objection) => node.refuse(objection),
            None => Some(Self(text)),
        }
    }
}

/// Lists without a limit of their own hold this many items.
const LONGEST_LIST: usize = 100_000;

impl<T: Read> Read for Vec<T> {
    fn read(node: &Node) -> Option<Self> {
        node.list(LONGEST_LIST, T::read)
    }
}

/// The known word that `word` most resembles, if any does.
pub(crate) fn nearest<'k>(word: &str, known: &[&'k str]) -> Option<&'k str> {
    let word = word.chars().take(40).collect::<String>().to_lowercase();
    let scored = known.iter().map(|&name| (strsim::jaro_winkler(&word, name), name));
    scored.filter(|&(score, _)| score > 0.7).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}
