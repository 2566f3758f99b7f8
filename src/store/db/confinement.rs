//! Keeps every statement on a tenant's connection to that tenant's rows, so that none has to remember to.
//!
//! It knows no list of tables: one that lacks the column `tenant` makes its statements fail.

use sqlx::{Error, Result};

/// A tenant, as the rows of every table name it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TenantNumber(pub i64);

impl TenantNumber {
    pub const DEFAULT: Self = Self(0);
}

/// A condition that every row meets. It opens the index of a table's rows by tenant, which would mislead the planner
/// in any statement that does not want them all.
pub(in crate::store) const ALL_ROWS: &str = "id <> ''";

/// `text` with each table that it reads, changes or adds to kept to the rows of `tenant`, which is a placeholder.
pub(super) fn confined(text: &str, tenant: &str) -> Result<String> {
    let tokens = tokens(text);
    let statement = Statement { text, tokens: &tokens, tenant };
    let insertions = statement.for_writing().zip(statement.for_reading());
    let (mut insertions, more) = insertions.ok_or_else(|| Error::InvalidArgument(format!("cannot confine {text}")))?;
    insertions.extend(more);
    insertions.sort_by_key(|&(at, _)| at);
    let mut confined = String::with_capacity(2 * text.len());
    let mut copied = 0;
    for (at, insertion) in insertions {
        confined.extend([&text[copied..at], &insertion]);
        copied = at;
    }
    Ok(confined + &text[copied..])
}

/// A word, or one other character.
struct Token<'a> {
    text: &'a str,
    start: usize,
    /// How many parentheses are around it.
    depth: usize,
}

impl Token<'_> {
    fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// Without what is quoted.
fn tokens(text: &str) -> Vec<Token<'_>> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '$' | '.');
    let mut tokens = Vec::new();
    let (mut start, mut depth) = (0, 0usize);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let length = match first {
            '\'' => rest[1..].find('\'').map_or(rest.len(), |inner| inner + 2),
            _ if is_in_word(first) => rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        depth = depth.saturating_sub(usize::from(first == ')'));
        if first != '\'' && !first.is_whitespace() {
            tokens.push(Token { text: &rest[..length], start, depth });
        }
        depth += usize::from(first == '(');
        start += length;
    }
    tokens
}

/// Each is a position in the text, and what goes there.
type Insertions = Vec<(usize, String)>;

struct Statement<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    tenant: &'a str,
}

impl<'a> Statement<'a> {
    /// Each table after `FROM` or `JOIN` becomes a query of the tenant's rows, which both planners see through. None if
    /// tables are joined by a comma.
    fn for_reading(&self) -> Option<Insertions> {
        let mut insertions = Vec::new();
        for (position, [keyword, table]) in self.tokens.array_windows().enumerate() {
            let is_followed_by =
                |steps: usize, word| self.tokens.get(position + 1 + steps).is_some_and(|it| it.is(word));
            let is_deleted_from = position == 1 && self.tokens[0].is("DELETE");
            let is_query_or_function = table.is("(") || is_followed_by(1, "(");
            if !(keyword.is("FROM") || keyword.is("JOIN")) || is_deleted_from || is_query_or_function {
                continue;
            }
            let has_alias = is_followed_by(1, "AS");
            if is_followed_by(if has_alias { 3 } else { 1 }, ",") {
                return None;
            }
            let alias = if has_alias { String::new() } else { format!(" AS {}", table.text) };
            insertions.push((table.start, "(SELECT * FROM ".into()));
            insertions.push((table.end(), format!(" WHERE tenant = {}){alias}", self.tenant)));
        }
        Some(insertions)
    }

    /// None for a statement of any other form than these.
    fn for_writing(&self) -> Option<Insertions> {
        match self.tokens.first()?.text {
            "SELECT" => Some(Vec::new()),
            "UPDATE" | "DELETE" => {
                let condition = self.outermost("WHERE").next()?.end();
                let end = self.outermost("RETURNING").next().map_or(self.text.len(), |token| token.start);
                Some(vec![(condition, format!(" tenant = {} AND (", self.tenant)), (end, ") ".into())])
            }
            "INSERT" => self.for_inserting(),
            _ => None,
        }
    }

    /// The tenant comes first among the columns, in each row, and in the key of `ON CONFLICT`.
    fn for_inserting(&self) -> Option<Insertions> {
        let mut lists = self.outermost("(");
        let mut insertions = vec![(lists.next()?.end(), "tenant, ".into())];
        let conflict = self.outermost("CONFLICT").next().map(|token| token.start);
        let end_of_rows = conflict.or(self.outermost("RETURNING").next().map(|token| token.start));
        let rows: Vec<_> = match self.outermost("VALUES").next() {
            Some(_) => lists.take_while(|list| end_of_rows.is_none_or(|end| list.start < end)).collect(),
            None => self.outermost("SELECT").collect(),
        };
        insertions.extend(rows.iter().map(|row| (row.end(), format!(" {}, ", self.tenant))));
        if let Some(conflict) = conflict {
            let mut key = self.tokens.iter().filter(|token| token.start > conflict);
            let opening = key.next().filter(|token| token.is("("))?;
            insertions.extend((!key.next()?.is("tenant")).then(|| (opening.end(), "tenant, ".into())));
        }
        Some(insertions)
    }

    fn outermost(&self, word: &'a str) -> impl Iterator<Item = &'a Token<'a>> {
        self.tokens.iter().filter(move |token| token.depth == 0 && token.is(word))
    }
}

#[cfg(test)]
mod tests {
    use super::confined;

    #[test]
    fn every_table_is_kept_to_the_tenant() {
        let cases = [
            (
                "SELECT 'FROM x', f(a FROM g()) from a JOIN b AS c ON d IN (SELECT e FROM a)",
                "SELECT 'FROM x', f(a FROM g()) from (SELECT * FROM a WHERE tenant = $9) AS a
                 JOIN (SELECT * FROM b WHERE tenant = $9) AS c ON d IN (SELECT e FROM (SELECT * FROM a WHERE tenant = $9) AS a)",
            ),
            (
                "UPDATE a SET b = (SELECT 1 WHERE c) WHERE d OR e RETURNING f",
                "UPDATE a SET b = (SELECT 1 WHERE c) WHERE tenant = $9 AND (d OR e) RETURNING f",
            ),
            (
                "DELETE FROM a WHERE b IN (SELECT b FROM c)",
                "DELETE FROM a WHERE tenant = $9 AND (b IN (SELECT b FROM (SELECT * FROM c WHERE tenant = $9) AS c))",
            ),
            (
                "INSERT INTO a (b) VALUES (f($1)), ($2) ON CONFLICT (b) DO NOTHING RETURNING (b)",
                "INSERT INTO a (tenant, b) VALUES ($9, f($1)), ($9, $2) ON CONFLICT (tenant, b) DO NOTHING RETURNING (b)",
            ),
            (
                "INSERT INTO a (b) SELECT b FROM c",
                "INSERT INTO a (tenant, b) SELECT $9, b FROM (SELECT * FROM c WHERE tenant = $9) AS c",
            ),
        ];
        let without_spaces = |text: &str| text.split_whitespace().collect::<String>();
        for (text, expected) in cases {
            assert_eq!(without_spaces(&confined(text, "$9").unwrap()), without_spaces(expected));
        }
    }

    #[test]
    fn what_cannot_be_confined_is_refused() {
        let texts = ["DELETE FROM a", "TRUNCATE a", "WITH a AS (DELETE FROM b) SELECT 1", "SELECT 1 FROM a AS b, c"];
        assert!(texts.into_iter().all(|text| confined(text, "$1").is_err()));
    }
}
