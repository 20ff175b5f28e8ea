// Opens the built page from disk in headless Chromium, and compares what it gives with the command.
//
// NHPP_PAGE is the page, NHPP the command, and CHROMIUM the browser if none is on PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
const built = resolve(process.env.NHPP_PAGE ?? join(root, "nhpp.html"));
const nhpp = resolve(process.env.NHPP ?? join(root, "target/debug/nhpp"));

export function launch() {
  const onPath = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  const executablePath = process.env.CHROMIUM || onPath;
  assert.ok(executablePath, "no Chromium is on PATH; install one, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** The page in a tab of its own, offline. Any error or request for the network fails the test. */
export async function visit(browser, test, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "nhpp-web-"));
  const context = await browser.newContext({ offline: true, ...options });
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()));
  test.after(async () => {
    await context.close();
    rmSync(folder, { recursive: true });
    assert.deepEqual(faults, []);
  });
  // Alone in its folder, the page has nothing to lean on.
  copyFileSync(built, join(folder, "nhpp.html"));
  await page.goto(pathToFileURL(join(folder, "nhpp.html")).href);
  return new Visit(page, folder);
}

class Visit {
  constructor(page, folder) {
    this.page = page;
    this.folder = folder;
    this.report = page.frameLocator("#report-frame");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  text(selector) {
    return this.page.locator(selector).innerText();
  }

  /** Chooses a file, which is left where the command will find it. */
  async open(name, content = readFileSync(name)) {
    const path = join(this.folder, basename(name));
    writeFileSync(path, content);
    await this.page.locator("#file").setInputFiles(path);
    await this.page.getByRole("heading", { name: basename(name) }).waitFor();
  }

  async type(label, value) {
    const field = this.page.getByLabel(label).filter({ visible: true });
    await field.fill(value);
    await field.press("Enter");
  }

  /** Waits for the work to end, and checks how it did. */
  async ends(state) {
    const body = this.page.locator("body[data-state]:not([data-state=working])");
    assert.equal(await body.getAttribute("data-state"), state, await this.text("#status"));
  }

  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(button).click()]);
    return { name: download.suggestedFilename(), content: readFileSync(await download.path(), "utf8") };
  }

  async keepLog() {
    const { name, content } = await this.download("Save the log");
    writeFileSync(join(this.folder, name), content);
  }

  /** Runs a line through a shell, in the log's folder. */
  run(line) {
    const env = { ...process.env, PATH: dirname(nhpp) + delimiter + process.env.PATH };
    return execFileSync("sh", ["-c", line], { cwd: this.folder, env });
  }

  /** Runs the command that the page shows, and compares both of its outputs. Returns the JSON. */
  async agreesWithCommand() {
    await this.ends("done");
    const line = `${await this.page.locator("#command").textContent()} --json`;
    const { output, ...expected } = JSON.parse(this.run(line));
    const numbers = JSON.parse((await this.download("Save the numbers as JSON")).content);
    assertClose(numbers, expected, "answer");

    const saved = await this.download("Save the report");
    const [ours, theirs] = [saved.content, readFileSync(join(this.folder, output), "utf8")].map(wordsOf);
    assert.equal(ours.length, theirs.length);
    ours.forEach((line, at) => assert.equal(line, theirs[at]));
    assert.equal(await this.report.locator(".answer h2").innerText(), expected.headline);
    return numbers;
  }
}

/** A report's text and tables. Each front end spells options in its own way, and a plot's last digits may differ. */
function wordsOf(html) {
  return html
    .replace(/<svg.*?<\/svg>/gs, "<svg>")
    .replace(/“[^”]*”|the JSON|(?<=[ (>])--[a-z-]+( [A-Z]\b)?/g, "OPTION")
    .split("\n");
}

/** WebAssembly has its own `exp` and `ln`, so the last bits differ, and an iteration can stop a step apart. */
function assertClose(actual, expected, path) {
  if (typeof expected === "number" && typeof actual === "number") {
    assert.ok(Math.abs(actual - expected) <= 1e-6 * Math.abs(expected), `${path}: ${actual} is not ${expected}`);
  } else if (actual && expected && typeof expected === "object") {
    assert.deepEqual(Object.keys(actual), Object.keys(expected), path);
    for (const key of Object.keys(expected)) assertClose(actual[key], expected[key], `${path}.${key}`);
  } else {
    assert.equal(actual, expected, path);
  }
}
