//! The fields of one JSON object.

use std::collections::HashMap;
use std::fmt;

use serde::de::{Deserializer, Error, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Id, Node, Read, nearest, quoted};

/// Far more than any object of the model has.
const MOST_KEYS: usize = 200;

/// A value that is written as one JSON object.
pub(crate) trait ReadObject: Sized {
    fn read_fields(object: &mut Object) -> Option<Self>;
}

impl<T: ReadObject> Read for T {
    fn read(node: &Node) -> Option<Self> {
        node.object(Self::read_fields)
    }
}

pub(crate) struct Object<'a> {
    pub node: Node<'a>,
    entries: Vec<(String, &'a RawValue)>,
    known: Vec<&'static str>,
    open_ended: bool,
}

impl<'a> Node<'a> {
    /// Reads an object with `read`, then reports the keys that it did not ask for.
    pub fn object<T>(&self, read: impl FnOnce(&mut Object<'a>) -> Option<T>) -> Option<T> {
        let mut object = Object::open(self)?;
        let value = read(&mut object);
        object.report_unknown_keys();
        value
    }

    /// Like [`Self::list`], for objects whose `id`s must differ.
    pub fn list_with_ids<T>(&self, most: usize, mut read: impl FnMut(&mut Object<'a>) -> Option<T>) -> Option<Vec<T>> {
        let mut seen = HashMap::new();
        self.list(most, |item| {
            item.object(|object| {
                let value = read(object);
                if let Some(id) = object.peek_id()
                    && let Some(first) = seen.insert(id.clone(), item.pointer.clone())
                {
                    object.report("id", format!("duplicate id {}: also at {first}", quoted(&id)));
                }
                value
            })
        })
    }
}

impl<'a> Object<'a> {
    fn open(node: &Node<'a>) -> Option<Self> {
        if !node.is_object() {
            return node.expected("an object");
        }
        let entries = match serde_json::Deserializer::from_str(node.raw.get()).deserialize_map(Entries) {
            Ok(entries) => entries,
            Err(error) => return node.refuse(format!("cannot be read: {error}")),
        };
        let object = Self { node: node.clone(), entries, known: Vec::new(), open_ended: false };
        for (position, (key, _)) in object.entries.iter().enumerate() {
            if object.entries[..position].iter().any(|(earlier, _)| earlier == key) {
                object.report(key, format!("the key {} appears twice", quoted(key)));
            }
        }
        Some(object)
    }

    /// The value at `key`; `null` counts as absent.
    pub fn get(&mut self, key: &'static str) -> Option<Node<'a>> {
        self.known.push(key);
        self.raw(key).map(|raw| self.node.child(key, raw))
    }

    pub fn has(&self, key: &str) -> bool {
        self.raw(key).is_some()
    }

    pub fn has_null(&self, key: &str) -> bool {
        self.entries.iter().any(|(name, raw)| name == key && raw.get() == "null")
    }

    fn raw(&self, key: &str) -> Option<&'a RawValue> {
        self.entries.iter().find(|(name, raw)| name == key && raw.get() != "null").map(|&(_, raw)| raw)
    }

    pub fn require(&mut self, key: &'static str) -> Option<Node<'a>> {
        let node = self.get(key);
        if node.is_none() {
            self.report(key, format!("{key:?} is required"));
        }
        node
    }

    pub fn optional<T: Read>(&mut self, key: &'static str) -> Option<T> {
        self.get(key)?.read()
    }

    pub fn required<T: Read>(&mut self, key: &'static str) -> Option<T> {
        self.require(key)?.read()
    }

    pub fn whole(&mut self, key: &'static str, least: u64, most: u64) -> Option<u64> {
        self.get(key)?.whole(least, most)
    }

    pub fn names(&mut self, key: &'static str) -> Vec<String> {
        self.optional(key).map(Id::texts).unwrap_or_default()
    }

    /// Accepts keys that our own output has and that mean nothing as input.
    pub fn ignore(&mut self, keys: &[&'static str]) {
        self.known.extend(keys);
    }

    /// Every entry, for objects whose keys are the caller's.
    pub fn entries(&mut self) -> Vec<(String, Node<'a>)> {
        self.open_ended = true;
        let present = self.entries.iter().filter(|(_, raw)| raw.get() != "null");
        present.map(|(key, raw)| (key.clone(), self.node.child(escaped(key), raw))).collect()
    }

    /// The object's `id`, if it has a readable one, reporting nothing.
    fn peek_id(&self) -> Option<String> {
        let node = self.node.child("id", self.raw("id")?);
        if node.is_number() { Some(node.raw.get().to_owned()) } else { serde_json::from_str(node.raw.get()).ok() }
    }

    pub fn report(&self, key: &str, message: impl Into<String>) {
        self.node.report_below(&format!("/{}", escaped(key)), message);
    }

    fn report_unknown_keys(&self) {
        for (key, _) in self.entries.iter().filter(|(key, _)| !self.open_ended && !self.known.contains(&key.as_str())) {
            let hint = match nearest(key, &self.known) {
                Some(known) => format!("did you mean {known:?}?"),
                None => format!("known keys: {}", self.known.join(", ")),
            };
            self.report(key, format!("unknown key {}; {hint}", quoted(key)));
        }
    }
}

/// A key as a step of a JSON pointer, cut short so that a huge key is not echoed.
fn escaped(key: &str) -> String {
    key.chars().take(200).collect::<String>().replace('~', "~0").replace('/', "~1")
}

struct Entries;

impl<'a> Visitor<'a> for Entries {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            if entries.len() == MOST_KEYS {
                return Err(A::Error::custom(format!("more than {MOST_KEYS} keys")));
            }
            entries.push(entry);
        }
        Ok(entries)
    }
}
