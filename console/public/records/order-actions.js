// What can be done to a stored order, from any page.

/** @import { Day } from "../today/day.js" */
import { getVersioned, path, remove, send } from "../lib/api.js";
import { confirmFirst, openDialog } from "../parts/dialog.js";
import { OrderDialog } from "./order-dialog.js";

/** @param {StoredTask} order */
export const isUnfinished = ({ status }) => status === "open" || status === "assigned";

/**
 * @param {Day} day
 * @param {string} id
 */
export async function editOrder(day, id) {
  const { record, version } = await getVersioned(path`/v1/tasks/${id}`);
  openDialog(OrderDialog, { day, order: record, version });
}

/** @param {string} id */
export const cancelOrder = (id) =>
  confirmFirst({
    title: `Cancel ${id}?`,
    text: "It leaves its route, and goods that are aboard ride back to the depot.",
    verb: "Cancel the order",
    run: () => send(path`/v1/tasks/${id}/cancel`).then(() => `${id} is canceled.`),
  });

/** @param {string} id */
export const deleteOrder = (id) =>
  confirmFirst({
    title: `Delete ${id}?`,
    text: "No record of it stays. An order that is on a live route has to be canceled instead.",
    verb: "Delete the order",
    run: () => remove(path`/v1/tasks/${id}`).then(() => `${id} is deleted.`),
  });
