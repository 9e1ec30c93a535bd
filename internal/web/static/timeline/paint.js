// Draws the lanes that are in sight.
import { boldFont, font } from "../canvas.js";
import { secondsOf } from "../plan/clock.js";

/** @import { Inks } from "../canvas.js" */
/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Call } from "../plan/day.js" */
/** @import { Selection } from "../plan/selection.js" */
/** @import { Bar, Lane } from "./lanes.js" */

export const laneHeight = 26;
export const axisHeight = 24;

/**
 * @typedef {object} Layout
 * @property {number} width
 * @property {number} height
 * @property {number} gutter the width of the lanes' titles
 * @property {number} scrolled how far down
 * @property {(time: number) => number} xOf
 * @property {(x: number) => number} timeAt
 */

/**
 * @typedef {object} Easel
 * @property {CanvasRenderingContext2D} pen
 * @property {Inks} inks
 * @property {Layout} layout
 * @property {Selection} selection
 */

const barHeights = { driving: 3, waiting: 3, service: 14, break: 14, operator: 12, operated: 11 };

/**
 * @param {Easel} easel
 * @param {Bar} bar
 * @param {number} middle
 */
function paintBar({ pen, inks, layout, selection }, { kind, from, to, tour, call }, middle) {
  const [left, right] = [Math.max(layout.xOf(from), -20), Math.min(layout.xOf(to), layout.width + 20)];
  if (right < layout.gutter - 3 || left > layout.width) return;
  const height = barHeights[kind];
  const width = Math.max(right - left - (call ? 0.5 : 0), call ? 2 : 1);
  const top = middle - height / 2;
  pen.globalAlpha = (selection.tour && selection.tour !== tour ? 0.4 : 1) * (kind === "driving" ? 0.55 : 1);
  pen.fillStyle = kind === "break" || kind === "waiting" ? inks.quiet : kind === "operated" ? inks.operator : call?.late ? inks.danger : tour.colour;
  if (kind === "waiting") for (let x = left + 1; x < right; x += 4) pen.fillRect(x, middle - 1, 2, 2);
  else if (kind === "break") {
    pen.strokeStyle = inks.quiet;
    pen.fillStyle = inks.line;
    pen.fillRect(left, top, width, height);
    pen.strokeRect(left + 0.5, top + 0.5, width - 1, height - 1);
  } else pen.fillRect(left, top, width, height);
  pen.globalAlpha = 1;
  if (call?.number && tour === selection.tour && width > 14) {
    pen.fillStyle = "#fff";
    pen.fillText(String(call.number), left + width / 2, middle + 0.5);
  }
  if (call && call === selection.visit) {
    [pen.strokeStyle, pen.lineWidth] = [inks.text, 2];
    pen.strokeRect(left - 2, top - 2, width + 4, height + 4);
    pen.lineWidth = 1;
  }
}

/**
 * @param {Layout} layout
 * @param {Call} call
 * @returns {[left: number, width: number][]}
 */
const windowSpans = ({ xOf, width }, { windows }) =>
  windows.map(({ start, end }) => {
    const left = start === undefined ? 0 : Math.max(0, xOf(secondsOf(start)));
    const right = end === undefined ? width : Math.min(width, xOf(secondsOf(end)));
    return [left, Math.max(right - left, 0)];
  });

/**
 * Draws the windows as a strip under the lane, darker where more are open, and the selected stop's as a band.
 * @param {Easel} easel
 * @param {Lane} lane
 * @param {number} top
 */
function paintWindows({ pen, layout, selection }, { calls }, top) {
  const bounded = calls.filter((call) => call.task && call.windows.length > 0);
  for (const call of calls) {
    pen.fillStyle = call.tour.colour;
    for (const [left, width] of windowSpans(layout, call)) {
      pen.globalAlpha = Math.min(0.3, 1.2 / bounded.length);
      if (call.task) pen.fillRect(left + 1, top + laneHeight - 4, Math.max(width - 2, 0), 2);
      if (call !== selection.visit || width === 0) continue;
      pen.globalAlpha = 0.18;
      pen.fillRect(left, top, width, laneHeight);
      pen.globalAlpha = 1;
      pen.fillRect(left, top, 1, laneHeight);
      pen.fillRect(left + width - 1, top, 1, laneHeight);
    }
  }
  pen.globalAlpha = 1;
}

/**
 * @param {Easel} easel
 * @param {Lane} lane
 * @param {number} top
 */
function paintTitle({ pen, inks, layout, selection }, { title, tour, aboard }, top) {
  pen.fillStyle = tour && tour === selection.tour ? inks.chosen : inks.paper;
  pen.fillRect(0, top, layout.gutter, laneHeight);
  pen.fillStyle = tour?.colour ?? inks.operator;
  if (!aboard) pen.fillRect(12, top + 7, 4, 12);
  const left = aboard ? 30 : 22;
  let shown = title.slice(0, 40);
  // A title that is cut short keeps its unit's number.
  const unit = / \d+$/.exec(title)?.[0] ?? "";
  for (let kept = shown.length - unit.length - 1; kept > 0 && pen.measureText(shown).width > layout.gutter - left - 4; kept--) {
    shown = `${title.slice(0, kept)}…${unit}`;
  }
  pen.fillStyle = aboard ? inks.quiet : inks.text;
  pen.fillText(shown, left, top + laneHeight / 2);
}

/**
 * @param {Easel} easel
 * @param {Catalogue} catalogue
 * @param {Lane[]} lanes
 */
export function paintTimeline(easel, { clock, revealTime }, lanes) {
  const { pen, inks, layout, selection } = easel;
  const { width, height, gutter, scrolled, xOf, timeAt } = layout;
  const first = Math.max(0, Math.floor(scrolled / laneHeight));
  const shown = lanes.slice(first, first + Math.ceil(height / laneHeight)).map((lane, i) => ({ lane, top: axisHeight + (first + i) * laneHeight - scrolled }));
  const ticks = clock.ticks(timeAt(gutter), timeAt(width), timeAt(clock.dated ? 90 : 60) - timeAt(0)).filter((time) => clock.plain || time >= 0);

  pen.fillStyle = inks.chosen;
  for (const { lane, top } of shown) if (lane.tour && lane.tour === selection.tour) pen.fillRect(0, top, width, laneHeight);
  pen.fillStyle = inks.grid;
  for (const time of ticks) pen.fillRect(Math.round(xOf(time)), 0, 1, height);
  pen.fillStyle = inks.text;
  if (revealTime !== undefined) for (let y = axisHeight; y < height; y += 7) pen.fillRect(xOf(revealTime) - 0.5, y, 1.5, 4);

  [pen.font, pen.textAlign] = [boldFont.replace("12px", "10px"), "center"];
  for (const { lane, top } of shown) {
    paintWindows(easel, lane, top);
    for (const bar of lane.bars) paintBar(easel, bar, top + laneHeight / 2);
  }
  [pen.font, pen.textAlign] = [font, "left"];
  for (const { lane, top } of shown) paintTitle(easel, lane, top);

  pen.fillStyle = inks.paper;
  pen.fillRect(0, 0, width, axisHeight);
  [pen.fillStyle, pen.textAlign] = [inks.quiet, "center"];
  for (const time of ticks) if (xOf(time) < width - 16) pen.fillText(clock.at(time, true), xOf(time), axisHeight / 2);
  pen.fillStyle = inks.line;
  pen.fillRect(0, axisHeight - 1, width, 1);
}
