// What the cost is made of, and what it saves against simpler policies.
import { h } from "../dom.js";
import { money, number, percent, words } from "../wording.js";

/** @type {Record<string, string>} */
const partTitles = { fixed: "Vehicles used", duration: "Working time", driving: "Driving time", penalty: "Penalties", drivers: "Drivers' pay", backup: "Backup vans" };

/** @type {Record<string, string>} */
const policies = {
  without_crowd: "Using only your own vans",
  expected_supply: "Counting on the mean turnout",
  without_drivers: "Using only your own vans",
  no_risk: "Planning as if no driver came",
  medium_risk: "Counting on the likeliest driver",
  high_risk: "Counting on every driver",
  perfect_information: "Knowing who will come",
  without_assistants: "Vans without assistants",
  without_autonomous: "Human drivers only",
  unlimited_operators: "Unlimited operators",
};

/** @param {Api.Solution} [solution] */
export function breakdownPanel(solution) {
  const parts = Object.entries(solution?.cost_breakdown ?? {}).filter(([, amount]) => amount > 0).sort((a, b) => b[1] - a[1]);
  return parts.length > 0 && h("section", { id: "breakdown" },
    h("h2", {}, "What it is made of"),
    h("dl", { class: "parts" }, parts.flatMap(([name, amount]) => [
      h("dt", {}, partTitles[name] ?? words(name)),
      h("dd", { class: "bar", "--share": amount / parts[0][1], "aria-hidden": "true" }),
      h("dd", { class: "figure" }, money(amount)),
    ])));
}

/**
 * Costs compare only where both sides serve every required order.
 * @param {Api.Solution} solution
 * @param {Api.Baseline} baseline
 */
function saving({ cost, status }, baseline) {
  if (baseline.unassigned > 0) return h("span", { class: "pill" }, `It leaves out ${number(baseline.unassigned)}`);
  if (status === "partial") return h("span", { class: "pill" }, "It serves more");
  const saved = baseline.cost - cost;
  if (Math.abs(saved) < 0.005) return h("span", { class: "pill" }, "The same");
  const amount = baseline.cost > 0 ? percent(Math.abs(saved) / baseline.cost) : money(Math.abs(saved));
  return h("span", { class: saved > 0 ? "pill succeeded" : "pill" }, saved > 0 ? `You save ${amount}` : `You pay ${amount} more`);
}

/** @param {Api.Solution} [solution] */
export function baselinesPanel(solution) {
  return Boolean(solution?.baselines?.length) && h("section", { id: "baselines" },
    h("h2", {}, "Against other policies"),
    h("ul", { class: "baselines" }, solution?.baselines?.map((baseline) =>
      h("li", { title: baseline.name },
        h("span", {}, policies[baseline.name] ?? words(baseline.name), h("small", {}, money(baseline.cost))), saving(solution, baseline)))));
}
