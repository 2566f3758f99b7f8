// Who has to hear of a re-plan: as the plan foresees it, and after the dispatch as the service lists it.

/** @import { Listener } from "./news.js" */
/** @import { PlanScene } from "./follow.js" */
import { noteOf } from "../lib/notes.js";
import { html } from "../lib/ui.js";
import { Card, Names, Table } from "../parts/layout.js";
import { Phone } from "../parts/notes.js";
import { useDay } from "../today/follow.js";
import { ToTell } from "../today/to-tell.js";
import { customerNews, driverNews, movedSince } from "./news.js";

/** @param {{heading: string, listeners: Listener[]}} props */
function Listeners({ heading, listeners }) {
  const rows = listeners.map(({ id, record, news }) => ({
    key: id,
    cells: [
      html`<strong>${id}</strong> <span class="muted">${noteOf(record, "name")}</span>`,
      news.map((item) => html`<p>${item}</p>`),
      html`<${Phone} phone=${noteOf(record, "phone")} />`,
    ],
  }));
  return (
    rows.length > 0 &&
    html`<div class="listeners"><${Table} headings=${[heading, "What changes", "Phone"]} rows=${rows} /></div>`
  );
}

/** @param {{job: Job, scene: PlanScene}} props */
export function WhomToTell({ job, scene }) {
  const day = useDay(...(job.depots?.length ? job.depots : [job.depot ?? ""]));
  const isReplan = Boolean(scene.current?.routes?.length || scene.current?.promises?.length);
  if (!day || !isReplan) return null;

  if (job.dispatched_at) {
    // A plan that had to be fitted was not dispatched as it stands here.
    const drivers = job.dispatch?.adjusted?.length ? [] : driverNews(scene, []);
    return html`<${ToTell} day=${day} /> ${
        drivers.length > 0 &&
        html`<${Card} title="What changed for the drivers"><${Listeners} heading="Driver" listeners=${drivers} /><//>`
      }`;
  }
  const moved = movedSince(scene, day);
  const drivers = driverNews(scene, moved);
  const customers = customerNews(scene, moved);
  return html`<${Card} title="What would change, and whom to tell">
    ${
      moved.length > 0 &&
      html`<p class="notice warning">
        Moved or taken off since this plan was made, and so not listed: <${Names} names=${moved} />. The dispatch keeps
        that, and other times may shift with it.
      </p>`
    }
    <${Listeners} heading="Driver" listeners=${drivers} />
    <${Listeners} heading="Customer" listeners=${customers} />
    <p class="muted">
      ${
        drivers.length + customers.length > 0
          ? "Nothing has changed yet. Once you dispatch it, the drivers' pages follow by themselves, and Today lists the customers until they are told."
          : "Nothing that a driver or a customer would notice."
      }
    </p>
  <//>`;
}
