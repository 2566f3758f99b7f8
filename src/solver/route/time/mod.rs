//! The rules of time on one route: windows, service, `ready`, and the hours of its shift.

mod punctuality;
mod release;
mod summary;
mod window_choices;

use punctuality::Punctuality;
use release::Released;
pub(super) use summary::Hours;
use summary::{Summary, TimeSummary, Visit};
use window_choices::WindowChoices;

use super::gap::{Gap, Unchanged};
use super::splice::Splice;
use super::stop::Stop;
use crate::solver::instance::{Instance, Shift, Windows};
use crate::solver::units::{HORIZON, Time};

/// The summaries of all heads and tails of a route.
#[derive(Clone, Debug, Default)]
pub(super) struct Timetable(Option<Form>);

#[derive(Clone, Debug)]
enum Form {
    /// No route can be late, and none is paid or limited by the hour.
    Timeless,
    Punctual(Summaries<Punctuality>),
    WithDurations(Summaries<TimeSummary>),
    WithReleases(Summaries<Released<TimeSummary>>),
    WithChoices(Summaries<Released<WindowChoices>>),
}

macro_rules! with_summaries {
    ($form:expr, $summaries:ident => $body:expr) => {
        match $form {
            Form::Timeless => Hours::default(),
            Form::Punctual($summaries) => $body,
            Form::WithDurations($summaries) => $body,
            Form::WithReleases($summaries) => $body,
            Form::WithChoices($summaries) => $body,
        }
    };
}

impl Form {
    fn simplest_for(instance: &Instance) -> Self {
        let uses = &instance.uses;
        if uses.several_windows && (uses.durations || uses.release_times) {
            Self::WithChoices(Summaries::new())
        } else if uses.release_times {
            Self::WithReleases(Summaries::new())
        } else if uses.durations {
            Self::WithDurations(Summaries::new())
        } else if uses.deadlines {
            Self::Punctual(Summaries::new())
        } else {
            Self::Timeless
        }
    }
}

impl Timetable {
    /// Also sets the times of `gaps`, whose legs must be current.
    #[inline]
    pub fn update(
        &mut self,
        instance: &Instance,
        shift: &Shift,
        stops: &[Stop],
        gaps: &mut [Gap],
        unchanged: Unchanged,
    ) -> Hours {
        let form = self.0.get_or_insert_with(|| Form::simplest_for(instance));
        with_summaries!(form, summaries => summaries.update(instance, shift, stops, gaps, unchanged))
    }

    /// `drives` are the durations of the splice's legs.
    #[inline(always)]
    pub fn hours_with(&self, instance: &Instance, splice: &Splice, drives: &[Time]) -> Hours {
        let form = self.0.as_ref().expect("a route is evaluated before it is spliced");
        with_summaries!(form, summaries => summaries.hours_with(instance, splice, drives))
    }
}

#[derive(Clone, Debug)]
struct Summaries<S> {
    stops: usize,
    /// Both by the number of stops in the stretch, so that a change leaves the short ones as they are. Any beyond
    /// `stops` are left over from a longer route.
    heads: Vec<S>,
    tails: Vec<S>,
}

impl<S: Summary> Summaries<S> {
    fn new() -> Self {
        Self { stops: 0, heads: Vec::new(), tails: Vec::new() }
    }

    #[inline(never)]
    fn update(
        &mut self,
        instance: &Instance,
        shift: &Shift,
        stops: &[Stop],
        gaps: &mut [Gap],
        unchanged: Unchanged,
    ) -> Hours {
        let count = stops.len();
        self.stops = count;
        if self.heads.len() <= count {
            self.heads.resize(count + 1, S::of(TimeSummary::NOTHING));
            self.tails.resize(count + 1, S::of(TimeSummary::NOTHING));
        }
        self.heads[0] = S::of(origin_of(shift));
        self.tails[0] = S::of(destination_of(shift));
        let windows = &instance.windows[..];

        let kept = unchanged.head;
        let mut head = self.heads[kept].clone();
        for ((stop, gap), slot) in stops[kept..].iter().zip(&mut gaps[kept..]).zip(&mut self.heads[kept + 1..]) {
            gap.depart = head.earliest_end();
            head = head.then(gap.duration, &visit_of(windows, stop));
            slot.clone_from(&head);
        }
        gaps[count].depart = head.earliest_end();

        let kept = unchanged.tail;
        let mut tail = self.tails[kept].clone();
        let changed = stops[..count - kept].iter().rev().zip(gaps[..=count - kept].iter_mut().rev());
        for ((stop, gap), slot) in changed.zip(&mut self.tails[kept + 1..]) {
            gap.latest = tail.latest_start();
            tail = tail.after(&visit_of(windows, stop), gap.duration);
            slot.clone_from(&tail);
        }
        gaps[0].latest = tail.latest_start();

        head.join(gaps[count].duration, &self.tails[0]).hours()
    }

    #[inline(always)]
    fn hours_with(&self, instance: &Instance, splice: &Splice, drives: &[Time]) -> Hours {
        let mut head = self.heads[splice.replaced.start].clone();
        for (stop, &drive) in splice.stops.iter().zip(drives) {
            head = head.then(drive, &visit_of(&instance.windows, stop));
        }
        let tail = &self.tails[self.stops - splice.replaced.end];
        head.join(drives[splice.stops.len()], tail).hours()
    }
}

#[inline(always)]
fn visit_of<'a>(by_site: &'a [Windows], stop: &Stop) -> Visit<'a> {
    let windows = &by_site[stop.site()];
    Visit { windows, service: stop.service, ready: windows.ready, is_depot: stop.is_depot() }
}

/// A shift that is under way has left already, and its duration counts from then.
#[inline(always)]
fn origin_of(shift: &Shift) -> TimeSummary {
    let (busy, latest_start) = match &shift.under_way {
        Some(under_way) => (shift.earliest - under_way.left_at, under_way.left_at),
        None => (0, HORIZON),
    };
    TimeSummary { busy, earliest_end: shift.earliest, latest_start, late: 0 }
}

#[inline(always)]
fn destination_of(shift: &Shift) -> TimeSummary {
    TimeSummary::visit((0, shift.latest), 0)
}
