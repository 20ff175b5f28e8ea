// Joins the parts: whenever the log or a setting changes, asks again and shows what comes back.

import { command, reportName } from "nhpp/command.js";
import { make, part, save } from "nhpp/dom.js";
import * as engine from "nhpp/engine.js";
import { onOpen } from "nhpp/opening.js";
import { labelOf, labels, optionOf } from "nhpp/options.js";
import { showAccount, showAssumptions } from "nhpp/reading.js";
import { showRefusal } from "nhpp/refusal.js";
import { frame, showReport } from "nhpp/report.js";
import * as settings from "nhpp/settings.js";

/** @typedef {"working" | "stopped" | "refused" | "done"} State */

/** @type {Log | undefined} */
let log;
/** @type {Written | undefined} The report on the log and the settings as they stand. */
let written;

/**
 * Shows the controls whose `data-when` is this state.
 * @param {State} state
 * @param {string} words
 */
function setState(state, words) {
  document.body.dataset.state = state;
  part("status").textContent = words;
  part("report").ariaBusy = String(state === "working");
  const hadFocus = part("bar").contains(document.activeElement);
  for (const control of part("bar").querySelectorAll("[data-when]")) {
    control.toggleAttribute("hidden", control.getAttribute("data-when") !== state);
  }
  if (hadFocus) part("status").focus();
  // An answer to an earlier question may stay, dimmed, only while its successor is on the way.
  if (state !== "working") part("report").hidden = state !== "done";
}

/**
 * @param {Log} asked
 * @param {Setting[]} given
 * @returns {Form}
 */
function formOf(asked, given) {
  /** @type {Form} */
  const form = { options: {}, title: asked.name, labels };
  for (const { key, value, text } of given) {
    if (key === "title") form.title = String(value);
    else if (text !== undefined) form.options[key] = { name: String(value), text };
    else form.options[key] = optionOf(key).repeats ? [form.options[key] ?? [], value].flat() : value;
  }
  return form;
}

/** @param {Setting[]} chosen */
function takeRemedy(...chosen) {
  settings.choose(...chosen);
  // The button that had the focus is gone.
  part("log-name").focus();
}

function ask() {
  if (!log) return;
  const given = settings.current();
  written = undefined;
  const pieces = command(log.name, given).flatMap((piece) => [" ", make("span", {}, piece)]);
  part("command").replaceChildren(...pieces.slice(1));
  part("copied").textContent = "";
  part("refusal").hidden = true;
  setState("working", "Reading the log…");

  /** @type {Preview | undefined} */
  let preview;
  let isRead = false;
  /** @param {Message} message */
  const hear = (message) => {
    switch (message.kind) {
      case "options":
        return settings.declare(message.options);
      case "stage":
        return setState("working", `${message.stage}…`);
      case "preview":
        preview = message;
        return settings.offer(preview);
      case "reading":
        isRead = true;
        settings.showReading(message.reading);
        showAccount(preview, message.reading, message.account);
        return showAssumptions(message.reading.assumptions, message.assumed, takeRemedy);
      case "refusal":
        if (!isRead) showAccount(preview, undefined, []);
        showRefusal(message, preview, takeRemedy);
        return setState("refused", part("problem").textContent ?? "");
      case "report":
        written = message;
        setState("done", message.headline);
        return showReport(message.html);
    }
  };

  const unreadable = settings.unreadable();
  if (unreadable) {
    engine.stop();
    isRead = true;
    hear({ kind: "refusal", problem: `“${labelOf(unreadable)}” must be a number`, remedies: [] });
  } else {
    engine.ask(log.content, formOf(log, given), hear);
  }
}

/** @param {boolean} isOpening */
function showOpening(isOpening) {
  part("opening").hidden = !isOpening;
  part("work").hidden = part("bar").hidden = isOpening;
  part("back").hidden = !log;
  part("unopened").textContent = "";
  if (written && !isOpening) showReport(written.html);
  part(isOpening ? "choose" : "log-name").focus();
  scrollTo(0, 0);
}

onOpen(
  (opened, given) => {
    log = opened;
    written = undefined;
    part("log-name").textContent = log.name;
    part("report").hidden = true;
    part("save-log").hidden = log.isFile;
    settings.reset(given);
    showAccount(undefined, undefined, []);
    showOpening(false);
    ask();
  },
  (problem) => {
    showOpening(true);
    part("unopened").textContent = problem;
  },
);
settings.onChange(ask);

/** @type {(content: string | undefined, extension: string, type: string) => void} */
const saveAnswer = (content, extension, type) => {
  if (log && content) save(new Blob([content], { type }), `${reportName(log.name)}.${extension}`);
};

/** @type {Record<string, () => void>} */
const actions = {
  another: () => showOpening(true),
  back: () => showOpening(false),
  resume: ask,
  stop() {
    engine.stop();
    setState("stopped", "Stopped.");
  },
  "see-refusal": () => part("refusal-heading").focus(),
  "see-report"() {
    frame.scrollIntoView();
    // The keyboard then goes on from the report, and not from the bar.
    frame.focus({ preventScroll: true });
  },
  "save-report": () => saveAnswer(written?.html, "html", "text/html"),
  "save-json": () => saveAnswer(written?.json, "json", "application/json"),
  "save-log": () => log && save(log.content, log.name),
  async copy() {
    try {
      await navigator.clipboard.writeText(part("command").textContent ?? "");
      part("copied").textContent = "Copied.";
    } catch {
      getSelection()?.selectAllChildren(part("command"));
      part("copied").textContent = "Selected, for you to copy.";
    }
  },
};
for (const [id, act] of Object.entries(actions)) part(id).addEventListener("click", act);

part("unsupported").hidden = true;
