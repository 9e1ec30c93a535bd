// Numbers and codes as people read them.

const upToTwo = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const upToOne = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const exactlyTwo = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** @param {number} value */
export const number = (value) => upToTwo.format(value);

/** @param {number} value */
export const rough = (value) => upToOne.format(value);

/** @param {number} cost */
export const money = (cost) => exactlyTwo.format(cost);

/** @param {number} share of 1 */
export const percent = (share) => (share > 0 && share < 0.0005 ? "under 0.1%" : `${rough(100 * share)}%`);

/** @type {(count: number, noun: string, plural?: string) => string} */
export const counted = (count, noun, plural = `${noun}s`) => `${number(count)} ${count === 1 ? noun : plural}`;

/** @param {Api.Address} [address] */
export function addressLine(address = "") {
  if (typeof address === "string") return address;
  const parts = [[address.street, address.house_number], [address.postcode, address.town], [address.country]];
  return parts.map((part) => part.filter(Boolean).join(" ")).filter(Boolean).join(", ");
}

/** @param {string} code such as time_window */
export const words = (code) => code.charAt(0).toUpperCase() + code.slice(1).replaceAll("_", " ");

/** @param {Api.Load} [load] */
export const amounts = (load = {}) =>
  Object.entries(load).filter(([, amount]) => amount > 0).map(([name, amount]) => `${number(amount)} ${name}`).join(", ");
