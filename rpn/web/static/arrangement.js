/**
 * Which panels stand where, for a window of a given size.
 *
 * An arrangement is a list of columns, and a column is a list of boxes. A box is a list of the panels that share it
 * under tabs.
 */

/** @import {View} from "./types.js" */
/** @typedef {"phone" | "sideways" | "tablet" | "laptop" | "wide"} Shape */
/** @typedef {string[][][]} Arrangement */

const PICTURES = ["equation", "cohort", "runs"];
const NOTES = ["instructions", "tape"];
const PROGRAM = ["listing", "editor"];
const TALL = 900; // pixels, from which a tablet has room for panels below its calculator

/** @type {Record<string, {label: string, panels: string[]}>} A phone shows one of these at a time. */
export const SECTIONS = {
  keys: { label: "Keys", panels: [] },
  guide: { label: "Lesson", panels: ["lesson"] },
  program: { label: "Program", panels: PROGRAM },
  stack: { label: "Stack", panels: ["registers"] },
  plots: { label: "Plots", panels: PICTURES },
  notes: { label: "Notes", panels: NOTES },
};

/**
 * The sections that a phone has for this view, each with its label.
 * @param {View} view
 * @returns {Record<string, string>}
 */
export function sectionsOf(view) {
  /** @type {Record<string, string>} */
  const labels = {};
  for (const [name, { label, panels }] of Object.entries(SECTIONS)) {
    if (name === "guide" && view.example) labels[name] = "Example";
    else if (name === "keys" || view.panels.tabs.some((tab) => panels.includes(tab.name))) labels[name] = label;
  }
  return labels;
}

/**
 * @param {number} width
 * @param {number} height
 * @returns {Shape}
 */
export function shapeOf(width, height) {
  if (height < 480 && width > height) return "sideways";
  if (width < 700) return "phone";
  if (width < 1040) return "tablet";
  return width >= 1700 && height >= 800 ? "wide" : "laptop";
}

/**
 * Whether this is a phone's window, which shows one section at a time.
 * @param {Shape} shape
 */
export function isSmall(shape) {
  return shape === "phone" || shape === "sideways";
}

/**
 * @param {Shape} shape
 * @param {View} view
 * @param {string} section The one that a phone shows.
 * @returns {Arrangement}
 */
export function arrangementOf(shape, view, section) {
  const there = new Set([...view.panels.tabs.map((tab) => tab.name), "editor", "stack", "glance", "typed"]);
  if (view.lesson || view.example) there.add("guide");
  if (!view.appearance.keypad_hidden || isSmall(shape)) there.add("calculator");
  const columns = isSmall(shape) ? small(shape, section, there) : large(shape, view, there);
  return columns
    .map((boxes) => boxes.map((box) => box.filter((name) => there.has(name))).filter((box) => box.length))
    .filter((boxes) => boxes.length);
}

/**
 * @param {Shape} shape
 * @param {string} section
 * @param {Set<string>} there
 * @returns {Arrangement}
 */
function small(shape, section, there) {
  /** @type {Record<string, string[][]>} */
  const boxes = {
    keys: there.has("guide") ? [["guide"], ["glance"]] : [["stack", "tape"]],
    guide: [["guide"]],
    program: [["guide"], PROGRAM, ["glance"]],
    stack: [["guide"], ["stack"], ["registers"], ["typed"]],
    plots: [["guide"], PICTURES],
    notes: [NOTES],
  };
  return shape === "phone" ? [[...boxes[section], ["calculator"]]] : [[["calculator"]], boxes[section]];
}

/**
 * @param {Shape} shape
 * @param {View} view
 * @param {Set<string>} there
 * @returns {Arrangement}
 */
function large(shape, view, there) {
  const calculator = [["calculator"]];
  const [guide, stack, registers] = [["guide"], ["stack"], ["registers"]];
  const [hasPictures, hasNotes] = [PICTURES, NOTES].map((names) => names.some((name) => there.has(name)));
  const picturesAndNotes = [...PICTURES, ...NOTES];
  if (shape === "tablet") {
    const [left, right] = [
      [...calculator, stack, registers],
      [guide, PROGRAM, picturesAndNotes],
    ];
    const allTheRest = [...PROGRAM, ...stack, ...registers, ...picturesAndNotes];
    return innerHeight >= TALL ? [left, right] : [calculator, [guide, ["glance"], allTheRest]];
  }
  if (shape === "wide") {
    if (!hasPictures) return [calculator, [guide, NOTES, stack, registers], [PROGRAM]];
    return [calculator, [guide, stack, registers, NOTES], [PROGRAM], [["equation", "runs"], ["cohort"]]];
  }
  const programAndRegisters = [...PROGRAM, ...registers];
  if (view.lesson && hasPictures) return [calculator, [guide, stack], [programAndRegisters, picturesAndNotes]];
  if (view.lesson) return [calculator, [guide, stack], [PROGRAM, [...registers, ...NOTES]]];
  if (hasPictures || view.example) return [calculator, [guide, picturesAndNotes], [stack, programAndRegisters]];
  if (hasNotes) return [calculator, [NOTES, registers], [stack, PROGRAM]];
  return [calculator, [stack, registers], [PROGRAM]];
}
