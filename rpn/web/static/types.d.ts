// The records that Python sends. Each has the name and the fields of its NamedTuple, where they are explained: see
// rpn/workspace/view/, rpn/workspace/surroundings.py and rpn/web/bridge.py. A test holds the two in step.

export type Point = [number, number];

export interface Legend {
  shift: string;
  text: string;
  name: string;
  summary: string;
}
export interface KeyView {
  face: string;
  colour: string;
  legends: Legend[];
  typed: string;
  is_label: boolean;
  clears: boolean;
}
export interface Shortcut {
  face: string;
  keys: string[];
  legend: string;
}
export interface Keyboard {
  model: string;
  shifts: string[];
  rows: KeyView[][];
  shortcuts: Shortcut[];
  positions: number;
  point_has_position: boolean;
}
export interface Card {
  title: string;
  captions: string[];
  shifted_captions: string[];
}
export interface CalculatorView {
  lit: string;
  display: string;
  x: string;
  exact_x: string;
  message: string;
  is_editing: boolean;
  is_flickering: boolean;
  shift: string;
  is_pending: boolean;
  wanted: string[];
  suggested: string;
  card: Card | null;
}
export interface Status {
  title: string;
  name: string;
  is_unsaved: boolean;
  doing: string;
  tone: string;
  speed: string;
  memory_note: string;
}

export interface ProgramRow {
  step: number;
  number: string;
  keycodes: string;
  text: string;
  comment: string;
  notes: string[];
  is_empty: boolean;
}
export interface Marks {
  current: number;
  cursor: number;
  breakpoints: number[];
}
export interface Level {
  name: string;
  value: string;
  formula: string;
}
export interface RegisterRow {
  label: string;
  name: string;
  value: string;
  is_changed: boolean;
  is_used: boolean;
}
export interface Registers {
  rows: RegisterRow[];
  modes: string[];
}
export interface TapeLine {
  text: string;
  label: string;
}
export interface Usage {
  keys: string;
  text: string;
}
export interface Instructions {
  captions: Usage[];
  lines: Usage[];
}

export interface Offer {
  action: string;
  key: string;
  text: string;
  label: string;
}
export interface Term {
  name: string;
  meaning: string;
  short: string;
}
export interface TermGroup {
  heading: string;
  terms: Term[];
}
export interface ExampleView {
  welcome_heading: string;
  welcome: string;
  heading: string;
  text: string;
  offers: Offer[];
  legend: Term[];
  has_been_left: boolean;
}
export interface Span {
  text: string;
  is_key: boolean;
}
export interface KeyWord {
  text: string;
  is_number: boolean;
  is_switch: boolean;
  shift: string;
}
export interface KeysRow {
  text: string;
  words: KeyWord[];
  progress: string;
  result: string;
}
export interface Part {
  paragraph: Span[];
  keys: KeysRow | null;
}
export interface Marking {
  kind: string;
  text: string;
}
export interface PageEntry {
  title: string;
  standing: string;
}
export interface TypedAs {
  name: string;
  typed: string;
}
export interface LessonView {
  page_number: number;
  title: string;
  is_question: boolean;
  is_homework: boolean;
  parts: Part[];
  hints: Span[][];
  worked: KeysRow[];
  marking: Marking | null;
  help_offers: Offer[];
  back: Offer | null;
  onward: Offer[];
  typed_as: TypedAs[];
  contents: PageEntry[];
  panel: string;
}
export interface HandoutPage {
  title: string;
  is_question: boolean;
  parts: Part[];
}

export interface Guess {
  name: string;
  text: string;
  point: Point | null;
  following: number | null;
}
export interface EquationPlot {
  formula: string;
  note: string;
  r: string;
  x_range: Point;
  y_range: Point;
  curve: Point[];
  absurd_root: number;
  true_root: number;
  guesses: Guess[];
}
export interface Checked {
  text: string;
  check: string;
  agreeing: number;
  value: number | null;
}
export interface CohortRow {
  label: string;
  catch: string;
  f: Checked;
  n: Checked;
  f_note: string;
}
export interface CohortTable {
  heading: string;
  rows: CohortRow[];
  note: string;
}
export interface Run {
  terminal_f: string;
  f: number[];
  n: number[];
}
export interface RunsPlot {
  heading: string;
  labels: string[];
  runs: Run[];
  ratios: string[];
  note: string;
}

export interface Tab {
  name: string;
  title: string;
  has_news: boolean;
}
export interface PanelsView {
  tabs: Tab[];
  current: string;
  beside_lesson: string;
  lower: string;
}
export interface Remark {
  line: number;
  text: string;
  kind: string;
}
export interface EditorView {
  text: string;
  remarks: Remark[];
}
export interface Appearance {
  projector: boolean;
  keypad_hidden: boolean;
}

export interface View {
  keyboard: Keyboard;
  calculator: CalculatorView;
  status: Status;
  program: ProgramRow[];
  marks: Marks;
  stack: Level[];
  registers: Registers;
  tape: TapeLine[];
  instructions: Instructions;
  example: ExampleView | null;
  lesson: LessonView | null;
  handout: HandoutPage[];
  equation: EquationPlot | null;
  cohort: CohortTable | null;
  runs: RunsPlot | null;
  panels: PanelsView;
  terms: TermGroup[];
  editor: EditorView | null;
  appearance: Appearance;
  idle_actions: string[];
}

export interface Item {
  source: string;
  name: string;
  title: string;
  summary: string;
  model: string;
}
export interface Question {
  kind: string;
  heading: string;
  message: string;
  answers: string[];
  suggestion: string;
  items: Item[];
  suffixes: string[];
  upload: string;
}
export interface Notice {
  text: string;
  severity: string;
}

// The rest have no NamedTuple.

export type Message = {
  welcome?: boolean;
  taken?: number;
  view?: Partial<View>;
  question?: Question | null;
  notices?: Notice[];
  flashed?: string[];
  revealed?: string;
  keep?: Record<string, string | null>;
  kept?: number;
  downloads?: { name: string; content: string }[];
};
export type Action = {
  name: string;
  keys: string[];
  label: string;
  help: string;
  is_screens: boolean;
  key_name: string;
};
export type SocketConnection = { kind: "socket"; key: string; longest_message: number };

/** What rpn/web/page.py puts into the page. */
export type Setup = {
  connection: SocketConnection | ({ kind: "worker" } & Record<string, any>);
  work_key: string;
  upload_bytes: number;
  groups: { heading: string; actions: Action[] }[];
  view: View;
};

/** Does an action from the table, or sends any other command to the workspace. */
export type Act = (name: string, ...args: string[]) => void;

/** A piece of the page that draws some of the view. */
export type Panel = { element: HTMLElement; show: (view: View) => void };
