import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { launch, root, visit } from "./driver.js";

const TRACKER = join(root, "fixtures/simulated-tracker.csv");
/** Invented: a sheet of notes, then "Rig A" with 12 failure times and "Rig B" with 9. */
const RIGS = join(root, "crates/nhpp-web/tests/rigs.xlsx");
const WEEKLY = "week\tfailures\n" + [21, 17, 19, 11, 12, 7, 8, 4].map((count, at) => `${at + 1}\t${count}\n`).join("");

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

test("a CSV, with a start, an end and each kind of target", async (t) => {
  const user = await visit(browser, t);
  assert.match(await user.text("header"), /never leaves this machine/);
  await user.open(TRACKER);
  await user.ends("done");
  assert.match(await user.text("#account"), /Read 147 rows.*give “End” if observation went on/s);
  assert.match(await user.text("#preview"), /not used.*2025-01-06 04:14/s);

  await user.type(/^Start/, "2025-01-06");
  await user.type(/^End/, "2025-03-31");
  await user.type("MTBF of at least (days)", "2");
  const strict = await user.agreesWithCommand();
  assert.deepEqual([strict.data.failures, strict.data.end, strict.target.met], [147, 84, false]);

  await user.page.getByLabel("Target", { exact: true }).selectOption("Failure rate");
  await user.type("Failure rate of at most (per day)", "5");
  assert.equal((await user.agreesWithCommand()).target.met, true);

  await user.page.getByLabel("Target", { exact: true }).selectOption("A mission without failure");
  await user.type("Chance of no failure", "0.8");
  await user.ends("refused");
  await user.page.locator("#remedies input").fill("0.1");
  await user.button("Apply").click();
  await user.page.getByText("More on the report").click();
  await user.page.getByLabel("Level").selectOption("80%");
  await user.type("Title", "Release 4.2");
  assert.equal((await user.agreesWithCommand()).level, 0.8);
});

test("a workbook with several sheets asks which, and the choice can be undone", async (t) => {
  const user = await visit(browser, t);
  await user.open(RIGS);
  await user.ends("refused");
  assert.deepEqual(await user.page.locator("#remedies button").allInnerTexts(), ["Rig A", "Rig B"]);
  await user.button("Rig B").click();
  assert.equal((await user.agreesWithCommand()).data.failures, 9);

  await user.button("Remove Sheet: Rig B").click();
  await user.ends("refused");
  assert.ok(await user.page.locator("#report").isHidden());
  assert.ok(await user.button("Save the report").isHidden());
  await user.button("Rig A").click();
  assert.equal((await user.agreesWithCommand()).data.failures, 12);
});

test("an ambiguous date is settled by keyboard alone", async (t) => {
  const user = await visit(browser, t);
  const press = async (name) => {
    for (let tabs = 0; !(await user.button(name).evaluate((own) => own === document.activeElement)); tabs++) {
      assert.ok(tabs < 60, `Tab does not reach ${name}`);
      await user.page.keyboard.press("Tab");
    }
    await user.page.keyboard.press("Enter");
  };
  const days = ["02/01", "03/01", "05/01", "09/01", "04/02", "11/02", "07/03", "06/05"];
  await user.open("days.csv", "date\n" + days.map((day) => `${day}/2025 10:30\n`).join(""));
  await user.ends("refused");
  assert.doesNotMatch(await user.text("#refusal"), /--|date_format|dmy/);
  assert.match(await user.text("#preview"), /02\/01\/2025/);

  await press("Day, month, year");
  assert.match((await user.agreesWithCommand()).data.reading.end_date, /^2025-05-06/);
  await user.page.locator("#log-name").focus();
  await press("Remove Date format: Day, month, year");
  await user.ends("refused");
  await user.page.locator("#log-name").focus();
  await press("Month, day, year");
  assert.match((await user.agreesWithCommand()).data.reading.end_date, /^2025-11-02/);
});

test("a reading that the file leaves open is settled by a button", async (t) => {
  const user = await visit(browser, t);
  await user.open("effort.csv", "time,count,effort\n1,9,10\n2,7,40\n3,8,90\n4,3,60\n5,2,80\n6,1,70\n");
  assert.equal((await user.agreesWithCommand()).data.end, 6);
  assert.doesNotMatch(await user.text("#reading"), /--/);
  await user.page.locator("#assumptions button", { hasText: /^No, / }).click();
  assert.equal((await user.agreesWithCommand()).data.end, 350);
  assert.equal(await user.page.locator("#assumptions button").count(), 0);
});

test("a date's pattern is offered in a spreadsheet's words", async (t) => {
  const user = await visit(browser, t);
  await user.open("packed.csv", "date\n240301\n240302\n240305\n240311\n240322\n");
  await user.ends("refused");
  assert.ok(await user.page.locator("#command").isHidden());
  await user.button("YYMMDD").click();
  assert.match((await user.agreesWithCommand()).data.reading.start_date, /^2024-03-01/);
  await user.button("Show the report").press("Enter");
  assert.equal(await user.page.evaluate(() => document.activeElement.id), "report-frame");
});

test("a dropped file's text stays text, in the page and in the command", async (t) => {
  const user = await visit(browser, t);
  const [markup, name] = ["<u>it's $HOME</u>", "-<u>a 'b' $c.csv"];
  const rows = [3, 5, 9, 14, 22, 35, 51, 80, 130].map((time, at) => `${time},${at % 3 ? markup : "other"}\n`);
  const content = `time,<u>part\n${rows.join("")}`;
  await user.open(name, content);
  await user.button("Open another log").click();
  const dataTransfer = await user.page.evaluateHandle(
    ([name, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], name));
      return transfer;
    },
    [name, content],
  );
  await user.page.dispatchEvent(".drop", "drop", { dataTransfer });
  await user.page.locator("#work").waitFor();
  await user.ends("done");

  await user.page.getByLabel("Column", { exact: true }).selectOption("<u>part");
  await user.type(/^Value/, markup);
  assert.equal((await user.agreesWithCommand()).data.failures, 6);
  for (const part of ["#preview", "#filters"]) assert.ok((await user.text(part)).includes(markup), part);
  assert.equal(await user.report.locator("h1").innerText(), name);
  assert.equal((await user.page.locator("u").count()) + (await user.report.locator("u").count()), 0);
});

test("groups are compared, and a change is tested", async (t) => {
  const user = await visit(browser, t);
  const rows = Array.from({ length: 30 }, (_, at) => `${(at + 1) ** 2},${at % 3 ? "pump" : "valve"}\n`);
  await user.open("parts.csv", `time,mode\n${rows.join("")}`);
  await user.ends("done");
  await user.page.getByText("What made the difference?").click();
  await user.page.getByLabel("Compare the groups in").selectOption("mode");
  await user.type("Test for a change at", "300");
  const { comparison, change } = await user.agreesWithCommand();
  assert.ok(comparison && change);

  await user.type("Test for a change at", "");
  await user.page.getByLabel("Search for a change").check();
  assert.notDeepEqual((await user.agreesWithCommand()).change ?? change, change);
});

test("covariates are added and removed", async (t) => {
  const user = await visit(browser, t);
  await user.open(join(root, "fixtures/simulated-pumps.csv"));
  await user.ends("done");
  await user.page.getByText("What made the difference?").click();
  for (const column of ["load", "seal"]) {
    await user.page.getByLabel("Covariate", { exact: true }).selectOption(column);
    await user.button("Add the covariate").click();
  }
  await user.button("Remove Covariate: seal").click();
  await user.page.getByLabel("Give each system its own rate").check();
  await user.page.getByLabel("Cost or downtime").selectOption("cost");
  assert.ok((await user.agreesWithCommand()).covariates);
  assert.match(await user.text("#command"), /--covariate load --cost-column cost --frailty -o/);
});

test("a log is tracked against a plan that the command saved", async (t) => {
  const user = await visit(browser, t);
  await user.open(join(root, "fixtures/simulated-programme.csv"));
  await user.page.locator("#plan-file").setInputFiles(TRACKER);
  await user.page.locator("#problem", { hasText: /cannot use "simulated-tracker.csv" as a plan/i }).waitFor();

  user.run(
    "nhpp plan idealised --initial-mtbf 40 --initial-time 500 --test-time 6000 --goal-mtbf 90 --save-plan p.json",
  );
  await user.page.locator("#plan-file").setInputFiles(join(user.folder, "p.json"));
  await user.page.locator("#command", { hasText: "--plan p.json" }).waitFor();
  assert.ok((await user.agreesWithCommand()).tracking.planned_mtbf > 40);
});

test("a study that the command saved holds wherever the form is empty", async (t) => {
  const user = await visit(browser, t);
  await user.open(TRACKER);
  user.run("nhpp read simulated-tracker.csv --start 2025-01-06 --end 2025-03-31 --save-study s.toml");
  await user.page.locator("#study-file").setInputFiles(join(user.folder, "s.toml"));
  await user.page.locator("#command", { hasText: "--study s.toml" }).waitFor();
  assert.equal((await user.agreesWithCommand()).data.end, 84);
  await user.type(/^End/, "2025-04-07");
  assert.equal((await user.agreesWithCommand()).data.end, 91);
});

test("pasted rows and every example fit a phone", async (t) => {
  const user = await visit(browser, t, { viewport: { width: 360, height: 740 }, hasTouch: true });
  // By how much the page is too wide, and the report too wide or too tall for its frame.
  const overflow = () =>
    user.page.evaluate(() => {
      const frame = document.querySelector("#report-frame");
      const [page, report] = [document.documentElement, frame.contentDocument.documentElement];
      const below = frame.clientHeight && report.scrollHeight - frame.clientHeight;
      return [page.scrollWidth - page.clientWidth, report.scrollWidth - report.clientWidth, below];
    });
  const check = async (failures) => {
    await user.keepLog();
    assert.equal((await user.agreesWithCommand()).data.failures, failures);
    assert.deepEqual(await overflow(), [0, 0, 0]);
    await user.button("Open another log").tap();
  };
  assert.equal((await overflow())[0], 0);
  await user.page.getByLabel("paste rows").fill(WEEKLY);
  await user.button("Read these rows").tap();
  await check(99);
  for (const [at, failures] of [147, 30, 40].entries()) {
    await user.page.locator("#examples button").nth(at).tap();
    await check(failures);
  }
});

test("a bad value or file is refused, and the page goes on", async (t) => {
  const user = await visit(browser, t);
  await user.open("paper.pdf", "%PDF-1.7");
  await user.ends("refused");
  assert.match(await user.text("#problem"), /is a PDF/);

  await user.open("weekly.tsv", WEEKLY);
  await user.type(/^End/, "soon");
  await user.ends("refused");
  assert.match(await user.text("#problem"), /“End”.*soon/);
  await user.type(/^End/, "");
  await user.page.getByLabel("MTBF of at least").pressSequentially("1e\n");
  await user.ends("refused");
  assert.match(await user.text("#problem"), /must be a number/);
  await user.type("MTBF of at least", "1");
  await user.ends("done");
});

test("long work leaves the page free, and can be stopped", async (t) => {
  const user = await visit(browser, t);
  const times = Array.from({ length: 50_000 }, (_, at) => ((at + 1) ** 1.4).toFixed(1));
  // Were the work on the page's thread, no click could land between this stage and the report.
  // The click is made in the page, so that it does not race the work.
  await user.page.locator("#status").evaluate((status) => {
    const watch = new MutationObserver(() => {
      if (!status.textContent.startsWith("Studying")) return;
      watch.disconnect();
      document.querySelector("#stop:not([hidden])").click();
    });
    watch.observe(status, { childList: true });
  });
  await user.open("long.csv", `time\n${times.join("\n")}\n`);
  await user.ends("stopped");

  await user.page.getByText("More on how to read the file").click();
  await user.page.getByLabel("Option", { exact: true }).selectOption("Cut the log at");
  await user.type("The option's value", times[49]);
  assert.equal((await user.agreesWithCommand()).data.failures, 50);
});
