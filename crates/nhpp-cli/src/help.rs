//! The examples under each help screen, and the first screen's groups of commands.

use std::fmt::Write;

use clap::Command;

/// What follows the options of the command `name`: its part of `examples.txt`.
pub fn examples(name: &str) -> Option<&'static str> {
    include_str!("examples.txt")
        .split("# nhpp")
        .filter_map(|part| part.split_once('\n'))
        .find_map(|(heading, text)| (heading.trim() == name).then(|| text.trim_end()))
}

/// A command that is in no group is listed under the last.
const GROUPS: [(&str, &[&str]); 5] = [
    ("Is it getting better?", &["report", "check", "fit"]),
    (
        "What will follow, and when can we release?",
        &["predict", "release", "backtest"],
    ),
    ("What made the difference?", &["compare", "change"]),
    (
        "How do we reach the MTBF, show it, and keep it?",
        &["plan", "project", "overhaul"],
    ),
    ("Tools:", &[]),
];

/// Puts the groups in place of clap's one list, as clap has no headings for subcommands.
pub fn grouped(command: Command) -> Command {
    let style = *command.get_styles().get_header();
    let is_grouped = |name: &str| GROUPS.iter().any(|(_, names)| names.contains(&name));
    let mut list = String::new();
    for (heading, names) in GROUPS {
        let named = names
            .iter()
            .filter_map(|name| command.find_subcommand(name));
        let rest = command
            .get_subcommands()
            .filter(|other| names.is_empty() && !is_grouped(other.get_name()));
        for (index, member) in named.chain(rest).enumerate() {
            if index == 0 {
                let _ = writeln!(list, "{style}{heading}{style:#}");
            }
            let about = member
                .get_about()
                .map(ToString::to_string)
                .unwrap_or_default();
            let _ = writeln!(list, "  {:<12} {about}", member.get_name());
        }
    }
    command.help_template(format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{list}\n{style}Options:{style:#}\n{{options}}{{after-help}}"
    ))
}
