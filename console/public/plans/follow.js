// A job with its problem, and its plan as that gets better.

import { get, keepTrying, path, pause, untilNextWrite } from "../lib/api.js";
import { useWork } from "../lib/hooks.js";
import { dropNulls } from "../lib/json.js";
import { allWindows, endsOf } from "../lib/orders.js";
import { useState } from "../lib/ui.js";
import { unitsOfRoutes } from "../lib/units.js";
import { Scene } from "../scene/scene.js";

/** Milliseconds between looks at a job that runs, and at one that another dispatch may yet replace. */
const WHILE_RUNNING = 400;
const AFTERWARDS = 3000;
/** Fetching and drawing a running job's plan takes at most this share of the time. */
const DRAWING_SHARE = 0.1;

/** @extends {Scene<PlannedRoute>} */
export class PlanScene extends Scene {
  /**
   * @param {Problem} problem
   * @param {Plan} plan
   */
  constructor({ depot, depots: named = [], tasks, vehicles, timezone, current }, plan) {
    const depots = depot ? [depot] : named;
    const place = (depots.at(0) ?? tasks.flatMap(endsOf).at(0))?.location ?? {};
    const window = tasks.flatMap(allWindows).at(0);
    const fallback = window?.earliest ?? window?.latest;
    const used = new Set(plan.routes.map(({ vehicle }) => vehicle));
    super({
      units: unitsOfRoutes(plan.routes, { place, timezone, vehicles, fallback }),
      depots,
      tasks,
      vehicles: vehicles.filter(({ id }) => used.has(String(id))),
      routes: plan.routes,
      unassigned: plan.unassigned,
    });
    this.plan = plan;
    /** What a re-plan started from. */
    this.current = current;
    this.drivers = new Map(vehicles.map((vehicle) => [String(vehicle.id), vehicle]));
    this.depotIds = named.map(({ id }) => id);
  }
}

/** @param {string} id */
export function useJob(id) {
  const [job, setJob] = useState(/** @type {Job | null} */ (null));
  const [scene, setScene] = useState(/** @type {PlanScene | null} */ (null));
  useWork(
    async (signal) => {
      const address = path`/v1/jobs/${id}`;
      /** @type {Problem} */
      const problem = await get(`${address}/problem`, signal);
      // Unlike other answers, it is as the caller wrote it.
      dropNulls(problem);
      let drawn = "";
      let nextDrawing = 0;
      await keepTrying(signal, async () => {
        const interruption = AbortSignal.any([signal, untilNextWrite()]);
        /** @type {Job} */
        const latest = await get(address, signal);
        const version = JSON.stringify([latest.summary, latest.ended_at]);
        const began = performance.now();
        if (latest.summary && !latest.error && version !== drawn && (latest.ended_at || began > nextDrawing)) {
          setScene(new PlanScene(problem, await get(`${address}/plan`, signal)));
          await pause(0, signal);
          drawn = version;
          nextDrawing = began + (performance.now() - began) / DRAWING_SHARE;
        }
        setJob(latest);
        if (latest.ended_at && latest.depot == null) return true;
        await pause(latest.ended_at ? AFTERWARDS : WHILE_RUNNING, interruption);
      });
    },
    [id],
  );
  return { job, scene: job?.error ? null : scene };
}
