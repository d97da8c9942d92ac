//! Simultaneous transmission.

use rf_exposure::GroupSummary;
use rf_exposure::Verdict::{Compliant, EvaluationRequired, ExceedsLimit, Excluded};

use crate::support::{assert_close, assert_has, assess, markdown};

fn yaml(rules: &str, members: &[&str]) -> String {
    let modes: String =
        members.iter().enumerate().map(|(index, keys)| format!("  - {{name: M{index}, {keys}}}\n")).collect();
    let names: Vec<_> = (0..members.len()).map(|index| format!("M{index}")).collect();
    let defaults = "{tolerance: 0 dB, frequency: 4 GHz, separation: 0 mm, gain: 0 dBi}";
    format!("rules: {rules}\ndefaults: {defaults}\nmodes:\n{modes}simultaneous: [[{}]]", names.join(", "))
}

/// Every group is also rendered in both layouts, so that each basis reaches its template.
fn group(rules: &str, members: &[&str]) -> GroupSummary {
    let yaml = yaml(rules, members);
    let assessment = assess(&yaml);
    for assessment in [&assessment, &assess(&format!("report: {{layout: full}}\n{yaml}"))] {
        let text = markdown(assessment);
        let (_, section) = text.rsplit_once("Group 1").unwrap();
        assert_eq!(section.contains("**Therefore"), !assessment.groups()[0].verdict.passes(), "{section}");
    }
    assessment.groups().remove(0)
}

#[test]
fn a_filed_sum_of_mpe_ratios() {
    let members = [
        "separation: 20 cm, target_power: 24 dBm, gain: 3.5 dBi, frequency: 699 MHz",
        "separation: 20 cm, target_power: 18.73 dBm, gain: 3.5 dBi, frequency: 902.3 MHz",
        "separation: 20 cm, target_power: 7.9 dBm, gain: 0.41 dBi, frequency: 2480 MHz",
    ];
    let result = group("fcc-v06", &members);
    assert_eq!(
        (result.basis, format!("{:.3}", result.sum.unwrap()), result.verdict),
        ("mpe-sum", "0.297".into(), Compliant)
    );
}

#[test]
fn filed_estimates_of_sar() {
    let members = ["target_power: 11.5 dBm, frequency: 914.9 MHz", "target_power: 6 dBm, frequency: 2480 MHz"];
    let result = group("fcc-v06", &members);
    assert_eq!(
        (format!("{:.2}", result.sum.unwrap()), result.limit, result.verdict),
        ("0.53".into(), Some(1.6), Excluded)
    );
    assert_has(&markdown(&assess(&yaml("fcc-v06", &members))), &["| 0.360 W/kg", "| 0.167 W/kg"]);
}

#[test]
fn a_filed_peak_separation_ratio() {
    let apart = |mm: f64| {
        let second = format!("sar: 0.821 W/kg, position: [0 mm, {mm} mm, 0 mm]");
        group("fcc-v06", &["sar: 1.178 W/kg, position: [0 mm, 0 mm, 0 mm]", &second])
    };
    let filed = apart(150.4);
    assert_eq!(
        (filed.basis, format!("{:.4}", filed.ratio.unwrap() * 0.04), filed.verdict),
        ("peak-separation", "0.0188".into(), Excluded)
    );
    // 1.999^1.5 / 0.04 = 70.66 mm.
    assert_eq!([70.7, 70.6, 0.0].map(|mm| apart(mm).verdict), [Excluded, EvaluationRequired, EvaluationRequired]);
}

#[test]
fn a_sar_sum_must_be_below_its_limit() {
    let verdict = |second| group("fcc-v06", &["sar: 0.7 W/kg", second]).verdict;
    assert_eq!([verdict("sar: 0.899 W/kg"), verdict("sar: 0.9 W/kg")], [Excluded, EvaluationRequired]);
}

#[test]
fn other_estimates_and_mixed_sums() {
    // 10 mW / 5 mm × √4 = 4, over 18.75; and 1.0 beyond 50 mm.
    let far = "exposure: extremity, target_power: 10 mW, separation: 100 mm";
    assert_close(group("fcc-v06", &["exposure: extremity, target_power: 10 mW", far]).sum, 4.0 / 18.75 + 1.0);
    // Half of step c)'s 474.34 mW at 10 MHz, so half of 0.4.
    assert_close(group("fcc-v06", &["frequency: 10 MHz, target_power: 237.17 mW", "sar: 1 W/kg"]).sum, 1.2);
    // 0.8 / 1.6, and 2513.3 mW at 20 cm is half the MPE limit.
    let mixed =
        |power: &str| group("fcc-v06", &["sar: 0.8 W/kg", &format!("separation: 20 cm, target_power: {power}")]);
    assert_eq!((mixed("2513 mW").basis, mixed("2513 mW").verdict), ("mixed-sum", Compliant));
    assert_eq!(mixed("2514 mW").verdict, EvaluationRequired);
    assert_eq!(group("fcc-v06", &["separation: 20 cm, target_power: 2514 mW"; 2]).verdict, ExceedsLimit);
}

#[test]
fn a_member_that_needs_evaluation_fails_its_group() {
    let result = group("fcc-v06", &["target_power: 8 mW", "target_power: 0.1 mW"]);
    assert_eq!((result.sum, result.verdict), (None, EvaluationRequired));
}

#[test]
fn a_formula_that_outranks_a_measured_sar_is_named_where_it_decides() {
    let warnings = |member: &str| {
        let assessment = assess(&yaml("fcc-2021", &[member; 2]));
        let found: Vec<_> = assessment.diagnostics().iter().map(ToString::to_string).collect();
        (assessment.groups()[0].verdict, found.concat())
    };
    // Each is 1 mW over a Pth of 2.744 mW, or 1.5 W/kg over 1.6.
    let (verdict, text) = warnings("frequency: 2450 MHz, target_power: 1 mW, sar: 1.5 W/kg");
    assert_eq!(verdict, Excluded);
    assert_has(&text, &["warning[sar-set-aside]", "1.8750"]);
    assert_eq!(warnings("frequency: 2450 MHz, target_power: 1 mW, sar: 0.8 W/kg"), (Excluded, String::new()));
    assert_eq!(warnings("frequency: 2450 MHz, sar: 1.5 W/kg"), (EvaluationRequired, String::new()));
}

#[test]
fn the_exemptions_for_several_sources() {
    let decided = |members: &[&str]| {
        let result = group("fcc-2021", members);
        (result.basis, result.verdict)
    };
    // Below 300 MHz at contact, only the 1 mW route applies, and it gives no ratio.
    let nfc =
        |mw: f64, mm: u32| format!("frequency: 13.56 MHz, target_power: {mw} mW, position: [{mm} mm, 0 mm, 0 mm]");
    assert_eq!(decided(&[&nfc(0.5, 0), &nfc(0.499, 1)]), ("total-power", Excluded));
    assert_eq!(decided(&[&nfc(0.5, 0), &nfc(0.5, 19)]), ("incomplete", EvaluationRequired));
    assert_eq!(decided(&[&nfc(1.0, 0), &nfc(1.0, 20)]), ("spacing", Excluded));
    // Pth is 2.744 mW.
    assert_eq!(decided(&["frequency: 2450 MHz, target_power: 1.37 mW"; 2]), ("ratio-sum", Excluded));
    assert_eq!(decided(&["frequency: 2450 MHz, target_power: 1.38 mW"; 2]), ("ratio-sum", EvaluationRequired));
    // An occupational SAR still counts against the general limit.
    assert_eq!(decided(&["sar: 0.9 W/kg, population: occupational"; 2]), ("ratio-sum", EvaluationRequired));
}
