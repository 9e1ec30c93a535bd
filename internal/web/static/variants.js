// The delivery modes, in the order in which they are offered.
import { words } from "./wording.js";

/** Each sketch is SVG paths on 120 × 56: what a van drives, and what the mode adds. */
export const variants = new Map(Object.entries({
  standard: {
    title: "Own fleet", about: "Vans and bikes with loads, time windows, skills and breaks.",
    sketch: ["M60 30 38 10 12 18 22 46Z", "M60 30 80 10 108 20 100 46 76 46Z"],
  },
  crowd: {
    title: "Crowd drivers", about: "Plan before you know how many drivers will turn up.",
    sketch: ["M60 30 36 10 12 26 32 46Z", "M60 30 84 10 108 14M60 30 88 44 108 36"],
  },
  occasional_drivers: {
    title: "Occasional drivers", about: "Customers may deliver on their way home. Plan for every case.",
    sketch: ["M44 30 26 10 10 34 30 46Z", "M44 30 70 14 108 10M44 30 78 44 106 38"],
  },
  same_stop_assistants: {
    title: "Delivery robots", about: "The van parks, and its robots serve the doors nearby.",
    sketch: ["M10 40 44 28 88 30", "M44 28 32 10M44 28 58 10M44 28 50 48M88 30 108 16M88 30 106 46"],
  },
  rendezvous_assistants: {
    title: "Drones and walkers", about: "Assistants leave the van, deliver, and rejoin it down the road.",
    sketch: ["M10 34 42 36 74 24 110 30", "M10 34 24 10 42 36 66 48 92 48 110 30"],
  },
  autonomous: {
    title: "Autonomous vans", about: "Self-driving on enabled roads, with a few operators for the rest.",
    sketch: ["M10 44 44 44 44 14 84 14 84 38", "M44 28 20 28 20 12M84 38 108 38 108 20"],
  },
}));

/** @param {string} variant */
export const variantTitle = (variant) => variants.get(variant)?.title ?? words(variant);
