//! The FCC's two rule sets: which methods a mode is put through, and which one decides.

pub(crate) mod exemption;
pub(crate) mod group;
pub(crate) mod limits;
pub(crate) mod v06;

use super::source::Emission;
use super::{Finding, Headroom, Outcome, Reason, Source, Verdict};
use crate::device::{Listing, Method, Mode, RuleSet};
use crate::quantity::{Distance, PowerKind};

/// 47 CFR 2.1091(b): a device used at 20 cm or more is mobile, and one used closer is portable.
pub(crate) const MOBILE: Distance = Distance::from_mm(200.0);

/// Both the v06 steps and the SAR-based exemption take a smaller separation as this.
pub(crate) const FLOOR: Distance = Distance::from_mm(5.0);

/// In tenths of a mm: step a), step b), mobile use, and beyond the SAR-based exemption.
const STRETCHES: [i64; 4] = [0, 505, 2000, 4001];

const EXEMPTIONS: [Method; 3] = [Method::OneMilliwatt, Method::SarBased, Method::MpeBased];

#[derive(Clone, Debug)]
pub(crate) struct ModeResult {
    /// The worst case under the method that decides.
    pub outcome: Outcome,
    /// Each channel's worst case under that method.
    pub channels: Vec<Outcome>,
    /// Under the 2021 rules, every route.
    pub routes: Vec<(Method, Outcome)>,
    /// Whether the verdict would be the other one without the rule's rounding.
    pub rounding_decides: bool,
    pub headroom: Headroom,
}

impl ModeResult {
    pub fn verdict(&self) -> Verdict {
        self.outcome.map_or(Verdict::EvaluationRequired, |finding| finding.verdict())
    }
}

/// A method, or whichever v06 step each frequency falls under.
#[derive(Clone, Copy)]
enum Route {
    Method(Method),
    Steps,
}

impl Route {
    /// The findings at every frequency that could be the worst.
    fn apply(self, emission: &Emission) -> Result<Vec<Finding>, Reason> {
        let Self::Method(method) = self else { return v06::findings(emission) };
        match method {
            Method::V06A | Method::V06B | Method::V06C => {
                let findings = v06::findings(emission)?;
                let other = findings.iter().map(|finding| finding.method).find(|&step| step != method);
                other.map_or(Ok(findings), |step| Err(Reason::OtherStep(step)))
            }
            Method::OneMilliwatt => exemption::one_milliwatt(emission),
            Method::SarBased => exemption::sar_based(emission),
            Method::MpeBased => exemption::mpe_based(emission),
            Method::Mpe => limits::mpe(emission, emission.source.mode.population),
            Method::MeasuredSar => limits::measured_sar(emission),
        }
    }

    fn findings(self, source: Source) -> Result<Vec<Finding>, Reason> {
        over_mode(source, |emission| self.apply(emission))
    }

    fn outcome(self, source: Source) -> Outcome {
        source.worst(&self.findings(source)?)
    }
}

/// A method applies to a mode only if it applies to all of it.
fn over_mode(
    source: Source,
    apply: impl Fn(&Emission) -> Result<Vec<Finding>, Reason>,
) -> Result<Vec<Finding>, Reason> {
    let mut findings = Vec::new();
    for emission in source.emissions() {
        let always_counts = source.mode.channels[emission.channel].listing != Listing::BesideBackOff;
        findings.extend(apply(&emission)?.into_iter().filter(|finding| always_counts || !finding.passes()));
    }
    Ok(findings)
}

fn deciding_route(source: Source, rules: RuleSet) -> Route {
    let is_mobile = source.distance >= MOBILE;
    match (source.mode.method, rules) {
        (Some(pinned), _) => Route::Method(pinned),
        _ if source.mode.sar.is_some() => Route::Method(Method::MeasuredSar),
        (None, RuleSet::FccV06) if is_mobile => Route::Method(Method::Mpe),
        (None, RuleSet::FccV06) => Route::Steps,
        (None, RuleSet::Fcc2021) => Route::Method(first_exemption(source)),
    }
}

/// The first exemption that holds; else MPE, where it applies; else the one that comes nearest.
fn first_exemption(source: Source) -> Method {
    let mut nearest = (Method::OneMilliwatt, f64::INFINITY);
    for method in EXEMPTIONS {
        match Route::Method(method).outcome(source) {
            Ok(finding) if finding.passes() => return method,
            Ok(finding) if finding.ratio() < nearest.1 => nearest = (method, finding.ratio()),
            Err(Reason::NoGain) => return method,
            _ => {}
        }
    }
    if Route::Method(Method::Mpe).outcome(source).is_ok() { Method::Mpe } else { nearest.0 }
}

pub(crate) fn assess(mode: &Mode, rules: RuleSet) -> ModeResult {
    let source = Source::of(mode);
    let route = deciding_route(source, rules);
    let mut by_channel = vec![Ok(Vec::new()); mode.channels.len()];
    for emission in source.emissions() {
        let slot = &mut by_channel[emission.channel];
        match (slot.as_mut(), route.apply(&emission)) {
            (Ok(findings), Ok(mut more)) => findings.append(&mut more),
            (_, Err(reason)) => *slot = Err(reason),
            (Err(_), Ok(_)) => {}
        }
    }
    let findings = route.findings(source);
    let outcome = findings.as_deref().map_err(|&reason| reason).and_then(|all| source.worst(all));
    let passes_unrounded = findings.iter().flatten().all(Finding::passes_unrounded);

    let mut routes = Vec::new();
    if rules == RuleSet::Fcc2021 && mode.sar.is_none() {
        let evaluated = (source.distance >= MOBILE).then_some(Method::Mpe);
        routes.extend(
            EXEMPTIONS.into_iter().chain(evaluated).map(|method| (method, Route::Method(method).outcome(source))),
        );
    }
    ModeResult {
        outcome,
        channels: by_channel.into_iter().map(|findings| source.worst(&findings?)).collect(),
        routes,
        rounding_decides: outcome.is_ok_and(|finding| finding.passes() != passes_unrounded),
        headroom: headroom(source, rules),
    }
}

fn headroom(source: Source, rules: RuleSet) -> Headroom {
    // A measurement says nothing of another power or distance.
    if source.mode.sar.is_some() {
        return Headroom::default();
    }
    let vary_gain = source.distance >= MOBILE && source.mode.power_kind == PowerKind::Conducted;
    Headroom::find(source, &STRETCHES, vary_gain, |source| {
        deciding_route(source, rules).outcome(source).is_ok_and(|finding| finding.passes())
    })
}
