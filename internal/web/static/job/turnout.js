// The control for who turned up, where drivers are uncertain. It starts at the likeliest case.
import { jobLink, reveal } from "../api.js";
import { button, fill, h } from "../dom.js";
import { scenarioOf } from "../plan/day.js";
import { action } from "../toast.js";
import { counted, money, percent } from "../wording.js";

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { JobState } from "./follow.js" */

/**
 * @typedef {object} Chooser
 * @property {HTMLElement} element
 * @property {(solution: Api.Solution | undefined) => Api.Turnout} current
 * @property {(solution: Api.Solution) => string} update shows the choice, and returns what it means
 */

/**
 * @template {{probability: number}} Case
 * @param {Case[]} [cases]
 */
const likeliest = (cases = []) => cases.reduce((best, each) => (best && best.probability > each.probability ? best : each), cases.at(0));

/**
 * @param {() => void} changed
 * @returns {Chooser}
 */
function countChooser(changed) {
  /** @type {number | undefined} */
  let chosen;
  /** @param {{target: HTMLInputElement}} event */
  const oninput = ({ target: input }) => {
    if (input.value === "" || !input.validity.valid) return;
    chosen = input.valueAsNumber;
    changed();
  };
  const slider = h("input", { type: "range", min: 0, "aria-label": "Crowd drivers who turned up", oninput });
  const field = h("input", { type: "number", id: "turnout-count", min: 0, "aria-label": "Their exact number", oninput });
  const bars = h("div", { class: "chances", "aria-hidden": "true" });
  /** @param {Api.Solution | undefined} solution */
  const count = (solution) => {
    const outcomes = solution?.crowd?.cost_distribution;
    return chosen ?? likeliest(outcomes)?.available_count;
  };
  return {
    element: h("div", { class: "count-chooser" }, h("div", {}, bars, slider), field),
    current: (solution) => ({ available_count: count(solution) }),
    update(solution) {
      const outcomes = solution.crowd?.cost_distribution ?? [];
      const [last, drivers] = [outcomes.at(-1), count(solution) ?? 0];
      if (!last) return "";
      const outcome = outcomes.findLast((each) => each.available_count <= drivers) ?? outcomes[0];
      const highest = likeliest(outcomes)?.probability || 1;
      slider.max = String(last.available_count);
      slider.value = String(drivers);
      if (field.valueAsNumber !== drivers && document.activeElement !== field) field.value = String(drivers);
      fill(bars, outcomes.map((each) => h("i", {
        class: each === outcome && "current", "--share": each.probability / highest, "--at": each.available_count / (last.available_count || 1),
        "--bars": last.available_count + 1,
      })));
      if (outcomes.length === 1) return "The plan gives the crowd no route, so its cost is certain.";
      const who = counted(outcome.available_count, "driver") + (outcome === last ? " or more" : "");
      return `With ${who} (chance ${percent(outcome.probability)}) the day costs ${money(outcome.cost)}.`;
    },
  };
}

/**
 * @param {Catalogue} catalogue
 * @param {() => void} changed
 * @returns {Chooser}
 */
function driverChooser({ drivers }, changed) {
  let touched = false;
  const onchange = () => {
    touched = true;
    changed();
  };
  const boxes = drivers.map(({ vehicle }) => h("input", { type: "checkbox", value: vehicle.id, onchange }));
  const morning = h("input", { type: "checkbox", id: "morning", onchange: changed });
  /** @type {Chooser["current"]} */
  const current = (solution) => {
    if (morning.checked) return {};
    return { available: touched ? boxes.filter((box) => box.checked).map((box) => box.value) : (likeliest(solution?.scenarios)?.available ?? []) };
  };
  return {
    element: h("div", {},
      h("div", { class: "chips" }, drivers.map(({ vehicle, probability }, i) =>
        h("label", { class: "check" }, boxes[i], vehicle.id, probability !== undefined && h("small", {}, percent(probability))))),
      h("label", { class: "check" }, morning, "It isn't known yet")),
    current,
    update(solution) {
      const turnout = current(solution);
      for (const box of boxes) [box.disabled, box.checked] = [morning.checked, turnout.available?.includes(box.value) ?? box.checked];
      if (morning.checked) return "These are the legs to set out on, whoever comes.";
      const scenario = scenarioOf(solution, turnout);
      return scenario
        ? `In this case (chance ${percent(scenario.probability)}) the day costs ${money(scenario.cost)}.`
        : "The plan's scenarios don't have this case, so only the legs that they all share are shown.";
    },
  };
}

/**
 * @param {Catalogue} catalogue
 * @param {JobState} state
 * @param {() => void} onChange
 */
export function turnoutControl(catalogue, state, onChange) {
  const changed = () => {
    update();
    onChange();
  };
  const { crowd, occasional_drivers: occasional } = catalogue.problem;
  const chooser = crowd ? countChooser(changed) : occasional && driverChooser(catalogue, changed);
  const current = () => chooser?.current(state.solution) ?? {};
  const meaning = h("p", { role: "status" });
  const replan = button("Re-plan for this turnout", action(async () => {
    location.hash = jobLink((await reveal(state.job.id, current())).id);
  }), { id: "reveal", title: "Keeps what has already left, and plans the rest as a new job" });
  const element = h("section", { id: "turnout" }, h("h2", {}, "Who turned up?"), chooser?.element, meaning, replan);

  function update() {
    const { job, solution } = state;
    // A re-planned day has only one case.
    element.hidden = !chooser || !(solution?.crowd || solution?.scenarios) || Boolean(job.revealed_from);
    if (!chooser || !solution) return;
    fill(meaning, chooser.update(solution));
    replan.disabled = job.status !== "succeeded" || Object.keys(current()).length === 0;
  }
  return { element, current, update };
}
