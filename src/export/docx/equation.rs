//! A formula as Office Math, which Word's equation editor edits.

use ratex_parser::{Mode, ParseNode};

use crate::document::Math;
use crate::export::{Fault, Xml, put};

/// How letters are set: as variables, upright, or as ordinary words.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Face {
    Math,
    Upright,
    Bold,
    Text,
}

/// The XML so far, and the characters that will make its next run.
#[derive(Default)]
struct Equation {
    out: String,
    run: Option<(Face, String)>,
}

type Written = Result<(), String>;

pub(super) fn omml(math: &Math) -> Result<String, Fault> {
    let mut equation = Equation::default();
    let written = equation.element("oMath", |equation| equation.row(math.nodes()?.iter(), Face::Math));
    written.map(|()| equation.out).map_err(|why| Fault::formula(math, why))
}

/// The character that a command such as `\times` stands for.
fn symbol(name: &str, mode: Mode) -> String {
    let mode = if mode == Mode::Text { ratex_font::Mode::Text } else { ratex_font::Mode::Math };
    let character = ratex_font::get_symbol(name, mode).and_then(|symbol| symbol.codepoint);
    character.filter(|_| name.starts_with('\\') || name == "-").map_or(name.into(), String::from)
}

fn is_blank(node: &ParseNode) -> bool {
    match node {
        ParseNode::OrdGroup { body, .. } | ParseNode::Styling { body, .. } => body.iter().all(is_blank),
        _ => false,
    }
}

impl Equation {
    fn text(&mut self, text: &str, face: Face) {
        match &mut self.run {
            Some((own, run)) if *own == face => *run += text,
            _ => {
                self.raw("");
                self.run = Some((face, text.into()));
            }
        }
    }

    fn raw(&mut self, xml: &str) {
        if let Some((face, text)) = self.run.take() {
            let properties = match face {
                Face::Math => "",
                Face::Upright => "<m:rPr><m:sty m:val=\"p\"/></m:rPr>",
                Face::Bold => "<m:rPr><m:sty m:val=\"b\"/></m:rPr>",
                Face::Text => "<m:rPr><m:nor/></m:rPr>",
            };
            let font = if face == Face::Text {
                ""
            } else {
                "<w:rPr><w:rFonts w:ascii=\"Cambria Math\" w:hAnsi=\"Cambria Math\"/></w:rPr>"
            };
            put!(self.out, "<m:r>{properties}{font}<m:t xml:space=\"preserve\">{}</m:t></m:r>", Xml(&text));
        }
        self.out += xml;
    }

    fn element(&mut self, tag: &str, content: impl FnOnce(&mut Self) -> Written) -> Written {
        self.raw(&format!("<m:{tag}>"));
        content(self)?;
        self.raw(&format!("</m:{tag}>"));
        Ok(())
    }

    /// An element with `properties`, then one child for each of `parts`.
    fn structure(&mut self, tag: &str, properties: &str, parts: &[(&str, Option<&ParseNode>)], face: Face) -> Written {
        self.element(tag, |equation| {
            equation.raw(properties);
            parts.iter().try_for_each(|&(tag, node)| equation.element(tag, |equation| equation.row(node, face)))
        })
    }

    /// LibreOffice takes a part that is empty, or starts with an operator, as an error, so each
    /// starts with an invisible operand where needed.
    fn row<'a>(&mut self, nodes: impl IntoIterator<Item = &'a ParseNode>, face: Face) -> Written {
        let mut own = Self::default();
        nodes.into_iter().try_for_each(|node| own.node(node, face))?;
        let first =
            own.out.split_once("preserve\">").map(|(_, rest)| rest).or(own.run.as_ref().map(|(_, run)| run.as_str()));
        if first.is_none_or(|text| text.starts_with(['=', '≤', '≥', '≈', '×', '<', '>', '&'])) {
            self.text("\u{200b}", Face::Text);
        }
        own.raw("");
        self.raw(&own.out);
        Ok(())
    }

    fn node(&mut self, node: &ParseNode, face: Face) -> Written {
        use ParseNode as Node;
        let mut all = |nodes: &[Node], face| nodes.iter().try_for_each(|node| self.node(node, face));
        match node {
            Node::OrdGroup { body, .. }
            | Node::Styling { body, .. }
            | Node::Sizing { body, .. }
            | Node::Color { body, .. }
            | Node::MClass { body, .. }
            | Node::HBox { body, .. }
            | Node::HtmlMathMl { mathml: body, .. }
            | Node::MathChoice { text: body, .. } => all(body, face)?,
            Node::Text { body, .. } => all(body, Face::Text)?,
            Node::OperatorName { body, .. } | Node::Op { body: Some(body), .. } => all(body, Face::Upright)?,
            Node::Font { font, body, .. } => {
                self.node(body, if font.contains("bf") { Face::Bold } else { Face::Upright })?
            }
            Node::Atom { text, mode, .. } | Node::MathOrd { text, mode, .. } | Node::TextOrd { text, mode, .. } => {
                let text = symbol(text, *mode);
                // LibreOffice would take these as its own syntax, and fail where a script parts a pair.
                self.text(&text, if "()[]{}|".contains(&text) { Face::Text } else { face });
            }
            Node::DelimSizing { delim, mode, .. } | Node::Middle { delim, mode, .. } => {
                self.text(&symbol(delim, *mode), face)
            }
            Node::Op { name: Some(name), symbol: is_symbol, .. } => {
                let text = if *is_symbol {
                    symbol(name, Mode::Math)
                } else {
                    format!("{}\u{2009}", name.trim_start_matches('\\'))
                };
                self.text(&text, Face::Text);
            }
            Node::SpacingNode { .. } => self.text(" ", Face::Text),
            Node::Kern { dimension, .. } if dimension.number <= 0.0 => {}
            Node::Kern { dimension, .. } if dimension.unit == "em" && dimension.number >= 1.0 => {
                self.text("\u{2003}", Face::Text)
            }
            Node::Kern { .. } => self.text("\u{202f}", Face::Text),
            Node::SupSub { base, sub, sup, .. } => {
                let (base, sub, sup) = (("e", base.as_deref()), ("sub", sub.as_deref()), ("sup", sup.as_deref()));
                match (sub.1, sup.1) {
                    (Some(_), Some(_)) => self.structure("sSubSup", "", &[base, sub, sup], face)?,
                    (Some(_), None) => self.structure("sSub", "", &[base, sub], face)?,
                    (None, _) => self.structure("sSup", "", &[base, sup], face)?,
                }
            }
            Node::GenFrac { numer, denom, has_bar_line: true, left_delim: None, .. } => {
                self.structure("f", "", &[("num", Some(numer)), ("den", Some(denom))], face)?;
            }
            Node::Sqrt { body, index: None, .. } => {
                self.structure(
                    "rad",
                    "<m:radPr><m:degHide m:val=\"1\"/></m:radPr><m:deg/>",
                    &[("e", Some(body))],
                    face,
                )?;
            }
            Node::Sqrt { body, index, .. } => {
                self.structure("rad", "", &[("deg", index.as_deref()), ("e", Some(body))], face)?
            }
            Node::Overline { body, .. } => {
                self.structure("bar", "<m:barPr><m:pos m:val=\"top\"/></m:barPr>", &[("e", Some(body))], face)?
            }
            Node::Underline { body, .. } => self.structure("bar", "", &[("e", Some(body))], face)?,
            Node::Accent { label, base, .. } => {
                let accents = [
                    ("\\bar", '\u{305}'),
                    ("\\hat", '\u{302}'),
                    ("\\tilde", '\u{303}'),
                    ("\\vec", '\u{20d7}'),
                    ("\\dot", '\u{307}'),
                ];
                let (_, mark) =
                    accents.iter().find(|(name, _)| name == label).ok_or_else(|| format!("it has no {label}"))?;
                self.structure(
                    "acc",
                    &format!("<m:accPr><m:chr m:val=\"{mark}\"/></m:accPr>"),
                    &[("e", Some(base))],
                    face,
                )?;
            }
            Node::LeftRight { body, left, right, .. } => self.element("d", |equation| {
                let [left, right] =
                    [left, right].map(|name| if name == "." { String::new() } else { symbol(name, Mode::Math) });
                equation.raw(&format!(
                    "<m:dPr><m:begChr m:val=\"{}\"/><m:endChr m:val=\"{}\"/></m:dPr>",
                    Xml(&left),
                    Xml(&right)
                ));
                equation.element("e", |equation| equation.row(body, face))
            })?,
            Node::Array { body, col_separation_type, .. } => self.matrix(body, col_separation_type.is_some(), face)?,
            other => return Err(format!("it has no {}", other.type_name())),
        }
        Ok(())
    }

    /// Aligned working is a matrix too: Word's own alignment marks show as ampersands in LibreOffice.
    fn matrix(&mut self, rows: &[Vec<ParseNode>], is_aligned: bool, face: Face) -> Written {
        let columns = rows.iter().map(Vec::len).max().unwrap_or(1);
        self.element("m", |equation| {
            if is_aligned {
                equation.raw("<m:mPr><m:cGpRule m:val=\"3\"/><m:cGp m:val=\"40\"/><m:mcs>");
                for side in ["right", "left"].iter().cycle().take(columns) {
                    equation.raw(&format!(
                        "<m:mc><m:mcPr><m:count m:val=\"1\"/><m:mcJc m:val=\"{side}\"/></m:mcPr></m:mc>"
                    ));
                }
                equation.raw("</m:mcs></m:mPr>");
            }
            rows.iter().try_for_each(|cells| {
                let cell = |equation: &mut Self, column| {
                    equation
                        .element("e", |it| it.row(cells.get(column).filter(|&cell: &&ParseNode| !is_blank(cell)), face))
                };
                equation.element("mr", |equation| (0..columns).try_for_each(|column| cell(equation, column)))
            })
        })
    }
}
