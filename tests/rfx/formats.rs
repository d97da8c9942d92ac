//! Markdown, PDF, Word and HTML say the same, and users' text stays text in each.

use pulldown_cmark::{Event, Options, Parser};
use rf_exposure::{Assessment, Format};

use crate::support::{FIXTURES, Project, assert_has, assess, export, pdf, unzip, without_tags};

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

/// What a reader of each format sees.
fn readings(assessment: &Assessment) -> [String; 4] {
    let markdown = text(export(assessment, Format::Markdown));
    let seen = Parser::new_ext(
        &markdown,
        Options::ENABLE_TABLES | Options::ENABLE_MATH | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_FOOTNOTES,
    );
    let seen = seen.filter_map(|event| match event {
        Event::Text(text) | Event::InlineMath(text) | Event::DisplayMath(text) => Some(text.to_string()),
        Event::InlineHtml(tag) if &*tag == "<br>" => Some("\n".into()),
        _ => None,
    });
    let word = text(unzip(&export(assessment, Format::Docx), "word/document.xml"));
    let html = text(export(assessment, Format::Html));
    [
        seen.collect(),
        pdf::text(&export(assessment, Format::Pdf)),
        without_tags(&word),
        without_tags(html.split_once("<main>").unwrap().1),
    ]
}

fn without_spaces(text: &str) -> String {
    text.replace(char::is_whitespace, "")
}

#[test]
fn every_format_has_the_same_figures_and_verdicts() {
    let project = Project::with_fixtures();
    for name in FIXTURES {
        let assessment = project.assess(&format!("fixtures/{name}.yaml"));
        let json: serde_json::Value = serde_json::from_slice(&export(&assessment, Format::Json)).unwrap();
        assert_eq!(json["verdict"], assessment.verdict().as_str());
        let figure = |value: &serde_json::Value, unit: &serde_json::Value| {
            let decimals =
                [("mW", 2), ("W/kg", 3)].iter().find(|(own, _)| unit == own).map_or(5, |(_, decimals)| *decimals);
            value.as_f64().map(|value| format!("{value:.decimals$}"))
        };
        let modes = json["modes"].as_array().unwrap().iter().filter_map(|mode| figure(&mode["value"], &mode["unit"]));
        let sums =
            json["simultaneous"].as_array().unwrap().iter().filter_map(|group| figure(&group["sum"], &group["unit"]));
        let figures: Vec<_> = modes.chain(sums).collect();
        assert!(figures.len() >= 2);

        let readings = readings(&assessment).map(|reading| without_spaces(&reading));
        let conclusions = |reading: &str| -> Vec<String> {
            reading.split("Therefore,").skip(1).map(|rest| rest.split('.').next().unwrap().into()).collect()
        };
        assert!(!conclusions(&readings[0]).is_empty());
        for reading in &readings {
            figures.iter().for_each(|figure| assert_has(reading, &[figure]));
            assert_eq!(conclusions(reading), conclusions(&readings[0]), "{name}");
        }
    }
}

const HOSTILE: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ {{7*7}} <b>x</b> &amp; *a* $b$ [c](d)\n# 1. e";

/// Every text field, each starting with its own name so that it can be found.
pub fn hostile(layout: &str) -> (String, Vec<String>) {
    let mut typed = Vec::new();
    let mut field = |key: &str| {
        typed.push(format!("- {key}{} {HOSTILE}", typed.len()));
        format!("{key}: {}", serde_json::json!(typed.last()))
    };
    let mut fields = |keys: &[&str]| keys.iter().map(|key| field(key)).collect::<Vec<_>>().join(", ");
    let yaml = format!(
        "device: {{{}}}\nreport: {{layout: {layout}, {}, revisions: [{{{}}}]}}\n\
         defaults: {{frequency: 1 GHz, separation: 5 mm, target_power: 0 ± 1 dBm}}\n\
         modes: [{{name: A}}, {{{}, channels: [{{{}}}]}}]\n",
        fields(&["name", "model", "fcc_id", "applicant", "applicant_address", "manufacturer", "description"]),
        fields(&["number", "date", "lab", "lab_address", "prepared_by", "reviewed_by", "approved_by"]),
        fields(&["revision", "date", "description"]),
        fields(&["name", "note"]),
        fields(&["channel"]),
    );
    (format!("{yaml}simultaneous: [[A, {}]]", serde_json::json!(typed[17])), typed)
}

#[test]
fn every_text_field_comes_out_as_typed() {
    for layout in ["classic", "full"] {
        let (yaml, typed) = hostile(layout);
        assert_eq!(typed.len(), 20);
        let assessment = assess(&yaml);
        let [markdown, pdf, word, html] = readings(&assessment);
        for typed in &typed {
            [&markdown, &word, &html].iter().for_each(|reading| assert_has(reading, &[typed]));
            assert_has(&without_spaces(&pdf), &[&without_spaces(typed)]);
        }
        crate::pages::assert_well_set(&pdf::pages(&export(&assessment, Format::Pdf)));
        assert_has(
            &without_tags(&text(unzip(&export(&assessment, Format::Docx), "word/header.xml"))),
            &[&typed[2], &typed[7]],
        );
        assert!(!text(export(&assessment, Format::Html)).contains("<b>"));
        assert_has(&text(export(&assessment, Format::Json)), &[&serde_json::json!(typed[17]).to_string()]);
    }
}

#[test]
fn the_word_document_is_made_of_words_own_parts() {
    let project = Project::with_fixtures();
    let docx = export(&project.assess("fixtures/wifi-router.yaml"), Format::Docx);
    let parts = [
        "w:val=\"Heading2\"",
        "<w:tblHeader/>",
        "<m:f>",
        "<m:rad>",
        "<wpg:wgp>",
        "<pic:pic>",
        "PAGEREF",
        "<w:titlePg/>",
    ];
    assert_has(&text(unzip(&docx, "word/document.xml")), &parts);
    assert_has(&text(unzip(&docx, "word/footer.xml")), &["> PAGE <", "> NUMPAGES <"]);
    assert_has(&text(unzip(&docx, "word/styles.xml")), &["w:val=\"heading 1\""]);
    assert!(unzip(&docx, "word/media/document1.png") == project.bytes("fixtures/lab/logo.png"));
}

#[test]
fn the_web_page_stands_alone() {
    let html = text(export(&Project::with_fixtures().assess("fixtures/wifi-router.yaml"), Format::Html));
    assert_has(&html, &["<mfrac>", "<msqrt>", "<svg", "@media print", "src=\"data:image/png;base64,"]);
    assert!(!html.contains("<script") && !html.contains("url(") && !html.contains("@import"));
    for attribute in [" src=\"", " href=\""] {
        assert!(html.split(attribute).skip(1).all(|rest| rest.starts_with("data:") || rest.starts_with('#')));
    }
}

#[test]
fn a_png_logo_loses_nothing_in_the_pdf() {
    let (project, mut file) = (
        Project::new(&[("a.yaml", &format!("report: {{logo: l.png}}\nmodes: [{}]", crate::support::MODE))]),
        Vec::new(),
    );
    let mut encoder = png::Encoder::new(&mut file, 2, 1);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(&[1, 2, 3, 4, 250, 251, 252, 253]).unwrap();
    project.write("l.png", &file);
    project.rfx("build a.yaml").exits(0);
    assert!(project.bytes("output/a-logo.png") == file);

    let pdf = lopdf::Document::load_mem(&project.bytes("output/a.pdf")).unwrap();
    let images =
        pdf.objects.values().filter_map(|object| object.as_stream().ok()).filter(|stream| stream.dict.has(b"Width"));
    let mut samples: Vec<_> = images.map(|image| image.decompressed_content().unwrap()).collect();
    samples.sort();
    assert_eq!(samples, [vec![1, 2, 3, 250, 251, 252], vec![4, 253]]);

    for broken in [&file[..file.len() - 20], b"GIF89a"] {
        project.write("l.png", broken);
        assert_has(&project.rfx("build a.yaml").exits(2).err, &["error[bad-image]", "a.yaml:1"]);
    }
}

#[test]
fn a_jpeg_logo_goes_in_as_it_came() {
    let project = Project::with_fixtures();
    project.write(
        "a.yaml",
        format!("report: {{logo: fixtures/lab/templates/stamp.jpg}}\nmodes: [{}]", crate::support::MODE),
    );
    let (jpeg, pdf) =
        (project.bytes("fixtures/lab/templates/stamp.jpg"), export(&project.assess("a.yaml"), Format::Pdf));
    assert!(pdf.windows(jpeg.len()).any(|bytes| bytes == jpeg));
}
