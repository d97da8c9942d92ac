//! What labs get wrong: warnings and notes, which still let the exhibit be written.

use rf_exposure::Severity;

use crate::diagnostics::{changed, check};
use crate::support::{Project, assess};

#[test]
fn each_warning_has_its_line_and_its_cure() {
    let no_gain = "rules: fcc-2021\ndefaults: {frequency: 2480 MHz, separation: 5 mm, target_power: -2 ± 1 dBm}\n";
    let cases = [
        (changed("").replace("tolerance: 1 dB\n", ""), "no-tolerance", 4, "tolerance: ±1 dB"),
        (changed("measured_power: -1.01 dBm"), "measured-below-minimum", 6, "tune-up range"),
        (changed("target_power: 9.5 mW\ntolerance: 0 dB"), "rounding-decides", 1, "fails only by the rule's rounding"),
        (changed("frequency: 5800 MHz\ntarget_power: 6.4 mW\ntolerance: 0 dB"), "rounding-decides", 1, "passes only"),
        (changed("frequency: 13.56 MHz\nseparation: 20 cm\ngain: 0 dBi"), "near-field", 1, "3519 mm"),
        (changed("frequency: 2.402 MHz ~ 2.480 MHz"), "suspect-frequency", 2, "2.4 GHz band"),
        (changed("power_kind: eirp"), "radiated-as-conducted", 1, "gain"),
        (changed("channels: [{frequency: 2402 MHz}]"), "channel-outside-band", 6, "outside"),
        (changed("method: mpe\ngain: 0 dBi"), "method-does-not-apply", 1, "closer than 200 mm"),
        (format!("{no_gain}modes: [name: A, name: B]\nsimultaneous: [[A, B]]\n"), "group-needs-gain", 4, "gain"),
        (changed("name: Antenna #2"), "cut-by-comment", 1, "quote"),
    ];
    assert_eq!(cases.len(), 11);
    check(&cases, Severity::Warning);
}

#[test]
fn each_note_has_its_line_and_its_cure() {
    let pair = |second: &str| {
        let defaults = "{frequency: 2480 MHz, separation: 5 mm, target_power: 0 ± 1 dBm, gain: 0 dBi}";
        format!("defaults: {defaults}\nmodes: [{{name: A}}, {{name: B, {second}}}]\nsimultaneous: [[A, B]]\n")
    };
    let cases = [
        (changed("rules: fcc-2021\ngain: 0 dBi\nexposure: extremity"), "unchecked-figure", 1, "2.5"),
        (pair("separation: 60 mm"), "unchecked-figure", 3, "0.4 W/kg"),
        (pair("separation: 20 cm"), "unchecked-figure", 3, "different limits"),
        (changed("frequency: 60 GHz"), "no-method", 1, "6000 MHz"),
    ];
    assert_eq!(cases.len(), 4);
    check(&cases, Severity::Note);
}

#[test]
fn the_ends_of_the_tune_up_range_are_inside_it() {
    for measured in ["1 dBm", "-1 dBm"] {
        assert_eq!(assess(&changed(&format!("measured_power: {measured}"))).diagnostics(), []);
    }
}

#[test]
fn strict_stops_at_a_warning_and_not_at_a_note() {
    let note = changed("rules: fcc-2021\ngain: 0 dBi\nexposure: extremity");
    let project = Project::new(&[("warning.yaml", &changed("power_kind: eirp")), ("note.yaml", &note)]);
    assert!(project.rfx("build warning.yaml --strict").exits(2).err.starts_with("error[radiated-as-conducted]"));
    assert_eq!(project.list("output"), [""; 0]);
    assert!(project.rfx("build note.yaml --strict").exits(0).err.starts_with("note[unchecked-figure]"));
    assert!(project.rfx("check warning.yaml").exits(0).err.starts_with("warning["));
}
