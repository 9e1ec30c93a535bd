import { h } from "./dom.js";

/**
 * Explains the marks that a view uses at present. Each mark is a class of the style sheet.
 * @param {[mark: string, meaning: string, used: unknown][]} entries
 */
export const legendItems = (entries) =>
  entries.filter(([, , used]) => used).map(([mark, meaning]) => h("li", {}, h("i", { class: `mark ${mark}` }), meaning));
