//! What a careful colleague would point out in the rules' results.

use crate::device::{Exposure, Group, Keyword, Method, Mode};
use crate::diagnostic::{Code, Diagnostics, quoted};
use crate::quantity::PowerKind;
use crate::rules::fcc::ModeResult;
use crate::rules::fcc::group::{Basis, GroupResult, Member, Origin};
use crate::rules::{Finding, Reason};

const EXTREMITY_FACTOR: &str = "the factor of 2.5 on the SAR-based threshold for extremities";

pub(super) fn mode(mode: &Mode, result: &ModeResult, diagnostics: &mut Diagnostics) {
    let name = quoted(&mode.name);
    let mut say = |code, message: String, help: &str| diagnostics.add(code, &mode.place, message, help);
    let finding = match (result.outcome, mode.method) {
        (Ok(finding), _) => finding,
        (Err(Reason::NoGain), _) => {
            let help = "add the antenna's gain, as in `gain: 2 dBi`; or, if the power is radiated, `power_kind: eirp`";
            return say(Code::MissingGain, format!("{name} has no `gain`, which its radiated power depends on"), help);
        }
        (Err(reason), Some(pinned)) => {
            let message = format!("`{}` does not apply to {name}: {}", pinned.keyword(), why(reason));
            return say(Code::MethodDoesNotApply, message, "remove `method`, and rfx picks one that applies");
        }
        (Err(reason), None) => {
            let message = format!("no method applies to {name}: {}", why(reason));
            return say(
                Code::NoMethod,
                message,
                "check the frequency and separation; if they are right, the mode needs an evaluation",
            );
        }
    };
    if result.rounding_decides {
        let (rounded, unrounded) = if finding.passes() { ("passes", "fail") } else { ("fails", "pass") };
        let Finding { value, limit, .. } = finding;
        let message = format!(
            "{name} {rounded} only by the rule's rounding: unrounded, {value:.4} against {limit:.4} would {unrounded}"
        );
        say(
            Code::RoundingDecides,
            message,
            "the rounded figures decide, but expect a reviewer to ask; a little less power settles it",
        );
    }
    let uses_conducted = !matches!(finding.method, Method::Mpe | Method::MpeBased | Method::MeasuredSar);
    if uses_conducted && mode.power_kind != PowerKind::Conducted && mode.gain.is_none() {
        let message = format!(
            "{name} has a radiated power and no `gain`, so its conducted power is taken from the EIRP with no gain subtracted"
        );
        say(
            Code::RadiatedAsConducted,
            message,
            "add the antenna's gain: below 0 dBi, the conducted power is higher than the EIRP",
        );
    }
    if let Some(message) = near_field(mode).filter(|_| finding.method == Method::Mpe) {
        say(Code::NearField, message, NEAR_FIELD_CURE);
    }
    if finding.method == Method::SarBased && mode.exposure == Exposure::Extremity {
        say(Code::UncheckedFigure, unchecked(&name, EXTREMITY_FACTOR), "confirm it in KDB 447498 D04 before filing");
    }
}

const NEAR_FIELD_CURE: &str = "measure the E and H fields instead, or declare a greater separation";

fn near_field(mode: &Mode) -> Option<String> {
    let reach = mode.near_field().mm();
    (mode.separation.least().mm() < reach).then(|| {
        format!(
            "{} is in its near field, which reaches {reach:.0} mm (λ/2π), where the far-field formula does not hold",
            quoted(&mode.name)
        )
    })
}

fn unchecked(subject: &str, figure: &str) -> String {
    format!("the result for {subject} rests on {figure}, which has not been checked against the FCC's text")
}

fn why(reason: Reason) -> String {
    match reason {
        Reason::FrequencyOutside(range) => {
            format!("it is not wholly within {} to {} MHz", range.low.mhz(), range.high.mhz())
        }
        Reason::CloserThan(least) => format!("it is used closer than {} mm", least.mm()),
        Reason::FartherThan(most) => format!("it is used farther away than {} mm", most.mm()),
        Reason::NearField(reach) => format!("it is used closer than λ/2π, which is {:.1} mm", reach.mm()),
        Reason::NotPortable => "it is used at 200 mm or more".into(),
        Reason::OtherStep(step) => format!("its frequency and separation fall under `{}`", step.keyword()),
        Reason::NoGain => "it has no gain".into(),
        Reason::NoPower => "it has no power".into(),
    }
}

pub(super) fn group(group: &Group, members: &[Member], result: &GroupResult, diagnostics: &mut Diagnostics) {
    let mut say = |code, message: String, help: &str| diagnostics.add(code, &group.place, message, help);
    if result.lacks_gain {
        let message =
            "this group needs evaluation because a member has no `gain`: the 1 mW exemption gives no ratio to add"
                .into();
        say(Code::GroupNeedsGain, message, "give every member its `gain`, or every member a `position`");
    }
    if let Some(sum) = result.sum_as_measured {
        let message =
            format!("this group is exempt by formula, but with the measured SAR its ratios sum to {sum:.4}, above 1");
        let help = "check the powers, which look low for this SAR; to have the SAR count, give that mode no power";
        say(Code::SarSetAside, message, help);
    }
    if result.basis == Basis::Incomplete {
        return;
    }
    const V06: &str = "confirm it in KDB 447498 D01 v06, 4.3.2 and 7.2, before filing";
    if result.basis == Basis::MixedSum {
        say(Code::UncheckedFigure, unchecked("this group", "adding ratios to different limits"), V06);
    }
    for ((mode, own), term) in members.iter().zip(result.terms.iter().flatten()) {
        let is_extremity = mode.exposure == Exposure::Extremity;
        let mut note = |figure: &str, help: &str| say(Code::UncheckedFigure, unchecked("this group", figure), help);
        match term.origin {
            Origin::Index { .. } if is_extremity => note("the divisor 18.75 for estimated 10-g SAR", V06),
            Origin::Beyond50Mm | Origin::StepC { .. } => {
                note("the fixed SAR estimate of 0.4 W/kg (1-g) or 1.0 W/kg (10-g)", V06)
            }
            Origin::Method(Method::SarBased) if is_extremity => {
                note(EXTREMITY_FACTOR, "confirm it in KDB 447498 D04 before filing")
            }
            // A mode that MPE decides has had this warning already.
            Origin::Method(Method::Mpe) if !own.outcome.is_ok_and(|own| own.method == Method::Mpe) => {
                near_field(mode).into_iter().for_each(|message| say(Code::NearField, message, NEAR_FIELD_CURE));
            }
            _ => {}
        }
    }
}
