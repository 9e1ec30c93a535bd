// The best plan's cost over time.
import { h, svg } from "../dom.js";
import { money, percent, rough } from "../wording.js";

const [width, height, inset] = [320, 64, 4];
/** Costs closer than this differ only in how they were added up. */
const noise = 0.005;

/**
 * @param {Api.Progress[]} history
 * @param {number} [seconds] how long the search has run
 */
export function costChart(history, seconds = 0) {
  const last = history.at(-1);
  if (!last) return undefined;
  // Plans that leave out more orders cost less for a bad reason, and don't compare.
  const points = history.filter((point) => point.unassigned <= last.unassigned);
  const [low, high] = points.reduce(([least, most], { cost }) => [Math.min(least, cost), Math.max(most, cost)], [last.cost, last.cost]);
  const [first] = points;
  const end = Math.max(seconds, last.seconds);
  /** @param {number} time */
  const x = (time) => ((width * (time - first.seconds)) / (end - first.seconds || 1)).toFixed(1);
  /** @param {number} cost */
  const y = (cost) => (high - low > noise ? inset + ((height - 4 * inset) * (high - cost)) / (high - low) : height / 2).toFixed(1);
  const line = `M${x(first.seconds)} ${y(first.cost)}${points.map((point) => `H${x(point.seconds)}V${y(point.cost)}`).join("")}H${width}`;
  const story = first.cost - last.cost > noise ? `Down ${percent(1 - last.cost / first.cost)} from ${money(first.cost)}` : "Cost over time";
  return h("figure", { class: "chart" },
    svg("svg", { viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none", "aria-hidden": "true" },
      svg("path", { class: "area", d: `${line}V${height}H${x(first.seconds)}Z` }),
      svg("path", { class: "curve", d: line })),
    h("figcaption", {}, h("span", {}, story), h("span", {}, `${rough(first.seconds)} to ${rough(end)} s`)));
}
