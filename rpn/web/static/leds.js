/** The display: slanted seven-segment figures. */

/** @import {Keyboard} from "./types.js" */
import { svg } from "./dom.js";

// A figure is 10 wide and 18 high. Its segments are a to f, clockwise from the top, and g across the middle.
/** @type {Record<string, string>} */
const SEGMENTS = {
  a: "M1.3 0h7.4",
  b: "M10 1.3v6.4",
  c: "M10 10.3v6.4",
  d: "M1.3 18h7.4",
  e: "M0 10.3v6.4",
  f: "M0 1.3v6.4",
  g: "M1.3 9h7.4",
};
/** @type {Record<string, string>} */
const FIGURES = {
  0: "abcdef",
  1: "bc",
  2: "abdeg",
  3: "abcdg",
  4: "bcfg",
  5: "acdfg",
  6: "acdefg",
  7: "abc",
  8: "abcdefg",
  9: "abcdfg",
  "-": "g",
  E: "adefg",
  r: "eg",
  o: "cdeg",
  O: "abcdef",
  F: "aefg",
  C: "adef",
  d: "bcdeg",
};
const PITCH = 18;

/**
 * Make a model's display.
 * @param {Keyboard} keyboard
 * @returns {{element: SVGElement, light: (text: string) => void}}
 */
export function createLeds({ positions, point_has_position: pointHasPosition }) {
  /** @param {number} position */
  const at = (position) => `translate(${position * PITCH})`;
  const unlit = Array.from({ length: positions }, (_, position) =>
    svg("path", { d: pathOf("8"), transform: at(position) }),
  );
  const lit = svg("g", { class: "lit" });
  const slanted = svg("g", { transform: "skewX(-7)" }, svg("g", { class: "unlit" }, ...unlit), lit);
  const element = svg(
    "svg",
    { class: "leds", viewBox: `-7 -4 ${positions * PITCH + 7} 26`, "aria-hidden": "true" },
    slanted,
  );

  /** @param {string} text */
  function light(text) {
    const shapes = [];
    let position = 0;
    for (const character of text) {
      if (character !== ".") {
        shapes.push(svg("path", { d: pathOf(character), transform: at(position++) }));
      } else if (pointHasPosition) {
        shapes.push(svg("circle", { cx: 5, cy: 15.5, r: 1.7, transform: at(position++) }));
      } else {
        shapes.push(svg("circle", { cx: 14, cy: 18.2, r: 1.6, transform: at(position - 1) }));
      }
    }
    lit.replaceChildren(...shapes);
  }

  return { element, light };
}

/** @param {string} character */
function pathOf(character) {
  return [...(FIGURES[character] ?? "")].map((segment) => SEGMENTS[segment]).join("");
}
