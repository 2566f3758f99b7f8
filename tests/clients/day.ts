// A tenant's day through openapi-fetch, with types generated into openapi.d.ts: node day.js URL OPERATORS_KEY
import assert from "node:assert/strict";

import createClient from "openapi-fetch";

import type { components, paths } from "./openapi.js";

type Schemas = components["schemas"];

const TENANT = "typescript";
const [baseUrl, operatorsKey] = process.argv.slice(2);
assert.ok(baseUrl && operatorsKey);

const connect = (key: string) => createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${key}` } });
const withId = (id: string) => ({ params: { path: { id } } });

async function answer<Data>(request: Promise<{ data?: Data; error?: unknown; response: Response }>): Promise<Data> {
  const { data, error, response } = await request;
  assert.ok(data !== undefined, `${response.url}: ${response.status} ${JSON.stringify(error)}`);
  return data;
}

const operator = connect(operatorsKey);
await answer(operator.POST("/v1/tenants", { body: { id: TENANT, limits: { tasks: 100 } } }));
const key = await answer(
  operator.POST("/v1/tenants/{id}/keys", { ...withId(TENANT), body: { name: "office", scopes: ["dispatch"] } }),
);
const api = connect(key.key);

// Each object leaves out some field that has a default, which the types must allow.
async function store() {
  const home = { x: 0, y: 0 };
  const settings: Schemas["DepotSettings"] = { travel: { type: "euclidean" }, rules: { split: false } };
  await answer(api.POST("/v1/depots", { body: { location: home, settings } }));
  await answer(api.POST("/v1/vehicles", { body: { id: "van", capacity: 10, cost: { fixed: 100 } } }));
  const idleTime = { origin: home, destination: home, latest: 1000 };
  await answer(api.POST("/v1/vehicles/{id}/availability", { ...withId("van"), body: idleTime }));
  const tasks: Schemas["NewTask"][] = [
    { id: "flour", kind: "delivery", location: { x: 30, y: 0 }, quantity: 8 },
    { id: "milk", kind: "delivery", location: { x: 30, y: 40 }, parcels: [{ id: "churn", size: 2 }] },
  ];
  const created = await answer(api.POST("/v1/tasks", { body: tasks }));
  assert.ok("items" in created);
  assert.deepEqual(
    created.items.map(({ id, depot, status }) => [id, depot, status]),
    [
      ["flour", "main", "open"],
      ["milk", "main", "open"],
    ],
  );
  const patched = await answer(api.PATCH("/v1/tasks/{id}", { ...withId("flour"), body: { priority: 50 } }));
  assert.equal(patched.priority, 50);
}

async function quote() {
  const task: Schemas["UnnamedTask"] = { kind: "pickup", location: { x: 0, y: 5 }, quantity: 1 };
  const { options } = await answer(api.POST("/v1/quotes", { body: { task, now: 0 } }));
  assert.equal(options[0]?.calls[0]?.vehicle, "van");
}

async function checkedJob(): Promise<string> {
  const { id } = await answer(api.POST("/v1/jobs", { body: { select: { now: 0 }, search: { iterations: 100 } } }));
  const plan = await answer(api.GET("/v1/jobs/{id}/plan", { params: { path: { id }, query: { wait: 30 } } }));
  // The answer is typed as JSON or GeoJSON, whichever format was asked for.
  const { summary } = plan as Schemas["Plan"];
  assert.deepEqual([summary.tasks_unassigned, summary.distance, summary.cost], [0, 120, 220]);
  const problem = (await answer(api.GET("/v1/jobs/{id}/problem", withId(id)))) as Schemas["Problem"];
  const report = await answer(api.POST("/v1/check", { body: { problem, plan: plan as Schemas["Plan"] } }));
  assert.deepEqual([report.valid, report.summary.cost], [true, 220]);
  return id;
}

async function drive(route: Schemas["RouteState"]) {
  for (const stop of route.stops.slice(1)) {
    const params = { path: { id: route.id, stop: stop.id } };
    await answer(api.POST("/v1/routes/{id}/stops/{stop}/complete", { params, body: { time: stop.arrival } }));
  }
  assert.equal((await answer(api.GET("/v1/routes/{id}", withId(route.id)))).status, "completed");
  const { items } = await answer(api.GET("/v1/tasks", { params: { query: { status: "done" } } }));
  assert.deepEqual(Object.fromEntries(items.map(({ id, done }) => [id, done])), { flour: 8, milk: 2 });
}

async function readEvents(route: Schemas["RouteState"]) {
  const { items, next } = await answer(api.GET("/v1/events", { params: { query: { type: ["stop.completed"] } } }));
  const calls = items.filter(({ data }) => data.task);
  assert.deepEqual(
    calls.map(({ data }) => data.task),
    route.stops.flatMap(({ task }) => task ?? []),
  );
  for (const { actor } of calls) assert.deepEqual(actor, { type: "key", id: key.id, name: "office" });
  assert.deepEqual((await answer(api.GET("/v1/events", { params: { query: { after: next } } }))).items, []);
}

await store();
await quote();
const { routes } = await answer(api.POST("/v1/jobs/{id}/dispatch", withId(await checkedJob())));
assert.ok(routes.length === 1 && routes[0]);
await drive(routes[0]);
await readEvents(routes[0]);
const { error } = await api.GET("/v1/tenants/{id}/keys", withId(TENANT));
assert.equal(error?.code, "forbidden");
console.log("TypeScript: the day is done");
