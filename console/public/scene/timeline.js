// One row for each driver. The panel beside it offers the keyboard all that the pointer can do here.

/** @import { Lane, Scene } from "./scene.js" */
import { Swatch } from "../parts/layout.js";
import { classes, html, useLayoutEffect, useMemo, useRef, useState } from "../lib/ui.js";
import { count } from "../lib/words.js";
import { Axis } from "./axis.js";
import { Backdrop, Block } from "./track.js";

const FIRST_IDLE_ROWS = 50;
const RULER_HEIGHT = 24;
/** Pixels that a label of the ruler needs, with a gap to the next. */
const LABEL_WIDTH = 64;
/** Pixels that keep the label of the present clear of the day's name, at its left. */
const NOW_MARGIN = 20;

/**
 * @typedef {object} Drag An order on its way to another driver.
 * @property {string | null} over The driver under the pointer.
 * @property {Markup} verdict What dropping it there would mean.
 * @property {(vehicle: string) => object} targetFor The handlers of a driver's row.
 */

/** @param {EventTarget | null} target Returns the id of the order whose block or line it is in. */
export const taskAt = (target) =>
  target instanceof Element ? (target.closest("[data-task]")?.getAttribute("data-task") ?? null) : null;

/** @param {{scene: Scene, axis: Axis, now: number | null}} props It names as many ticks as it has room for. */
function Ruler({ scene, axis, now }) {
  const scale = useRef(/** @type {HTMLDivElement | null} */ (null));
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(contentRect.width));
    if (scale.current) observer.observe(scale.current);
    return () => observer.disconnect();
  }, []);
  const pixelOf = (/** @type {number} */ time) => (axis.x(time) / 100) * width;
  const [first, second] = axis.ticks;
  const stride = second == null ? 1 : Math.ceil(LABEL_WIDTH / (pixelOf(second) - pixelOf(first)));
  const nowAt = now == null ? Infinity : Math.max(pixelOf(now), NOW_MARGIN);
  const named = axis.ticks.filter(
    (tick, position) => position % stride === 0 && Math.abs(pixelOf(tick) - nowAt) >= LABEL_WIDTH,
  );
  return html`<div class="timeline-row ruler" aria-hidden="true">
    <span>${scene.units.dayName(axis.start)}</span>
    <div ref=${scale}>
      ${named.map((tick) => html`<span style=${{ left: `${axis.x(tick)}%` }}>${axis.label(tick)}</span>`)}
      ${now != null && html`<b class="now-label" style=${{ left: `${nowAt}px` }}>${scene.units.clock(now)}</b>`}
    </div>
  </div>`;
}

/**
 * @param {object} props
 * @param {Scene} props.scene
 * @param {Choice} props.choice
 * @param {(choice: Choice) => void} props.choose
 * @param {string[]} props.legend
 * @param {Drag} [props.drag]
 */
export function Timeline({ scene, choice, choose, legend, drag }) {
  const list = useRef(/** @type {HTMLDivElement | null} */ (null));
  const axis = useMemo(() => new Axis(scene), [scene]);
  const chosen = scene.vehiclesIn(choice);
  const busy = [...scene.lanes.values()].filter((lane) => lane.routes.length > 0).length;
  const [idleRows, setIdleRows] = useState(FIRST_IDLE_ROWS);
  const lanes = [...scene.lanes.values()].slice(0, busy + idleRows);
  const hasBreaks = scene.routes.some((route) => route.breaks?.length);
  const hidden = scene.lanes.size - lanes.length;
  const now = scene.now != null && axis.shows(scene.now) ? scene.now : null;

  useLayoutEffect(() => {
    const rows = list.current;
    const row = rows?.querySelector(".timeline-row.chosen");
    if (!rows || !(row instanceof HTMLElement)) return;
    const top = row.offsetTop - rows.scrollTop;
    if (top < RULER_HEIGHT || top + row.offsetHeight > rows.clientHeight)
      rows.scrollTop = row.offsetTop - rows.clientHeight / 2;
  }, [choice]);

  return html`<section class="card timeline" aria-label="Timeline">
    <header>
      <h2>Timeline</h2>
      <ul class="legend">
        ${[...legend, ...(hasBreaks ? ["break"] : [])].map((name) => html`<li><i class="key ${name}" />${name}</li>`)}
      </ul>
    </header>
    <div
      ref=${list}
      class=${classes({ "timeline-rows": true, "has-choice": choice && !drag?.over })}
      style=${{ "--now": now == null ? "" : `${axis.x(now)}%` }}
    >
      <${Ruler} scene=${scene} axis=${axis} now=${now} />
      ${lanes.map(
        (lane) =>
          html`<${Row}
            key=${lane.vehicle}
            ...${{ scene, axis, lane, choose, drag }}
            showsNow=${now != null}
            isChosen=${chosen.has(lane.vehicle)}
            chosenTask=${chosen.has(lane.vehicle) && choice?.task}
          />`,
      )}
      ${hidden > 0 && html`<button type="button" class="link" onClick=${() => setIdleRows(idleRows * 4)}>${count(hidden, "more idle driver")}…</button>`}
    </div>
  </section>`;
}

/**
 * @param {object} props
 * @param {Scene} props.scene
 * @param {Axis} props.axis
 * @param {Lane<Route>} props.lane
 * @param {(choice: Choice) => void} props.choose
 * @param {Drag} [props.drag]
 * @param {boolean} props.showsNow
 * @param {boolean} props.isChosen
 * @param {string | false | undefined} props.chosenTask
 */
function Row({ scene, axis, lane, choose, drag, showsNow, isChosen, chosenTask }) {
  const { vehicle, colour, routes } = lane;
  const canDrag = drag != null;
  const contents = useMemo(() => {
    const stops = routes.flatMap((route) => route.stops).filter((stop) => stop.start != null);
    return html`<${Backdrop} axis=${axis} lane=${lane} /> ${stops.map(
        (stop, position) =>
          html`<${Block}
            key=${stop.id ?? position}
            ...${{ scene, axis, stop, canDrag }}
            isChosen=${stop.task != null && stop.task === chosenTask}
          />`,
      )}`;
  }, [scene, chosenTask]);
  /** @param {Event} event */
  const chooseAt = ({ target }) => {
    const task = taskAt(target);
    choose(task == null ? { vehicle } : { task });
  };
  const isTarget = drag?.over === vehicle;
  return html`<div
    class=${classes({ "timeline-row": true, chosen: isChosen, target: isTarget })}
    ...${drag?.targetFor(vehicle)}
  >
    <button type="button" title=${vehicle} aria-pressed=${isChosen} onClick=${() => choose({ vehicle })}>
      <${Swatch} colour=${colour} /><span>${vehicle}</span>
    </button>
    <div class="track" aria-hidden="true" style=${{ color: colour }} onClick=${chooseAt}>
      ${contents} ${showsNow && html`<i class="now" />`}
      ${isTarget && html`<span class="verdict">${drag.verdict}</span>`}
    </div>
  </div>`;
}
