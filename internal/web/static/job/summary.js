// The plan's cost and its main figures, or why there is no plan.
import { isActive } from "../api.js";
import { h } from "../dom.js";
import { faultText } from "../start/faults.js";
import { money, number, percent, rough } from "../wording.js";
import { costChart } from "./chart.js";

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Day, Tour } from "../plan/day.js" */
/** @import { JobState } from "./follow.js" */

/** @param {Api.Solution} solution */
function quality({ status, cost, lower_bound: bound, estimate }) {
  if (status === "optimal") return "Proved optimal";
  if (status === "partial") return "Required orders are left out";
  if (estimate) return `${money(estimate.cost)} ± ${money(estimate.standard_error)} on a fresh sample`;
  return bound !== undefined && bound > 0 ? `At most ${percent(cost / bound - 1)} above the optimum` : "";
}

/**
 * @param {Catalogue} catalogue
 * @param {Day} day
 */
function figures({ clock }, { tours, leftOutJobs }) {
  /** @param {(tour: Tour) => number} figure */
  const total = (figure) => tours.reduce((sum, tour) => sum + figure(tour), 0);
  return h("dl", { class: "figures" }, [
    ["Routes", number(tours.length)],
    ["Distance", clock.distance(total(({ route }) => route.distance ?? 0))],
    ["Duration", clock.span(total(({ route }) => route.duration ?? 0))],
    ["Left out", number(leftOutJobs), leftOutJobs > 0 ? "danger" : ""],
  ].map(([name, value, style]) => h("div", {}, h("dt", {}, name), h("dd", { class: style }, value))));
}

/**
 * @param {Catalogue} catalogue
 * @param {Api.Job} job
 */
function activity({ problem: { options } }, { status, progress }) {
  const limit = options?.time_limit ?? 10;
  if (status === "queued" || !progress) return [h("progress"), h("p", { class: "quiet" }, status === "queued" ? "Waiting for a worker…" : "Building a first plan…")];
  const comparing = options?.compare && progress.seconds > 0.9 * limit;
  return [
    h("progress", { max: limit, value: comparing ? undefined : progress.seconds, "aria-label": "Time searched" }),
    h("p", { class: "quiet", id: "progress" },
      comparing ? "Comparing with simpler policies…" : `${rough(progress.seconds)} of ${number(limit)} s · ${number(progress.iterations)} iterations`),
  ];
}

/**
 * @param {Catalogue} catalogue
 * @param {JobState} state
 * @param {Day} day
 */
export function summary(catalogue, { job, solution, history, trouble }, day) {
  const active = isActive(job);
  const cost = active ? (job.progress?.cost ?? solution?.cost) : solution?.cost;
  const uncertain = (catalogue.problem.crowd || catalogue.problem.occasional_drivers) && !job.revealed_from;
  return [
    trouble && h("p", { class: "notice", role: "alert" }, trouble),
    job.error && h("div", { class: "notice failure" }, h("p", {}, `The job failed: ${job.error.message}`), job.error.errors?.map(faultText)),
    job.status === "cancelled" && h("p", { class: "notice" }, "The job was stopped before it had a plan."),
    cost !== undefined && h("div", { class: "headline" },
      h("h2", {}, uncertain ? "Expected cost" : "Cost", active && " so far"),
      h("strong", { id: "cost" }, money(cost)),
      solution && !active && h("span", { class: solution.status }, quality(solution))),
    costChart(history, active ? job.progress?.seconds : solution?.stats?.seconds),
    ...(active ? activity(catalogue, job) : []),
    solution && figures(catalogue, day),
  ];
}
