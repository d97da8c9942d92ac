//! The variables that a lab's conditions name. Tera takes a misspelt one as false, without a word.

use std::sync::Arc;

use tera::{Context, Value};

use super::tags::Tag;
use crate::diagnostic::{Code, Diagnostic, Place, Source, did_you_mean, quoted};

const WORDS: [&str; 13] =
    ["and", "or", "not", "in", "if", "else", "true", "false", "none", "True", "False", "None", "loop"];

/// A dotted name, with each loop's variable replaced by the list that it runs over.
#[derive(Clone, Debug)]
pub(super) struct Name {
    parts: Vec<String>,
    place: Place,
}

pub(super) fn in_conditions(source: &Arc<Source>, tags: &[Tag]) -> Vec<Name> {
    // What each local variable stands for, where that is a plain name.
    let mut locals: Vec<(&str, Option<Vec<String>>)> = Vec::new();
    let (mut names, mut is_in_component) = (Vec::new(), false);
    for tag in tags {
        let resolved = |path: &str| {
            let mut parts = path.split('.').map(String::from);
            let root = parts.next()?;
            let start = locals.iter().rfind(|(local, _)| *local == root).map_or(Some(vec![root]), |(_, to)| to.clone());
            Some(start?.into_iter().chain(parts).collect::<Vec<_>>())
        };
        let rest = tag.inside[tag.keyword().len()..].trim();
        match tag.keyword() {
            "component" | "endcomponent" => is_in_component = tag.keyword() == "component",
            "if" | "elif" if !is_in_component => {
                let place = source.place(tag.range.clone());
                let found = paths(rest).into_iter().filter_map(resolved);
                names.extend(found.map(|parts| Name { parts, place: place.clone() }));
            }
            "for" | "set" | "set_global" => {
                let (variables, value) =
                    rest.split_once(if tag.keyword() == "for" { " in " } else { "=" }).unwrap_or((rest, ""));
                let is_plain = !variables.contains(',') && paths(value) == [value.trim()];
                let to = resolved(value.trim()).filter(|_| is_plain);
                locals.extend(variables.split([',', '|']).map(|variable| (variable.trim(), to.clone())));
            }
            _ => {}
        }
    }
    names
}

/// The dotted names in an expression, except those that it expects may be missing.
fn paths(expression: &str) -> Vec<&str> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let mut paths = Vec::new();
    let mut rest = expression;
    while let Some(c) = rest.chars().next() {
        let length = match c {
            '"' | '\'' | '`' => rest[1..].find(c).map_or(rest.len(), |end| end + 2),
            c if is_name(c) => rest.find(|c| !is_name(c)).unwrap_or(rest.len()),
            c => c.len_utf8(),
        };
        let before = expression[..expression.len() - rest.len()].trim_end();
        let (word, after) = (&rest[..length], rest[length..].trim_start());
        let is_filter_or_test = before.ends_with('|') || before.ends_with(" is") || before.ends_with(" is not");
        let is_call_or_argument = after.starts_with('(') || (after.starts_with('=') && !after.starts_with("=="));
        let may_be_missing = ["is defined", "is undefined", "is not defined", "| default", "|default", "?"];
        if c.is_alphabetic()
            && word != "is"
            && !WORDS.contains(&word.split('.').next().unwrap_or_default())
            && !is_filter_or_test
            && !is_call_or_argument
            && !may_be_missing.iter().any(|test| after.starts_with(test))
            && !expression.contains(" for ")
        {
            paths.push(word);
        }
        rest = &rest[length..];
    }
    paths
}

impl Name {
    pub fn check(&self, context: &Context) -> Result<(), Diagnostic> {
        let Some((root, fields)) = self.parts.split_first() else { return Ok(()) };
        let mut value = context.get(root).ok_or_else(|| self.unknown(root, super::at_hand(context)))?;
        for (index, field) in fields.iter().enumerate() {
            value = value.as_array().and_then(<[Value]>::first).unwrap_or(value);
            // A free field may be given for one device and not for the next.
            let Some(map) = value.as_map().filter(|_| self.parts[index] != "fields") else { break };
            let keys = || map.keys().map(ToString::to_string).collect();
            value = value.get_from_path(field).ok_or_else(|| self.unknown(field, keys()))?;
        }
        Ok(())
    }

    fn unknown(&self, name: &str, at_hand: Vec<String>) -> Diagnostic {
        let nearest = did_you_mean(name, at_hand.iter().map(String::as_str));
        let help = format!("{nearest}the variables at hand are: {}", at_hand.join(", "));
        Diagnostic::new(Code::Template, &self.place, format!("there is no variable {} here", quoted(name)), help)
    }
}
