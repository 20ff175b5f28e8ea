// A refusal, with each of its remedies as something to click or fill in.

import { make, onSubmit, part } from "nhpp/dom.js";
import { labelOf, optionOf, sentence, wordsFor } from "nhpp/options.js";

/**
 * @param {Refusal} refusal
 * @param {Preview | undefined} preview
 * @param {(setting: Setting) => void} choose
 */
export function showRefusal({ problem, remedies }, preview, choose) {
  part("refusal-heading").textContent = remedies.length ? "One thing to settle first" : "There is no report yet";
  part("problem").textContent = sentence(problem).replace(/(?<![.?])$/, ".");
  part("remedies").replaceChildren(...remedies.map((remedy) => offer(remedy, preview, choose)));
  part("refusal").hidden = false;
}

/**
 * @param {Remedy} remedy
 * @param {Preview | undefined} preview
 * @param {(setting: Setting) => void} choose
 */
function offer({ option: key, values, example, when }, preview, choose) {
  const label = labelOf(key);
  const legend = make("legend", {}, make("b", {}, label), when && ` ${when}`);
  const { isColumn, isOpen, values: usual } = optionOf(key);
  // A remedy without values leaves them to the user, who can still be spared the typing.
  const known = isColumn ? (preview?.addresses ?? []) : Object.keys(usual);
  const buttons = (values.length ? values : known).map((value) => {
    const words = make("bdi", {}, wordsFor({ key, value }, preview));
    return make("button", { type: "button", onclick: () => choose({ key, value }) }, words);
  });
  const row = make("div", { className: "row" }, ...buttons);
  const form = make("form", {}, make("fieldset", {}, legend, row));
  if (!buttons.length || (isOpen && !values.length)) {
    const input = make("input", { required: true, ariaLabel: label, placeholder: example ?? "" });
    row.append(input, make("button", {}, "Apply"));
    onSubmit(form, () => choose({ key, value: input.value.trim() }));
  }
  return form;
}
