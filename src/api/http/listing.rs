//! Lists, a page at a time.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::error::Result;
use crate::model::Fault;
use crate::operation::{self, Page};

const USUAL_PAGE: usize = 100;
const LONGEST_PAGE: usize = 1000;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(in crate::api) struct Paging {
    /// The `next` of the page before; empty for the first.
    cursor: Option<String>,
    /// How many items a page has at most.
    #[param(minimum = 1, maximum = 1000, default = 100)]
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct List<T> {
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
    pub fn page(&self) -> Result<operation::Paging> {
        let decode = |cursor: &String| {
            let id = URL_SAFE_NO_PAD.decode(cursor).ok().and_then(|bytes| String::from_utf8(bytes).ok());
            id.filter(|id| !id.contains('\0'))
                .ok_or_else(|| Fault::new("", "in the query: cursor is not the next of any page"))
        };
        let after = self.cursor.as_ref().filter(|cursor| !cursor.is_empty()).map(decode).transpose()?;
        Ok(operation::Paging { after, limit: page_length(self.limit)? })
    }
}

pub(in crate::api) fn page_length(asked: Option<usize>) -> Result<usize> {
    match asked.unwrap_or(USUAL_PAGE) {
        length @ 1..=LONGEST_PAGE => Ok(length),
        _ => Err(Fault::new("", format!("in the query: limit must be 1 to {LONGEST_PAGE}")).into()),
    }
}
