import assert from "node:assert/strict";
import { test } from "node:test";
import { Zone, browserZone, dayName } from "../../public/lib/zone.js";

// West of Greenwich, where a day that is read as midnight in UTC would slip to the one before.
process.env.TZ = "America/Los_Angeles";

const at = (text) => Date.parse(text) / 1000;

test("the offset changes on the second at which the clocks do", () => {
  const changes = [
    ["Europe/Paris", "2026-03-29T01:00:00Z", "2026-03-29T01:59:59+01:00", "2026-03-29T03:00:00+02:00"],
    ["Europe/Paris", "2026-10-25T01:00:00Z", "2026-10-25T02:59:59+02:00", "2026-10-25T02:00:00+01:00"],
    ["America/St_Johns", "2025-03-09T05:30:00Z", "2025-03-09T01:59:59-03:30", "2025-03-09T03:00:00-02:30"],
    ["Australia/Lord_Howe", "2025-10-04T15:30:00Z", "2025-10-05T01:59:59+10:30", "2025-10-05T02:30:00+11:00"],
  ];
  for (const [name, change, before, after] of changes) {
    const zone = new Zone(name);
    assert.deepEqual([zone.text(at(change) - 1), zone.text(at(change))], [before, after]);
  }
});

test("odd offsets are written and read back", () => {
  const noon = at("2026-01-15T12:00:00Z");
  const texts = {
    UTC: "2026-01-15T12:00:00+00:00",
    "Asia/Kathmandu": "2026-01-15T17:45:00+05:45",
    "Pacific/Chatham": "2026-01-16T01:45:00+13:45",
    "Pacific/Kiritimati": "2026-01-16T02:00:00+14:00",
    "Pacific/Marquesas": "2026-01-15T02:30:00-09:30",
  };
  for (const [name, text] of Object.entries(texts)) {
    assert.equal(new Zone(name).text(noon), text);
    assert.equal(new Zone(name).instant(text.slice(0, 16)), noon, name);
  }
  assert.equal(new Zone(null, -1800).text(noon), "2026-01-15T11:30:00-00:30");
});

test("a time next to a change of the clocks gets the offset of its own side", () => {
  const times = {
    "Europe/Paris": ["2026-03-29T01:59+01:00", "2026-03-29T03:00+02:00", "2026-10-25T01:59+02:00"],
    "America/New_York": ["2025-03-09T01:59-05:00", "2025-03-09T03:00-04:00", "2025-11-02T02:00-05:00"],
    "Pacific/Auckland": ["2025-09-27T20:00+12:00", "2025-09-28T01:59+12:00", "2025-09-28T03:00+13:00"],
  };
  for (const [name, texts] of Object.entries(times)) {
    for (const text of texts) assert.equal(new Zone(name).instant(text.slice(0, 16)), at(text), text);
  }
});

test("a time that the clocks skip is refused", () => {
  const skipped = { message: "There is no 02:15 on that day: the clocks skip it." };
  assert.throws(() => new Zone("Europe/Paris").instant("2026-03-29T02:15"), skipped);
  assert.throws(() => new Zone("America/New_York").instant("2025-03-09T02:15"), skipped);
  assert.throws(() => new Zone("Australia/Lord_Howe").instant("2025-10-05T02:15"), skipped);
});

test("a time that occurs twice is taken as one of the two", () => {
  const paris = new Zone("Europe/Paris");
  assert.match(paris.text(paris.instant("2026-10-25T02:30")), /^2026-10-25T02:30:00\+0[12]:00$/);
});

test("a zone that is named holds against the offset of a sample", () => {
  assert.equal(Zone.of("Asia/Tokyo", "2026-01-15T08:00:00+01:00").name, "Asia/Tokyo");
});

test("without a name it is the browser's zone, unless the sample's offset contradicts that", () => {
  assert.equal(browserZone(), "America/Los_Angeles");
  const agreeing = [null, 480, "2026-01-15T08:00:00Z", "2026-01-15T08:00:00-08:00", "2026-07-15T08:00:00-07:00"];
  for (const sample of agreeing) assert.equal(Zone.of(null, sample).name, "America/Los_Angeles", String(sample));

  const fixed = Zone.of(null, "2026-07-15T08:00:00-08:00");
  assert.equal(fixed.name, null);
  assert.equal(fixed.text(at("2026-08-01T00:00:00Z")), "2026-07-31T16:00:00-08:00");
});

test("a day keeps its name in any browser's zone", () => {
  const style = { weekday: "short", day: "numeric", month: "short" };
  assert.equal(dayName("2027-01-15"), new Date(2027, 0, 15).toLocaleDateString(undefined, style));
});
