//! Long runs of blank space, which could push the end of a message out of sight.

/// A sign-in with no statement has two in a row.
const MAX_BLANK_LINES: usize = 2;
/// In columns. It allows for indentation.
const MAX_GAP: usize = 16;
const TAB_WIDTH: usize = 4;

/// Puts a marker, which says how long the run was, in place of each.
pub fn mark_runs(text: &str) -> String {
    let (mut marked, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find(char::is_whitespace) {
        let (word, from_run) = rest.split_at(start);
        let (run, after) = from_run.split_at(from_run.len() - from_run.trim_start().len());
        marked += word;
        mark_run(run, &mut marked);
        rest = after;
    }
    marked + rest
}

fn mark_run(run: &str, marked: &mut String) {
    let blank_lines = run.matches('\n').count().saturating_sub(1);
    if let Some((_, indent)) = run.rsplit_once('\n').filter(|_| blank_lines > MAX_BLANK_LINES) {
        *marked += &format!("\n⟨{blank_lines} blank lines⟩\n");
        return mark_gap(indent, marked);
    }
    for (position, gap) in run.split('\n').enumerate() {
        if position > 0 {
            marked.push('\n');
        }
        mark_gap(gap, marked);
    }
}

fn mark_gap(gap: &str, marked: &mut String) {
    let width = |letter| match letter {
        ' ' | '\u{a0}' => 1,
        '\t' => TAB_WIDTH,
        _ => 2,
    };
    if gap.chars().map(width).sum::<usize>() > MAX_GAP {
        *marked += &format!("⟨{} spaces⟩", gap.chars().count());
    } else {
        *marked += gap;
    }
}
