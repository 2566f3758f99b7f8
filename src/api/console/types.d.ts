// The parts of openapi.yaml that the console reads.

type Time = number | string;
type Amount = number | Record<string, number>;
type Point = [number, number];

interface Place {
  x?: number;
  y?: number;
  lat?: number;
  lon?: number;
}

interface Span {
  earliest?: Time | null;
  latest?: Time | null;
}

interface Goods {
  quantity: Amount;
  parcels?: { id: string; count: number }[];
}

interface Stop extends Partial<Goods> {
  type: "origin" | "depot" | "delivery" | "pickup" | "destination";
  task?: string;
  location: Place;
  arrival?: Time;
  start?: Time;
  departure?: Time;
  load: Amount;
  loaded?: (Goods & { task: string })[];
  unloaded?: (Goods & { task: string })[];
  geometry?: Point[];
  metadata?: unknown;
}

interface Route {
  vehicle: string;
  availability: number;
  cost: number;
  distance: number;
  duration: number;
  detour: number;
  stops: Stop[];
  metadata?: unknown;
}

interface Summary {
  cost: number;
  distance: number;
  duration: number;
  vehicles_used: number;
  tasks_split: number;
  tasks_unassigned: number;
}

interface Plan {
  summary: Summary;
  routes: Route[];
  unassigned: (Goods & { task: string; reason: { kind: string; message: string }; remedy?: { message: string } })[];
  warnings: { message: string }[];
}

interface Task {
  id: string | number;
  kind: "delivery" | "pickup";
  location: Place;
  windows?: Span[] | null;
  metadata?: unknown;
}

interface Problem {
  depot: { location: Place };
  tasks: Task[];
  vehicles: { id: string | number; capacity: Amount; availability: Span[] }[];
}

interface Job {
  id: string;
  status: "queued" | "running" | "succeeded" | "failed" | "canceled";
  tasks: number;
  vehicles: number;
  depot: string | null;
  created_at: string;
  ended_at: string | null;
  dispatched_at: string | null;
  progress: { fraction: number; seconds: number; cost: number; history?: Point[] } | null;
  summary: Summary | null;
  error: { message: string } | null;
}

interface Settings {
  needs_key: boolean;
  has_roads: boolean;
  tile_url: string | null;
  tile_attribution: string | null;
}

/** A route by its position in the plan, or a task by its id. */
type Choice = { route: number; task?: undefined } | { task: string; route?: undefined } | null;

type Child = Node | string | number | null | undefined | false | Child[];

/** Fills `main`. The signal is aborted when the user leaves the page. */
type Page = (main: HTMLElement, signal: AbortSignal, id: string) => Promise<void>;
