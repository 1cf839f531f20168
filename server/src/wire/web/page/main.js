// Joins the paper, the keyboard and the line, and works the buttons.

import { KEYS, listenToKeyboard } from "./keyboard.js";
import { Line } from "./line.js";
import { Paper } from "./paper.js";

const STATUS = "\x14";
const ERASE_LINE = "\x15";
const RETYPE = "\x12";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {(id: string) => HTMLButtonElement} */
const button = (id) => element(id, HTMLButtonElement);

const typing = element("typing", HTMLInputElement);
const chooser = element("file", HTMLInputElement);
const offer = element("offer", HTMLElement);
const platen = element("platen", HTMLElement);
const paper = new Paper(element("paper", HTMLElement), platen);

/** @type {string | null} */
let user = null;
let linkedProgram = programInLink();
let downloaded = "";
/** The next state is the first of a call. */
let justOpened = false;

const line = new Line({
  opened() {
    justOpened = true;
    document.body.classList.add("online");
    button("reconnect").hidden = true;
  },
  output: (text) => paper.print(text),
  notice(notice) {
    if (notice.kind === "state") showState(notice);
    else if (notice.kind === "download") receiveDownload(notice);
    else if (notice.refusal) say(notice.refusal);
    else command("UPLOAD");
  },
  closed(retrying) {
    setUser(null);
    document.body.classList.remove("online");
    button("reconnect").hidden = retrying;
    say(retrying ? "Line dropped. Calling again…" : "Off line. Press Enter to reconnect.");
  },
});

/** @param {string} text */
function say(text) {
  element("status", HTMLElement).textContent = text;
}

/** @param {string} keys */
function type(keys) {
  if (line.live) line.type(keys);
  else if (keys === KEYS.Enter) line.call();
  paper.scrollToEnd();
}

/** @param {string} text */
function command(text) {
  type(ERASE_LINE + text + KEYS.Enter);
}

/** @param {import("./line.js").State} state */
function showState(state) {
  // A conversation that goes on shows its prompt again; a new one starts with its banner.
  if (justOpened && state.user) line.type(RETYPE);
  else if (justOpened) paper.freshLine();
  justOpened = false;
  typing.type = state.concealed ? "password" : "text";
  setUser(state.user);
  const goal = linkedProgram ? `Log on to run ${linkedProgram}` : "On line";
  say(user ? `On line as ${user}` : goal);
}

/** @param {string | null} name */
function setUser(name) {
  user = name;
  button("load").disabled = button("download").disabled = !user;
  offer.hidden = !(user && linkedProgram);
  element("question", HTMLElement).textContent =
    `This link runs the program ${linkedProgram}. It replaces the one in your workspace.`;
}

/**
 * The program of a link like `?run=HELLO,ALICE.GAMES`. It will be typed, so it may be a name only.
 * @returns {string | null}
 */
function programInLink() {
  const name = new URLSearchParams(location.search).get("run") ?? "";
  return /^[\w$#@./-]{1,64}(,[\w$#@.-]{1,64})?$/.test(name) ? name.toUpperCase() : null;
}

/** @param {boolean} accepted */
function answerOffer(accepted) {
  if (accepted) command(`RUNOLD ${linkedProgram}`);
  linkedProgram = null;
  offer.hidden = true;
  history.replaceState(null, "", location.pathname);
}

/** @param {import("./line.js").Download} part */
function receiveDownload({ name, text, first, last }) {
  downloaded = first ? text : downloaded + text;
  if (!last) return;
  const href = URL.createObjectURL(new Blob([downloaded], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {File | undefined} file */
function load(file) {
  if (file) say(user ? `On line as ${user}` : "Log on before loading a file.");
  if (file && user) line.upload(file);
}

/** @type {Record<string, () => void>} */
const actions = {
  break: () => type(KEYS.Escape),
  where: () => type(STATUS),
  older: () => type(KEYS.ArrowUp),
  newer: () => type(KEYS.ArrowDown),
  load: () => chooser.click(),
  download: () => command("DOWNLOAD"),
  reconnect: () => type(KEYS.Enter),
  accept: () => answerOffer(true),
  decline: () => answerOffer(false),
};
for (const [id, act] of Object.entries(actions)) {
  button(id).addEventListener("click", () => {
    act();
    typing.focus();
  });
}

chooser.addEventListener("change", () => {
  load(chooser.files?.[0]);
  chooser.value = "";
});
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  load(event.dataTransfer?.files[0]);
});
platen.addEventListener("click", () => {
  if (String(getSelection()) === "") typing.focus({ preventScroll: true });
});
// A phone's keyboard shrinks the window.
addEventListener("resize", () => paper.scrollToEnd());

listenToKeyboard(typing, type);
setUser(null);
line.call();
