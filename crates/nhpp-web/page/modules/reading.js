// How the file was read: the account, and the first rows with the role of each column.

import { make, part } from "nhpp/dom.js";

const ROWS = 5;
/** A tracker's export can have thousands of columns. Those that were used are always shown. */
const COLUMNS = 60;

/**
 * @param {Preview | undefined} preview
 * @param {Reading | undefined} reading
 * @param {string[]} account
 */
export function showAccount(preview, reading, account) {
  part("account").replaceChildren(...account.map((fact) => make("li", {}, fact)));
  part("assumptions").replaceChildren();
  part("preview").hidden = !preview?.rows.length;
  part("reading").hidden = !preview && !part("choices").hasChildNodes();
  if (!preview) return;

  const columns = preview.columns
    .map((name, at) => ({ name, at, role: reading?.columns.find((used) => used.name === name)?.role }))
    .filter(({ at, role }) => role || at < COLUMNS);
  const heads = columns.map(({ name, role }) => {
    const use = reading ? [make("small", {}, role ?? "not used")] : [];
    return make("th", { scope: "col", className: role ? "used" : "" }, make("bdi", {}, name), ...use);
  });
  /** @param {string[]} row */
  const cells = (row) => columns.map(({ at, role }) => make("td", { className: role ? "used" : "" }, row[at] ?? ""));
  const rows = preview.rows.slice(0, ROWS).map((row) => make("tr", {}, ...cells(row)));
  part("preview-table").replaceChildren(
    make("caption", {}, "The first rows, before any filter"),
    make("thead", {}, make("tr", {}, ...heads)),
    make("tbody", {}, ...rows),
  );
}

/**
 * Offers each reading that the file leaves open as a button, beside one that confirms the usual reading.
 * @param {Assumption[]} assumptions
 * @param {string[]} assumed Each in words.
 * @param {(...settings: Setting[]) => void} choose
 */
export function showAssumptions(assumptions, assumed, choose) {
  /** @type {(words: string, options: Choice[]) => HTMLElement} */
  const button = (words, options) => {
    /** @type {Setting[]} */
    const settings = options.map(({ option, values }) => ({ key: option, value: values[0] ?? true }));
    return make("button", { type: "button", onclick: () => choose(...settings) }, make("bdi", {}, words));
  };
  const points = assumptions.flatMap(({ confirm, alternatives }, at) => {
    if (!confirm) return [];
    const others = alternatives.filter(({ options }) => options.length);
    const buttons = [
      button("That is right", [confirm]),
      ...others.map((own) => button(`No, ${own.when}`, own.options)),
    ];
    return [make("fieldset", {}, make("legend", {}, `${assumed[at]}.`), make("div", { className: "row" }, ...buttons))];
  });
  part("assumptions").replaceChildren(...points);
}
