//! Figures in the rows above a table's header. They are never read, so each must agree with what is.

use super::columns::{MAXIMUM, column, kind_in};
use super::header::Header;
use super::rows::with_unit;
use super::{Grid, ROUNDING_DB, Row};
use crate::device::{Keyword, Mode};
use crate::diagnostic::{Code, Diagnostics, Place, quoted};
use crate::quantity::{DutyCycle, Gain, Loss, Separation, Target, Tolerance, Typed};

/// Each title may be compared with every mode.
const MOST_TITLES: usize = 50;
const LONGEST_NAME_IN_WORDS: usize = 5;

/// What a title says, such as "Antenna gain: 8 dBi".
pub(in crate::input) struct Title {
    key: &'static str,
    value: String,
    place: Place,
    holds_for: Test,
}

type Test = Box<dyn Fn(&Mode) -> bool>;

impl Title {
    /// `modes` are the ones that its table gave.
    pub fn check(&self, modes: &[Mode], diagnostics: &mut Diagnostics) {
        if !modes.iter().any(&self.holds_for) {
            let message = format!("this title is not read, and no mode of its table has {}", quoted(&self.value));
            let help = format!(
                "if it holds, give `{}` a column, or put it beside this table's `file`; if not, correct the title",
                self.key
            );
            diagnostics.add(Code::UnreadTitle, &self.place, message, help);
        }
    }
}

pub(super) fn titles(grid: &Grid, header: &Header) -> Vec<Title> {
    let cells = grid.rows[..header.rows.start].iter().flat_map(|row| (0..row.cells.len()).map(move |at| (row, at)));
    let in_cell = |(row, at): (&Row, usize)| {
        let text = with_its_figure(row, at);
        let clauses = text.split([';', '；', '，', '\n']).flat_map(|part| part.split(", ")).take(MOST_TITLES);
        // A heading that names the kind of power outranks the title.
        let kind = kind_in(row.cell(at)).filter(|_| header.columns.iter().all(|column| column.kind.is_none()));
        let kind = kind.map(|kind| ("power_kind", kind.into(), test(move |mode| mode.power_kind.keyword() == kind)));
        let found = clauses.filter_map(|clause| statement(clause, header)).chain(kind);
        found.map(|(key, value, holds_for)| Title { key, value, place: grid.place(row, at), holds_for }).collect()
    };
    cells.flat_map::<Vec<_>, _>(in_cell).take(MOST_TITLES).collect()
}

/// A name alone in its cell has its figure in the next one that is filled.
fn with_its_figure(row: &Row, at: usize) -> String {
    let own = row.cell(at);
    if own.is_empty() || own.contains(char::is_numeric) {
        return own.into();
    }
    let next = (at + 1..row.cells.len()).map(|at| row.cell(at)).find(|cell| !cell.is_empty());
    format!("{own} {}", next.filter(|cell| !cell.starts_with(char::is_alphabetic)).unwrap_or_default())
}

/// The words before a clause's first figure, read as a column's heading, and the rest as its cell.
fn statement(clause: &str, header: &Header) -> Option<(&'static str, String, Test)> {
    let words = &clause[..clause.find(char::is_numeric)?];
    let name = words.trim_end_matches(|c: char| !c.is_alphabetic() && !matches!(c, ')' | ']' | '）'));
    let typed = clause[name.len()..].trim_start_matches([' ', ':', '：', '=', '.']).trim_end_matches([' ', '.']);
    let starts = name.rmatch_indices(' ').map(|(at, _)| at + 1).chain([0]).take(LONGEST_NAME_IN_WORDS);
    let column = starts.filter_map(|start| column(&name[start..], 0)).last()?;
    let value = with_unit(typed, &column);
    let same = |a: f64, b: f64| (a - b).abs() <= ROUNDING_DB;
    let holds_for = match column.key {
        "gain" => {
            let gain = Gain::read(&value).ok()?;
            test(move |mode| mode.gain.is_some_and(|own| same(own.dbi.0, gain.dbi.0)))
        }
        "cable_loss" => {
            let Loss(loss) = Loss::read(&value).ok()?;
            test(move |mode| same(mode.cable_loss.0, loss.0))
        }
        "duty_cycle" => {
            let DutyCycle(share) = DutyCycle::read(&value).ok()?;
            test(move |mode| (mode.duty_cycle.0 / share - 1.0).abs() <= 0.01)
        }
        "separation" => {
            let mm = Separation::read(&value).ok()?.typed().mm();
            test(move |mode| (mode.separation.typed().mm() - mm).abs() <= 0.5)
        }
        // A column of maxima includes the tolerance.
        "tolerance" if !header.has(&[MAXIMUM]) => {
            let up = Tolerance::read(&value).ok()?.up.0;
            test(move |mode| mode.tune_ups().any(|own| same(own.tolerance.up.0, up)))
        }
        "target_power" | MAXIMUM => {
            let Target { level, tolerance } = Target::read(&value).ok()?;
            let dbm = (level.power + tolerance.unwrap_or_default().up).dbm();
            let is_target = tolerance.is_none() && column.key != MAXIMUM;
            test(move |mode| {
                mode.tune_ups()
                    .any(|own| same(own.maximum().dbm(), dbm) || is_target && same(own.target.power.dbm(), dbm))
            })
        }
        _ => return None,
    };
    Some((if column.key == MAXIMUM { "target_power" } else { column.key }, value, holds_for))
}

fn test(holds_for: impl Fn(&Mode) -> bool + 'static) -> Test {
    Box::new(holds_for)
}
