// Shows each fault of the input beside its place, where it can be mended.
import { button, h } from "../dom.js";
import { counted } from "../wording.js";
import { placesOf } from "./places.js";

/** @import { Place } from "./places.js" */
/** @import { Source } from "./source.js" */

/** Characters shown on each side of a place. */
const context = 70;
/** A text area gets sluggish past this many characters. */
const mostEditable = 2 << 20;

/**
 * @param {string} text
 * @param {Place} place
 */
function excerpt(text, { start, end }) {
  const lineStart = text.slice(0, start).lastIndexOf("\n") + 1;
  const lineEnd = text.includes("\n", end) ? text.indexOf("\n", end) : text.length;
  const markEnd = Math.min(end, start + 4 * context);
  const [from, to] = [Math.max(lineStart, start - context), Math.min(lineEnd, markEnd + context)];
  return h("pre", {},
    h("span", { class: "line" }, `Line ${text.slice(0, start).split("\n").length}`),
    h("code", {}, from > lineStart && "…", text.slice(from, start).trimStart(), h("mark", {}, text.slice(start, markEnd) || " "), text.slice(markEnd, to), to < lineEnd && "…"));
}

/**
 * Makes the editor of a file, and the way to open it at a place in the text as it was sent.
 * @param {Source} source
 */
function editorOf(source) {
  const sent = source.text;
  const area = h("textarea", { rows: 12, spellcheck: "false", oninput: (event) => source.mend(event.target.value) });
  const element = h("div", { class: "editor", hidden: true },
    h("label", { class: "field" }, `${source.name} (the file on your disk stays as it is)`, area),
    h("button", { class: "primary" }, "Plan with these changes"));

  /** @param {Place} place */
  function open({ start, end }) {
    const text = source.text;
    // Edits so far move the place by what they added, if they all lie before it.
    const moved = text.startsWith(sent.slice(0, start)) || !text.endsWith(sent.slice(start)) ? 0 : text.length - sent.length;
    element.hidden = false;
    // Browsers don't scroll to a selection, so the text before it is measured first.
    area.value = text.slice(0, start + moved);
    const depth = area.scrollHeight;
    area.value = text;
    area.setSelectionRange(start + moved, end + moved);
    area.focus();
    area.scrollTop = depth > area.clientHeight ? depth - area.clientHeight / 2 : 0;
  }
  return { element, open };
}

/** @param {Api.Fault} fault */
export const faultText = ({ pointer, message }) => h("p", {}, pointer && h("code", {}, pointer), pointer && " ", message);

/**
 * @param {Api.Fault[]} faults
 * @param {Api.Fault[]} warnings
 * @param {Source[]} sources the first of which has the faults that name no file
 */
export function faultReport(faults, warnings, sources) {
  /** @param {Api.Fault} fault */
  const sourceOf = ({ message }) => sources.find(({ name }) => message.startsWith(`${name},`) || message.startsWith(`${name}:`)) ?? sources[0];
  const lists = sources.map((source) => {
    const own = faults.filter((fault) => sourceOf(fault) === source);
    const places = source.text ? placesOf(source.text, own) : [];
    const editor = editorOf(source);
    const items = own.map((fault, i) => {
      const place = places[i];
      return h("li", {},
        faultText(source.isSheet ? { ...fault, pointer: "" } : fault),
        place && excerpt(source.text, place),
        place && source.text.length <= mostEditable && button("Mend it here", () => editor.open(place), { class: "link" }));
    });
    return own.length > 0 && h("div", {}, h("ol", { class: "faults" }, items), editor.element);
  });
  return h("section", { class: "report" },
    faults.length > 0 && h("h2", {}, `${counted(faults.length, "thing")} to mend`),
    lists,
    warnings.length > 0 && h("details", {}, h("summary", {}, "How the file was read"), warnings.map(faultText)));
}
