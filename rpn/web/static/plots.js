/** The three pictures of a cohort: Newton's method, the cohort so far, and runs compared. */

/** @import {Checked, CohortTable, EquationPlot, Panel, Point, RunsPlot, View} from "./types.js" */
/** @import {Child} from "./dom.js" */
import { Chart } from "./chart.js";
import { html, onResize, refill, scroller, whenChanged } from "./dom.js";

const LABEL_GAP = 22; // pixels that a guess needs to itself, in order to be named
const CORNERS = [0, 4, 3]; // of each run's marks, so that runs differ by more than colour
const RUN_SIGNS = "●◆▲";

/**
 * Make a panel with a chart and some text. The chart takes the room that the text leaves.
 * @template {{note: string}} Plot
 * @param {string} id
 * @param {string} label
 * @param {(view: View) => Plot | null} partOf
 * @param {(plot: Plot) => Child[]} textOf
 * @param {(plot: Plot, area: HTMLElement, isNew: boolean) => Chart} chartOf
 * @returns {Panel}
 */
function plotPanel(id, label, partOf, textOf, chartOf) {
  const area = html("div", { class: "chart" });
  const text = html("div", { class: "caption" });
  const element = scroller(label, "panel plot");
  /** @type {Plot | null} */
  let shown = null;
  let drawnSize = "";
  const size = () => `${area.clientWidth}×${area.clientHeight}`;

  /** @param {boolean} isNew */
  function drawChart(isNew) {
    drawnSize = size();
    refill(area, shown && !shown.note && area.clientHeight > 0 && chartOf(shown, area, isNew).element);
  }

  const draw = whenChanged((/** @type {Plot | null} */ plot) => {
    shown = plot;
    area.hidden = !plot || Boolean(plot.note);
    refill(text, ...(plot ? textOf(plot) : []), plot?.note && html("p", { class: "prose waiting" }, plot.note));
    drawChart(true);
    element.scrollTop = element.scrollHeight; // A table's latest row is its last.
  });

  element.id = id;
  element.append(area, text);
  onResize(area, () => size() !== drawnSize && drawChart(false));
  return { element, show: (view) => draw(partOf(view)) };
}

export function createEquation() {
  return plotPanel("equation", "Newton's method", (view) => view.equation, equationText, equationChart);
}

/** @param {EquationPlot} plot */
function equationText({ formula, r, guesses, note }) {
  const [before, exponent] = formula.split("^");
  const equation = html("p", { class: "equation" }, before, html("sup", {}, exponent), !note && `, with r = ${r}`);
  const items = guesses.map(({ name, text }) => html("li", {}, html("var", {}, name), ` = ${text}`));
  return [equation, items.length > 0 && html("ol", { class: "guesses" }, ...items)];
}

/**
 * @param {EquationPlot} plot
 * @param {HTMLElement} area
 * @param {boolean} isNew
 */
function equationChart(plot, area, isNew) {
  const {
    absurd_root: absurd,
    true_root: root,
    guesses,
    x_range: xRange,
    y_range: [low, high],
  } = plot;
  const description = `The curve of f against F. It is zero at ${root.toPrecision(6)}, the true root, and at minus M, the absurd one.`;
  const chart = new Chart(
    area,
    description,
    { range: xRange, title: "F" },
    { range: [low * 1.15, high], title: "f(F)" },
  );
  chart.line(
    [
      [xRange[0], 0],
      [xRange[1], 0],
    ],
    "zero",
  );
  chart.line(plot.curve, "curve");
  chart.mark([absurd, 0], "absurd", 4);
  chart.label([absurd, 0], "absurd root, −M", "absurd start", [6, -9]);
  chart.mark([root, 0], "root", 4);
  chart.label([root, 0], "true root", "root end", [-2, -26]);
  /** @type {number[]} */
  const named = [];
  guesses.forEach(({ name, point, following }, at) => {
    if (!point) return;
    const [f, height] = point;
    const isLatest = at === guesses.length - 1;
    chart.line([[f, 0], point], "drop");
    if (following !== null)
      chart.line([point, [following, 0]], isNew && at === guesses.length - 2 ? "tangent arriving" : "tangent");
    const landing = isNew && isLatest && at > 0 ? "landing" : "";
    chart.mark([f, 0], `guess ${landing}`);
    // Later guesses crowd together on the root, so only those with room of their own are named.
    if (named.every((other) => Math.abs(chart.x(other) - chart.x(f)) > LABEL_GAP)) {
      named.push(f);
      chart.label([f, 0], name, `guess ${landing}`, height < 0 ? [0, -9] : [9, 17]);
    }
  });
  return chart;
}

export function createCohort() {
  return plotPanel("cohort", "Cohort", (view) => view.cohort, cohortText, cohortChart);
}

/** @param {CohortTable} table */
function cohortText({ heading, rows }) {
  if (!rows.length) return [];
  /**
   * @param {Checked} result
   * @param {string} note
   */
  const cell = ({ text, check, agreeing }, note = "") =>
    html(
      "td",
      {},
      html("b", {}, text),
      note && html("small", { class: "remark-on-f" }, note),
      check &&
        html(
          "small",
          {},
          html("span", { class: "unseen" }, "check "),
          check.slice(0, agreeing),
          html("u", {}, check.slice(agreeing)),
        ),
    );
  const lines = rows.map((row) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, row.label),
      html("td", {}, row.catch),
      cell(row.f, row.f_note),
      cell(row.n),
    ),
  );
  const key = "Below each result is its check, found without the calculator.";
  return [tableOf([heading, "catch", "F", "N"], lines), html("p", { class: "footnote" }, key)];
}

/**
 * @param {CohortTable} table
 * @param {HTMLElement} area
 */
function cohortChart({ heading, rows }, area) {
  const youngestFirst = [...rows].reverse();
  const most = Math.max(1e-9, ...rows.map((row) => row.n.value ?? 0));
  const xAxis = {
    range: /** @type {Point} */ ([-0.6, Math.max(rows.length, 4) - 0.4]),
    title: heading,
    labels: youngestFirst.map((row) => row.label),
  };
  const chart = new Chart(area, "Bars of N and of the catch, as in the table.", xAxis, {
    range: [0, most],
    title: "N in blue, and its catch in gold",
  });
  youngestFirst.forEach((row, at) => {
    if (row.n.value === null) return;
    chart.bar([at, row.n.value], 0.66, "alive");
    chart.bar([at, Number(row.catch)], 0.66, "caught");
  });
  return chart;
}

export function createRuns() {
  return plotPanel("runs", "Runs compared", (view) => view.runs, runsText, runsChart);
}

/** @param {RunsPlot} plot */
function runsText({ heading, labels, runs, ratios }) {
  if (!runs.length) return [];
  const hasRatio = runs.length > 1;
  const lines = labels.map((label, back) => {
    const sizes = runs.map((run, at) => html("td", { class: `run-${at}` }, run.n[back]?.toPrecision(5)));
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, label),
      ...sizes,
      hasRatio && html("td", {}, html("b", {}, ratios[back])),
    );
  });
  const names = runs.map((run, at) => `${RUN_SIGNS[at]} N from F = ${run.terminal_f}`);
  return [tableOf([heading, ...names, ...(hasRatio ? ["ratio"] : [])], lines)];
}

/**
 * @param {RunsPlot} plot
 * @param {HTMLElement} area
 */
function runsChart({ heading, labels, runs }, area) {
  const highest = Math.max(1e-9, ...runs.flatMap((run) => run.f));
  const xAxis = {
    range: /** @type {Point} */ ([-0.3, Math.max(labels.length, 2) - 0.7]),
    title: `${heading}, working back`,
    labels,
  };
  const chart = new Chart(area, "F in each run, from the last period back.", xAxis, {
    range: [0, highest * 1.05],
    title: "F",
  });
  runs.forEach((run, at) => {
    const points = run.f.map((f, back) => /** @type {Point} */ ([back, Math.max(f, 0)]));
    chart.line(points, `run-${at}`);
    for (const point of points) chart.mark(point, `run-${at}`, CORNERS[at]);
  });
  return chart;
}

/**
 * @param {string[]} headings
 * @param {HTMLElement[]} rows
 */
function tableOf(headings, rows) {
  return html("table", {}, html("tr", {}, ...headings.map((text) => html("th", { scope: "col" }, text))), ...rows);
}
