// The page's own words for options. One that is missing here still works, under a label made from its key.

/**
 * @typedef {object} Wording
 * @property {string} label
 * @property {Record<string, string>} [values] Words for the values that it usually takes.
 * @property {boolean} [isOpen] It takes other values too.
 * @property {string} [listedIn] The id of the list that shows it once it is chosen, unless that is "choices".
 */

/** @type {Record<string, Wording>} */
const WORDING = {
  unit: { label: "Unit of time" },
  where: { label: "Filter", listedIn: "filters" },
  target: { label: "Failure rate of at most" },
  target_mtbf: { label: "MTBF of at least" },
  target_reliability: { label: "Chance of no failure" },
  mission: { label: "Length of the mission" },
  until: { label: "Forecast until" },
  by: { label: "Compare the groups in" },
  change_at: { label: "Test for a change at" },
  find_change: { label: "Search for a change" },
  cost_column: { label: "Cost or downtime of each failure" },
  covariate: { label: "Covariate", listedIn: "covariates" },
  categorical: { label: "Covariate of labels", listedIn: "covariates" },
  frailty: { label: "Give each system its own rate" },
  plan: { label: "Growth plan", listedIn: "plans" },
  study: { label: "Study", listedIn: "studies" },
  save_study: { label: "nhpp read --save-study" },
  save_plan: { label: "nhpp plan --save-plan" },

  effort_rate: { label: "Effort to come" },
  in_service_column: { label: "In-service column" },
  system_columns: { label: "One column per system" },
  time_columns: { label: "One row per system" },
  system_ends: { label: "Systems stopped", values: { log: "With the log", own: "At their own last rows" } },
  system_starts: { label: "Systems began", values: { log: "With the log", own: "At their own first rows" } },
  efforts: {
    label: "Kind of effort",
    values: { "per-interval": "Effort in each period", cumulative: "Running totals" },
  },
  through: { label: "Cut the log at" },
  unobserved: { label: "Period not observed" },
  missing_first: { label: "Missing first failures" },
  gaps: {
    label: "Kind of times",
    values: { true: "Times between failures", false: "Cumulative times" },
  },
  counts: {
    label: "Kind of counts",
    values: { "per-interval": "Failures in each period", cumulative: "Running totals" },
  },
  count_dates: {
    label: "Date of a count",
    values: { first: "First day of the period", last: "Last day of the period" },
  },
  missing_periods: {
    label: "Periods without a row",
    values: { zero: "Had no failures", unobserved: "Were not observed" },
  },
  where_scope: {
    label: "What the filter chooses",
    values: { failures: "Failures", systems: "Systems", periods: "Periods" },
  },
  failure_event: { label: "Code for a failure" },
  end_event: { label: "Code for the end" },
  start_event: { label: "Code for the start" },
  date_format: {
    label: "Date format",
    isOpen: true,
    values: {
      dmy: "Day, month, year",
      mdy: "Month, day, year",
      ymd: "Year, month, day",
      unix: "Unix seconds",
      "unix-ms": "Unix milliseconds",
      excel: "Excel day numbers",
      none: "Not dates",
    },
  },
  decimal: {
    label: "Decimal mark",
    values: { point: "Point, as in 1.5", comma: "Comma, as in 1,5" },
  },
  delimiter: {
    label: "Delimiter",
    isOpen: true,
    values: { ",": "Comma", ";": "Semicolon", tab: "Tab", space: "Spaces" },
  },
  accept: {
    label: "Accept",
    values: {
      "far-dates": "Dates far from the rest",
      "partial-export": "A partial export",
      silence: "A long last silence",
    },
  },
};

/** The label of each option that has one of its own, by its key. */
export const labels = Object.fromEntries(Object.entries(WORDING).map(([key, { label }]) => [key, label]));

/** @type {Map<string, Declared>} The options as nhpp declares them, once its first answer has begun. */
export const declared = new Map();

/**
 * All that is known of an option. Its `values` are in words.
 * @param {string} key
 */
export function optionOf(key) {
  const own = { ...declared.get(key), ...WORDING[key] };
  const words = Object.fromEntries(own.words?.map((word) => [word, sentence(word)]) ?? []);
  return { ...own, values: { ...words, ...own.values } };
}

/** @type {Record<string, string>} The fields of a date's pattern, as a spreadsheet writes them. */
const DATE_FIELDS = { "%Y": "YYYY", "%y": "YY", "%m": "MM", "%d": "DD", "%H": "hh", "%M": "mm", "%S": "ss" };

/** @param {string} key */
export function labelOf(key) {
  return labels[key] ?? sentence(key.replaceAll("_", " "));
}

/**
 * A value in words.
 * @param {Setting} setting
 * @param {Preview | undefined} preview
 */
export function wordsFor({ key, value }, preview) {
  const text = String(value);
  const { values, isColumn } = optionOf(key);
  /** @param {string} address */
  const header = (address) => preview?.columns[preview.addresses.indexOf(address)] ?? address;
  const [, address, not, wanted] = (key === "where" && /^(.*?)(!?)=(.*)$/s.exec(text)) || [];
  if (address !== undefined) return `${header(address)} is ${not ? "not " : ""}${wanted || "blank"}`;
  if (isColumn) return header(text);
  if (key === "date_format" && text.includes("%")) return text.replace(/%./g, (field) => DATE_FIELDS[field] ?? field);
  return (Object.hasOwn(values, text) && values[text]) || text;
}

/** @param {string} words */
export function sentence(words) {
  return words.charAt(0).toUpperCase() + words.slice(1);
}
