/** Putting the panels where `arrangement.js` says, under their tabs, and a phone's bar of sections. */

/** @import {Act, Panel, View} from "./types.js" */
/** @import {Shape} from "./arrangement.js" */
import { arrangementOf, isSmall, SECTIONS, sectionsOf, shapeOf } from "./arrangement.js";
import { button, html, refill, whenChanged } from "./dom.js";

/** @type {Record<string, string>} The titles of the panels that the workspace does not know of. */
const OWN_TITLES = { editor: "Edit", stack: "Stack" };
const UNBOXED = ["calculator", "guide", "glance", "typed"];

/**
 * @param {Record<string, Panel>} panels
 * @param {Act} act
 */
export function createLayout(panels, act) {
  const element = html("main");
  const bar = html("nav", { id: "sections", "aria-label": "Sections" });
  /** @type {View} */
  let view;
  /** @type {string[]} The panels that have come forward, the latest first. A box shows the first that it has. */
  let recent = [];
  let section = "keys";
  /** @type {{names: string[], element: HTMLElement, showTabs: (titles: string[], front: string, news: string[]) => void}[]} */
  let boxes = [];
  let zoomed = false;
  /** @type {{width: number, shape: Shape} | null} */
  let lastWindow = null;

  /** @param {string} name */
  function bringForward(name) {
    recent = [name, ...recent.filter((each) => each !== name)];
  }

  /** @param {string} name */
  function choose(name) {
    bringForward(name);
    if (!(name in OWN_TITLES)) act("panel", name);
    arrange();
  }

  /** @param {string[]} names */
  function box(names) {
    if (UNBOXED.includes(names[0])) return panels[names[0]].element;
    const tabs = html("div", { class: "tabs" });
    const made = html("section", { class: "box" }, tabs, ...names.map((name) => panels[name].element));
    const showTabs = whenChanged(
      (/** @type {string[]} */ titles, /** @type {string} */ front, /** @type {string[]} */ news) => {
        const tab = (/** @type {string} */ name, /** @type {number} */ at) =>
          button(
            { class: "tab", "data-panel": name, "aria-pressed": String(name === front) },
            () => choose(name),
            titles[at],
            newsDot(news.includes(name) && name !== front),
          );
        refill(tabs, ...(names.length > 1 ? names.map(tab) : [html("h2", { class: "tab" }, titles[0])]));
        made.setAttribute("aria-label", titles[names.indexOf(front)]);
        made.dataset.front = front;
        for (const name of names) panels[name].element.hidden = name !== front;
      },
    );
    boxes.push({ names, element: made, showTabs });
    return made;
  }

  const build = whenChanged((/** @type {string[][][]} */ columns) => {
    const focused = document.activeElement;
    boxes = [];
    element.replaceChildren(
      ...columns.map((column) => html("div", { class: "column", "data-first": column[0][0] }, ...column.map(box))),
    );
    if (focused instanceof HTMLElement && focused.isConnected) focused.focus({ preventScroll: true });
  });

  /**
   * @param {Record<string, string>} labels By section.
   * @param {string} current
   * @param {string[]} news The panels that have news.
   */
  function drawBar(labels, current, news) {
    const items = Object.entries(labels).map(([name, label]) => {
      const hasNews = name !== current && SECTIONS[name].panels.some((panel) => news.includes(panel));
      const attributes = { "data-section": name, "aria-pressed": String(name === current) };
      return button(attributes, () => goTo(name), label, newsDot(hasNews));
    });
    refill(bar, ...items);
  }
  const showBar = whenChanged(drawBar);

  /**
   * On a phone, go to this section.
   * @param {string} name
   */
  function goTo(name) {
    section = name;
    const front = recent.find((each) => SECTIONS[name].panels.includes(each));
    if (front && view.panels.tabs.some((tab) => tab.name === front && tab.has_news)) act("panel", front);
    arrange();
  }

  function arrange() {
    const { tabs } = view.panels;
    const news = tabs.filter((tab) => tab.has_news).map((tab) => tab.name);
    const sections = sectionsOf(view);
    if (!(section in sections)) section = "keys";
    const shape = currentShape();
    const columns = arrangementOf(shape, view, section);
    const zoomedBox =
      zoomed && columns.flat().find((names) => names.includes(recent[0] === "lesson" ? "guide" : recent[0]));
    Object.assign(document.body.dataset, { shape, section });
    document.body.classList.toggle("small", isSmall(shape));
    build(zoomedBox ? [[zoomedBox]] : columns);
    for (const { names, showTabs } of boxes) {
      const titles = names.map((name) => OWN_TITLES[name] ?? tabs.find((tab) => tab.name === name)?.title);
      showTabs(titles, recent.find((name) => names.includes(name)) ?? names[0], news);
    }
    showBar(sections, section, news);
  }

  /** The window's shape. A phone's own keyboard makes the window shorter, which must not move the field in use. */
  function currentShape() {
    const isTyping = document.activeElement?.matches("input, textarea");
    if (!(isTyping && lastWindow?.width === innerWidth))
      lastWindow = { width: innerWidth, shape: shapeOf(innerWidth, innerHeight) };
    return lastWindow.shape;
  }

  addEventListener("resize", () => arrange());
  return {
    element,
    bar,

    /** @param {View} next */
    show(next) {
      const before = view?.panels;
      view = next;
      for (const field of /** @type {const} */ (["lower", "beside_lesson", "current"])) {
        const name = next.panels[field];
        const wouldHideEditor = name === "listing" && recent[0] === "editor";
        if (name !== before?.[field] && !wouldHideEditor) bringForward(name);
      }
      arrange();
    },

    /**
     * Put a panel in view, on a phone too.
     * @param {string} name
     */
    reveal(name) {
      bringForward(name);
      section = Object.keys(SECTIONS).find((each) => SECTIONS[each].panels.includes(name)) ?? "stack";
      arrange();
    },

    goTo,

    toggleZoom() {
      zoomed = !zoomed;
      arrange();
    },

    /**
     * Scroll the lesson, or else the panel that came forward last, by most of its height.
     * @param {number} direction
     */
    scroll(direction) {
      const panel = (recent[0] === "lesson" ? panels.guide : panels[recent[0]]).element;
      const area = panel.matches(".scroller") ? panel : panel.querySelector(".scroller");
      area?.scrollBy(0, direction * area.clientHeight * 0.8);
    },
  };
}

/** @param {boolean} isShown */
function newsDot(isShown) {
  return isShown && html("span", { class: "news", role: "img", "aria-label": "has news" });
}
