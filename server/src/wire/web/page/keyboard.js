// Turns typing into the bytes that a terminal would send. The server edits and echoes the line.

export const KEYS = {
  Enter: "\r",
  Escape: "\x03",
  Backspace: "\x7f",
  Delete: "\x1b[3~",
  ArrowUp: "\x1b[A",
  ArrowDown: "\x1b[B",
  ArrowRight: "\x1b[C",
  ArrowLeft: "\x1b[D",
  Home: "\x1b[H",
  End: "\x1b[F",
};

/** The control keys that are taken from the browser. */
const CONTROLS = ["a", "c", "e", "k", "u"];

/**
 * @param {HTMLInputElement} field Receives the typing, and is kept empty.
 * @param {(keys: string) => void} send
 */
export function listenToKeyboard(field, send) {
  /** What has been sent of a word that a phone's keyboard is still composing. */
  let composed = "";
  const clear = () => (field.value = composed = "");

  field.addEventListener("input", (event) => {
    send(correction(composed, field.value));
    composed = field.value;
    if (!(event instanceof InputEvent && event.isComposing)) clear();
  });
  field.addEventListener("compositionend", clear);

  document.addEventListener("keydown", (event) => {
    if (event.isComposing || (event.target instanceof HTMLButtonElement && !isTyping(event))) return;
    const keys = keysFor(event);
    if (keys || isTyping(event)) field.focus();
    if (!keys) return;
    event.preventDefault();
    clear();
    send(keys);
  });

  document.addEventListener("paste", (event) => {
    event.preventDefault();
    field.focus();
    send(event.clipboardData?.getData("text/plain") ?? "");
  });
}

/**
 * The keys that turn one text into another.
 * @param {string} before
 * @param {string} after
 * @returns {string}
 */
function correction(before, after) {
  const [old, now] = [[...before], [...after]];
  let same = 0;
  while (same < old.length && old[same] === now[same]) same++;
  return KEYS.Backspace.repeat(old.length - same) + now.slice(same).join("");
}

/** @type {(event: KeyboardEvent) => boolean} */
const isTyping = ({ key, ctrlKey, metaKey }) => key.length === 1 && key !== " " && !ctrlKey && !metaKey;

/**
 * @param {KeyboardEvent} event
 * @returns {string | undefined}
 */
function keysFor({ key, ctrlKey, altKey, metaKey, shiftKey }) {
  if (altKey || metaKey) return undefined;
  if (!ctrlKey) return Object.entries(KEYS).find(([name]) => name === key)?.[1];
  const letter = key.toLowerCase();
  const isCopy = letter === "c" && String(getSelection()) !== "";
  if (shiftKey || isCopy || !CONTROLS.includes(letter)) return undefined;
  return String.fromCharCode(letter.charCodeAt(0) & 0x1f);
}
