/** The page: it draws the workspace's view, and sends it a command for each thing that the user does. */

/** @import {Act, KeyView, Message, Panel, Setup, Status, View} from "./types.js" */
import { createCalculator } from "./calculator.js";
import { confirmFirst, isDialogOpen, questionDialog } from "./dialogs.js";
import { button, html, icon, refill, whenChanged } from "./dom.js";
import { createEditor } from "./editor.js";
import { bytesOf, chooseFiles, copyText, download, upload } from "./files.js";
import { createGuide, createHandout } from "./guide.js";
import { createTypedLine, listenToKeyboard } from "./keyboard.js";
import { createLayout } from "./layout.js";
import { Link } from "./link.js";
import { keyExplanation, showHelp, showMenu, showPasteBox, showSavedWork, showTerms } from "./menu.js";
import { banner, notices, tell } from "./notices.js";
import { createGlance, createInstructions, createRegisters, createStack, createTape } from "./numbers.js";
import { createCohort, createEquation, createRuns } from "./plots.js";
import { createProgram } from "./program.js";
import { Store } from "./store.js";

/** @type {Setup} */
const setup = JSON.parse(document.getElementById("setup")?.textContent ?? "");
let view = setup.view;

/** @type {Record<string, () => void>} The actions that the page does by itself, or asks about first. */
const OWN_ACTIONS = {
  menu: () => showMenu(setup, view, act),
  help: () => showHelp(setup, view),
  terms: () => showTerms(view),
  copy: () => copyText(view.calculator.exact_x),
  zoom: () => layout.toggleZoom(),
  page_up: () => layout.scroll(-1),
  page_down: () => layout.scroll(1),
  read_guide: () => layout.goTo("guide"),
  print: () => print(),
  show_paste: () => showPasteBox(act),
  saved_work: () => showSavedWork(store, () => link.startAgain()),
  type() {
    if (!footer.clientHeight) layout.reveal("typed");
    typedLine.focus();
  },
  hand_in() {
    if (!store.hasOtherVersion(`homework:${view.status.title}`)) return send("hand_in");
    const message =
      "You have also worked on this homework in another tab, and answers that you gave there are not in this one. " +
      "To see that version, choose Saved work in the Menu.";
    confirmFirst("There is another version", message, "Hand in this one", () => send("hand_in"));
  },
  start_again() {
    const message =
      "This removes all the work that rpn has saved in this browser: every calculator, lesson and homework.";
    confirmFirst("Start again?", message, "Remove it all", () => {
      store.clear();
      link.startAgain();
      layout.goTo("keys");
      tell({ text: "All saved work has been removed.", severity: "information" });
    });
  },
};

/** @type {Act} */
function act(name, ...args) {
  editor.flush();
  if (name in OWN_ACTIONS) OWN_ACTIONS[name]();
  else send(name, ...args);
}

/** @type {Act} */
function send(name, ...args) {
  const refusal = link.send([name, ...args]);
  if (refusal) tell({ text: refusal, severity: "error" });
}

const calculator = createCalculator(act, explainKey);
const editor = createEditor(act);
const typedLine = createTypedLine(act);
/** @type {Record<string, Panel>} */
const panels = {
  calculator,
  editor,
  typed: typedLine,
  guide: createGuide(act),
  handout: createHandout(),
  listing: createProgram(act),
  stack: createStack(),
  glance: createGlance(),
  registers: createRegisters(),
  tape: createTape(),
  instructions: createInstructions(),
  equation: createEquation(),
  cohort: createCohort(),
  runs: createRuns(),
};
const layout = createLayout(panels, act);

const title = html("h1");
const doing = html("span", { id: "doing" });
const explanation = html("p", { id: "explanation" });
const footer = html("footer", {}, explanation);
const header = html(
  "header",
  {},
  html("span", { class: "brand", "aria-hidden": "true" }, "rpn"),
  title,
  doing,
  button({ class: "plain roomy", "data-action": "open_lesson" }, () => act("open_lesson"), "Lessons"),
  button({ class: "plain roomy", "data-action": "open_listing" }, () => act("open_listing"), "Programs"),
  button({ class: "plain roomy", "data-action": "help" }, () => act("help"), "Help"),
  button({ id: "menu" }, () => act("menu"), icon("M2 4h12M2 8h12M2 12h12"), html("span", {}, "Menu")),
);

/** @param {KeyView | null} key */
function explainKey(key) {
  const usual = "Click the keys or type them. Point at one to see what it does.";
  refill(explanation, ...(key ? [html("kbd", { class: "typed" }, key.typed), ...keyExplanation(key)] : [usual]));
}

const showStatus = whenChanged((/** @type {Status} */ status) => {
  refill(title, status.title || status.name, status.is_unsaved && html("small", {}, " (edited)"));
  doing.textContent = status.doing;
  doing.className = status.tone;
});

function draw() {
  document.documentElement.classList.toggle("projector", view.appearance.projector);
  showStatus(view.status);
  layout.show(view);
  placeTypedLine();
  for (const panel of Object.values(panels)) panel.show(view);
}

/** Keep the line for typed keys at the foot of the page, unless the layout has put it among a phone's panels. */
function placeTypedLine() {
  if (!typedLine.element.isConnected) footer.prepend(typedLine.element);
}

/** @param {Message} message */
function receive(message) {
  if (message.view) {
    const hasOpenedAnother = message.view.status && message.view.status.title !== view.status.title;
    view = { ...view, ...message.view };
    draw();
    if (hasOpenedAnother && !view.editor) layout.goTo("keys");
    document.body.dataset.ready = "true";
  }
  if (message.revealed) layout.reveal(message.revealed);
  if (message.question !== undefined) showQuestion(message.question);
  message.flashed?.forEach(calculator.flash);
  message.notices?.forEach(tell);
  for (const { name, content } of message.downloads ?? []) download(name, bytesOf(content));
}

const sendFiles = (/** @type {string} */ command, /** @type {File[]} */ files) =>
  upload(act, command, files, setup.upload_bytes);
const showQuestion = questionDialog(act, (command) => chooseFiles((files) => sendFiles(command, files)));

let hasWarnedOfStorage = false;
const store = new Store(setup.work_key, () => {
  const text =
    "This browser is not keeping your work: its storage is full or switched off. Download what you want to keep.";
  if (!hasWarnedOfStorage) tell({ text, severity: "warning" });
  hasWarnedOfStorage = true;
});
const link = new Link(setup, store, receive);

addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const target = event.target instanceof HTMLElement ? event.target : document.body;
  // A listing has several lines, which the line for typed keys would run together.
  if (!text || isDialogOpen() || target.matches("textarea") || (target.matches("input") && !text.trim().includes("\n")))
    return;
  event.preventDefault();
  act("paste", text);
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (!files.length) return;
  event.preventDefault();
  sendFiles("upload", files);
});
addEventListener("resize", placeTypedLine);
listenToKeyboard(
  setup.groups.flatMap((group) => group.actions),
  () => view,
  act,
);

document.body.replaceChildren(header, banner, layout.element, footer, layout.bar, notices, panels.handout.element);
explainKey(null);
draw();
