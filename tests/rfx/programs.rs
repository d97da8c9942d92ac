//! The outputs as other programs read them. `.ci/run` installs those and runs these, with `-- --ignored`.

use std::process::Command;

use crate::support::{FIXTURES, MODE, Project, Run, assert_has, pdf};

fn run(project: &Project, program: &str, arguments: &[&str]) -> Run {
    Run::of(Command::new(program).args(arguments).current_dir(project.path(""))).exits(0)
}

/// On one line, with plain spaces.
fn text_of(project: &Project, pdf: &str) -> String {
    let read = run(project, "pdftotext", &["-raw", pdf, "-"]);
    assert_eq!(read.err, "", "{pdf}");
    read.out.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The fixtures, and devices with hostile text and with all of Markdown, built in `format`.
fn built(format: &str) -> (Project, Vec<String>) {
    let project = Project::with_fixtures();
    project.write("fixtures/hostile.yaml", crate::formats::hostile("full").0);
    project.rfx(&format!("build fixtures -f {format}")).exits(1);
    let lab = crate::templates::commonmark();
    lab.rfx(&format!("build device.yaml -f {format}")).exits(0);
    project.write(&format!("output/commonmark.{format}"), lab.bytes(&format!("output/device.{format}")));
    let files: Vec<_> = project.list("output").iter().map(|name| format!("output/{name}")).collect();
    assert_eq!(files.len(), FIXTURES.len() + 2);
    (project, files)
}

#[test]
#[ignore = "needs qpdf and poppler"]
fn pdf_readers_find_no_fault() {
    let (project, files) = built("pdf");
    for file in &files {
        assert_eq!(run(&project, "qpdf", &["--check", file]).err, "");
        assert_eq!(run(&project, "pdftoppm", &["-r", "20", "-png", file, "page"]).err, "");
        let fonts = run(&project, "pdffonts", &[file]).out;
        assert!(fonts.lines().count() > 2 && fonts.lines().skip(2).all(|font| font.contains("yes yes yes")), "{fonts}");
    }
    let found = ["π/4 DQPSK", "2 402 MHz ~ 2 480 MHz", "0.012 72", "0.222 97", "specific", "Page 4 of 4"];
    assert_has(&text_of(&project, "output/three-modes.pdf"), &found);
}

#[test]
#[ignore = "needs LibreOffice and poppler"]
fn libreoffice_reads_the_word_documents() {
    let (project, files) = built("docx");
    let profile = format!("-env:UserInstallation=file://{}", project.path("profile").display());
    let options = [&profile, "--headless", "--convert-to", "pdf", "--outdir", "converted"];
    run(&project, "soffice", &[&options[..], &files.iter().map(String::as_str).collect::<Vec<_>>()].concat());
    assert_eq!(project.list("converted").len(), files.len());
    for name in project.list("converted") {
        assert!(
            !text_of(&project, &format!("converted/{name}")).contains('¿'),
            "{name} has an equation that LibreOffice rejects"
        );
    }
    let read = |name: &str| text_of(&project, &format!("converted/{name}.pdf")).replace(' ', "");
    assert_has(&read("three-modes"), &["0.01272", "0.22297", "Page4of4"]);
    assert_has(&read("gateway"), &["Page41of44", "ReportNo.TR-0900"]);
    assert_has(&read("wifi-router"), &["Shareofthelimit", "57.5%", "..3"]);
}

#[test]
#[ignore = "needs Chromium and poppler"]
fn chromium_prints_the_web_page() {
    let (project, _) = built("html");
    let is_root = run(&project, "id", &["-u"]).out.trim() == "0";
    for name in ["three-modes", "hostile"] {
        let options = format!(
            "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync \
             --disable-component-update --user-data-dir=profile --no-pdf-header-footer --print-to-pdf={name}.pdf {}",
            if is_root { "--no-sandbox" } else { "" }
        );
        let address = format!("file://{}", project.path(&format!("output/{name}.html")).display());
        run(&project, "chromium", &options.split_whitespace().chain([address.as_str()]).collect::<Vec<_>>());
    }
    let read = |name: &str| text_of(&project, name).replace(' ', "");
    assert_has(&read("three-modes.pdf"), &["0.01272", "0.22297", "Page4of4"]);
    assert!(!read("three-modes.pdf").contains("frac"));
    assert_has(&read("hostile.pdf"), &["{{7*7}}<b>x</b>&amp;"]);
}

#[test]
#[ignore = "needs the Noto CJK fonts, qpdf and poppler"]
fn a_system_font_sets_chinese_japanese_and_korean() {
    let names = ["深圳市示例科技有限公司", "サンプル電機株式会社", "주식회사 예시전자"];
    for name in names {
        let device =
            format!("device: {{applicant: {name}}}\nmodes: [{}]", MODE.replace("name: A", &format!("name: {name}")));
        let project = Project::new(&[("a.yaml", &device)]);
        project.rfx("build a.yaml").exits(0);
        project.rfx("build a.yaml --verify").exits(0);
        run(&project, "qpdf", &["--check", "output/a.pdf"]);
        assert_has(&text_of(&project, "output/a.pdf"), &[name]);
        assert!(project.bytes("output/a.pdf").len() < 120_000);
        crate::pages::assert_well_set(&pdf::pages(&project.bytes("output/a.pdf")));
    }
}

#[test]
#[ignore = "needs a shell that can cap memory"]
fn oversized_input_is_refused_within_a_gibibyte() {
    for (project, _) in crate::limits::oversized() {
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -v 1048576; exec \"$0\" check device.yaml", env!("CARGO_BIN_EXE_rfx")]);
        assert_has(&Run::of(shell.current_dir(project.path(""))).exits(2).err, &["error[too-large]"]);
    }
}
