//! Figures as HTML. Each is written once, and the script shows it at the steps that name it.

use std::fmt::{self, Write};

use super::markup::{Escaped, class_if};
use crate::Figure;
use crate::figure::Subject;
use crate::grid::Grid;

/// A picture of more states than this has no room for the word of each.
const MOST_STATES_IN_KEY: usize = 16;

pub(super) fn write_picture(
    html: &mut String,
    id: &str,
    caption: &str,
    figure: &Figure,
    svg: &str,
) -> fmt::Result {
    open(html, id, caption)?;
    write!(html, "<div class=\"picture\">{svg}</div>")?;
    if matches!(figure.subject, Subject::Machine(_)) && figure.grid.rows.len() <= MOST_STATES_IN_KEY
    {
        html.write_str("<p class=\"remark states\">")?;
        for row in &figure.grid.rows {
            if let [state, word, ..] = row.as_slice() {
                write!(html, "<span>{state}: <code>{}</code></span> ", Escaped(word))?;
            }
        }
        html.write_str("</p>")?;
    }
    close(html)
}

/// `excuse` says why a machine is not drawn.
pub(super) fn write_grid(
    html: &mut String,
    id: &str,
    caption: &str,
    figure: &Figure,
    before: Option<&Grid>,
    excuse: Option<&str>,
) -> fmt::Result {
    let grid = &figure.grid;
    open(html, id, caption)?;
    write!(
        html,
        "<div class=\"grid\"><table{}>",
        class_if(figure.subject == Subject::Other, "prose")
    )?;
    write_header(html, grid, before)?;
    write_rows(html, grid, before)?;
    html.write_str("</table></div>")?;
    for remark in grid.omitted.as_deref().into_iter().chain(excuse) {
        write!(html, "<p class=\"remark\">{}</p>", Escaped(remark))?;
    }
    close(html)
}

fn write_header(html: &mut String, grid: &Grid, before: Option<&Grid>) -> fmt::Result {
    html.write_str("<thead><tr>")?;
    for (column, name) in grid.header.iter().enumerate() {
        let is_new = before.is_some_and(|before| before.header.get(column) != Some(name));
        write!(html, "<th{}>{}", class_if(is_new, "changed"), Escaped(name))?;
    }
    html.write_str("</thead>")
}

fn write_rows(html: &mut String, grid: &Grid, before: Option<&Grid>) -> fmt::Result {
    let changes = before.map(|before| grid.changes(before));
    html.write_str("<tbody>")?;
    for (index, row) in grid.rows.iter().enumerate() {
        let class = if grid.has_rule_before(index) { "lower first" } else { "lower" };
        write!(html, "<tr{}>", class_if(!grid.is_upper(index), class))?;
        for (column, cell) in row.iter().enumerate() {
            let changed = changes.as_ref().is_some_and(|changes| changes[index][column]);
            let element = if column == 0 { "th" } else { "td" };
            write!(html, "<{element}{}>{}", class_if(changed, "changed"), Escaped(cell))?;
        }
    }
    html.write_str("</tbody>")
}

fn open(html: &mut String, id: &str, caption: &str) -> fmt::Result {
    write!(html, "<template id=\"{id}\"><figure><figcaption>{}</figcaption>", Escaped(caption))
}

fn close(html: &mut String) -> fmt::Result {
    html.write_str("</figure></template>\n")
}
