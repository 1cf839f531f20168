// The printout. The server's output only ever becomes text nodes.

const SCROLLBACK = 3000;
/** The rows that cursor addressing can reach. */
const PAGE = 24;
/** The server counts on a new row starting here. */
const COLUMNS = 8192;

/**
 * @typedef {object} Row
 * @property {string[]} characters
 * @property {string[]} styles The class names of each character.
 * @property {HTMLElement} [element]
 */

/** @typedef {{bold?: string, underline?: string, reverse?: string, ink?: string, tint?: string}} Pen */

export class Paper {
  /** @type {Row[]} */
  #rows = [{ characters: [], styles: [] }];
  /** @type {Set<Row>} */
  #changed = new Set();
  /** @type {HTMLElement[]} Left in place until the next drawing has something to show instead. */
  #tornOff = [];
  #row = 0;
  #column = 0;
  /** The first row of the page that was last cleared. */
  #top = 0;
  /** @type {Pen} */
  #pen = {};
  #style = "";
  /** An unfinished escape sequence. */
  #sequence = "";
  #drawing = false;
  #restUntil = 0;
  #sheet;
  #scroller;

  /**
   * @param {HTMLElement} sheet Holds the rows.
   * @param {HTMLElement} scroller
   */
  constructor(sheet, scroller) {
    this.#sheet = sheet;
    this.#scroller = scroller;
  }

  /** @param {string} text */
  print(text) {
    this.#changed.add(this.#rows[this.#row]);
    for (const character of text) {
      if (this.#sequence) this.#continueSequence(character);
      else if (character < " ") this.#control(character);
      else this.#put(character);
    }
    this.#tearOff();
    this.#drawSoon();
  }

  /** Under a flood, drawing leaves most of the time for reading, so that Break is seen at once. */
  #drawSoon() {
    if (this.#drawing) return;
    this.#drawing = true;
    const nextFrame = () => requestAnimationFrame(() => this.#draw());
    const rest = this.#restUntil - performance.now();
    if (rest > 0) setTimeout(nextFrame, rest);
    else nextFrame();
  }

  /** Starts a new row, unless this one is empty. */
  freshLine() {
    if (this.#column > 0) this.print("\n");
  }

  scrollToEnd() {
    this.#scroller.scrollTop = this.#scroller.scrollHeight;
  }

  /** @param {string} character */
  #put(character) {
    if (this.#column >= COLUMNS) this.#moveTo(this.#row + 1, 0);
    const row = this.#rows[this.#row];
    row.characters[this.#column] = character;
    row.styles[this.#column++] = this.#style;
  }

  /** @param {string} character */
  #control(character) {
    if (character === "\n") this.#moveTo(this.#row + 1, 0);
    else if (character === "\r") this.#column = 0;
    else if (character === "\b") this.#column = Math.max(this.#column - 1, 0);
    else if (character === "\t") this.#column += 8 - (this.#column % 8);
    else if (character === "\f") this.#newPage();
    else if (character === "\x1b") this.#sequence = character;
  }

  /** @param {string} character */
  #continueSequence(character) {
    const sequence = this.#sequence;
    const goesOn = sequence.length === 1 ? character === "[" : character < "@";
    this.#sequence = goesOn && sequence.length < 64 ? sequence + character : "";
    if (!goesOn && sequence.length > 1) this.#obey(character, sequence.slice(2).split(";").map(Number));
  }

  /**
   * @param {string} command
   * @param {number[]} numbers
   */
  #obey(command, numbers) {
    const top = Math.max(this.#top, this.#rows.length - PAGE);
    const [first, second] = [numbers[0] || 1, numbers[1] || 1];
    /** @type {(row: number, column: number) => void} */
    const go = (row, column) =>
      this.#moveTo(clamp(row, top, top + PAGE - 1), clamp(column, 0, COLUMNS - 1));
    switch (command) {
      case "A": return go(this.#row - first, this.#column);
      case "B": return go(this.#row + first, this.#column);
      case "C": return go(this.#row, this.#column + first);
      case "D": return go(this.#row, this.#column - first);
      case "G": return go(this.#row, first - 1);
      case "H":
      case "f": return go(top + first - 1, second - 1);
      case "J": return numbers[0] ? this.#newPage() : this.#eraseBelow();
      case "K": return this.#erase(this.#rows[this.#row], numbers[0] ? 0 : this.#column);
      case "m": return this.#changePen(numbers);
    }
  }

  /**
   * @param {number} row
   * @param {number} column
   */
  #moveTo(row, column) {
    while (this.#rows.length <= row) {
      const blank = { characters: [], styles: [] };
      this.#rows.push(blank);
      this.#changed.add(blank);
    }
    this.#changed.add(this.#rows[row]);
    [this.#row, this.#column] = [row, column];
  }

  /** Clearing the screen feeds new paper, so that nothing printed is lost. */
  #newPage() {
    this.#top = this.#rows.length;
    this.#moveTo(this.#top, 0);
  }

  /**
   * @param {Row} row
   * @param {number} from
   */
  #erase(row, from) {
    row.characters.splice(from);
    this.#changed.add(row);
  }

  #eraseBelow() {
    this.#rows.slice(this.#row).forEach((row, i) => this.#erase(row, i ? 0 : this.#column));
  }

  /** @param {number[]} codes */
  #changePen(codes) {
    for (const code of codes) {
      // The numbers after these are a colour that a ribbon does not have.
      if (code === 38 || code === 48) break;
      this.#pen = code ? { ...this.#pen, ...penChange(code) } : {};
    }
    this.#style = Object.values(this.#pen).join(" ").trim();
  }

  /** Drops the oldest rows, six at a time so that the rest stay on their green bars. */
  #tearOff() {
    const count = Math.max(Math.floor((this.#rows.length - SCROLLBACK) / 6) * 6, 0);
    for (const row of this.#rows.splice(0, count)) {
      if (row.element) this.#tornOff.push(row.element);
      this.#changed.delete(row);
    }
    this.#row = Math.max(this.#row - count, 0);
    this.#top = Math.max(this.#top - count, 0);
  }

  #draw() {
    const start = performance.now();
    const { scrollTop, clientHeight, scrollHeight } = this.#scroller;
    const following = scrollTop + clientHeight > scrollHeight - 60;
    for (const element of this.#tornOff.splice(0)) element.remove();
    for (const row of this.#changed) {
      row.element ??= this.#sheet.appendChild(document.createElement("div"));
      row.element.replaceChildren(...spans(row, row === this.#rows[this.#row] ? this.#column : -1));
    }
    this.#changed.clear();
    this.#drawing = false;
    if (following) this.scrollToEnd();
    const now = performance.now();
    this.#restUntil = now + Math.min(3 * (now - start), 500);
  }
}

/**
 * What one code of a "select graphic rendition" sequence changes.
 * @param {number} code
 * @returns {Pen}
 */
function penChange(code) {
  const [tens, units] = [Math.floor(code / 10), code % 10];
  if (tens === 3 || tens === 9) return { ink: units < 8 ? `ink${units}` : "" };
  if (tens === 4 || tens === 10) return { tint: units < 8 ? `tint${units}` : "" };
  if (code === 1 || code === 22) return { bold: tens ? "" : "bold" };
  if (code === 4 || code === 24) return { underline: tens ? "" : "underline" };
  if (code === 7 || code === 27) return { reverse: tens ? "" : "reverse" };
  return {};
}

/**
 * A row as runs of one style.
 * @param {Row} row
 * @param {number} cursor The cursor's column, or -1.
 * @returns {(HTMLElement | string)[]}
 */
function spans({ characters, styles }, cursor) {
  /** @type {{className: string, textContent: string}[]} */
  const runs = [];
  for (let column = 0; column < Math.max(characters.length, cursor + 1); column++) {
    const style = characters[column] ? styles[column] : "";
    const className = column === cursor ? `${style} cursor` : style;
    if (runs.at(-1)?.className !== className) runs.push({ className, textContent: "" });
    runs[runs.length - 1].textContent += characters[column] ?? " ";
  }
  return runs.map((run) =>
    run.className ? Object.assign(document.createElement("span"), run) : run.textContent,
  );
}

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
