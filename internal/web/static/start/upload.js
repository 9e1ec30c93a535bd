// The form for the user's own files. Whatever their format, they go up as one multipart form.
import { getMapFacts, jobLink, Refusal, submitJob } from "../api.js";
import { fill, h } from "../dom.js";
import { complain } from "../toast.js";
import { addressReport } from "./addresses.js";
import { faultReport } from "./faults.js";
import { openSource } from "./source.js";

/** @import { Source } from "./source.js" */

/** @param {File} file */
const soundsLikeFleet = ({ name }) => /v[eé]h[ií]c|fleet|flotte|fahrzeug|(?<![a-z])(van|truck|driver)s?(?![a-z])/i.test(name);

/**
 * @param {string} label
 * @param {string} name
 * @param {import("../dom.js").Attributes} attributes
 */
const field = (label, name, attributes) =>
  h("label", { class: "field" }, label, h("input", { name, autocomplete: "off", ...attributes }), h("span", { class: "field-fault" }));

/** @type {(input: HTMLInputElement, file?: File) => void} */
function put(input, file) {
  const transfer = new DataTransfer();
  if (file) transfer.items.add(file);
  input.files = transfer.files;
}

/**
 * Takes files that are dropped anywhere on the page.
 * @param {HTMLElement} zone
 * @param {(files: File[]) => void} take
 * @param {AbortSignal} signal
 */
function acceptDrops(zone, take, signal) {
  for (const name of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", name === "dragover");
      if (name === "drop") take([...event.dataTransfer.files]);
    }, { signal });
  }
}

/** @param {AbortSignal} signal */
export function uploadForm(signal) {
  /** @type {Source | undefined} */
  let orders;
  /** @type {Source | undefined} */
  let vehicles;

  const picker = h("input", { id: "file", type: "file", multiple: true, class: "unseen", onchange: (event) => choose([...event.target.files]) });
  const chosen = h("strong", {}, "Drop a file here, or choose one");
  const zone = h("label", { class: "dropzone" }, picker, chosen,
    h("span", {}, "Orders as Excel or CSV, a problem in JSON, or a VROOM request"));
  const fleetPicker = h("input", { id: "vehicles", type: "file", onchange: (event) => chooseFleet(event.target.files[0]).catch(complain) });
  const fleet = h("fieldset", {},
    h("legend", {}, "The fleet"),
    h("p", { class: "quiet" }, "Give a file of vehicles, or describe a simple fleet. A workbook with a sheet of vehicles needs neither."),
    h("label", { class: "field" }, "File of vehicles", fleetPicker),
    h("div", { class: "fields" },
      field("Depot", "depot", { placeholder: "latitude, longitude" }),
      field("Vans", "vans", { type: "number", min: 1, placeholder: "as needed" }),
      field("Capacity", "capacity", { placeholder: "such as 800kg" }),
      field("Shift", "shift", { placeholder: "such as 08:00-17:00" }),
      field("Road times", "provider", { placeholder: "estimated", title: "The name of a provider that the server's operator has set up" })));
  const plan = h("button", { class: "primary", id: "plan" }, "Plan the day");
  const choices = h("div", { class: "choices", hidden: true }, fleet,
    h("div", { class: "launch" },
      field("Seconds to search", "time_limit", { type: "number", min: 0.001, step: "any", placeholder: "the file's, or 10" }),
      h("label", { class: "check" }, h("input", { type: "checkbox", name: "compare", value: "true" }), "Compare with simpler policies"),
      plan));
  const report = h("div", { tabindex: -1 });
  const form = h("form", { class: "upload", onsubmit: submit }, zone,
    h("p", { class: "quiet hint" }, "No file yet? Type over ", h("a", { href: "page/template.xlsx", download: "lastleg-template.xlsx" }, "the spreadsheet template"), "."),
    choices, report);

  /** @param {File} [file] */
  async function chooseFleet(file) {
    vehicles = file && (await openSource(file));
    put(fleetPicker, file);
  }

  /** @param {File[]} files */
  async function choose(files) {
    picker.value = ""; // so that the same file, mended elsewhere, can be chosen again
    if (files.length === 0) return;
    try {
      if (files.length > 2) throw new Error("Give one file, or two: the orders and the vehicles.");
      const [first, second] = files.length === 2 && soundsLikeFleet(files[0]) ? files.toReversed() : files;
      const opened = await openSource(first);
      if (second && !opened.isSheet) throw new Error(`A second file goes only with a spreadsheet of orders, which ${first.name} isn't.`);
      if (second || !opened.isSheet) await chooseFleet(second);
      orders = opened;
    } catch (error) {
      return complain(error);
    }
    clearFaults();
    fill(chosen, orders.name);
    zone.classList.add("chosen");
    fleet.hidden = fleet.disabled = !orders.isSheet;
    choices.hidden = false;
    plan.focus();
    await hintAtMap();
  }

  async function hintAtMap() {
    const { streets, addresses } = await getMapFacts(signal);
    if (addresses) form.querySelector("[name=depot]")?.setAttribute("placeholder", "address or lat, lon");
    if (streets) form.querySelector("[name=provider]")?.setAttribute("placeholder", "the server's choice");
  }

  function clearFaults() {
    fill(report);
    for (const note of form.querySelectorAll(".field-fault")) fill(note);
    for (const input of form.querySelectorAll("input")) input.ariaInvalid = null;
  }

  /**
   * Puts a fault of one of the form's own fields under that field, and reports whether it was one.
   * @param {Api.Fault} fault
   */
  function showAtField({ pointer, message }) {
    const name = pointer === "/options/time_limit" ? "time_limit" : /^the (?:form field|fleet)\b.*?\b(depot|vans|capacity|shift|time_limit)\b/.exec(message)?.[1];
    const input = name && form.querySelector(`input[name=${name}]:enabled`);
    if (!(input instanceof HTMLInputElement) || (pointer.startsWith("/options") && !input.value)) return false;
    input.ariaInvalid = "true";
    input.nextElementSibling?.append(`${message.replace(/^the fleet[^:]*: /, "")} `);
    return true;
  }

  /** @param {SubmitEvent} event */
  async function submit(event) {
    event.preventDefault();
    await send(false);
  }

  /** @param {boolean} acceptDoubtful */
  async function send(acceptDoubtful) {
    if (!orders || plan.ariaBusy) return;
    const data = new FormData(form);
    if (acceptDoubtful) data.set("accept_doubtful", "true");
    data.set("orders", orders.content(), orders.name);
    if (vehicles) data.set("vehicles", vehicles.content(), vehicles.name);
    plan.ariaBusy = "true";
    try {
      const { id } = await submitJob(data);
      if (!signal.aborted) location.hash = jobLink(id);
    } catch (error) {
      if (!(error instanceof Refusal) || ![400, 413, 422].includes(error.status)) return complain(error);
      clearFaults();
      if (error.addresses.length > 0) {
        fill(report, addressReport(error.addresses, send));
        return report.focus();
      }
      const others = error.faults.filter((fault) => !showAtField(fault));
      fill(report, faultReport(others, error.warnings, vehicles ? [orders, vehicles] : [orders]));
      /** @type {HTMLElement} */ (form.querySelector("[aria-invalid]") ?? report).focus();
    } finally {
      plan.ariaBusy = null;
    }
  }

  acceptDrops(zone, choose, signal);
  return form;
}
