//! Lists, a page at a time.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::error::Result;
use crate::model::Fault;
use crate::store::{Page, Record, word};

const USUAL_PAGE: usize = 100;
const LONGEST_PAGE: usize = 1000;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// The `next` of the page before.
    cursor: Option<String>,
    /// How many items a page has at most.
    #[param(minimum = 1, maximum = 1000, default = 100)]
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub(super) struct List<T> {
    pub items: Vec<T>,
    /// The cursor of the next page, or null on the last.
    pub next: Option<String>,
}

impl<T> List<T> {
    pub fn of<R>(page: Page<R>, view: impl Fn(R) -> T) -> Self {
        Self { items: page.items.into_iter().map(view).collect(), next: page.next.map(|id| URL_SAFE_NO_PAD.encode(id)) }
    }
}

impl Paging {
    /// The id that the page before ended with, and this page's length.
    pub fn position(&self) -> Result<(Option<String>, usize)> {
        let decode = |cursor: &String| {
            String::from_utf8(URL_SAFE_NO_PAD.decode(cursor).ok()?).ok().filter(|id| !id.contains('\0'))
        };
        let id = self.cursor.as_ref().map(|cursor| {
            decode(cursor).ok_or_else(|| Fault::new("", "in the query: cursor is not the next of any page"))
        });
        let limit = Some(self.limit.unwrap_or(USUAL_PAGE)).filter(|limit| (1..=LONGEST_PAGE).contains(limit));
        Ok((
            id.transpose()?,
            limit.ok_or_else(|| Fault::new("", format!("in the query: limit must be 1 to {LONGEST_PAGE}")))?,
        ))
    }

    pub async fn list<R: Record, T>(
        &self,
        app: &App,
        filters: &[(&'static str, Vec<String>)],
        view: impl Fn(R) -> T,
    ) -> Result<List<T>> {
        let (after, limit) = self.position()?;
        Ok(List::of(app.store.list(filters, after.as_deref(), limit).await?, view))
    }
}

/// The values of a filter on one of our enums.
pub(super) fn words<T: Serialize>(values: impl IntoIterator<Item = T>) -> Vec<String> {
    values.into_iter().map(|value| word(&value)).collect()
}
