// The timeline: one canvas that stays put while an empty box of the whole timeline's size scrolls under it.
import { drawOnDemand, freshPen, readInks } from "../canvas.js";
import { button, fill, h } from "../dom.js";
import { legendItems } from "../legend.js";
import { isCall } from "../plan/day.js";
import { nearestCall } from "../plan/selection.js";
import { lanesOf } from "./lanes.js";
import { axisHeight, laneHeight, paintTimeline } from "./paint.js";

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Selection } from "../plan/selection.js" */
/** @import { Lane } from "./lanes.js" */

const [inset, reach, mostStretch] = [14, 12, 256];

/**
 * @param {Catalogue} catalogue
 * @param {Lane[]} lanes
 */
function legendOf({ revealTime }, lanes) {
  const kinds = new Set(lanes.flatMap(({ bars }) => bars.map((bar) => bar.kind)));
  const calls = lanes.flatMap((lane) => lane.calls);
  return legendItems([
    ["driving", "Driving", kinds.has("driving")],
    ["service", "Service", kinds.has("service")],
    ["waiting", "Waiting", kinds.has("waiting")],
    ["break", "Break", kinds.has("break")],
    ["window", "Window", calls.some((call) => call.windows.length)],
    ["late", "Late", calls.some((call) => call.late)],
    ["operator", "With an operator", kinds.has("operator")],
    ["news", "Drivers become known", revealTime !== undefined],
  ]);
}

/**
 * @param {Catalogue} catalogue
 * @param {Selection} selection
 * @param {AbortSignal} signal
 */
export function timelineView(catalogue, selection, signal) {
  const canvas = h("canvas", { onclick });
  const extent = h("div", { class: "extent" }, canvas);
  const scroller = h("div", {
    class: "lanes", tabindex: 0, role: "application", onkeydown, onscroll: () => redraw(),
    "aria-label": "Timeline. Left and right go from stop to stop, up and down from route to route.",
  }, extent);
  const legend = h("ul", { class: "legend" });
  let chart = lanesOf(selection.day);
  let stretch = 1;

  function layout() {
    const { clientWidth: width, clientHeight: height, scrollLeft, scrollTop: scrolled } = scroller;
    const gutter = width < 600 ? 100 : 140;
    const pace = (width * stretch - gutter - 2 * inset) / (chart.ends - chart.begins);
    const origin = gutter + inset - scrollLeft;
    return {
      width, height, gutter, scrolled,
      xOf: (/** @type {number} */ time) => origin + (time - chart.begins) * pace,
      timeAt: (/** @type {number} */ x) => chart.begins + (x - origin) / pace,
    };
  }

  const redraw = drawOnDemand(scroller, () => {
    const now = layout();
    const pen = freshPen(canvas, now.width, now.height);
    if (chart.lanes.length > 0) paintTimeline({ pen, inks: readInks(), layout: now, selection }, catalogue, chart.lanes);
  }, signal);

  /** @param {number} growth */
  function zoom(growth) {
    const { gutter, width, timeAt } = layout();
    const middle = (gutter + width) / 2;
    const time = isCall(selection.visit) ? selection.visit.stop.start : timeAt(middle);
    stretch = Math.max(1, Math.min(mostStretch, stretch * growth));
    extent.style.width = `${100 * stretch}%`;
    scroller.scrollLeft += layout().xOf(time) - middle;
    redraw();
  }

  /** @param {MouseEvent} event */
  function onclick({ offsetX: x, offsetY: y }) {
    const { gutter, scrolled, xOf, timeAt } = layout();
    const lane = y < axisHeight ? undefined : chart.lanes[Math.floor((y - axisHeight + scrolled) / laneHeight)];
    const time = timeAt(x);
    const call = lane?.calls.length && x > gutter ? nearestCall(lane.calls, time) : undefined;
    if (call && x > xOf(call.stop.start) - reach && x < xOf(call.finish) + reach) selection.selectVisit(call);
    else selection.selectTour(lane?.tour ?? lane?.bars.find(({ from, to }) => from <= time && time <= to)?.tour);
  }

  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    const act = {
      ArrowLeft: () => selection.stepStop(-1), ArrowRight: () => selection.stepStop(1),
      ArrowUp: () => selection.stepTour(-1), ArrowDown: () => selection.stepTour(1),
      "+": () => zoom(2), "=": () => zoom(2), "-": () => zoom(0.5),
    }[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  }

  function bringSelectionIntoSight() {
    const { visit, tour } = selection;
    const { width, height, gutter, scrolled, xOf } = layout();
    const index = chart.lanes.findIndex((lane) => (isCall(visit) ? lane.calls.includes(visit) : tour && lane.tour === tour));
    if (index < 0) return;
    const top = index * laneHeight;
    scroller.scrollTop = Math.min(top, Math.max(scrolled, top + laneHeight + axisHeight - height));
    const x = isCall(visit) ? xOf(visit.stop.start) : gutter;
    if (x < gutter || x > width) scroller.scrollLeft += x - (gutter + width) / 2;
  }

  selection.watch((cause) => {
    if (cause === "day") {
      chart = lanesOf(selection.day);
      extent.style.height = `${axisHeight + Math.max(chart.lanes.length, 3) * laneHeight + 4}px`;
      fill(legend, legendOf(catalogue, chart.lanes));
    } else bringSelectionIntoSight();
    redraw();
  });

  return h("section", { class: "timeline" },
    h("header", {}, h("h2", {}, "Timeline"), legend,
      h("div", { class: "buttons" },
        button("−", () => zoom(0.5), { "aria-label": "Zoom out of the timeline" }),
        button("+", () => zoom(2), { "aria-label": "Zoom in on the timeline" }))),
    scroller);
}
