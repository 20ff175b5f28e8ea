//! From a log's columns to each failure's mode, class and effectiveness.

use std::collections::{HashMap, HashSet};

use nhpp_io::{Cell, Log, Options};
use nhpp_planning::{Class, Label, ModeLog};

use crate::cells::shown;
use crate::options::options;
use crate::refusal::{Result, give, refuse};
use crate::text::option;

options! {
    /// Where a log describes its failure modes. A column that is not named is looked for under its usual
    /// header. A mode needs its class and its effectiveness on only one of its rows.
    pub struct Columns under("Failure modes") {
        /// The column with each failure's mode.
        ///
        /// Default: "mode" or "failure mode".
        mode_column: Option<String> => column(),
        /// The column with its class: A is never fixed, BC was fixed in the test, BD is fixed after it.
        ///
        /// B is read as BD.
        ///
        /// Default: "class" or "classification".
        class_column: Option<String> => column(),
        /// The column with the share of a BD mode's rate that its fix removes.
        ///
        /// Default: "effectiveness" or "effectiveness factor".
        effectiveness_column: Option<String> => column(),
        /// That share for each BD mode that the log gives none for.
        effectiveness: Option<f64> => shown("SHARE"),
    }
}

/// One failure's cells.
struct Row<'l> {
    mode: &'l str,
    class: Option<Class>,
    effectiveness: Option<f64>,
}

impl Columns {
    /// Adds these columns to the options with which the log is to be read.
    pub(crate) fn carry(&self, options: Options) -> Options {
        self.wanted()
            .into_iter()
            .fold(options, |options, (named, usual)| match named {
                Some(name) => options.carry(name),
                None => usual
                    .iter()
                    .copied()
                    .fold(options, Options::carry_if_present),
            })
    }

    fn wanted(&self) -> [(Option<&str>, &'static [&'static str]); 3] {
        [
            (self.mode_column.as_deref(), &["mode", "failure mode"]),
            (self.class_column.as_deref(), &["class", "classification"]),
            (
                self.effectiveness_column.as_deref(),
                &["effectiveness", "effectiveness factor"],
            ),
        ]
    }

    /// Checks what can be checked without a log.
    pub(crate) fn validate(&self) -> Result<()> {
        if let Some(share) = self
            .effectiveness
            .filter(|share| !(0.0..=1.0).contains(share))
        {
            refuse!(
                option("effectiveness"),
                format!(" is {share}; it must be from 0 to 1, such as 0.7 for 70%")
            );
        }
        Ok(())
    }

    /// The log with its modes, and what had to be assumed.
    pub(super) fn read(&self, log: &Log) -> Result<(ModeLog, Vec<String>)> {
        self.validate()?;
        let [modes, classes, shares] = self.wanted().map(|(named, usual)| {
            let column = match named {
                Some(name) => log.carried(name),
                None => usual.iter().find_map(|name| log.carried(name)),
            }?;
            let systems = 0..log.failures().systems().len();
            Some(
                systems
                    .flat_map(|system| column.of_failures(system))
                    .collect::<Vec<_>>(),
            )
        });
        let Some(modes) = modes else {
            refuse!(
                "a projection needs each failure's mode, and no column is called mode; give ",
                give("mode_column").like("COLUMN")
            );
        };
        if shares.is_none() && self.effectiveness.is_none() {
            refuse!(
                "a projection needs the share of each mode's rate that its fix will remove, and no column is called effectiveness; give ",
                give("effectiveness_column").like("COLUMN"),
                ", or one value for all with ",
                give("effectiveness").like("0.7")
            );
        }
        let row = |(index, mode)| Row::new(mode, filled(&classes, index), filled(&shares, index));
        let mut rows = modes
            .iter()
            .enumerate()
            .map(row)
            .collect::<Result<Vec<_>>>()?;

        unify_spellings(&mut rows);

        let mut notes = Vec::new();
        let has_own: HashSet<&str> = rows
            .iter()
            .filter(|row| row.effectiveness.is_some())
            .map(|row| row.mode)
            .collect();
        let classes = match classes {
            Some(_) => stated_classes(&rows, &modes)?,
            None => self.implied_classes(&rows, &has_own, &mut notes),
        };
        let labels = rows.iter().zip(classes).map(|(row, class)| {
            let share = row
                .effectiveness
                .or(self.effectiveness.filter(|_| !has_own.contains(row.mode)));
            share
                .into_iter()
                .fold(Label::new(row.mode, class), Label::effectiveness)
        });
        Ok((ModeLog::new(log.failures(), labels)?, notes))
    }

    /// The classes of a log without that column.
    fn implied_classes(
        &self,
        rows: &[Row<'_>],
        has_own: &HashSet<&str>,
        notes: &mut Vec<String>,
    ) -> Vec<Class> {
        let by_name = |row: &Row<'_>| {
            row.mode
                .trim_end_matches(|c: char| c.is_ascii_digit())
                .parse()
                .ok()
        };
        if let Some(classes) = rows.iter().map(by_name).collect() {
            notes.push(
                "The log has no class column, so each mode's class was read from its name.".into(),
            );
            return classes;
        }
        let delayed = if self.effectiveness.is_some() {
            "a name"
        } else {
            "an effectiveness"
        };
        notes.push(format!(
            "The log has no class column, so each mode with {delayed} was taken to be fixed after the test (BD), and any other never (A)."
        ));
        let is_fixed = |row: &Row<'_>| {
            has_own.contains(row.mode) || (self.effectiveness.is_some() && !row.mode.is_empty())
        };
        rows.iter()
            .map(|row| if is_fixed(row) { Class::Bd } else { Class::A })
            .collect()
    }
}

/// Gives each mode its first spelling. A slip of case or spacing must not make a repeat a new mode.
fn unify_spellings(rows: &mut [Row<'_>]) {
    let mut first = HashMap::new();
    for row in rows {
        let key = row
            .mode
            .split_whitespace()
            .collect::<String>()
            .to_lowercase();
        row.mode = *first.entry(key).or_insert(row.mode);
    }
}

fn filled<'l>(column: &Option<Vec<Cell<'l>>>, index: usize) -> Option<Cell<'l>> {
    column
        .as_ref()?
        .get(index)
        .copied()
        .filter(|cell| !cell.is_blank())
}

impl<'l> Row<'l> {
    fn new(mode: &Cell<'l>, class: Option<Cell<'l>>, share: Option<Cell<'l>>) -> Result<Self> {
        let class = class.map(|cell| match cell.text().parse() {
            Ok(class) => Ok(class),
            Err(_) => refuse!(format!(
                "the class {} is unknown; write A (never fixed), BC (fixed in the test) or BD (fixed after it)",
                shown(&cell)
            )),
        });
        let effectiveness = share.map(|cell| match cell.number() {
            Some(share) if (0.0..=1.0).contains(&share) => Ok(share),
            _ => refuse!(format!(
                "the effectiveness {} is not a share; write it like 0.7 or 70%",
                shown(&cell)
            )),
        });
        Ok(Self {
            mode: if mode.is_blank() { "" } else { mode.text() },
            class: Option::<Result<Class>>::transpose(class)?,
            effectiveness: Option::<Result<f64>>::transpose(effectiveness)?,
        })
    }
}

/// Each row's class, or if that is blank the class that another row gives its mode.
fn stated_classes(rows: &[Row<'_>], modes: &[Cell<'_>]) -> Result<Vec<Class>> {
    let named = rows.iter().filter(|row| !row.mode.is_empty());
    let known: HashMap<&str, Class> = named
        .filter_map(|row| Some((row.mode, row.class?)))
        .collect();
    let class = |(row, cell): (&Row<'_>, _)| match row.class.or(known.get(row.mode).copied()) {
        Some(class) => Ok(class),
        None => refuse!(format!(
            "the failure of mode {} has no class; write A, BC or BD beside it",
            shown(cell)
        )),
    };
    rows.iter().zip(modes).map(class).collect()
}
