//! How a file differs from the export that a study was saved with.

use crate::telling::*;
use crate::value::folded;
use crate::{Alternative, Assumption, Outline, Reading};

const UNUSED: &str = "unused";

impl Outline {
    pub(crate) fn of(reading: &Reading) -> Self {
        // What is carried or grouped by depends on the question, and not on the file.
        let is_of_question = |role| ["carried", "group"].contains(&role);
        let used = reading.columns.iter().map(|own| (&own.name, own.role));
        let unused = reading.unused_columns.iter().map(|name| (name, UNUSED));
        let column = |(name, role): (&String, &'static str)| {
            let role = if is_of_question(role) { UNUSED } else { role };
            (name.clone(), role.to_owned())
        };
        let types = reading.row_types.iter().map(|types| {
            let values = types.values.iter().map(|own| own.value.clone());
            (types.column.clone(), values.collect())
        });
        Self {
            layout: serde_json::to_value(reading.layout)
                .ok()
                .and_then(|name| Some(name.as_str()?.to_owned()))
                .unwrap_or_default(),
            unit: reading.unit.map(|unit| unit.to_string()),
            columns: used.chain(unused).map(column).collect(),
            types: types.collect(),
        }
    }

    /// Adds to a reading each way in which it differs from this outline.
    pub(crate) fn compare(&self, is_accepted: bool, reading: &mut Reading) {
        let now = Self::of(reading);
        let mut changes = Vec::new();
        if now.layout != self.layout {
            changes.push(format!("its layout is {}, not {}", now.layout, self.layout));
        }
        if let Some((now, then)) = now.unit.as_ref().zip(self.unit.as_ref())
            && now != then
        {
            changes.push(format!("the clock is in {now}, not {then}"));
        }
        for (name, role) in &now.columns {
            match self.columns.get(name).map_or(UNUSED, String::as_str) {
                then if then == role => {}
                then => changes.push(format!("{} is {role}, and was {then}", quoted(name))),
            }
        }
        let is_gone = |name: &&String| !now.columns.contains_key(*name);
        let (idle, used): (Vec<_>, Vec<_>) =
            (self.columns.keys().filter(is_gone)).partition(|name| self.columns[*name] == UNUSED);
        changes.extend(used.iter().map(|name| format!("{} is gone", quoted(name))));
        for (column, values) in &now.types {
            let Some(known) = self.types.get(column) else {
                continue;
            };
            let is_new = |value: &&String| known.iter().all(|own| folded(own) != folded(value));
            let new = listed(values.iter().filter(is_new), 5);
            changes.extend((!new.is_empty()).then(|| format!("{} has {new} too", quoted(column))));
        }
        if !changes.is_empty() {
            let changes = changes.join("; ");
            let usual = format!("The file differs from the study's: {changes}");
            let confirm = give(ACCEPT, ["changes"], "(or save the study again)");
            let other = Alternative::new("the study's options no longer fit", []);
            reading.assume(Assumption::new(
                usual,
                (!is_accepted).then_some(confirm),
                [other],
            ));
        }
        let is_new = |name: &&String| !self.columns.contains_key(*name);
        let new = listed(now.columns.keys().filter(is_new), 6);
        for (what, names) in [("New", new), ("Gone", listed(idle, 6))] {
            if !names.is_empty() {
                reading.note(format!("{what} since the study was saved: {names}."));
            }
        }
    }
}
