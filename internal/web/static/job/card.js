// Everything about the selected stop.
import { button, facts, fill, h } from "../dom.js";
import { isCall } from "../plan/day.js";
import { addressLine, amounts } from "../wording.js";
import { reasonText } from "./left-out.js";

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Call, Visit } from "../plan/day.js" */
/** @import { Selection } from "../plan/selection.js" */

/**
 * @param {Catalogue} catalogue
 * @param {Visit | Call} visit
 */
function visitFacts(catalogue, visit) {
  const { clock } = catalogue;
  const { task } = visit;
  const call = isCall(visit) ? visit : undefined;
  const [arrival, start, departure] = call ? [call.stop.arrival, call.stop.start, call.stop.departure].map((time) => clock.at(time, true)) : [];
  return facts([
    ["Id", task?.job.name && task.job.id],
    ["Place", task && catalogue.locations.get(visit.location ?? "")?.name],
    ["Address", addressLine(catalogue.locations.get(visit.location ?? "")?.address)],
    ["Arrives", arrival],
    ["Starts", start !== arrival && start],
    ["Leaves", departure],
    ["Window", clock.windows(visit.windows)],
    ["Late by", call?.late ? h("span", { class: "danger" }, clock.span(call.late)) : ""],
    ["Delivers", amounts(task?.delivery)],
    ["Picks up", amounts(task?.pickup)],
    ["Then aboard", amounts(call?.stop.load)],
    ...Object.entries(task?.job.notes ?? {}),
  ]);
}

/** @param {Visit | Call} visit */
function whereabouts(visit) {
  if (!isCall(visit)) return visit.reasons ? h("p", { class: "danger" }, `Left out. ${reasonText(visit)}`) : h("p", { class: "quiet" }, "Not decided yet");
  const { tour, number, assistant } = visit;
  return h("p", { class: "quiet" }, h("i", { class: "swatch", "--colour": tour.colour }),
    [tour.title, assistant, number > 0 && `stop ${number} of ${tour.tasks}`].filter(Boolean).join(" · "));
}

/**
 * @param {Catalogue} catalogue
 * @param {Selection} selection
 */
export function stopCard(catalogue, selection) {
  const element = h("aside", { class: "card", "aria-label": "The selected stop", "aria-live": "polite" });
  selection.watch(() => {
    const { visit } = selection;
    if (!visit) return fill(element);
    fill(element,
      h("header", {},
        h("h2", {}, visit.title),
        isCall(visit) && [
          button("‹", () => selection.stepStop(-1), { "aria-label": "Previous stop", "data-key": "previous" }),
          button("›", () => selection.stepStop(1), { "aria-label": "Next stop", "data-key": "next" }),
        ],
        button("×", () => selection.selectVisit(undefined), { "aria-label": "Close", "data-key": "close" })),
      whereabouts(visit), visitFacts(catalogue, visit));
  });
  return element;
}
