// The parts of openapi.yaml that the console reads.

type Time = number | string;
type Amount = number | Record<string, number>;
type CallType = "delivery" | "pickup";

interface Place {
  x?: number;
  y?: number;
  lat?: number;
  lon?: number;
  index?: number;
}

interface Span {
  earliest?: Time | null;
  latest?: Time | null;
}

interface Goods {
  quantity: Amount;
  parcels?: { id: string; count: number }[];
}

interface Cargo extends Goods {
  task: string;
}

interface Warning {
  code: string;
  message: string;
}

/** Of a plan or a live route. Only the latter has `id`, `completed` and `late`. */
interface Stop extends Partial<Goods> {
  type: "origin" | "depot" | CallType | "destination";
  /** At a depot visit, where depots have ids. */
  depot?: string;
  task?: string;
  location: Place;
  arrival?: Time;
  start?: Time;
  departure?: Time;
  lateness?: number;
  load: Amount;
  shortfall?: Goods;
  loaded?: Cargo[];
  unloaded?: Cargo[];
  geometry?: [lon: number, lat: number][];
  metadata?: unknown;
  id?: string;
  completed?: boolean;
  late?: boolean;
}

interface TakenBreak {
  id: string;
  start: Time;
  end: Time;
}

interface Route {
  vehicle: string;
  stops: Stop[];
  breaks?: TakenBreak[];
}

interface PlannedRoute extends Route {
  distance: number;
  duration: number;
  detour: number;
}

interface LiveRoute extends Route {
  id: string;
  status: "planned" | "under_way" | "completed" | "withdrawn" | "canceled";
  /** Those that it works for, if there are several. */
  depots?: string[];
  availability: string;
  revision: number;
  warnings?: Warning[];
}

interface Summary {
  cost: number;
  skip_cost?: number;
  distance: number;
  duration: number;
  vehicles_used: number;
  tasks_split: number;
  tasks_unassigned: number;
}

interface Unassigned extends Cargo {
  reason: { kind: string; message: string };
  remedy?: { message: string };
}

interface Change {
  task: string;
  quantity: Amount;
  from?: string;
  to?: string;
}

interface Plan {
  summary: Summary;
  routes: PlannedRoute[];
  unassigned: Unassigned[];
  warnings: Warning[];
  changes?: { vehicles: { vehicle: string; added: Change[]; moved: Change[]; removed: Change[] }[] };
}

interface OrderEnd {
  location: Place;
  windows?: Span[] | null;
  setup?: number;
  service?: number;
}

/** A shipment has a `pickup` and a `delivery`, and any other order is its own only end. */
interface Task extends Partial<Goods>, Partial<OrderEnd> {
  id: string;
  kind: CallType | "shipment";
  pickup?: OrderEnd;
  delivery?: OrderEnd;
  depot?: string;
  unit?: string;
  due?: Time;
  late_cost?: number;
  skip_cost?: number;
  share_step?: number;
  priority?: number;
  requires?: string[];
  metadata?: unknown;
}

/** Where a vehicle broke down, or at the `depot` to which a shipment came back. */
interface WaitingGoods extends Goods {
  location: Place;
  depot?: string;
}

interface StoredTask extends Task {
  depot: string;
  status: "open" | "assigned" | "done" | "canceled" | "expired";
  open: Amount;
  done: Amount;
  pinned_to?: string;
  retry_from?: Time;
  waiting?: WaitingGoods[];
}

interface Availability extends Span {
  id?: string;
  origin: Place;
  destination?: Place;
  breaks?: { id: string; duration: number; windows: Span[] }[];
}

interface Vehicle {
  id: string;
  capacity: Amount;
  unit?: string;
  availability: Availability[];
  skills?: string[];
  depots?: string[];
  cost?: { fixed?: number; per_distance?: number; per_time?: number; overtime?: { after: number; per_time: number } };
  max_tasks?: number;
  speed_factor?: number;
  profile?: string;
  metadata?: unknown;
}

interface Depot {
  id: string;
  location: Place;
  service?: number;
}

interface Problem {
  depot?: { location: Place };
  depots?: Depot[];
  tasks: Task[];
  vehicles: Vehicle[];
  timezone?: string;
  travel?: { type: string };
  profiles?: object;
  rules?: { balance?: number };
}

interface Job {
  id: string;
  status: "queued" | "running" | "succeeded" | "failed" | "canceled";
  tasks: number;
  vehicles: number;
  depot: string | null;
  day?: string;
  created_at: string;
  ended_at: string | null;
  dispatched_at: string | null;
  replaced_by?: string;
  dispatch?: { adjusted?: Warning[] };
  progress: { fraction: number; seconds: number; cost: number; history?: [seconds: number, cost: number][] } | null;
  summary: Summary | null;
  error: { message: string } | null;
}

interface DayState {
  depot: Depot;
  now: Time | null;
  timezone: string | null;
  job: string | null;
  routes: LiveRoute[];
  tasks: StoredTask[];
  vehicles: Vehicle[];
  cursor: string;
}

interface Closing {
  routes: string[];
  reopened: string[];
  expired: string[];
  goods_aboard: { vehicle: string; cargo: Cargo[] }[];
}

interface QuoteOption {
  cost: number;
  window?: number;
  calls: { type?: CallType; vehicle: string; quantity: Amount; start: Time }[];
}

interface Quote {
  options: QuoteOption[];
  reason?: { message: string };
}

interface SheetColumn {
  header: string;
  field: string;
  unit?: string;
  sample?: string;
}

interface SheetNotice extends Warning {
  level: "warning" | "note";
  map?: string;
}

/** What an answer, or a refusal, says of a sheet. */
interface SheetReading {
  encoding?: string;
  columns?: SheetColumn[];
  notices?: SheetNotice[];
}

interface SheetOutcome extends SheetReading {
  items: (StoredTask | Vehicle)[];
  added: string[];
  changed: string[];
  unchanged: string[];
}

interface ProblemDetails extends SheetReading {
  code?: string;
  detail?: string;
  errors?: { message: string; pointer?: string; row?: number; column?: string }[];
}

interface DriverStop extends Stop {
  id: string;
  windows?: Span[];
  planned?: Goods;
}

interface DriverRoute {
  vehicle: string;
  unit?: string;
  timezone: string | null;
  stops: DriverStop[];
  breaks?: TakenBreak[];
}

interface Settings {
  needs_key: boolean;
  has_roads: boolean;
  tile_url: string | null;
  tile_attribution: string | null;
  /** By sheet and field: the units that its numbers may be in. */
  sheet_fields: Record<"tasks" | "vehicles", Record<string, string[]>>;
}

// The console's own.

/** What the user has picked, by its id. */
type Choice = { vehicle: string; task?: undefined } | { task: string; vehicle?: undefined } | null;

type Markup = import("preact").ComponentChildren;

// What TypeScript does not know yet.

interface JSON {
  rawJSON?(text: string): unknown;
}

declare var trustedTypes:
  | {
      createPolicy<Rules extends object>(name: string, rules: Rules): Rules;
    }
  | undefined;
