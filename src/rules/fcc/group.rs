//! Simultaneous transmission: KDB 447498 D01 v06, 4.3.2 and 7.2, and 47 CFR 1.1307(b)(3)(ii).

use super::exemption::ONE_MILLIWATT;
use super::limits::{self, sar_limit};
use super::{ModeResult, Route, over_mode, v06};
use crate::device::{Exposure, Method, Mode, Population, RuleSet};
use crate::quantity::Distance;
use crate::rules::{Finding, Reason, Source, Verdict, at_most, below};

/// (ii)(A): how far apart sources of up to 1 mW each must be.
const APART: Distance = Distance::from_mm(20.0);

pub(crate) type Member<'a> = (&'a Mode, &'a ModeResult);

/// The test that decides a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    SarSum,
    PeakSeparation,
    MpeSum,
    MixedSum,
    TotalPower,
    Spacing,
    RatioSum,
    /// A member has no figure to add.
    Incomplete,
}

/// Where a member's figure comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    /// The value of this method.
    Method(Method),
    /// A SAR estimated as step a)'s index over a divisor.
    Index { index: f64, divisor: f64 },
    /// The fixed SAR estimate beyond 50 mm.
    Beyond50Mm,
    /// A SAR estimated as step c)'s ratio times that fixed estimate.
    StepC { ratio: f64, estimate: f64 },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub origin: Origin,
    pub value: f64,
    pub limit: f64,
}

impl Term {
    fn of(finding: Finding) -> Self {
        Self { origin: Origin::Method(finding.method), value: finding.value, limit: finding.limit }
    }

    pub fn ratio(&self) -> f64 {
        self.value / self.limit
    }

    fn is_sar(&self) -> bool {
        self.origin != Origin::Method(Method::Mpe)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    /// Indices into the group's members.
    pub members: [usize; 2],
    pub distance: Distance,
    /// The SAR to peak location separation ratio. There is none for peaks in one place.
    pub ratio: Option<f64>,
    pub passes: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct GroupResult {
    pub basis: Basis,
    /// One for each member.
    pub terms: Vec<Option<Term>>,
    /// The sum and its limit.
    pub total: Option<(f64, f64)>,
    pub pairs: Vec<Pair>,
    pub pair_limit: Option<f64>,
    pub verdict: Verdict,
    /// Whether a member with no figure would have one if it had a gain.
    pub lacks_gain: bool,
    /// The sum of ratios with every measured SAR in it, where that fails and the lowest ratios pass.
    pub sum_as_measured: Option<f64>,
}

impl GroupResult {
    fn new(basis: Basis, terms: &[Term], total: (f64, f64), verdict: Verdict) -> Self {
        Self { basis, total: Some(total), verdict, ..Self::incomplete(terms.iter().copied().map(Some).collect()) }
    }

    fn incomplete(terms: Vec<Option<Term>>) -> Self {
        let verdict = Verdict::EvaluationRequired;
        Self {
            basis: Basis::Incomplete,
            terms,
            total: None,
            pairs: Vec::new(),
            pair_limit: None,
            verdict,
            lacks_gain: false,
            sum_as_measured: None,
        }
    }

    /// How much of its limit the deciding test uses.
    pub fn ratio(&self) -> Option<f64> {
        let (sum, limit) = self.total?;
        match self.basis {
            Basis::PeakSeparation => {
                self.pairs.iter().try_fold(0.0, |worst: f64, pair| Some(worst.max(pair.ratio? / self.pair_limit?)))
            }
            Basis::Spacing => self.terms.iter().flatten().map(Term::ratio).reduce(f64::max),
            _ => Some(sum / limit),
        }
    }
}

pub(crate) fn assess(members: &[Member], rules: RuleSet) -> GroupResult {
    match rules {
        RuleSet::FccV06 => under_v06(members),
        RuleSet::Fcc2021 => under_2021(members),
    }
}

/// Every pair of members, if all have a position.
fn pairs(members: &[Member], judge: impl Fn([usize; 2], Distance) -> (Option<f64>, bool)) -> Option<Vec<Pair>> {
    let positions: Vec<_> = members.iter().map(|(mode, _)| mode.position).collect::<Option<_>>()?;
    let indices = (0..positions.len()).flat_map(|a| (a + 1..members.len()).map(move |b| [a, b]));
    let pair = |members: [usize; 2]| {
        let distance = positions[members[0]].distance_to(positions[members[1]]);
        let (ratio, passes) = judge(members, distance);
        Pair { members, distance, ratio, passes }
    };
    Some(indices.map(pair).collect())
}

fn under_v06(members: &[Member]) -> GroupResult {
    let found: Vec<_> = members.iter().map(|&member| v06_term(member)).collect();
    let Some(terms) = found.iter().copied().collect::<Option<Vec<_>>>() else {
        return GroupResult::incomplete(found);
    };
    let portable = terms.iter().filter(|term| term.is_sar()).count();
    if portable == terms.len() && terms.iter().all(|term| term.limit == terms[0].limit) {
        return sar_sum(members, &terms);
    }
    let sum = terms.iter().map(Term::ratio).sum();
    let holds = at_most(sum, 1.0);
    let (basis, verdict) = match portable {
        0 => (Basis::MpeSum, Verdict::of_evaluation(holds)),
        _ if holds && portable < terms.len() => (Basis::MixedSum, Verdict::Compliant),
        _ => (Basis::MixedSum, Verdict::of_exclusion(holds)),
    };
    GroupResult::new(basis, &terms, (sum, 1.0), verdict)
}

/// A member's power density, or its SAR against the general-population limit.
fn v06_term((mode, result): Member) -> Option<Term> {
    let finding = result.outcome.ok()?;
    match finding.method {
        Method::Mpe => Some(Term::of(finding)),
        _ if !finding.passes() => None,
        Method::MeasuredSar => measured((mode, result)),
        // Across 100 MHz, the highest estimate need not be at the worst frequency.
        _ => {
            let limit = sar_limit(mode.exposure, Population::General).0;
            let findings = Route::Steps.findings(Source::of(mode)).ok()?;
            findings
                .iter()
                .map(|finding| estimate(finding, mode.exposure, limit))
                .max_by(|a, b| a.value.total_cmp(&b.value))
        }
    }
}

/// 4.3.2 b), from the unrounded figures.
fn estimate(finding: &Finding, exposure: Exposure, limit: f64) -> Term {
    let (divisor, fixed) = exposure.by_mass((7.5, 0.4), (18.75, 1.0));
    let (origin, value) = match finding.method {
        Method::V06A => (Origin::Index { index: finding.value, divisor }, finding.value / divisor),
        _ if v06::is_far(finding.distance) => (Origin::Beyond50Mm, fixed),
        _ => (Origin::StepC { ratio: finding.ratio(), estimate: fixed }, finding.ratio() * fixed),
    };
    Term { origin, value, limit }
}

/// 4.3.2: the sum is below the limit, or else each pair's peaks are far enough apart.
fn sar_sum(members: &[Member], terms: &[Term]) -> GroupResult {
    let total = (terms.iter().map(|term| term.value).sum(), terms[0].limit);
    let summed = GroupResult::new(Basis::SarSum, terms, total, Verdict::of_exclusion(below(total.0, total.1)));
    if summed.verdict.passes() {
        return summed;
    }
    let pair_limit = members[0].0.exposure.by_mass(0.04, 0.10);
    let judge = |[a, b]: [usize; 2], distance: Distance| {
        let ratio = libm::pow(terms[a].value + terms[b].value, 1.5) / distance.mm();
        (Some(ratio).filter(|&ratio| ratio < 1e12), at_most(ratio, pair_limit))
    };
    let Some(pairs) = pairs(members, judge) else { return summed };
    let verdict = Verdict::of_exclusion(pairs.iter().all(|pair| pair.passes));
    GroupResult { basis: Basis::PeakSeparation, pairs, pair_limit: Some(pair_limit), verdict, ..summed }
}

fn under_2021(members: &[Member]) -> GroupResult {
    let power = |&(mode, _): &Member| Route::Method(Method::OneMilliwatt).outcome(Source::of(mode)).ok().map(Term::of);
    let all_pass = members.iter().all(|(_, result)| result.verdict().passes());
    if let Some(terms) = members.iter().map(power).collect::<Option<Vec<_>>>().filter(|_| all_pass) {
        let total = (terms.iter().map(|term| term.value).sum(), ONE_MILLIWATT.mw());
        if below(total.0, total.1) {
            return GroupResult::new(Basis::TotalPower, &terms, total, Verdict::Excluded);
        }
        if terms.iter().all(|term| at_most(term.value, term.limit))
            && let Some(pairs) = pairs(members, |_, distance| (None, at_most(APART.mm(), distance.mm())))
            && pairs.iter().all(|pair| pair.passes)
        {
            return GroupResult { pairs, ..GroupResult::new(Basis::Spacing, &terms, total, Verdict::Excluded) };
        }
    }
    let found: Vec<_> = members.iter().map(|&member| lowest_ratio(member)).collect();
    let Ok(terms) = found.iter().copied().collect::<Result<Vec<_>, _>>() else {
        let lacks_gain = found.iter().any(|term| matches!(term, Err(Reason::NoGain)));
        return GroupResult { lacks_gain, ..GroupResult::incomplete(found.into_iter().map(Result::ok).collect()) };
    };
    let sum = terms.iter().map(Term::ratio).sum();
    let as_measured = members.iter().zip(&terms).map(|(&member, &term)| measured(member).unwrap_or(term).ratio()).sum();
    GroupResult {
        sum_as_measured: (at_most(sum, 1.0) && !at_most(as_measured, 1.0)).then_some(as_measured),
        ..GroupResult::new(Basis::RatioSum, &terms, (sum, 1.0), Verdict::of_exclusion(at_most(sum, 1.0)))
    }
}

/// A member's measured SAR against the general-population limit.
fn measured((mode, result): Member) -> Option<Term> {
    let own = mode.sar.and(result.outcome.ok())?;
    Some(Term { limit: sar_limit(mode.exposure, Population::General).0, ..Term::of(own) })
}

/// (ii)(B): a member's best route, with evaluations held to the general-population limits.
fn lowest_ratio((mode, result): Member) -> Result<Term, Reason> {
    let source = Source::of(mode);
    let own = result.outcome?;
    let measured = measured((mode, result));
    // A measurement that fails is not to be explained away by a formula.
    if let Some(measured) = measured.filter(|_| !own.passes()) {
        return Ok(measured);
    }
    let mpe =
        over_mode(source, |emission| limits::mpe(emission, Population::General)).and_then(|all| source.worst(&all));
    let routes =
        [Route::Method(Method::SarBased).outcome(source), Route::Method(Method::MpeBased).outcome(source), mpe];
    let terms = routes.into_iter().flatten().map(Term::of).chain(measured);
    let why_none = [routes[0], routes[2]].into_iter().filter_map(Result::err).find(|&reason| reason == Reason::NoGain);
    terms.min_by(|a, b| a.ratio().total_cmp(&b.ratio())).ok_or(why_none.unwrap_or(Reason::NoPower))
}
