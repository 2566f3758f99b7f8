// Dragging an order, from the timeline or the panel, to a driver's row.

/** @import { Day } from "./day.js" */
import { may } from "../lib/access.js";
import { classes, html, useState } from "../lib/ui.js";
import { openDialog } from "../parts/dialog.js";
import { taskAt } from "../scene/timeline.js";
import { MoveDialog, useVerdict } from "./move-dialog.js";

/** @param {string | undefined} task Returns it, if it may be dragged. */
export const ifMovable = (task) => (may("dispatch") ? task : undefined);

/** @param {Day} day Returns nothing if the key moves no orders. */
export function useDrag(day) {
  const [task, setTask] = useState(/** @type {string | null} */ (null));
  const [over, setOver] = useState(/** @type {string | null} */ (null));
  const verdict = useVerdict(day, task, over);
  const end = () => {
    setTask(null);
    setOver(null);
  };

  /** The handlers of an element that holds all that can be dragged. */
  const source = {
    onDragStart(/** @type {DragEvent} */ { target, dataTransfer }) {
      const dragged = taskAt(target);
      // Firefox drags nothing that carries no data.
      if (dragged != null) dataTransfer?.setData("application/x-sparehaul-order", dragged);
      setTask(dragged);
    },
    onDragEnd: end,
  };

  /** @param {string} vehicle */
  const targetFor = (vehicle) => {
    if (task == null) return {};
    const canTake = day.couldTake(vehicle, task);
    /** @param {DragEvent} event */
    const hover = (event) => {
      if (canTake) event.preventDefault();
      setOver(canTake ? vehicle : null);
    };
    /** @param {DragEvent} event */
    const drop = (event) => {
      event.preventDefault();
      end();
      openDialog(MoveDialog, { day, task, to: vehicle });
    };
    return { onDragEnter: hover, onDragOver: hover, onDrop: drop };
  };

  const words = html`<span class=${classes({ good: verdict?.fits, bad: verdict && !verdict.fits })}
    >${verdict?.text ?? "…"}</span
  >`;
  return may("dispatch") ? { source, targetFor, over, verdict: words } : undefined;
}
