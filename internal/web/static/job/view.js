// One job: its map, its timeline and the panels beside them.
import { getMapFacts, getProblem } from "../api.js";
import { fill, h } from "../dom.js";
import { jobName } from "../jobs.js";
import { mapView } from "../map/view.js";
import { Catalogue } from "../plan/catalogue.js";
import { Day } from "../plan/day.js";
import { Selection } from "../plan/selection.js";
import { timelineView } from "../timeline/view.js";
import { complain } from "../toast.js";
import { stopCard } from "./card.js";
import { baselinesPanel, breakdownPanel } from "./costs.js";
import { follow, loadState } from "./follow.js";
import { leftOutPanel } from "./left-out.js";
import { searchPanel, warningsPanel } from "./remarks.js";
import { routesPanel } from "./routes.js";
import { sheetPrinter } from "./sheets.js";
import { summary } from "./summary.js";
import { titleBar } from "./title.js";
import { turnoutControl } from "./turnout.js";

/**
 * Puts a step off while the pointer is down, because a click on something that is replaced meanwhile would be lost.
 * @param {() => void} step
 * @param {AbortSignal} signal
 */
function afterRelease(step, signal) {
  let [down, due] = [false, false];
  function attempt() {
    due = down;
    if (!down) step();
  }
  function release() {
    down = false;
    if (due) setTimeout(attempt);
  }
  addEventListener("pointerdown", () => (down = true), { signal });
  for (const name of ["pointerup", "pointercancel", "contextmenu", "blur"]) addEventListener(name, release, { signal });
  return attempt;
}

/**
 * @param {string} id
 * @param {Page.Settings} settings
 * @param {AbortSignal} signal
 */
export async function jobView(id, settings, signal) {
  const [state, problem] = await Promise.all([loadState(id, signal), getProblem(id, signal)]);
  document.title = `${jobName(state.job)} · Lastleg`;
  const catalogue = new Catalogue(problem);
  /** @type {Map<string, string>} */
  const colours = new Map();
  const turnout = turnoutControl(catalogue, state, () => selection.show(today()));
  const today = () => new Day(catalogue, state.solution, turnout.current(), colours);
  const selection = new Selection(today());

  const mapFacts = catalogue.geographic ? await getMapFacts(signal) : { streets: false, addresses: false };
  const print = sheetPrinter(catalogue, state, selection, mapFacts, signal);
  const title = titleBar(state, print, signal);
  const [headline, costs, warnings, search] = [h("section", { class: "summary" }), h("div"), h("div"), h("div")];

  function showJob() {
    title.update();
    fill(headline, summary(catalogue, state, selection.day));
  }

  function showPlan() {
    turnout.update();
    fill(costs, baselinesPanel(state.solution), breakdownPanel(state.solution));
    fill(warnings, warningsPanel(state.solution));
    fill(search, searchPanel(state.solution));
  }

  const map = await mapView(catalogue, selection, settings, mapFacts, signal);
  selection.watch((cause) => cause === "day" && showJob());
  showPlan();
  const showNewPlan = afterRelease(() => {
    showPlan();
    selection.show(today());
  }, signal);
  follow(state, (change) => (change === "plan" ? showNewPlan() : showJob()), signal).catch(complain);
  addEventListener("keydown", (event) => event.key === "Escape" && selection.selectVisit(undefined), { signal });

  return h("div", { class: "job" },
    title.element,
    h("div", { class: "side" }, headline, turnout.element,
      h("div", { class: "panels" }, leftOutPanel(selection), costs, routesPanel(catalogue, selection, print), warnings, search)),
    h("div", { class: "stage" }, map, stopCard(catalogue, selection), timelineView(catalogue, selection, signal)));
}
