//! The manual page and shell completions, made from the same text as `--help`.

use clap::Command;
use clap_mangen::Man;

use crate::failure::{Failure, Outcome};
use crate::output;

pub fn print_completions(mut command: Command, shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "seamlight", &mut script);
    output::print(script)
}

/// One page, with a section for each command.
pub fn print_page(command: Command) -> Outcome {
    let (mut command, mut page) = (command.disable_help_subcommand(true), Vec::new());
    command.build();
    let man = Man::new(command.clone());
    let opening = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
    ];
    let written = opening
        .iter()
        .try_for_each(|render| render(&man, &mut page))
        .and_then(|()| add_commands(&command, &mut page));
    written.map_err(|error| Failure::Failed(error.to_string()))?;
    output::print(page)
}

fn add_commands(parent: &Command, page: &mut Vec<u8>) -> std::io::Result<()> {
    for command in parent.get_subcommands() {
        let (man, mut section) = (Man::new(command.clone()), Vec::new());
        for render in
            [Man::render_synopsis_section, Man::render_description_section, Man::render_options_section]
        {
            render(&man, &mut section)?;
        }
        page.extend(
            format!(".SH \"{}\"\n", command.get_bin_name().unwrap_or_default().to_uppercase()).bytes(),
        );
        page.extend(String::from_utf8_lossy(&section).replace(".SH ", ".SS ").bytes());
        add_commands(command, page)?;
    }
    Ok(())
}
