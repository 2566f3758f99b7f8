// What can be done to a stored order, from any page.

/** @import { Day } from "../today/day.js" */
import { may } from "../lib/access.js";
import { get, path, remove, send, versionOf } from "../lib/api.js";
import { timesInWords } from "../lib/orders.js";
import { facts } from "../lib/words.js";
import { confirmFirst, openDialog } from "../parts/dialog.js";
import { confirmErasure } from "./erasure.js";
import { OrderDialog } from "./order-dialog.js";

/** @param {StoredTask} order */
export const isUnfinished = ({ status }) => status === "open" || status === "assigned";

/** @param {StoredTask} order */
export const canEdit = (order) => may("orders") && !order.erased;

/** @param {StoredTask} order */
export const canCancel = (order) => may("orders") && isUnfinished(order);

/** @param {StoredTask} order */
export const canErase = (order) => may("admin") && !isUnfinished(order) && !order.erased;

/**
 * @param {Day} day
 * @param {string} id
 */
export const editOrder = async (day, id) => openDialog(OrderDialog, { day, order: await get(path`/v1/tasks/${id}`) });

/**
 * @param {Day} day
 * @param {StoredTask} order
 */
const asShown = (day, order) => ({
  address: path`/v1/tasks/${order.id}`,
  shown: { record: order, version: versionOf(order) },
  standing: (/** @type {StoredTask} */ latest) =>
    facts(`It is ${latest.status}`, day.goods(latest), timesInWords(latest, day.units)),
});

/** @type {(day: Day, order: StoredTask) => void} */
export const cancelOrder = (day, order) =>
  confirmFirst({
    ...asShown(day, order),
    title: `Cancel ${order.id}?`,
    text: "It leaves its route, and goods that are aboard ride back to the depot.",
    verb: "Cancel the order",
    run: (version) => send(path`/v1/tasks/${order.id}/cancel`, {}, { version }).then(() => `${order.id} is canceled.`),
  });

/** @type {(day: Day, order: StoredTask) => void} */
export const deleteOrder = (day, order) =>
  confirmFirst({
    ...asShown(day, order),
    title: `Delete ${order.id}?`,
    text: "No record of it stays. An order that is on a live route has to be canceled instead.",
    verb: "Delete the order",
    run: (version) => remove(path`/v1/tasks/${order.id}`, version).then(() => `${order.id} is deleted.`),
  });

/** @type {(day: Day, order: StoredTask) => void} */
export const eraseOrder = (day, order) => confirmErasure("order", order.id, asShown(day, order));
