//! The `modes` list with the files that it names, and the `simultaneous` groups.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::draft::Draft;
use super::limits::{INCLUDE_DEPTH, MODES};
use super::node::{Node, Value};
use super::table::Title;
use super::values::Field;
use super::{Reader, file, keys, table, yaml};
use crate::device::{Group, Text};
use crate::diagnostic::{Code, Diagnostic, Place, Placed, nearest, quoted};

impl Reader {
    pub(super) fn mode_list(&mut self, list: Field, defaults: &Draft) {
        if list.node.items().is_empty() {
            self.wrong_shape(list, "at least one mode");
        }
        for item in list.items() {
            if self.is_over_limit {
                return;
            }
            match &item.node.value {
                Value::Text(_) => self.include(item, None, defaults),
                Value::Map(entries) => {
                    let errors_before = self.diagnostics.errors();
                    let fields = self.known(entries, &[keys::MODE, keys::INCLUDE]);
                    self.mode_entry(item, &fields, defaults, errors_before);
                }
                _ => self.wrong_shape(item, "a mode's keys or a file's path in each item"),
            }
        }
    }

    /// Errors since `errors_before` were about this mode's keys, one of which may be misspelt.
    pub(super) fn mode_entry(&mut self, item: Field, fields: &[Field], defaults: &Draft, errors_before: usize) {
        let mut draft = self.draft(fields);
        draft.is_broken = self.diagnostics.errors() > errors_before;
        let given = |name: &str| fields.iter().copied().find(|field| field.key.name == name);
        match (given("file"), given("sheet")) {
            (Some(path), sheet) => {
                let sheet = sheet.and_then(|sheet| self.text(sheet));
                self.include(path, sheet, &draft.over(defaults));
            }
            (None, Some(sheet)) => {
                self.diagnostics.add(
                    Code::MissingKey,
                    &sheet.node.place,
                    "`sheet` has no `file` beside it",
                    "add `file: tune-up.xlsx`",
                );
            }
            (None, None) => self.add_mode(draft, defaults, &item.node.place),
        }
    }

    fn add_mode(&mut self, draft: Draft, defaults: &Draft, place: &Place) {
        if self.names.len() >= MODES {
            return self.over_limit(place, format!("this device has more than {MODES} modes"));
        }
        if let Some(name) = draft.name.as_ref().or(defaults.name.as_ref()) {
            let index = self.modes.len();
            let first = self.names.insert(name.value.clone(), Placed::new(index, &name.place));
            if let Some(first) = first.filter(|_| !self.diagnostics.is_full()) {
                let message = format!("there is already a mode {}, on {}", quoted(&name.value), first.place.describe());
                self.diagnostics.add(
                    Code::DuplicateMode,
                    &name.place,
                    message,
                    "give each mode a name of its own, or list these rows as one mode's `channels`",
                );
            }
        }
        let mode = self.mode(draft, defaults, place);
        self.modes.extend(mode);
    }

    fn include(&mut self, named: Field, sheet: Option<Text>, defaults: &Draft) {
        let Some(Placed { value: path, place }) = self.path(named) else { return };
        self.inputs.includes.push(path.clone());
        let errors_before = self.diagnostics.errors();
        let tree = self.read_included(&path, sheet, &place);
        self.names_are_complete &= self.diagnostics.errors() == errors_before;
        let Some((tree, titles)) = self.diagnostics.take(tree) else {
            self.names_are_complete = false;
            return;
        };
        let list = keys::find("modes", &[keys::TOP]).map(|key| Field { key, node: &tree });
        let first = self.modes.len();
        if let Some(list) = list {
            self.open_files.push(identity(&path));
            self.mode_list(list, defaults);
            self.open_files.pop();
        }
        if self.diagnostics.errors() == 0 {
            titles.iter().for_each(|title| title.check(&self.modes[first..], &mut self.diagnostics));
        }
    }

    fn read_included(
        &mut self,
        path: &Path,
        sheet: Option<Text>,
        place: &Place,
    ) -> Result<(Node, Vec<Title>), Diagnostic> {
        let name = path.display();
        if self.open_files.contains(&identity(path)) {
            let cure = "remove the path that leads back";
            return Err(Diagnostic::new(Code::IncludeLoop, place, format!("{name} includes itself"), cure));
        }
        if self.open_files.len() > INCLUDE_DEPTH {
            self.is_over_limit = true;
            let message = format!("files include each other more than {INCLUDE_DEPTH} deep");
            return Err(Diagnostic::new(
                Code::TooLarge,
                place,
                message,
                "name the mode files in the device file itself",
            ));
        }
        let kind = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_workbook = matches!(kind.as_str(), "xlsx" | "xlsm");
        if let Some(sheet) = sheet.as_ref().filter(|_| !is_workbook) {
            return Err(Diagnostic::new(
                Code::WhichSheet,
                &sheet.place,
                format!("{name} is not a workbook, so it has no sheets"),
                "remove `sheet`",
            ));
        }
        let (tree, titles) = match kind.as_str() {
            "yaml" | "yml" => (yaml::parse(&file::read_text(path, place)?)?, Vec::new()),
            "csv" | "tsv" | "txt" => table::read_csv(&*file::read_text(path, place)?, &mut self.diagnostics)?,
            _ if is_workbook => table::read_workbook(path, sheet, place, &mut self.diagnostics)?,
            _ => {
                let message = format!("{name} is not a kind of file that holds modes");
                let cure = "name a .yaml, .csv, .tsv or .xlsx file (save an .xls or .ods as .xlsx), or write the mode's keys here: `- name: GFSK`";
                return Err(Diagnostic::new(Code::CannotRead, place, message, cure));
            }
        };
        // Lists that each name the next twice would double the work at every level.
        let names_files = |item: &Node| match &item.value {
            Value::Map(entries) => entries.iter().any(|entry| keys::fold(&entry.key) == "file"),
            _ => true,
        };
        if tree.items().iter().any(names_files) && !self.lists_read.insert(identity(path)) {
            return Err(Diagnostic::new(Code::IncludeLoop, place, format!("{name} is included twice"), "name it once"));
        }
        self.spend(1, path.metadata().map_or(0, |file| file.len() as usize), place);
        Ok((tree, titles))
    }

    pub(super) fn groups(&mut self, list: Field) -> Vec<Group> {
        let is_name = |item: &Node| matches!(item.value, Value::Text(_));
        let mut folded = HashMap::<String, Vec<usize>>::new();
        for (name, index) in &self.names {
            folded.entry(keys::fold(name)).or_default().push(index.value);
        }
        // `simultaneous: [A, B]` can only mean one group.
        if list.node.items().len() > 1 && list.node.items().iter().all(is_name) {
            return vec![self.group(list, &folded)];
        }
        list.items().map(|group| self.group(group, &folded)).collect()
    }

    fn group(&mut self, group: Field, folded: &HashMap<String, Vec<usize>>) -> Group {
        if group.node.items().len() < 2 {
            self.wrong_shape(group, "two or more modes in each group, in brackets");
        }
        let (mut members, mut seen) = (Vec::new(), HashSet::new());
        for item in group.items() {
            let Some(name) = self.text(item) else {
                self.wrong_shape(item, "a mode's name");
                continue;
            };
            let exact = self.names.get(&name.value).map(|index| index.value);
            let forgiven =
                || folded.get(&keys::fold(&name.value)).filter(|alike| alike.len() == 1).map(|alike| alike[0]);
            match exact.or_else(forgiven) {
                Some(index) if seen.insert(index) => members.push(index),
                // With other errors, the indices are not to be trusted.
                Some(_) if self.names.len() != self.modes.len() => {}
                Some(_) => {
                    let message = format!("{} is in this group twice", quoted(&name.value));
                    self.diagnostics.add(
                        Code::DuplicateMode,
                        &name.place,
                        message,
                        "for two antennas, describe two modes",
                    );
                }
                None if self.names_are_complete => self.unknown_mode(&name),
                None => {}
            }
        }
        if members.iter().all(|&index| self.modes.get(index).is_some_and(|mode| mode.position.is_some())) {
            self.spend(members.len() * members.len() / 2, 0, &group.node.place);
        }
        Group { members, place: group.node.place.clone() }
    }

    fn unknown_mode(&mut self, name: &Text) {
        let names = self.names.keys().map(String::as_str).filter(|_| !self.diagnostics.is_full());
        let hint = nearest(&name.value, names.take(2000)).map(|(near, _)| format!("did you mean {}? ", quoted(near)));
        let help = format!("{}a group lists modes by their `name`", hint.unwrap_or_default());
        self.diagnostics.add(Code::UnknownMode, &name.place, format!("there is no mode {}", quoted(&name.value)), help);
    }
}

/// One path for a file, however it was reached.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
