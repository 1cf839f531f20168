// The browser terminal in headless Chromium, against the built server.
// TIMESHARE_BINARY and CHROMIUM name the two programs. SCREENSHOTS names a folder for pictures.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import net from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";

const binary = process.env.TIMESHARE_BINARY ?? join(import.meta.dirname, "../../target/debug/timeshare-under-test");
const data = mkdtempSync(join(tmpdir(), "timeshare-"));
const PASSWORD = "SECRETWORD";
/** The connections through a relay in front of the server, which a test can cut. */
const relayed = new Set();
let server, relay, browser, origin;

before(async () => {
  server = spawn(binary, ["serve", "--data", data, "--web", "127.0.0.1:0"], { stdio: ["ignore", "pipe", "ignore"] });
  let port;
  for await (const line of createInterface(server.stdout)) {
    if ((port = line.match(/^web listening on .*:(\d+)/)?.[1])) break;
  }
  relay = net.createServer({ noDelay: true }, (near) => {
    const far = net.connect({ port, host: "127.0.0.1", noDelay: true });
    for (const end of [near, far]) relayed.add(end.on("error", () => {}));
    near.pipe(far).pipe(near);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${relay.address().port}`;
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  browser = await chromium.launch({ executablePath });
});

after(async () => {
  await browser?.close();
  relay?.close();
  for (const end of relayed) end.destroy();
  server.kill();
  await once(server, "exit");
  rmSync(data, { recursive: true });
});

/** Opens the page for a new user, and fails the test on any script error or outside request. */
async function open(t, user, { path = "/", ...device } = {}) {
  execFileSync(binary, ["admin", "--data", data, "user", "add", user, "--password-stdin"], { input: PASSWORD });
  const page = await browser.newPage({ viewport: { width: 960, height: 640 }, ...device });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().includes(origin) || faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  page.setDefaultTimeout(60_000);
  await page.goto(origin + path);
  await shows(page, "LOGON");
  return page;
}

const shows = (page, text) => page.locator("#paper").filter({ hasText: text }).waitFor();
const printout = (page) => page.locator("#paper").innerText();
const press = (page, name) => page.getByRole("button", { name }).click();

async function enter(page, ...lines) {
  for (const line of lines) await page.keyboard.type(`${line}\n`);
}

async function logOn(t, user, options) {
  const page = await open(t, user, options);
  await enter(page, `LOGON ${user}`, PASSWORD);
  await shows(page, "LOGON ACCEPTED");
  return page;
}

function paste(page, text) {
  return page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

async function photograph(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, name) });
}

test("a program is typed, corrected, recalled and run by keyboard alone", async (t) => {
  const page = await logOn(t, "ALICE");
  await enter(page, "10 FOR X=0 TO 6.3 STEP .45");
  await page.keyboard.type("20 PRINT TAB(30+26*COS");
  for (let i = 0; i < 3; i++) await page.keyboard.press("Backspace");
  await enter(page, 'SIN(X));"TIMESHARE"', "30 NEXT X", "RUN");
  await shows(page, /(TIMESHARE\s+){10}/);
  await shows(page, /\*\s*$/);
  await photograph(page, "browser.png");
  await enter(page, "PRINT 6*7");
  await page.keyboard.press("ArrowUp");
  await enter(page, "00");
  await shows(page, "4200");
});

test("a password is masked", async (t) => {
  const page = await open(t, "MASKED");
  await enter(page, "LOGON MASKED");
  await page.locator("#typing[type=password]").waitFor();
  await enter(page, PASSWORD, "LOGOFF");
  await page.getByRole("button", { name: "Reconnect" }).waitFor();
  await enter(page, "", `LOGON MASKED,${PASSWORD}`);
  await shows(page, /MASKED,\*{10}.*LOGON ACCEPTED/s);
  assert.doesNotMatch(await page.content(), new RegExp(PASSWORD));
});

test("output is text, in colour if it asks", async (t) => {
  const page = await logOn(t, "TEXT");
  await enter(page, 'PRINT "<img src=x>";"<b>";CHR$(27);"[31m";"R";"ED";CHR$(27);"[0m"');
  await shows(page, "<img src=x><b>RED");
  assert.equal(await page.locator("#paper img, #paper b").count(), 0);
  assert.equal(await page.locator("#paper .ink1").innerText(), "RED");
});

test("Break stops a flood, and the scrollback is bounded", async (t) => {
  const page = await logOn(t, "FLOOD");
  await enter(page, '10 N=N+1: PRINT N,"AND SO ON": GOTO 10', "RUN");
  await shows(page, /\d{5} +AND/);
  await press(page, "Break");
  await shows(page, "BREAK IN LINE 10");
  assert.ok((await page.locator("#paper > div").count()) < 3100);
  await enter(page, "10 GOTO 20", "20 GOTO 20", "RUN");
  await page.keyboard.press("Control+c");
  await shows(page, "BREAK IN LINE 20");
});

test("a long paste keeps every line", async (t) => {
  const page = await logOn(t, "PASTE");
  const program = Array.from({ length: 2000 }, (_, i) => `${i + 1} LET A=A+${i + 1} : REM PADDING\n`);
  await paste(page, `${program.join("")}2001 PRINT A\nRUN\n`);
  await shows(page, "2001000");
});

test("a dropped file is loaded, and the listing downloads", async (t) => {
  const page = await logOn(t, "FILES");
  const program = `10 PRINT 5*25\n${Array.from({ length: 4000 }, (_, i) => `${i + 20} REM A LONG FILE\n`).join("")}`;
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text.replaceAll("\n", "\r\n")], "game.bas"));
    return transfer;
  }, program);
  await page.dispatchEvent("#roll", "drop", { dataTransfer });
  await shows(page, "UPLOAD");
  await enter(page, "RUN");
  await shows(page, " 125");
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  assert.match(download.suggestedFilename(), /\.bas$/);
  assert.equal(readFileSync(await download.path(), "utf8"), program);
});

test("a link runs a shared program after logon, once the user agrees", async (t) => {
  const owner = await logOn(t, "OWNER");
  await enter(owner, "10 PRINT 11*11", "SAVE HELLO,GAMES", "SHARE GAMES WITH ALL RUN", "PRINT 12*12");
  await shows(owner, "144");
  const page = await logOn(t, "VISITOR", { path: "/?run=HELLO,OWNER.GAMES" });
  await page.getByRole("alertdialog").filter({ hasText: "HELLO,OWNER.GAMES" }).waitFor();
  assert.doesNotMatch(await printout(page), /RUNOLD HELLO/);
  await press(page, "Run it");
  await shows(page, " 121");
});

test("a link cannot type anything else", async (t) => {
  const page = await logOn(t, "WARY", { path: "/?run=HELLO%0DUNSAVE%20WORK" });
  assert.equal(await page.getByRole("alertdialog").count(), 0);
});

test("a dropped line and a reload return to the same workspace", async (t) => {
  const page = await logOn(t, "RETURN");
  await enter(page, "A=41", "PRINT A*2");
  await shows(page, "82");
  const recalled = page.waitForEvent("websocket").then((socket) => socket.waitForEvent("framereceived"));
  for (const end of relayed) end.destroy();
  await recalled;
  await enter(page, "PRINT A*3");
  await shows(page, "123");
  await page.reload();
  await shows(page, /[*>]/);
  await enter(page, "PRINT A*4");
  await shows(page, "164");
});

test("it fits a phone, and follows a composing keyboard", async (t) => {
  const phone = { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true, deviceScaleFactor: 2 };
  const page = await logOn(t, "PHONE", phone);
  const devtools = await page.context().newCDPSession(page);
  for (const text of ["PR", "PRINY", "PRINT"]) {
    await devtools.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
  }
  await devtools.send("Input.insertText", { text: "PRINT" });
  await enter(page, " 9*9", "HELP");
  await shows(page, /PRINT 9\*9.* 81.*SAVE/s);
  await photograph(page, "phone.png");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});
