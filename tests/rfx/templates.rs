//! A lab's own templates.

use proptest::prelude::*;
use rf_exposure::{Format, Templates};

use crate::support::{MODE, Project, assert_has, export, markdown, pdf, root, unzip, without_tags};

/// A device whose lab has this one template.
fn lab(name: &str, text: &str) -> Project {
    let device = format!("report: {{templates: lab, fields: {{project: P_1 *a*}}}}\nmodes: [{MODE}]");
    Project::new(&[("device.yaml", &device), (&format!("lab/{name}"), text)])
}

fn closing(text: &str) -> Project {
    lab("classic.md", &format!("{{% block closing %}}\n{text}\n{{% endblock %}}\n"))
}

#[test]
fn one_block_is_replaced_and_the_rest_inherited() {
    let block =
        "{% block conclusion %}{{ mode.name }} of {{ report.fields.project }}: {{ mode.verdict }}.{% endblock %}";
    for text in [block.into(), format!("\u{feff}{{% extends \"rfx/mode.md\" %}}\r\n{block}\r\n")] {
        let text = markdown(&lab("mode.md", &text).assess("device.yaml"));
        assert_has(&text, &["A of P_1 \\*a\\*: excluded.", "### RF Exposure Compliance Issue"]);
        assert!(!text.contains("Therefore"));
    }
}

#[test]
fn a_phrase_is_replaced_everywhere() {
    let words = "{% component guidance(rules) %}Our procedure{% endcomponent %}";
    assert_has(&markdown(&lab("words.md", words).assess("device.yaml")), &["Our procedure was used"]);
}

#[test]
fn the_copied_templates_give_the_same_exhibits_and_overwrite_nothing() {
    let project = Project::with_fixtures();
    project.rfx("templates copy").exits(0);
    let copy = Templates::load(project.path("copy")).unwrap();
    for name in crate::support::FIXTURES {
        let assessment = project.assess(&format!("fixtures/{name}.yaml"));
        let [copied, built_in] = [&copy, &Templates::built_in()]
            .map(|it| assessment.render_with(it).unwrap_or_else(|error| panic!("{error}")));
        assert_eq!(copied.markdown(), built_in.markdown());
    }
    project.write("copy/page.md", "{% block footer %}Mine{% endblock %}");
    assert_has(&project.rfx("templates copy").exits(0).out, &["kept your"]);
    project.rfx("build fixtures/lab/gateway.yaml --templates copy").exits(0);
    let text = pdf::text(&project.bytes("output/gateway.pdf"));
    assert!(text.contains("Mine") && !text.contains("Human exposure"));
}

#[test]
fn a_template_error_names_the_file_the_line_and_what_is_at_hand() {
    let cases = [
        (closing("{{ device.modle }}"), "classic.md:2", "model"),
        (closing("{{ devise.model }}"), "classic.md:2", "device, report"),
        (closing("{% if pases %}x{% endif %}"), "classic.md:2", "did you mean `passes`?"),
        (
            closing("{% for m in modes %}\n{% if m.pases %}x{% endif %}\n{% endfor %}"),
            "classic.md:3",
            "did you mean `passes`?",
        ),
        (closing("{{ report.fields.missing }}"), "classic.md:2", "project"),
        (closing("{{ get_env(name=\"HOME\") }}"), "classic.md:2", "get_env"),
        (closing("{{ 1 + }}"), "classic.md:2", "help"),
        (closing("{% include \"../device.yaml\" %}"), "classic.md:2", "outside"),
        (lab("classic.md", "\n{% block closeing %}x{% endblock %}"), "classic.md:2", "closeing"),
        (lab("classic.md", "{% block closing %}x{% endblock %}\nlost"), "classic.md:2", "outside every block"),
        (lab("clasic.md", "{% block closing %}x{% endblock %}"), "clasic.md", "did you mean `classic.md`?"),
    ];
    assert_eq!(cases.len(), 11);
    for (project, place, words) in cases {
        assert_has(&project.rfx("build device.yaml").exits(2).err, &["error[template]", place, words]);
    }
}

#[test]
fn markdown_that_cannot_be_rendered_is_refused_by_name() {
    let cases = [
        ("<div>x</div>", "[unsupported-markdown]", "<div>"),
        ("a <span style=\"color: red\">b</span>", "[unsupported-markdown]", "<span"),
        ("a[^1]\n\n[^1]: b", "[unsupported-markdown]", "footnotes"),
        ("[a](javascript:alert(1))", "[unsupported-markdown]", "link"),
        ("[a](#nowhere)", "[unsupported-markdown]", "no heading"),
        ("$\\frak{a$ and $\\nonsense$", "[unsupported-markdown]", "formula"),
        ("| a |\n|---|\n| b | c |", "[unsupported-markdown]", "more cells"),
        ("![a](https://example.com/a.png)", "[bad-image]", "fetches nothing"),
        ("![a](classic.md)", "[bad-image]", "neither a PNG nor a JPEG"),
    ];
    assert_eq!(cases.len(), 9);
    for (text, code, words) in cases {
        assert_has(&closing(text).rfx("build device.yaml").exits(2).err, &[code, words, "classic.md:"]);
    }
}

const COMMONMARK: &str = r#"
Setext one
----------

###### two

*three* **four** ***five*** ~~six~~ `seven` <u>eight</u> H<sub>nine</sub> x<sup>ten</sup> &copy; \*
[eleven](https://example.com) <twelve@example.com> [thirteen][ref] [fourteen](#two)\
fifteen <!-- hidden --> ![a stamp](stamp.jpg)

[ref]: https://example.com/ref

7. sixteen
   - seventeen
     1. eighteen

        nineteen
   - [x] twenty
8.

> alpha
> > beta
>
> - gamma

    delta  indented

```text
epsilon


  zeta
```

***

| eta | theta |
|:-:|--:|
| $\sqrt[3]{\bar{x}_i^2}$ | iota \| kappa |

$$\sum_{i=1}^{n} \left( \frac{P_i}{\mathrm{lambda}} \right) \le 1$$
"#;

pub fn commonmark() -> Project {
    let project = closing(COMMONMARK);
    project.write("lab/stamp.jpg", std::fs::read(root().join("fixtures/lab/templates/stamp.jpg")).unwrap());
    project
}

#[test]
fn all_of_commonmark_reaches_every_format() {
    let project = commonmark();
    let assessment = project.assess("device.yaml");
    let pages = pdf::pages(&export(&assessment, Format::Pdf));
    crate::pages::assert_well_set(&pages);
    let printed: String = pages.iter().map(|page| page.text() + " ").collect();
    let word = String::from_utf8(unzip(&export(&assessment, Format::Docx), "word/document.xml")).unwrap();
    let html = String::from_utf8(export(&assessment, Format::Html)).unwrap();
    let words = "one two three four five six seven eight nine ten © eleven twelve@example.com thirteen fourteen fifteen sixteen \
                 seventeen eighteen nineteen ☑ twenty alpha beta gamma delta epsilon zeta eta theta iota kappa ∑ lambda";
    for reading in [&printed, &without_tags(&word), &without_tags(&html)] {
        assert_has(reading, &words.split(' ').collect::<Vec<_>>());
        assert!(!reading.contains("hidden"));
    }
    assert_has(&printed, &["7. sixteen", "1. eighteen", "8."]);
    project.rfx("build device.yaml -f md").exits(0);
    assert_has(&project.read("output/device.md"), &["![a stamp](device-image-1.jpg)", "epsilon\n\n\n  zeta"]);
    assert!(project.bytes("output/device-image-1.jpg") == project.bytes("lab/stamp.jpg"));
}

#[test]
fn the_manual_lists_every_block_and_component() {
    let manual = std::fs::read_to_string(root().join("docs/templates.md")).unwrap();
    let files: Vec<_> = root().join("templates").read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    assert_eq!(files.len(), 7);
    for text in files.iter().map(|path| std::fs::read_to_string(path).unwrap()) {
        for rest in text.split("{% block ").skip(1).chain(text.split("{% component ").skip(1)) {
            assert_has(&manual, &[&format!("`{}`", rest.split([' ', '(']).next().unwrap())]);
        }
    }
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\n", "\n\n", " ", "    ", "a", "é⌀", "שלום", "\u{200b}", "\u{301}", "&#0;", "&#1;", "- ", "1. ", "> ", "# ", "---", "```", "`", "*", "**",
    "|", "|-|", "| a |\n|-|\n", "[", "](#rf-exposure)", "![", "](stamp.jpg)", "![]({{ chart }})", "<u>", "</b>", "<br>", "<!--", "-->",
    "<!-- pagebreak -->", "<!-- contents -->", "<!-- cover -->", "$", "$$", "$x^{y_z}$", "$\\sqrt{}$", "$\\kern-99em x$",
    "$\\rule{900em}{900em}$", "$\\overbrace{\\vec x}$", "$\\begin{cases}a&b\\cr\\end{cases}$", "{", "}", "{{", "}}", "{%", "%}", "{#",
    "{% if x.y %}", "{% endif %}", "{% raw %}", "{% filter box %}a\n|\nb{% endfilter %}", "{{ modes }}", "{{ modes[0].name | tex }}",
];

proptest! {
    #![proptest_config(crate::support::seeded(250))]

    #[test]
    fn any_template_gives_every_format_or_an_error(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..10),
        (name, block) in prop::sample::select(vec![("classic.md", "closing"), ("classic.md", "body"), ("page.md", "footer")]),
    ) {
        let project = lab(name, &format!("{{% block {block} %}}\n{}\n{{% endblock %}}", pieces.concat()));
        project.write("lab/stamp.jpg", include_bytes!("../../fixtures/lab/templates/stamp.jpg"));
        let assessment = project.assess("device.yaml");
        let exhibit = assessment.render();
        for (format, start) in [(Format::Pdf, "%PDF"), (Format::Docx, "PK"), (Format::Html, "<!DOCTYPE")] {
            match exhibit.as_ref().map_err(Clone::clone).and_then(|exhibit| exhibit.export(format)) {
                Ok(bytes) => prop_assert!(bytes.starts_with(start.as_bytes())),
                Err(error) => prop_assert!(error.to_string().contains("help: ")),
            }
        }
    }
}
