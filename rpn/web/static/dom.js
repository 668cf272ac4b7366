/** Building elements. Text only ever goes in as text nodes, so that a user's words can never become markup. */

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * Give an element its attributes and children. An attribute or a child that is false or null is left out.
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== null && value !== undefined)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * Make an HTML element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * Make an SVG element.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Make a button. A click with a pointer leaves no focus on it, so that Enter and Space still reach the calculator.
 * @param {Attributes} attributes
 * @param {() => void} onClick
 * @param {Child[]} children
 */
export function button(attributes, onClick, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", (event) => {
    if (event.detail) element.blur();
    onClick();
  });
  return element;
}

/** Take the focus off any control, so that Enter and Space reach the calculator. */
export function releaseFocus() {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}

/**
 * Make a small line drawing, from a path on a grid of 16 by 16.
 * @param {string} path
 */
export function icon(path) {
  return svg("svg", { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: path }));
}

/**
 * Replace an element's children. If one of its buttons had the focus, the one that takes its place gets it.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function refill(parent, ...children) {
  const buttons = () => [...parent.querySelectorAll("button")];
  const fromEnd = buttons()
    .reverse()
    .findIndex((each) => each === document.activeElement);
  parent.replaceChildren();
  filled(parent, {}, children);
  if (fromEnd >= 0) (buttons().reverse()[fromEnd] ?? buttons()[0])?.focus();
}

/**
 * Wrap a function that draws, so that it does nothing while its arguments stay the same.
 * @template {unknown[]} Arguments
 * @param {(...args: Arguments) => void} draw
 * @returns {(...args: Arguments) => void}
 */
export function whenChanged(draw) {
  let drawn = "";
  return (...args) => {
    const wanted = JSON.stringify(args);
    if (wanted === drawn) return;
    drawn = wanted;
    draw(...args);
  };
}

/**
 * Scroll a panel, and nothing round it, until an element is in view with this much room above and below it.
 * @param {HTMLElement} panel
 * @param {Element | null | undefined} element
 * @param {number} margin
 */
export function scrollWithin(panel, element, margin = 0) {
  if (!element) return;
  const outer = panel.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const room = Math.max(0, Math.min(margin, (outer.height - inner.height) / 2));
  if (inner.top < outer.top + room || inner.height > outer.height) panel.scrollTop += inner.top - outer.top - room;
  else if (inner.bottom > outer.bottom - room) panel.scrollTop += inner.bottom - outer.bottom + room;
}

/**
 * Make an area that scrolls, and that the keyboard can reach in order to scroll it.
 * @param {string} label
 * @param {string} className
 */
export function scroller(label, className) {
  return html("div", { class: `scroller ${className}`, tabindex: 0, role: "group", "aria-label": label });
}

/**
 * Call a function whenever an element has come into view or changed its size.
 * @param {Element} element
 * @param {() => void} callback
 */
export function onResize(element, callback) {
  new ResizeObserver(() => element.clientHeight && callback()).observe(element);
}
