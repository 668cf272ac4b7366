/** A plot's frame in SVG: scales, axes with round ticks, and the shapes that are drawn in it. */

/** @import {Point} from "./types.js" */
import { svg } from "./dom.js";

const MARGIN = { top: 22, right: 14, bottom: 34, left: 48 };
let chartCount = 0;

/** @typedef {{range: Point, title: string, labels?: string[]}} Axis With `labels`, its ticks are at 0, 1, 2, … */

export class Chart {
  /**
   * @param {HTMLElement} area The element whose size the chart takes.
   * @param {string} description For those who cannot see it.
   * @param {Axis} xAxis
   * @param {Axis} yAxis
   */
  constructor(area, description, xAxis, yAxis) {
    const [width, height] = [area.clientWidth, area.clientHeight];
    const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
    const clip = `chart-clip-${++chartCount}`;
    this.x = scale(xAxis.range, left, right);
    this.y = scale(yAxis.range, bottom, top);
    this.inside = svg("g", { "clip-path": `url(#${clip})` });
    this.element = svg(
      "svg",
      { width, height, role: "img", "aria-label": description },
      svg(
        "clipPath",
        { id: clip },
        svg("rect", { x: left, y: top - 8, width: Math.max(right - left, 0), height: Math.max(bottom - top + 8, 0) }),
      ),
      ...ticks(yAxis, (bottom - top) / 42).flatMap(([value, label]) => [
        svg("path", { class: "grid", d: `M${left} ${this.y(value)}H${right}` }),
        svg("text", { class: "tick end", x: left - 6, y: this.y(value) + 4 }, label),
      ]),
      ...ticks(xAxis, (right - left) / (xAxis.labels ? 34 : 64)).flatMap(([value, label]) => [
        svg("path", { class: "axis", d: `M${this.x(value)} ${bottom}v4` }),
        svg("text", { class: "tick", x: this.x(value), y: bottom + 16 }, label),
      ]),
      svg("path", { class: "axis", d: `M${left} ${top - 6}V${bottom}H${right}` }),
      svg("text", { class: "title end", x: right, y: height - 4 }, xAxis.title),
      svg("text", { class: "title start", x: 6, y: 12 }, yAxis.title),
      this.inside,
    );
  }

  /**
   * @param {Point[]} points
   * @param {string} className
   */
  line(points, className) {
    const d = points.map(([x, y], at) => `${at ? "L" : "M"}${this.x(x).toFixed(1)} ${this.y(y).toFixed(1)}`).join("");
    const isDrawnGradually = className.includes("arriving"); // The style sheet then needs to know its length.
    this.inside.append(svg("path", { class: `line ${className}`, d, pathLength: isDrawnGradually && 1 }));
  }

  /**
   * A bar from zero up to this point.
   * @param {Point} point
   * @param {number} width In the units of the x axis.
   * @param {string} className
   */
  bar([x, y], width, className) {
    const [left, right] = [this.x(x - width / 2), this.x(x + width / 2)];
    this.inside.append(
      svg("path", { class: className, d: `M${left} ${this.y(0)}V${this.y(y)}H${right}V${this.y(0)}z` }),
    );
  }

  /**
   * @param {Point} point
   * @param {string} className
   * @param {number} corners With 0 it is a circle.
   */
  mark([x, y], className, corners = 0) {
    const corner = (/** @type {number} */ at) => {
      const angle = (2 * Math.PI * at) / corners;
      return `${this.x(x) + 7 * Math.sin(angle)},${this.y(y) - 7 * Math.cos(angle)}`;
    };
    const shape = corners
      ? svg("polygon", { points: Array.from({ length: corners }, (_, at) => corner(at)).join(" ") })
      : svg("circle", { cx: this.x(x), cy: this.y(y), r: 3.8 });
    shape.setAttribute("class", `mark ${className}`);
    this.element.append(shape);
  }

  /**
   * @param {Point} point
   * @param {string} text
   * @param {string} className
   * @param {Point} offset In pixels, to the right and down.
   */
  label([x, y], text, className, [right, down]) {
    this.element.append(svg("text", { class: `label ${className}`, x: this.x(x) + right, y: this.y(y) + down }, text));
  }
}

/**
 * @param {Point} range
 * @param {number} from
 * @param {number} to
 */
function scale([low, high], from, to) {
  const FAR = 1e5; // Browsers draw a line wrongly if its end is very much farther off than this.
  return (/** @type {number} */ value) =>
    Math.max(-FAR, Math.min(FAR, from + ((value - low) / (high - low || 1)) * (to - from)));
}

/**
 * About so many ticks for an axis, each with its label, at multiples of 1, 2 or 5.
 * @param {Axis} axis
 * @param {number} wanted
 * @returns {[number, string][]}
 */
function ticks({ range: [low, high], labels }, wanted) {
  if (labels) {
    const every = Math.ceil(labels.length / Math.max(wanted, 1));
    return labels.map((label, at) => /** @type {[number, string]} */ ([at, label])).filter(([at]) => at % every === 0);
  }
  const rough = (high - low || 1) / Math.max(wanted, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((each) => each * power >= rough * 0.8) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.max(Math.floor(high / step) - first + 1, 0) }, (_, at) => {
    const value = Number(((first + at) * step).toPrecision(6));
    const isLong = String(value).length > 6;
    return [value, (isLong ? value.toExponential() : String(value)).replace("-", "−")];
  });
}
