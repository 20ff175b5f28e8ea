// What the user has set: the form's fields, and the choices that are listed beside them.

import { fill, find, make, onSubmit, part } from "nhpp/dom.js";
import { declared, labelOf, optionOf, wordsFor } from "nhpp/options.js";

const targetKind = find("target-kind", HTMLSelectElement);
const filterColumn = find("filter-column", HTMLSelectElement);
const covariate = find("covariate", HTMLSelectElement);
const moreKey = find("more-key", HTMLSelectElement);
const moreText = find("more-text", HTMLInputElement);
const moreChoice = find("more-choice", HTMLSelectElement);

/** The controls that each hold one option, which is their `name`. */
const fields = [...part("settings").querySelectorAll("[name]")].filter(
  (field) => field instanceof HTMLInputElement || field instanceof HTMLSelectElement,
);

/** @type {Setting[]} The options that have no field. */
let choices = [];
/** @type {Preview | undefined} */
let preview;
let changed = () => {};

/** @param {() => void} listener */
export function onChange(listener) {
  changed = listener;
}

/** @returns {Setting[]} */
export function current() {
  return [...choices, ...fields.filter((field) => !field.disabled).flatMap(settingOf)];
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @returns {Setting[]} None if the field is empty.
 */
function settingOf(field) {
  const { name: key, value, type, dataset } = field;
  if (type === "checkbox") return field.matches(":checked") ? [{ key, value: true }] : [];
  if (value.trim() === "") return [];
  return [{ key, value: type === "number" || "number" in dataset ? Number(value) : value.trim() }];
}

/** A number field gives no value for text that is no number, and that must not pass for "not set". */
export function unreadable() {
  return fields.find((field) => !field.disabled && field.validity.badInput)?.name;
}

/**
 * Forgets everything about the last log, and starts from these settings.
 * @param {Setting[]} settings
 */
export function reset(settings) {
  for (const form of part("settings").querySelectorAll("form")) form.reset();
  choices = [];
  settings.forEach(put);
  showTarget();
  offer(undefined);
  showReading(undefined);
}

/** @param {Setting[]} settings */
export function choose(...settings) {
  settings.forEach(put);
  showTarget();
  showChoices();
  changed();
}

/** @param {Setting} setting */
function put(setting) {
  const { key, value } = setting;
  const field = fields.find(({ name }) => name === key);
  if (field) {
    field.value = String(value);
    targetKind.value = field.dataset.target ?? targetKind.value;
    return;
  }
  const { repeats } = optionOf(key);
  const isReplaced = (/** @type {Setting} */ old) => old.key === key && (old.value === value || !repeats);
  choices = [...choices.filter((old) => !isReplaced(old)), setting];
}

function showTarget() {
  for (const field of fields.filter(({ dataset }) => dataset.target)) {
    field.disabled = field.dataset.target !== targetKind.value;
    field.closest(".field")?.toggleAttribute("hidden", field.disabled);
  }
}

function showChoices() {
  /** @param {Setting} choice */
  const listOf = ({ key }) => part(optionOf(key).listedIn ?? "choices");
  /** @param {Setting} choice */
  const chip = (choice) => {
    const words = (choice.key === "where" ? "" : `${labelOf(choice.key)}: `) + wordsFor(choice, preview);
    const onclick = () => {
      choices = choices.filter((other) => other !== choice);
      showChoices();
      part(listOf(choice).dataset.beside ?? "").focus();
      changed();
    };
    const remove = make("button", { type: "button", ariaLabel: `Remove ${words}`, onclick }, "×");
    return make("li", {}, make("bdi", {}, words), remove);
  };
  for (const list of document.querySelectorAll(".chips")) {
    list.replaceChildren(...choices.filter((choice) => listOf(choice) === list).map(chip));
  }
  part("usual-level").textContent = choices.some(({ key }) => key === "study") ? "As in the study, or 90%" : "90%";
}

/** @returns {[string, string][]} */
function columns() {
  return preview?.addresses.map((address, at) => [address, preview?.columns[at] ?? address]) ?? [];
}

/**
 * Offers the file's columns and values wherever one can be chosen.
 * @param {Preview | undefined} latest
 */
export function offer(latest) {
  const isNew = String(latest?.addresses) !== String(preview?.addresses);
  preview = latest;
  fill(filterColumn, columns());
  if (isNew && latest) filterColumn.selectedIndex = Math.max(0, latest.columns.findIndex(holdsCategories));
  find("filter-fields", HTMLFieldSetElement).disabled = !preview;
  fill(part("by"), [["", "No comparison"], ...columns()]);
  fill(part("cost"), [["", "No column"], ...columns()]);
  fill(covariate, [["", "Choose a column"], ...columns()]);
  offerFilterValues();
  offerMoreValues();
  showChoices();
}

/** @param {number} column */
function valuesOf(column) {
  return new Set(preview?.rows.map((row) => row[column] ?? "").filter(Boolean));
}

/**
 * Whether a column has a few values that recur, and so is a likely one to filter by.
 * @param {string} _name
 * @param {number} column
 */
function holdsCategories(_name, column) {
  const { size } = valuesOf(column);
  return size > 1 && size <= (preview?.rows.length ?? 0) / 3;
}

function offerFilterValues() {
  const values = valuesOf(filterColumn.selectedIndex);
  fill(
    part("filter-values"),
    [...values].map((value) => [value, value]),
  );
}

function offerMoreValues() {
  const { help, values, isOpen, isColumn } = optionOf(moreKey.value);
  const candidates = isColumn ? columns() : Object.entries(values);
  const isClosed = candidates.length > 0 && !isOpen;
  fill(moreChoice, candidates);
  fill(part("more-values"), candidates);
  moreChoice.hidden = moreChoice.disabled = !isClosed;
  moreText.hidden = moreText.disabled = isClosed;
  part("more-hint").textContent = help ? `${help}.` : "";
}

/**
 * Shows what an empty field stands for, and the unit that a target is in.
 * @param {Reading | undefined} reading
 */
export function showReading(reading) {
  /** @type {(date?: string | null, time?: number) => string} */
  const moment = (date, time) => date ?? (time === undefined ? "" : String(Number(time.toPrecision(12))));
  find("start", HTMLInputElement).placeholder = moment(reading?.start_date, reading?.start);
  find("end", HTMLInputElement).placeholder = moment(reading?.end_date, reading?.end);
  for (const unit of document.querySelectorAll(".units")) unit.textContent = reading?.unit ?? "units of time";
  part("one-unit").textContent = reading?.unit?.replace(/s$/, "") ?? "unit of time";
}

for (const field of fields) {
  field.addEventListener("change", () => changed());
  // From empty to unreadable and back, a number field's value stays "", so it reports no change.
  let wasUnreadable = false;
  const check = () => {
    if (field.value === "" && field.validity.badInput !== wasUnreadable) changed();
    wasUnreadable = field.validity.badInput;
  };
  field.addEventListener("blur", check);
  field.form?.addEventListener("keydown", ({ key }) => key === "Enter" && check());
}
for (const form of part("settings").querySelectorAll("form")) onSubmit(form, () => {});

targetKind.addEventListener("change", () => {
  showTarget();
  changed();
});

filterColumn.addEventListener("change", offerFilterValues);
onSubmit(find("filter", HTMLFormElement), () => {
  const [test, value] = [find("filter-test", HTMLSelectElement), find("filter-value", HTMLInputElement)];
  choose({ key: "where", value: filterColumn.value + test.value + value.value.trim() });
  value.value = "";
});

onSubmit(find("explain", HTMLFormElement), () => {
  choose({ key: "covariate", value: covariate.value });
  covariate.value = "";
});

for (const key of ["plan", "study"]) {
  const picker = find(`${key}-file`, HTMLInputElement);
  part(`choose-${key}`).addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    // Either is a few lines. A file that cannot be read is refused for holding nothing.
    const text = await file
      ?.slice(0, 2 ** 20)
      .text()
      .catch(() => "");
    if (file) choose({ key, value: file.name, text });
    picker.value = "";
  });
}

/**
 * Learns the options, and offers those of reading that have no control of their own.
 * @param {[string, Declared][]} options
 */
export function declare(options) {
  if (declared.size) return;
  options.forEach(([key, option]) => declared.set(key, option));
  const hasControl = (/** @type {string} */ key) =>
    key === "no_gaps" || optionOf(key).listedIn || fields.some(({ name }) => name === key);
  fill(
    moreKey,
    options.flatMap(([key, { isOfReading }]) => (isOfReading && !hasControl(key) ? [[key, labelOf(key)]] : [])),
  );
  offerMoreValues();
}

moreKey.addEventListener("change", offerMoreValues);
onSubmit(find("more", HTMLFormElement), () => {
  choose({ key: moreKey.value, value: (moreText.disabled ? moreChoice : moreText).value });
  moreText.value = "";
});
