//! The OSRM servers that the operator names: one for plain `osrm` travel, and one for each profile.

use std::collections::BTreeMap;
use std::time::Duration;

use super::Osrm;
use crate::model::quoted;

/// By profile.
#[derive(Clone, Debug, Default)]
pub(crate) struct Routers(BTreeMap<Option<String>, Osrm>);

impl Routers {
    /// Each setting is `URL` or `NAME=URL`, or several of those with commas between. No error repeats a URL, which may
    /// hold a key.
    pub fn parse(settings: &[String]) -> Result<Self, String> {
        let mut routers = Self::default();
        for entry in settings.iter().flat_map(|setting| entries(setting)) {
            let (profile, url) = name_and_url(entry);
            routers.add(profile, url)?;
        }
        Ok(routers)
    }

    pub fn add(&mut self, profile: Option<&str>, url: &str) -> Result<(), String> {
        match (self.0.insert(profile.map(str::to_owned), url.parse()?), profile) {
            (None, _) => Ok(()),
            (Some(_), None) => Err("names two servers without a profile; write NAME=URL for all but one".into()),
            (Some(_), Some(name)) => Err(format!("names two servers for the profile {}", quoted(name))),
        }
    }

    /// Each uses its travel times again for as long as `lifetime`.
    pub fn with_cache(self, lifetime: Duration) -> Self {
        Self(self.0.into_iter().map(|(profile, osrm)| (profile, osrm.with_cache(lifetime))).collect())
    }

    /// The same servers, with a part of their caches that no other `owner` sees.
    pub fn of_owner(&self, owner: i64) -> Self {
        Self(self.0.iter().map(|(profile, osrm)| (profile.clone(), osrm.of_owner(owner))).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, profile: Option<&str>) -> Option<&Osrm> {
        self.0.get(&profile.map(str::to_owned))
    }
}

/// A URL's own `=` comes after its `:`.
fn name_and_url(entry: &str) -> (Option<&str>, &str) {
    match entry.split_once('=') {
        Some((name, url)) if !name.is_empty() && !name.contains([':', ',']) => (Some(name), url),
        _ => (None, entry),
    }
}

/// A comma parts two entries only where a URL follows, since one may have commas in its query.
fn entries(setting: &str) -> Vec<&str> {
    let begins_entry =
        |text: &str| ["http://", "https://"].iter().any(|scheme| name_and_url(text).1.starts_with(scheme));
    let mut entries = Vec::new();
    let mut start = 0;
    for (comma, _) in setting.match_indices(',').filter(|&(comma, _)| begins_entry(&setting[comma + 1..])) {
        entries.push(&setting[start..comma]);
        start = comma + 1;
    }
    entries.push(&setting[start..]);
    entries
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_and_equals_signs_in_a_query_part_nothing() {
        let setting = "http://a/?key=1,2&b=3,bike=https://b/?key=4,foot=http://c";
        let parts: Vec<_> = entries(setting).into_iter().map(name_and_url).collect();
        assert_eq!(
            parts,
            [(None, "http://a/?key=1,2&b=3"), (Some("bike"), "https://b/?key=4"), (Some("foot"), "http://c")]
        );
    }
}
