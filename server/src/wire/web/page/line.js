// The connection to the server, which comes back by itself when it drops.
// `../messages.rs` is the other half.

/**
 * @typedef {{kind: "state", user: string | null, ticket: string | null, concealed: boolean,
 *   max_message: number}} State
 * @typedef {{kind: "download", name: string, text: string, first: boolean, last: boolean}} Download
 * @typedef {{kind: "upload", refusal: string | null}} Upload
 * @typedef {State | Download | Upload} Notice
 */

/**
 * @typedef {object} Listener
 * @property {() => void} opened
 * @property {(text: string) => void} output
 * @property {(notice: Notice) => void} notice
 * @property {(retrying: boolean) => void} closed
 */

/** Kept for the tab, so that a reload also returns to the same workspace. */
const TICKET = "timeshare-ticket";
const PRINTED = new TextEncoder().encode("!");
const NORMAL_CLOSE = 1000;
const RETRIES = 20;
/** Proxies hang up on a connection that is silent for a minute. */
const HEARTBEAT_MS = 30_000;

export class Line {
  /** @type {WebSocket | undefined} */
  #socket;
  #listener;
  #failures = 0;
  #maxMessage = 1024;
  /** Keys typed while the call is going through. */
  #waiting = "";

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    setInterval(() => this.#send(new Uint8Array()), HEARTBEAT_MS);
  }

  /** @returns {boolean} Whether a call is up or going through. */
  get live() {
    return this.#socket !== undefined;
  }

  /** @returns {boolean} Whether there is a conversation to return to. */
  get hasTicket() {
    return sessionStorage.getItem(TICKET) !== null;
  }

  call() {
    const url = new URL("ws", location.href);
    url.protocol = url.protocol.replace("http", "ws");
    const ticket = sessionStorage.getItem(TICKET);
    if (ticket) url.searchParams.set("ticket", ticket);
    const socket = (this.#socket = new WebSocket(url));
    socket.binaryType = "arraybuffer";
    socket.addEventListener("open", () => {
      this.#failures = 0;
      this.#listener.opened();
      this.type("");
    });
    socket.addEventListener("message", ({ data }) => this.#receive(data));
    socket.addEventListener("close", ({ code }) => this.#closed(code));
  }

  /** @param {string} keys */
  type(keys) {
    this.#waiting += keys;
    if (this.#socket?.readyState !== WebSocket.OPEN) return;
    const characters = [...this.#waiting];
    const most = Math.max(Math.floor(this.#maxMessage / 4), 1);
    for (let at = 0; at < characters.length; at += most) {
      this.#send(characters.slice(at, at + most).join(""));
    }
    this.#waiting = "";
  }

  /** @param {File} file */
  upload(file) {
    const most = this.#maxMessage - 1;
    for (let at = 0; at < file.size; at += most) {
      this.#send(new Blob(["+", file.slice(at, at + most)]));
    }
    this.#send(new Blob(["=", file.name]));
  }

  /** @param {string | Blob | Uint8Array<ArrayBuffer>} message */
  #send(message) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(message);
  }

  /** @param {string | ArrayBuffer} data */
  #receive(data) {
    if (typeof data === "string") {
      this.#listener.output(data);
      return this.#send(PRINTED);
    }
    /** @type {Notice} */
    const notice = JSON.parse(new TextDecoder().decode(data));
    if (notice.kind === "state") {
      this.#maxMessage = notice.max_message;
      if (notice.ticket) sessionStorage.setItem(TICKET, notice.ticket);
      else sessionStorage.removeItem(TICKET);
    }
    this.#listener.notice(notice);
  }

  /** @param {number} code */
  #closed(code) {
    const retrying = code !== NORMAL_CLOSE && this.hasTicket && this.#failures < RETRIES;
    this.#waiting = "";
    if (retrying) setTimeout(() => this.call(), Math.min(250 * 2 ** this.#failures++, 8000));
    else this.#socket = undefined;
    this.#listener.closed(retrying);
  }
}
