//! A formula, parsed once for every format.

use ratex_parser::ParseNode;

const MOST_BYTES: usize = 8000;

#[derive(Debug)]
pub(crate) struct Math {
    pub tex: String,
    pub nodes: Vec<ParseNode>,
    pub is_display: bool,
}

impl Math {
    pub(super) fn parse(source: &str, is_display: bool) -> Result<Self, String> {
        if source.len() > MOST_BYTES {
            return Err(format!("it is longer than {MOST_BYTES} characters"));
        }
        // The Markdown spells these as GitHub needs them; TeX engines know the usual forms.
        let source = source.trim().replace('\u{202f}', "\\,").replace("\\cr\n", "\\cr ");
        // TeX sets rows of fractions nearly touching.
        let airy =
            |row: &str| row.replace("\\cr ", if row.contains("\\frac") { "\\\\[0.95em] " } else { "\\\\[0.45em] " });
        let nodes = ratex_parser::parse(&source.split_inclusive("\\cr ").map(airy).collect::<String>());
        Ok(Self { tex: source.replace("\\cr ", "\\\\ "), nodes: nodes.map_err(|error| error.message)?, is_display })
    }
}
