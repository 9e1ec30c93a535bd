// Lists the addresses that need a person's choice, and has the server remember what is chosen.
import { addCorrections, geocode } from "../api.js";
import { button, fill, h } from "../dom.js";
import { action } from "../toast.js";
import { counted } from "../wording.js";

const exactness = { house: "this house", street: "only the street", town: "only the town", none: "not found" };

/** @param {string} text */
function readCoordinates(text) {
  const [, lat, lon] = /^\s*(-?\d+\.\d+)\s*[,; ]\s*(-?\d+\.\d+)\s*$/.exec(text)?.map(Number) ?? [];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : undefined;
}

/**
 * Makes the choice for one address. Nothing is chosen until the user chooses.
 * @param {Api.GeocodeResult} doubt
 * @param {number} index
 */
function choiceFor({ address, reason, candidates }, index) {
  /** @type {{lat: number, lon: number} | undefined} */
  let chosen;
  const list = h("div");
  const note = h("span", { class: "field-fault", "aria-live": "polite" });
  const other = h("input", { autocomplete: "off", onchange: action(lookUp), onkeydown: keepEnter });
  let lookingUp = Promise.resolve();

  /**
   * @param {Api.Candidate[]} offered
   * @param {boolean} sure chooses the first
   */
  function offer(offered, sure) {
    chosen = sure ? offered[0] : undefined;
    // The buttons belong to no form, so that they aren't sent with the orders.
    fill(list, offered.map((candidate, i) => h("label", { class: "check" },
      h("input", { type: "radio", name: `address-${index}`, form: "none", checked: sure && i === 0, onchange: () => (chosen = candidate) }),
      candidate.address,
      h("small", {}, `${exactness[candidate.precision]}, at ${candidate.lat.toFixed(5)}, ${candidate.lon.toFixed(5)}`))));
  }

  async function offerTyped() {
    const text = other.value.trim();
    const typed = readCoordinates(text);
    fill(note);
    if (!text) return offer(candidates, false);
    if (typed) return offer([{ address: "Your coordinates", precision: "house", ...typed }], true);
    const [found] = (await geocode([text])).results;
    offer(found.candidates, !found.doubtful);
    fill(note, found.doubtful && `${text}: ${found.reason}`);
  }

  function lookUp() {
    lookingUp = lookingUp.catch(() => {}).then(offerTyped);
    return lookingUp;
  }

  /** @param {KeyboardEvent} event */
  function keepEnter(event) {
    if (event.key !== "Enter") return;
    event.preventDefault();
    other.blur();
    other.focus();
  }

  offer(candidates, false);
  return {
    element: h("li", {}, h("fieldset", {},
      h("legend", {}, address, " ", h("small", {}, reason)), list,
      h("label", { class: "field" }, "Another address, or latitude and longitude", other, note))),
    async correction() {
      await lookingUp.catch(() => {});
      return chosen && { address, lat: chosen.lat, lon: chosen.lon };
    },
  };
}

/**
 * @param {Api.GeocodeResult[]} doubts
 * @param {(acceptDoubtful: boolean) => Promise<void>} plan sends the orders again
 */
export function addressReport(doubts, plan) {
  const choices = [...new Map(doubts.map((doubt) => [doubt.address, doubt])).values()].map(choiceFor);

  /** @param {boolean} acceptRest */
  async function rememberAndPlan(acceptRest) {
    const corrections = (await Promise.all(choices.map((choice) => choice.correction()))).filter((one) => one !== undefined);
    if (corrections.length > 0) await addCorrections(corrections);
    else if (!acceptRest) throw new Error("Choose a place for at least one address first.");
    await plan(acceptRest);
  }

  return h("section", { class: "report" },
    h("h2", {}, `${counted(choices.length, "address", "addresses")} to confirm`),
    h("p", { class: "quiet" }, "What you choose is remembered, and used whenever the address comes again."),
    h("ol", { class: "faults addresses" }, choices.map((choice) => choice.element)),
    h("div", { class: "launch" },
      doubts.every((doubt) => doubt.candidates.length > 0) &&
        button("Use the first place for the rest, this once", action(() => rememberAndPlan(true)), { id: "accept-doubtful" }),
      button("Remember and plan", action(() => rememberAndPlan(false)), { class: "primary", id: "remember" })));
}
