// The orders that the plan leaves out, and why.
import { button, fill, h } from "../dom.js";
import { number, words } from "../wording.js";

/** @import { Visit } from "../plan/day.js" */
/** @import { Selection } from "../plan/selection.js" */

const [atFirst, eachTime] = [3, 100];

/** @param {Visit} visit */
export const reasonText = ({ reasons = [] }) =>
  reasons.map(({ code, message }) => (message ? message.charAt(0).toUpperCase() + message.slice(1) : words(code))).join(". ");

/** @param {Selection} selection */
export function leftOutPanel(selection) {
  const element = h("section", { id: "left-out" });
  let limit = atFirst;

  function show() {
    const { leftOut, leftOutJobs } = selection.day;
    element.hidden = leftOut.length === 0;
    const showMore = () => {
      limit += eachTime;
      show();
    };
    fill(element,
      h("h2", {}, "Left out ", h("span", { class: "pill failed" }, number(leftOutJobs))),
      h("ul", { class: "rows" }, leftOut.slice(0, limit).map((visit) =>
        h("li", {}, button([h("strong", {}, visit.title), h("small", {}, reasonText(visit))], () => selection.selectVisit(visit),
          { class: "row stacked", "data-key": visit.key, "aria-current": visit === selection.visit && "true" })))),
      leftOut.length > limit && button(`Show ${Math.min(eachTime, leftOut.length - limit)} more`, showMore, { class: "link", "data-key": "more" }));
  }
  selection.watch(show);
  return element;
}
