// The small print of a plan: warnings about its input, and how the search went.
import { facts, h } from "../dom.js";
import { faultText } from "../start/faults.js";
import { number, words } from "../wording.js";

/** @param {Api.Solution} [solution] */
export const warningsPanel = (solution) =>
  Boolean(solution?.warnings?.length) && h("section", { class: "warnings" }, h("h2", {}, "About the input"), solution?.warnings?.map(faultText));

/** @param {Api.Solution} [solution] */
export function searchPanel(solution) {
  if (!solution?.stats) return undefined;
  const { method, seed, iterations, counts = {} } = solution.stats;
  return h("section", {}, h("h2", {}, "The search"), facts([
    ["Method", method], ["Seed", String(seed)], ["Iterations", number(iterations)],
    ...Object.entries(counts).map(([name, count]) => /** @type {[string, string]} */ ([words(name), number(count)])),
  ]));
}
