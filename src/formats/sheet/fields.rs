//! The fields that a column can be, and which of them a header may mean.

use super::Subject;
use super::sides::Side;
use super::units::{LOADS, Measure, Unit};
use super::vocabulary::{Found, simplified, words};

/// A longer cell is no header that we know.
const LONGEST_TITLE: usize = 100;
/// The position, among a row's windows or shifts, that the hours of a break have.
pub(super) const BREAK: usize = 2;

/// How a column's cells are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Text,
    Kind,
    Number,
    Money,
    Priority,
    Flag,
    Names,
    Latitude,
    Longitude,
    /// Both coordinates in one cell.
    Position {
        is_lon_first: bool,
    },
    /// A quantity or a capacity, and what it measures if no unit says.
    Load(Measure),
    /// A distance or a length of time.
    Length(Measure),
    /// A price for a distance or a length of time.
    Rate(Measure),
    /// Of the window or shift at this position.
    Start(usize),
    End(usize),
    Range(usize),
    /// The date of the row's times.
    Day,
    /// A time by itself.
    Time,
}

#[derive(Debug, PartialEq)]
pub(super) struct Field {
    /// As `map` and `columns` have it.
    pub name: &'static str,
    /// Into one item's JSON.
    pub pointer: &'static str,
    pub form: Form,
    /// The end of a shipment that it belongs to. Its headers are those of its key, with a word for that end.
    pub side: Option<Side>,
    /// The vocabulary's key for its headers.
    key: &'static str,
    /// The key of words that mean it only with a unit, as in "Max km".
    stem: Option<&'static str>,
}

const fn field(name: &'static str, pointer: &'static str, form: Form) -> Field {
    Field { name, pointer, form, side: None, key: name, stem: None }
}

impl Field {
    const fn called(self, key: &'static str) -> Self {
        Self { key, ..self }
    }

    const fn or_with_unit(self, stem: &'static str) -> Self {
        Self { stem: Some(stem), ..self }
    }

    const fn at(self, side: Side, key: &'static str) -> Self {
        Self { side: Some(side), key, ..self }
    }
}

const LAT_FIRST: Form = Form::Position { is_lon_first: false };
const LON_FIRST: Form = Form::Position { is_lon_first: true };
const DURATION: Form = Form::Length(Measure::Duration);

static TASK_FIELDS: [Field; 35] = [
    field("id", "/id", Form::Text).called("task id"),
    field("kind", "/kind", Form::Kind),
    field("lat", "/location/lat", Form::Latitude).called("task lat"),
    field("lon", "/location/lon", Form::Longitude).called("task lon"),
    field("position", "/location", LAT_FIRST).called("lat and lon"),
    field("lon_lat", "/location", LON_FIRST).called("lon and lat"),
    field("x", "/location/x", Form::Number),
    field("y", "/location/y", Form::Number),
    field("index", "/location/index", Form::Number),
    field("quantity", "/quantity", Form::Load(Measure::Count)),
    field("weight", "/quantity", Form::Load(Measure::Weight)),
    field("volume", "/quantity", Form::Load(Measure::Volume)),
    field("date", "/windows/date", Form::Day),
    field("earliest", "/windows/0/earliest", Form::Start(0)),
    field("latest", "/windows/0/latest", Form::End(0)),
    field("window", "/windows/0/latest", Form::Range(0)),
    field("earliest2", "/windows/1/earliest", Form::Start(1)),
    field("latest2", "/windows/1/latest", Form::End(1)),
    field("window2", "/windows/1/latest", Form::Range(1)),
    field("service", "/service", Form::Length(Measure::Duration)).or_with_unit("stay"),
    field("service_per_unit", "/service_per_unit", Form::Length(Measure::Duration)),
    field("split", "/split", Form::Flag),
    field("partial", "/partial", Form::Flag),
    field("max_visits", "/max_visits", Form::Number),
    field("min_share", "/min_share", Form::Number),
    field("priority", "/priority", Form::Priority),
    field("ready", "/ready", Form::Time),
    field("due", "/due", Form::Time).called("soft due"),
    field("late_cost", "/late_cost", Form::Rate(Measure::Duration)),
    field("setup", "/setup", Form::Length(Measure::Duration)),
    field("skip_cost", "/skip_cost", Form::Money),
    field("share_step", "/share_step", Form::Number),
    field("requires", "/requires", Form::Names),
    field("vehicles", "/vehicles", Form::Names),
    field("depot", "/depot", Form::Text),
];

macro_rules! side_fields {
    ($end:literal, $side:expr) => {
        [
            field(concat!($end, "_lat"), concat!("/", $end, "/location/lat"), Form::Latitude).at($side, "lat"),
            field(concat!($end, "_lon"), concat!("/", $end, "/location/lon"), Form::Longitude).at($side, "lon"),
            field(concat!($end, "_position"), concat!("/", $end, "/location"), LAT_FIRST).at($side, "lat and lon"),
            field(concat!($end, "_lon_lat"), concat!("/", $end, "/location"), LON_FIRST).at($side, "lon and lat"),
            field(concat!($end, "_x"), concat!("/", $end, "/location/x"), Form::Number).at($side, "x"),
            field(concat!($end, "_y"), concat!("/", $end, "/location/y"), Form::Number).at($side, "y"),
            field(concat!($end, "_index"), concat!("/", $end, "/location/index"), Form::Number).at($side, "index"),
            field(concat!($end, "_date"), concat!("/", $end, "/windows/date"), Form::Day).at($side, "date"),
            field(concat!($end, "_earliest"), concat!("/", $end, "/windows/0/earliest"), Form::Start(0))
                .at($side, "earliest"),
            field(concat!($end, "_latest"), concat!("/", $end, "/windows/0/latest"), Form::End(0)).at($side, "latest"),
            field(concat!($end, "_window"), concat!("/", $end, "/windows/0/latest"), Form::Range(0))
                .at($side, "window"),
            field(concat!($end, "_earliest2"), concat!("/", $end, "/windows/1/earliest"), Form::Start(1))
                .at($side, "earliest2"),
            field(concat!($end, "_latest2"), concat!("/", $end, "/windows/1/latest"), Form::End(1))
                .at($side, "latest2"),
            field(concat!($end, "_window2"), concat!("/", $end, "/windows/1/latest"), Form::Range(1))
                .at($side, "window2"),
            field(concat!($end, "_service"), concat!("/", $end, "/service"), DURATION)
                .at($side, "service")
                .or_with_unit("stay"),
            field(concat!($end, "_setup"), concat!("/", $end, "/setup"), DURATION).at($side, "setup"),
        ]
    };
}

static SIDE_FIELDS: [[Field; 16]; 2] = [side_fields!("pickup", Side::Pickup), side_fields!("delivery", Side::Delivery)];

static VEHICLE_FIELDS: [Field; 41] = [
    field("id", "/id", Form::Text).called("vehicle id"),
    field("capacity", "/capacity", Form::Load(Measure::Count)).or_with_unit("limit"),
    field("weight", "/capacity", Form::Load(Measure::Weight)).called("weight capacity"),
    field("volume", "/capacity", Form::Load(Measure::Volume)).called("volume capacity"),
    field("date", "/availability/date", Form::Day),
    field("earliest", "/availability/earliest", Form::Start(0)).called("shift start"),
    field("latest", "/availability/latest", Form::End(0)).called("shift end"),
    field("hours", "/availability/latest", Form::Range(0)),
    field("availability", "/availability/id", Form::Text),
    field("origin_lat", "/availability/origin/lat", Form::Latitude),
    field("origin_lon", "/availability/origin/lon", Form::Longitude),
    field("origin", "/availability/origin", LAT_FIRST).called("origin position"),
    field("origin_lon_lat", "/availability/origin", LON_FIRST).called("origin position reversed"),
    field("origin_x", "/availability/origin/x", Form::Number),
    field("origin_y", "/availability/origin/y", Form::Number),
    field("origin_index", "/availability/origin/index", Form::Number),
    field("destination_lat", "/availability/destination/lat", Form::Latitude),
    field("destination_lon", "/availability/destination/lon", Form::Longitude),
    field("destination", "/availability/destination", LAT_FIRST).called("destination position"),
    field("destination_lon_lat", "/availability/destination", LON_FIRST).called("destination position reversed"),
    field("destination_x", "/availability/destination/x", Form::Number),
    field("destination_y", "/availability/destination/y", Form::Number),
    field("destination_index", "/availability/destination/index", Form::Number),
    field("skills", "/skills", Form::Names),
    field("depots", "/depots", Form::Names),
    field("fixed_cost", "/cost/fixed", Form::Money),
    field("per_distance", "/cost/per_distance", Form::Rate(Measure::Distance)).or_with_unit("rate"),
    field("per_time", "/cost/per_time", Form::Rate(Measure::Duration)).or_with_unit("rate"),
    field("detour_only", "/cost/detour_only", Form::Flag),
    field("max_distance", "/max_distance", Form::Length(Measure::Distance)).or_with_unit("limit"),
    field("max_duration", "/max_duration", Form::Length(Measure::Duration)).or_with_unit("limit"),
    field("max_depot_visits", "/max_depot_visits", Form::Number),
    field("max_tasks", "/max_tasks", Form::Number),
    field("overtime_after", "/cost/overtime/after", Form::Length(Measure::Duration)),
    field("overtime_per_time", "/cost/overtime/per_time", Form::Rate(Measure::Duration)),
    field("speed_factor", "/speed_factor", Form::Number),
    field("profile", "/profile", Form::Text),
    field("break", "/availability/breaks/0/duration", Form::Length(Measure::Duration)),
    field("break_earliest", "/availability/breaks/0/windows/0/earliest", Form::Start(BREAK)),
    field("break_latest", "/availability/breaks/0/windows/0/latest", Form::End(BREAK)),
    field("break_window", "/availability/breaks/0/windows/0/latest", Form::Range(BREAK)),
];

impl Subject {
    pub(super) fn fields(self) -> &'static [Field] {
        if self == Self::Tasks { &TASK_FIELDS } else { &VEHICLE_FIELDS }
    }

    /// Those of the ends of a shipment.
    fn side_fields(self) -> &'static [Field] {
        if self == Self::Tasks { SIDE_FIELDS.as_flattened() } else { &[] }
    }

    /// What the option `map` can make a column.
    pub fn field_names(self) -> Vec<&'static str> {
        self.fields().iter().chain(self.side_fields()).map(|field| field.name).collect()
    }

    /// Each of those, with the units that its numbers can be said to have.
    pub fn fields_with_units(self) -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
        self.fields().iter().chain(self.side_fields()).map(|field| {
            let measures = if field.form.is_about_time() { &[] } else { field.form.measures() };
            (field.name, Unit::symbols_of(measures))
        })
    }

    /// The first that has this form.
    pub(super) fn field_for(self, form: Form) -> Option<&'static Field> {
        self.field_at(None, form)
    }

    pub(super) fn field_at(self, side: Option<Side>, form: Form) -> Option<&'static Field> {
        self.fields().iter().chain(self.side_fields()).find(|field| field.side == side && field.form == form)
    }

    /// `quantity` or `capacity`.
    pub(super) fn load(self) -> &'static Field {
        self.field_for(Form::Load(Measure::Count)).expect("both sheets have a load")
    }
}

impl Form {
    /// Those that its numbers may have a unit of.
    pub fn measures(&self) -> &[Measure] {
        match self {
            Self::Load(Measure::Count) => &LOADS,
            Self::Load(measure) | Self::Length(measure) | Self::Rate(measure) => std::slice::from_ref(measure),
            Self::Start(_) | Self::End(_) | Self::Time => &[Measure::Duration],
            _ => &[],
        }
    }

    pub fn is_about_time(self) -> bool {
        matches!(self, Self::Start(_) | Self::End(_) | Self::Range(_) | Self::Day | Self::Time)
    }

    pub fn is_in_degrees(self) -> bool {
        matches!(self, Self::Latitude | Self::Longitude | Self::Position { .. })
    }
}

impl Field {
    /// The headers that are listed for it.
    pub fn headers(&self) -> impl Iterator<Item = &'static str> + use<> {
        words(self.key).listed().into_iter()
    }

    /// Without the step to its end.
    pub fn plain_pointer(&self) -> &'static str {
        &self.pointer[self.side.map_or(0, |side| 1 + side.name().len())..]
    }

    /// The word of `key` that the simplified `name` is. For an end, a word for that stands anywhere within it.
    fn find(&self, key: &str, name: &str) -> Option<Found> {
        let Some(side) = self.side else { return words(key).find(name) };
        let side_words = |group: &str| words(&format!("{} {group}", side.name()));
        if key == "service"
            && let Some(found) = side_words("handling").find(name)
        {
            return Some(found);
        }
        let group = if self.call_part() == Some("location") { "place" } else { "end" };
        let found = side_words(group).cut_from(name).into_iter().filter_map(|rest| match rest.as_str() {
            "" if self.form == LAT_FIRST => Some(Found { position: 0, is_sure: false }),
            rest => words(key).find(rest),
        });
        found.min_by_key(|found| (!found.is_sure, found.position))
    }
}

/// How firmly a column is its field, the firmest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    Mapped,
    OwnName,
    Sure,
    /// By the word at this position, which may also mean something else.
    Possible(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Meaning {
    pub field: &'static Field,
    pub claim: Claim,
    pub unit: Option<Unit>,
    /// The `kg` of `quantity.kg`.
    pub dimension: Option<String>,
}

impl Meaning {
    pub fn of(field: &'static Field, claim: Claim) -> Self {
        Self { field, claim, unit: None, dimension: None }
    }

    pub fn name(&self) -> String {
        self.dimension.as_ref().map_or(self.field.name.into(), |name| format!("{}.{name}", self.field.name))
    }

    /// All that `title` may mean.
    pub fn all_of(title: &str, subject: Subject) -> Vec<Self> {
        if title.len() > LONGEST_TITLE {
            return Vec::new();
        }
        if let Some(meaning) = Self::of_dimension(title, subject) {
            return vec![meaning];
        }
        let mut meanings = Self::among(subject.fields(), title);
        // A header such as "kg". One letter says too little.
        let whole = simplified(title);
        if let Some(unit) = Unit::named(&whole, &LOADS).filter(|_| whole.len() > 1) {
            meanings.push(Self { unit: Some(unit), ..Self::of(subject.load(), Claim::Possible(usize::MAX)) });
        }
        meanings
    }

    /// All that `title` may mean at an end of a shipment.
    pub fn all_at_sides(title: &str, subject: Subject) -> Vec<Self> {
        let names_side = |side: Side| !words(&format!("{} word", side.name())).cut_from(&simplified(title)).is_empty();
        if title.len() > LONGEST_TITLE || !Side::BOTH.into_iter().any(names_side) {
            return Vec::new();
        }
        Self::among(subject.side_fields(), title)
    }

    fn among(fields: &'static [Field], title: &str) -> Vec<Self> {
        let whole = simplified(title);
        let (name, bracket) = title.split_once(['(', '[', '（', '【']).unwrap_or((title, ""));
        let name = simplified(name);
        let meaning_for = |field| {
            Self::by_name(field, &whole)
                .or_else(|| Self::by_name(field, &name)?.with_bracket(bracket))
                .or_else(|| Self::by_name_and_unit(field, &name))
                .or_else(|| Self::by_name_and_unit(field, &whole))
        };
        fields.iter().filter_map(meaning_for).collect()
    }

    /// `quantity.kg` or `capacity:m3`.
    fn of_dimension(title: &str, subject: Subject) -> Option<Self> {
        let (field, name) = title.split_once(['.', ':'])?;
        let name = name.trim().to_lowercase();
        let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let unit = Unit::named(&name, &LOADS);
        let meaning = Self { unit, dimension: Some(name), ..Self::of(subject.load(), Claim::OwnName) };
        (simplified(field) == subject.load().name && is_word).then_some(meaning)
    }

    fn by_name(field: &'static Field, name: &str) -> Option<Self> {
        // As in "earliest 1" beside "earliest 2".
        let is_first_window = matches!(field.form, Form::Start(0) | Form::End(0) | Form::Range(0));
        let name = name.strip_suffix('1').filter(|_| is_first_window).unwrap_or(name);
        let claim = match field.find(field.key, name)? {
            Found { position, is_sure: false } => Claim::Possible(position),
            Found { position: 0, .. } => Claim::OwnName,
            _ => Claim::Sure,
        };
        Some(Self::of(field, claim))
    }

    /// None for a unit that we would have to convert, and do not know.
    fn with_bracket(self, bracket: &str) -> Option<Self> {
        let last_word = bracket.rsplit(['/', ' ']).next().unwrap_or_default();
        let measures = self.field.form.measures();
        let unit = Unit::named(bracket, measures).or_else(|| Unit::named(last_word, measures));
        let needs_unit = !matches!(self.field.form, Form::Load(Measure::Count))
            && matches!(self.field.form, Form::Load(_) | Form::Length(_) | Form::Rate(_));
        let says_nothing = matches!(simplified(bracket).as_str(), "" | "hhmmss" | "hmmss");
        (unit.is_some() || says_nothing || !needs_unit).then_some(Self { unit, ..self })
    }

    /// `weightinkg` or `maxkm`.
    fn by_name_and_unit(field: &'static Field, title: &str) -> Option<Self> {
        let measures = field.form.measures();
        title.char_indices().skip(1).filter(|_| !measures.is_empty()).find_map(|(at, _)| {
            let (name, unit) = title.split_at(at);
            let unit = Unit::all_named(unit).find(|unit| measures.contains(&unit.measure))?;
            let names = [Some(name), words("before a unit").strip_suffix(name)].into_iter().flatten();
            let by_stem = |name: &str| field.find(field.stem?, name).map(|_| Self::of(field, Claim::Possible(0)));
            let meaning = names.into_iter().find_map(|name| Self::by_name(field, name).or_else(|| by_stem(name)))?;
            Some(Self { unit: Some(unit), ..meaning })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_field_of_an_end_is_meant_by_its_name_and_by_no_other() {
        for field in Subject::Tasks.side_fields() {
            let meanings = Meaning::all_at_sides(field.name, Subject::Tasks);
            let firmest = meanings.iter().min_by_key(|meaning| meaning.claim);
            assert_eq!(firmest.map(|meaning| meaning.field), Some(field), "{meanings:?}");
        }
    }

    #[test]
    fn every_field_and_listed_header_means_its_field() {
        for subject in [Subject::Tasks, Subject::Vehicles] {
            for field in subject.fields() {
                for title in field.headers().chain([field.name]) {
                    let meanings = Meaning::all_of(title, subject);
                    assert!(meanings.iter().any(|meaning| meaning.field == field), "{title} is not {}", field.name);
                    let sure = meanings.iter().filter(|meaning| meaning.claim <= Claim::Sure);
                    assert!(sure.count() <= 1, "{title} has two sure meanings: {meanings:?}");
                }
            }
        }
    }
}
