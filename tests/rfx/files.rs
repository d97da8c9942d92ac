//! Device files as Notepad, Word and people leave them.

use crate::support::{MODE, Project, assert_has, assess, diagnostics_of, markdown};

const CLEAN: &str = "device:\n  applicant: Société Électrique – “Müller”\nname: A\nfrequency: 2402 – 2480 MHz\nseparation: 5 mm\ntarget_power: 90 dBµV/m @ 3 m\ntolerance: ±1 dB\ngain: 0 dBi\n";

#[test]
fn every_ordinary_encoding_and_line_end_reads_the_same() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let (marked, windows) = (format!("\u{feff}{CLEAN}"), CLEAN.replace('\n', "\r\n"));
    let files = [
        marked.clone().into_bytes(),
        windows.clone().into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace("  ", "\u{a0}\u{a0}").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into_owned(),
    ];
    assert_eq!(files.len(), 8);
    let (project, expected) = (Project::new(&[]), markdown(&assess(CLEAN)));
    assert_has(&expected, &["Société Électrique – “Müller”"]);
    for bytes in files {
        project.write("device.yaml", bytes);
        assert_eq!(markdown(&project.assess("device.yaml")), expected);
    }
}

#[test]
fn a_legacy_cjk_encoding_is_refused_by_name() {
    let files = [
        (encoding_rs::GBK, "深圳市示例科技有限公司", "GBK"),
        (encoding_rs::SHIFT_JIS, "サンプル電機株式会社", "Shift_JIS"),
        (encoding_rs::EUC_KR, "주식회사 예시전자", "EUC-KR"),
        (encoding_rs::BIG5, "範例電子股份有限公司", "Big5"),
    ];
    assert_eq!(files.len(), 4);
    let project = Project::new(&[]);
    for (encoding, applicant, name) in files {
        project.write("device.yaml", encoding.encode(&format!("device:\n  applicant: {applicant}\nname: A\n")).0);
        let found = diagnostics_of(&project.path("device.yaml"));
        assert_eq!((found[0].code(), found[0].line()), ("encoding", Some(2)));
        assert_has(&found[0].to_string(), &[name, "UTF-8"]);
    }
}

#[test]
fn text_that_looks_like_something_else_prints_as_typed() {
    let yaml = format!(
        "device: {{model: 0012, name: 1.10, applicant: NO, fcc_id: 0x1F}}\nreport: {{number: 1e3, date: 03/04/2026}}\nmodes: [{MODE}]"
    );
    let lines = [": 0012\n", ": 1.10\n", ": NO\n", ": 0x1F\n", ": 1e3\n", ": 03/04/2026\n"];
    assert_has(&markdown(&assess(&yaml)), &lines);
}

#[test]
fn keys_and_keywords_forgive_case_and_spaces() {
    let loose =
        "Rules: FCC V06\nNAME: A\nFrequency: 2480 MHz\nTarget Power: 0 ± 1 dBm\nseparation : 5 mm\nExposure: Body";
    assert_eq!(assess(loose).modes(), assess(MODE).modes());
}

#[test]
fn anchors_merges_and_defaults_give_way_to_a_modes_own_keys() {
    let yaml = "
defaults: {separation: 10 mm, tolerance: 3 dB}
modes:
  - &first {name: A, frequency: &band 1 GHz, target_power: 7 dBm}
  - {<<: *first, name: B, separation: 20 mm}
  - {name: C, frequency: *band, target_power: 9 ± 1 dBm}
";
    let values: Vec<_> = assess(yaml).modes().iter().map(|mode| format!("{:.2}", mode.value.unwrap())).collect();
    assert_eq!(values, ["1.00", "0.50", "1.00"]);
}

#[test]
fn included_files_are_relative_to_the_file_that_names_them() {
    let project = Project::new(&[
        (
            "a/device.yaml",
            "defaults: {separation: 5 mm, target_power: 0 ± 1 dBm}\nmodes: [modes/one.yaml, modes\\list.yaml]",
        ),
        ("a/modes/one.yaml", "name: One\nfrequency: 1 GHz"),
        ("a/modes/list.yaml", "- {name: Two, frequency: 1 GHz}\n- ../three.yml"),
        ("a/three.yml", "name: Three\nfrequency: 1"),
    ]);
    let found = diagnostics_of(&project.path("a/device.yaml"));
    assert!(found.len() == 1 && found[0].file().ends_with("three.yml") && found[0].line() == Some(2), "{found:?}");
    project.write("a/three.yml", "name: Three\nfrequency: 1 GHz");
    let names: Vec<_> = project.assess("a/device.yaml").modes().into_iter().map(|mode| mode.name).collect();
    assert_eq!(names, ["One", "Two", "Three"]);
}

#[test]
fn a_decimal_comma_in_a_list_is_not_two_frequencies() {
    let worst = |list: &str| assess(&MODE.replace("2480 MHz", list)).modes()[0].frequency_mhz;
    assert_eq!(["[433,92 MHz]", "[433, 915 MHz]", "[433 MHz,915 MHz]"].map(worst), [433.92, 915.0, 915.0].map(Some));
}
