//! Rewrites what the derived spec says into forms that generators of clients understand. `.ci/clients` tries two.

use std::collections::BTreeMap;

use serde_json::Value;
use utoipa::openapi::path::Operation;
use utoipa::openapi::schema::{AdditionalProperties, ArrayItems, SchemaType};
use utoipa::openapi::{Object, Ref, RefOr, Schema, Type};

use super::examples::Audience;

type Schemas = BTreeMap<String, RefOr<Schema>>;

pub(super) fn simplify_schemas(schemas: &mut Schemas) {
    let items: Vec<_> = schemas.iter_mut().filter_map(|(name, schema)| name_items(name, schema)).collect();
    for (name, item) in items {
        schemas.entry(name).or_insert(item);
    }
    schemas.values_mut().for_each(simplify);
}

pub(super) fn simplify_body(operation: &mut Operation, audience: Audience) {
    let Some(RefOr::T(body)) = &mut operation.request_body else { return };
    for content in body.content.values_mut() {
        // Python's client cannot leave out a body that may also be null.
        if let RefOr::T(content) = content {
            content.schema.iter_mut().for_each(drop_null);
        }
    }
    // Beside other types, Python's client cannot even send the JSON.
    if audience == Audience::Importer && body.content.len() > 1 {
        let is_json = |content_type: &str| content_type == "application/json";
        let others: Vec<_> = body.content.keys().filter(|other| !is_json(other)).map(String::as_str).collect();
        append(&mut body.description, &format!("It may also be a file: `{}`.", others.join("`, `")));
        body.content.retain(|content_type, _| is_json(content_type));
    }
}

/// `List_Job` has a copy of `Job` for its items, which clients take for another type. Swaps it for a reference, and
/// returns it with its name.
fn name_items(name: &str, schema: &mut RefOr<Schema>) -> Option<(String, RefOr<Schema>)> {
    let (_, item_name) = name.split_once('_')?;
    let own_fields = match schema {
        RefOr::T(Schema::AllOf(all)) => all.items.last_mut()?,
        plain => plain,
    };
    let RefOr::T(Schema::Object(object)) = own_fields else { return None };
    let RefOr::T(Schema::Array(list)) = object.properties.get_mut("items")? else { return None };
    let ArrayItems::RefOrSchema(item) = &mut list.items else { return None };
    let copy = std::mem::replace(item.as_mut(), RefOr::Ref(Ref::from_schema_name(item_name)));
    Some((item_name.to_owned(), copy))
}

fn simplify(schema: &mut RefOr<Schema>) {
    match schema {
        RefOr::Ref(reference) => {
            let mut description = Some(std::mem::take(&mut reference.description)).filter(|text| !text.is_empty());
            describe_default(&mut reference.default, &mut description);
            reference.description = description.unwrap_or_default();
        }
        RefOr::T(Schema::Object(object)) => simplify_object(object),
        RefOr::T(Schema::Array(list)) => {
            describe_default(&mut list.default, &mut list.description);
            if let ArrayItems::RefOrSchema(item) = &mut list.items {
                simplify(item);
            }
        }
        RefOr::T(Schema::OneOf(choice)) => {
            describe_default(&mut choice.default, &mut choice.description);
            choice.items.iter_mut().for_each(simplify);
        }
        RefOr::T(Schema::AllOf(all)) => {
            // Python's client loses the fields of a flattened `Option`. Ours have none that is required.
            all.items.iter_mut().for_each(drop_null);
            all.items.iter_mut().for_each(simplify);
        }
        RefOr::T(_) => {}
    }
}

fn simplify_object(object: &mut Object) {
    describe_default(&mut object.default, &mut object.description);
    object.properties.values_mut().for_each(simplify);
    // TypeScript's client takes an object without properties for one that must be empty.
    if has_type(object, &Type::Object) && object.properties.is_empty() && object.additional_properties.is_none() {
        object.additional_properties = Some(Box::new(AdditionalProperties::FreeForm(true)));
    }
}

/// TypeScript's client demands a field that has a `default`. Python's sends it unasked, so that `depot` clashes with
/// `depots`.
fn describe_default(default: &mut Option<Value>, description: &mut Option<String>) {
    if let Some(value) = default.take().filter(|value| !value.is_null()) {
        append(description, &format!("By default `{value}`."));
    }
}

fn drop_null(schema: &mut RefOr<Schema>) {
    let RefOr::T(Schema::OneOf(choice)) = &*schema else { return };
    let mut others: Vec<_> = choice.items.iter().filter(|item| !is_null(item)).cloned().collect();
    if others.len() == 1 {
        *schema = others.remove(0);
    }
}

fn is_null(schema: &RefOr<Schema>) -> bool {
    matches!(schema, RefOr::T(Schema::Object(Object { schema_type: SchemaType::Type(Type::Null), .. })))
}

fn has_type(object: &Object, wanted: &Type) -> bool {
    match &object.schema_type {
        SchemaType::Type(only) => only == wanted,
        SchemaType::Array(several) => several.contains(wanted),
        SchemaType::AnyValue => false,
    }
}

fn append(description: &mut Option<String>, sentence: &str) {
    *description = Some(description.take().map_or_else(|| sentence.to_owned(), |text| format!("{text} {sentence}")));
}
