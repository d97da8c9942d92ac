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
        let tex = source.trim().replace('\u{202f}', "\\,").replace("\\cr ", "\\\\ ").replace("\\cr\n", "\\\\\n");
        let nodes = ratex_parser::parse(&tex).map_err(|error| error.message)?;
        Ok(Self { tex, nodes, is_display })
    }
}
