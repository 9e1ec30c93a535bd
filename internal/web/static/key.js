// The API key, which lasts as long as the tab unless the user has it remembered.
import { button, h } from "./dom.js";

const item = "lastleg.key";
let key = "";
let remembered = false;
try {
  remembered = localStorage.getItem(item) !== null;
  key = sessionStorage.getItem(item) ?? localStorage.getItem(item) ?? "";
} catch {
  // The browser forbids storage, so the key lasts until the page is loaded again.
}

export const currentKey = () => key;

function store() {
  try {
    localStorage.removeItem(item);
    sessionStorage.removeItem(item);
    if (key) (remembered ? localStorage : sessionStorage).setItem(item, key);
  } catch {
    // As above.
  }
}

/** @type {Promise<boolean> | undefined} */
let asking;

/**
 * Opens the dialog, once for all who ask at the same time, and resolves to whether it was saved.
 * @param {string} reason
 */
export function askForKey(reason) {
  asking ??= new Promise((resolve) => {
    const field = h("input", { id: "key", type: "password", autocomplete: "off", value: key, pattern: "\\s*[!-~]*\\s*", title: "A key has no spaces or accents." });
    const remember = h("input", { type: "checkbox", checked: remembered });
    /** @param {boolean} saved */
    const finish = (saved) => {
      dialog.close();
      dialog.remove();
      asking = undefined;
      resolve(saved);
    };
    /** @param {SubmitEvent} event */
    const save = (event) => {
      event.preventDefault();
      [key, remembered] = [field.value.trim(), remember.checked];
      store();
      finish(true);
    };
    const dialog = h("dialog", { "aria-labelledby": "key-title", oncancel: () => finish(false) },
      h("form", { onsubmit: save },
        h("h2", { id: "key-title" }, "API key"),
        h("p", { class: "quiet" }, reason),
        h("label", { class: "field" }, "Key", field),
        h("label", { class: "check" }, remember, "Remember it on this device"),
        h("div", { class: "buttons" }, h("button", { class: "primary" }, "Save"), button("Cancel", () => finish(false)))));
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}
