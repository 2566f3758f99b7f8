//! Imports point one way: down the list of folders in `docs/architecture.md`, and within a folder never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the crate's root, such as `["model", "value", "Time"]`.
type Name = Vec<String>;

/// By module: the names of this crate that it mentions.
struct Sources(BTreeMap<Name, Vec<Name>>);

impl Sources {
    fn read() -> Self {
        let mut texts = BTreeMap::new();
        read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut texts);
        Self::of(&texts)
    }

    fn of(texts: &BTreeMap<Name, String>) -> Self {
        let mentions = |(module, text): (&Name, &String)| {
            let names = paths_in(text).into_iter().filter_map(|path| from_root(module, &path, texts));
            (module.clone(), names.collect())
        };
        Self(texts.iter().map(mentions).collect())
    }

    /// The module that defines `name`, through any that only pass it on.
    fn home_of(&self, name: &[String]) -> Option<Name> {
        let module = (0..=name.len()).rev().map(|length| &name[..length]).find(|start| self.0.contains_key(*start))?;
        let Some(item) = name.get(module.len()) else { return Some(module.to_vec()) };
        let passed_on =
            self.0[module].iter().filter(|inner| inner.len() > module.len() + 1 && inner.starts_with(module));
        let home = passed_on.into_iter().find_map(|inner| match inner.split_last()? {
            (last, _) if last == item => self.home_of(inner),
            (last, source) if last == "*" => {
                let is_there = self.0[source].iter().any(|mentioned| mentioned.last() == Some(item));
                is_there.then(|| self.home_of(&[source, &name[module.len()..]].concat()))?
            }
            _ => None,
        });
        Some(home.unwrap_or_else(|| module.to_vec()))
    }

    /// Pairs of modules in one folder, of which the first, or a module in it, imports from the second.
    fn imports(&self) -> BTreeSet<(Name, Name)> {
        let mut imports = BTreeSet::new();
        for (module, names) in &self.0 {
            for home in names.iter().filter_map(|name| self.home_of(name)) {
                let shared = module.iter().zip(&home).take_while(|(own, theirs)| own == theirs).count();
                if shared < module.len().min(home.len()) {
                    imports.insert((module[..=shared].to_vec(), home[..=shared].to_vec()));
                }
            }
        }
        imports
    }

    /// What is left of the imports once all are taken away that lead into no circle, or come from none.
    fn circles(&self) -> Vec<String> {
        let mut left = self.imports();
        let goes_on = |(from, to): &(Name, Name), left: &BTreeSet<(Name, Name)>| {
            left.iter().any(|(next, _)| next == to) && left.iter().any(|(_, earlier)| earlier == from)
        };
        while let Some(dead_end) = left.iter().find(|import| !goes_on(import, &left)).cloned() {
            left.remove(&dead_end);
        }
        left.iter().map(|(from, to)| format!("{} -> {}", from.join("/"), to.join("/"))).collect()
    }
}

/// Each module's code, without its comments and its tests.
fn read_folder(folder: &Path, module: &[String], texts: &mut BTreeMap<Name, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let inner = [module, &[stem.to_owned()]].concat();
        if path.is_dir() {
            read_folder(&path, &inner, texts);
        } else if path.extension().is_some_and(|extension| extension == "rs") && !matches!(stem, "main" | "tests") {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code: Vec<_> = lines.filter_map(|line| line.split("//").next()).collect();
            texts.insert(if matches!(stem, "mod" | "lib") { module.to_vec() } else { inner }, code.join("\n"));
        }
    }
}

/// Every path of two steps or more, with those in braces spelt out.
fn paths_in(code: &str) -> Vec<Name> {
    let mut spaced = code.replace("pub(in crate::", "pub(in ");
    for sign in ["::", "{", "}", ",", ";", "(", ")", "<", ">", "&", "[", "]", "!", ".", "|"] {
        spaced = spaced.replace(sign, &format!(" {sign} "));
    }
    let tokens: Vec<_> = spaced.split_whitespace().collect();
    let mut paths = Vec::new();
    let mut path = Name::new();
    // For each open brace: the path before it.
    let mut stems = Vec::<Name>::new();
    for [token, next] in tokens.array_windows() {
        match (*token, *next) {
            ("::", _) => {}
            ("{", _) => stems.push(std::mem::take(&mut path)),
            ("}", _) => drop(stems.pop()),
            (word, "::") => path.push(word.to_owned()),
            (",", _) => {}
            (word, _) => paths.push([stems.concat(), std::mem::take(&mut path), vec![word.to_owned()]].concat()),
        }
    }
    paths.retain(|path| path.len() > 1);
    paths
}

/// None for a path into another crate, or into a type.
fn from_root(module: &[String], path: &[String], texts: &BTreeMap<Name, String>) -> Option<Name> {
    match path.first()?.as_str() {
        "crate" => Some(path[1..].to_vec()),
        "self" => Some([module, &path[1..]].concat()),
        "super" => {
            let ups = path.iter().take_while(|step| *step == "super").count();
            Some([&module[..module.len() - ups], &path[ups..]].concat())
        }
        _ => texts.contains_key(&[module, &path[..1]].concat()).then(|| [module, path].concat()),
    }
}

#[test]
fn folders_import_only_from_those_listed_below_them() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/architecture.md")).unwrap();
    let listed: Vec<_> =
        page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split(['`', '.']).next()).collect();
    let rank = |folder: &str| {
        listed.iter().position(|name| *name == folder).unwrap_or_else(|| panic!("{folder} is not listed"))
    };
    // Besides the order: handlers reach the store through operations, and the checker shares nothing with the solver.
    let barred = [("api", "store"), ("dispatch", "outbound"), ("solver", "replay"), ("solver", "check")];

    let imports = Sources::read().imports();
    let between_folders: Vec<_> =
        imports.iter().filter(|(from, _)| from.len() == 1).map(|(from, to)| (&*from[0], &*to[0])).collect();
    assert!(between_folders.contains(&("api", "operation")) && between_folders.contains(&("check", "replay")));
    let wrong: Vec<_> =
        between_folders.iter().filter(|&&(from, to)| rank(from) > rank(to) || barred.contains(&(from, to))).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    assert_eq!(Sources::read().circles(), [""; 0]);
}

#[test]
fn a_circle_is_found_behind_what_a_folder_passes_on() {
    let sources = [
        ("", "mod a;"),
        ("a", "mod b; mod c; mod d; pub use b::*; use self::c::{C, D};"),
        ("a/b", "mod e; pub use e::E;"),
        ("a/b/e", "use super::super::{C, d}; pub struct E;"),
        ("a/c", "pub struct C(Vec<crate::a::E>);"),
        ("a/d", ""),
    ];
    let name = |path: &str| path.split_terminator('/').map(str::to_owned).collect();
    let sources = Sources::of(&sources.into_iter().map(|(path, code)| (name(path), code.to_owned())).collect());
    assert_eq!(sources.circles(), ["a/b -> a/c", "a/c -> a/b"]);
}
