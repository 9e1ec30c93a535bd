// Shows times as the problem wrote them, and distances in units that go with those.
import { number, rough } from "../wording.js";

const hour = 3600;
const day = 24 * hour;
/** Plain numbers from here on can only be Unix seconds (1973). */
const unixSecondsFrom = 1e8;
const clockSteps = [1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day];
const dates = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

/** @param {Api.Time} time */
export function secondsOf(time) {
  if (typeof time === "number") return time;
  if (time.includes("T")) return Date.parse(time) / 1000;
  const [hours, minutes, seconds = 0] = time.split(":").map(Number);
  return hours * hour + minutes * 60 + seconds;
}

/**
 * Returns the least of 1, 2, 5, 10, 20 and so on that is no less than a size.
 * @param {number} size
 */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

/** @param {number} value */
const twoDigits = (value) => String(Math.floor(value)).padStart(2, "0");

export class Clock {
  /**
   * @param {Api.Time[]} times every point in time that the problem has
   * @param {boolean} geographic
   */
  constructor(times, geographic) {
    const written = times.find((time) => typeof time === "string");
    const earliest = times.map(secondsOf).reduce((least, seconds) => (seconds > 0 ? Math.min(least, seconds) : least), Infinity);
    /** Whether times and distances are numbers with no unit. */
    this.plain = written === undefined && !geographic;
    this.dated = written ? written.includes("T") : geographic && earliest >= unixSecondsFrom && earliest < Infinity;
    const [, sign, offset] = (this.dated && /([+-])(\d\d:\d\d)$/.exec(written ?? "")) || [];
    this.offset = offset ? Number(`${sign}1`) * secondsOf(offset) : 0;
    this.firstDay = Math.floor((earliest + this.offset) / day);
  }

  /** @param {number} seconds */
  date(seconds) {
    return this.dated ? dates.format((seconds + this.offset) * 1000) : "";
  }

  /**
   * Shows a point in time, with its date if that isn't the problem's first.
   * @param {number} seconds
   * @param {boolean} [precise] to the second
   */
  at(seconds, precise = false) {
    if (this.plain) return number(seconds);
    const local = Math.round(seconds + this.offset);
    const sinceMidnight = this.dated ? local % day : local;
    const time = `${twoDigits(sinceMidnight / hour)}:${twoDigits((local / 60) % 60)}${precise && local % 60 ? `:${twoDigits(local % 60)}` : ""}`;
    return this.dated && Math.floor(local / day) !== this.firstDay ? `${this.date(seconds)} ${time}` : time;
  }

  /** @param {number} seconds */
  span(seconds) {
    if (this.plain) return rough(seconds);
    if (seconds < 59.5) return `${Math.round(seconds)} s`;
    const minutes = Math.round(seconds / 60);
    if (minutes >= 6000) return `${number(Math.round(minutes / 60))} h`;
    return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${twoDigits(minutes % 60)}`;
  }

  /** @param {number} metres */
  distance(metres) {
    if (this.plain) return rough(metres);
    return metres < 1000 ? `${Math.round(metres)} m` : `${metres < 1e6 ? rough(metres / 1000) : number(Math.round(metres / 1000))} km`;
  }

  /** @param {Api.Window[]} windows */
  windows(windows) {
    /** @param {Api.Time} [time] */
    const show = (time) => (time === undefined ? "" : this.at(secondsOf(time), true));
    return windows.map(({ start, end }) => [show(start), show(end)]).filter(([from, to]) => from || to)
      .map(([from, to]) => (from && to ? `${from}–${to}` : from ? `from ${from}` : `by ${to}`)).join(", ");
  }

  /**
   * Returns round times between two, at least a gap apart.
   * @param {number} from
   * @param {number} to
   * @param {number} gap
   */
  ticks(from, to, gap) {
    const step = this.plain ? roundStep(gap) : (clockSteps.find((size) => size >= gap) ?? day * roundStep(gap / day));
    const first = Math.ceil((from + this.offset) / step) * step - this.offset;
    return Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, i) => first + i * step);
  }
}
