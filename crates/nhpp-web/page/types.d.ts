// What the page and its worker say to each other. `src/exchange.rs` has the same shapes.

/**
 * An option by its key in nhpp-answers, which is the command's flag with `_` for `-`. A switch that is on has the
 * value `true`. An option that names a file has that file's `text` too.
 */
type Setting = { key: string; value: string | number | true; text?: string };

/** A log, as it was when it was opened. */
type Log = { name: string; content: Blob; isFile: boolean };

type Value = Setting["value"] | { name: string; text: string };

type Declared = { help: string; isOfReading: boolean; isColumn: boolean; repeats: boolean; words: string[] };

type Form = {
  options: Record<string, Value | Value[]>;
  title: string;
  labels: Record<string, string>;
};

type Job = { module: Blob; content: Blob; form: Form };

type Preview = { columns: string[]; addresses: string[]; rows: string[][] };

type Choice = { option: string; values: string[] };

type Assumption = { confirm: Choice | null; alternatives: { when: string; options: Choice[] }[] };

type Reading = {
  columns: { name: string; role: string }[];
  unit: string | null;
  start: number;
  start_date: string | null;
  end: number;
  end_date: string | null;
  assumptions: Assumption[];
};

type Remedy = { option: string; values: string[]; example: string | null; when: string };

type Refusal = { problem: string; remedies: Remedy[] };

type Written = { headline: string; html: string; json: string };

type Message =
  | { kind: "options"; options: [string, Declared][] }
  | { kind: "stage"; stage: string }
  | ({ kind: "preview" } & Preview)
  | { kind: "reading"; reading: Reading; account: string[]; assumed: string[] }
  | ({ kind: "report" } & Written)
  | ({ kind: "refusal" } & Refusal);
