// The first view: a file of the user's own, the examples, and the latest jobs.
import { jobLink, request, submitJob } from "../api.js";
import { button, h, svg } from "../dom.js";
import { jobList } from "../jobs.js";
import { action } from "../toast.js";
import { variants, variantTitle } from "../variants.js";
import { counted } from "../wording.js";
import { uploadForm } from "./upload.js";

/** @param {string[]} paths */
const sketch = (paths) =>
  svg("svg", { class: "sketch", viewBox: "0 0 120 56", "aria-hidden": "true" }, paths.map((d) =>
    svg("g", {}, svg("path", { d }), [...d.matchAll(/(\d+) (\d+)/g)].map(([, cx, cy]) => svg("circle", { cx, cy, r: 2.6 })))));

/** @param {Page.Example} example */
async function planExample({ file, variant }) {
  const form = new FormData();
  form.set("orders", await (await request(`page/examples/${encodeURIComponent(file)}`)).blob(), file);
  if (variant !== "standard") form.set("compare", "true");
  location.hash = jobLink((await submitJob(form)).id);
}

/** @param {Page.Example} example */
function exampleCard(example) {
  const variant = variants.get(example.variant);
  const content = [
    sketch(variant?.sketch ?? []),
    h("strong", {}, variantTitle(example.variant)),
    h("span", {}, variant?.about),
  ];
  return h("li", {},
    button(content, action(() => planExample(example)), { class: "example", "data-example": example.file, title: example.name }),
    h("p", {}, counted(example.orders, "order"), h("a", { href: `page/examples/${encodeURIComponent(example.file)}`, download: example.file }, example.file)));
}

/**
 * @param {Page.Settings} settings
 * @param {AbortSignal} signal
 */
export function startView({ examples }, signal) {
  const order = [...variants.keys()];
  const latest = jobList(signal);
  const showLatest = () => latest.show({ limit: "5" });
  addEventListener("keychange", showLatest, { signal });
  void showLatest();
  return h("div", { class: "column" },
    h("div", { class: "welcome" },
      h("h1", {}, "Plan a day of deliveries"),
      h("p", {}, "Give Lastleg your orders and your fleet, and watch the routes take shape.")),
    uploadForm(signal),
    h("section", {},
      h("h2", {}, "Or plan an example"),
      h("ul", { class: "examples" }, examples.toSorted((a, b) => order.indexOf(a.variant) - order.indexOf(b.variant)).map(exampleCard))),
    h("section", {}, h("div", { class: "heading" }, h("h2", {}, "Latest jobs"), h("a", { href: "#/jobs" }, "All jobs")), latest.element));
}
