//! The variables of a group of modes that transmit together.

use serde::Serialize;

use super::Share;
use crate::assessment::{GroupSummary, unit};
use crate::device::Method;
use crate::report::number::{compared, decimals, exact, fixed, short};
use crate::rules::Verdict;
use crate::rules::fcc::group::{GroupResult, Member, Origin, Pair, Term};

#[derive(Serialize)]
pub(super) struct GroupVariables<'a> {
    number: usize,
    names: Vec<String>,
    basis: &'static str,
    members: Vec<MemberVariables<'a>>,
    sum: Option<String>,
    limit: Option<String>,
    unit: Option<&'static str>,
    pairs: Vec<PairVariables<'a>>,
    pair_limit: Option<String>,
    worst: Option<Worst>,
    verdict: Verdict,
    passes: bool,
}

/// The comparison that decides: the sum's, or the worst pair's or member's.
#[derive(Serialize)]
struct Worst {
    value: String,
    limit: String,
    unit: &'static str,
    #[serde(flatten)]
    share: Share,
}

#[derive(Serialize)]
struct MemberVariables<'a> {
    name: &'a str,
    passes: bool,
    position_mm: Option<[String; 3]>,
    term: Option<TermVariables>,
}

#[derive(Serialize)]
struct TermVariables {
    /// A method's name, or how a SAR was estimated.
    origin: &'static str,
    /// The two figures that an estimate is made of.
    operands: Option<[String; 2]>,
    value: String,
    limit: String,
    unit: &'static str,
    ratio: String,
}

#[derive(Serialize)]
struct PairVariables<'a> {
    names: [&'a str; 2],
    sum: String,
    distance_mm: String,
    ratio: Option<String>,
    passes: bool,
}

impl<'a> GroupVariables<'a> {
    pub fn new(index: usize, modes: &[Member<'a>], result: &GroupResult) -> Self {
        let summary = GroupSummary::new(modes, result);
        let places = decimals(summary.unit.unwrap_or_default());
        let (sum, limit) = result.total.map(|(sum, limit)| compared(sum, limit, places)).unzip();
        let member = |((mode, own), term): (&Member<'a>, &Option<Term>)| MemberVariables {
            passes: own.verdict().passes(),
            name: &mode.name,
            position_mm: mode.position.map(|position| position.0.map(|axis| short(axis.0.mm(), 2))),
            term: term.map(TermVariables::new),
        };
        let pair = |pair: &Pair| PairVariables {
            names: pair.members.map(|member| modes[member].0.name.as_str()),
            sum: fixed(pair.members.iter().filter_map(|&member| result.terms[member]).map(|term| term.value).sum(), 3),
            distance_mm: fixed(pair.distance.mm(), 2),
            ratio: pair.ratio.zip(result.pair_limit).map(|(ratio, limit)| compared(ratio, limit, 4).0),
            passes: pair.passes,
        };
        Self {
            number: index + 1,
            members: modes.iter().zip(&result.terms).map(member).collect(),
            sum,
            limit,
            pairs: result.pairs.iter().map(pair).collect(),
            pair_limit: result.pair_limit.map(|limit| fixed(limit, 2)),
            worst: summary.ratio.and_then(|ratio| Worst::new(ratio, result, summary.unit?)),
            names: summary.modes,
            basis: summary.basis,
            unit: summary.unit,
            verdict: result.verdict,
            passes: result.verdict.passes(),
        }
    }
}

impl Worst {
    fn new(ratio: f64, result: &GroupResult, sum_unit: &'static str) -> Option<Self> {
        let (limit, unit) = result.pair_limit.map_or((result.total?.1, sum_unit), |limit| (limit, ""));
        let (value, limit) = compared(ratio * limit, limit, decimals(unit));
        Some(Self { value, limit, unit, share: Share::new(ratio) })
    }
}

impl TermVariables {
    fn new(term: Term) -> Self {
        let sar = unit(Method::MeasuredSar);
        let (origin, operands, unit) = match term.origin {
            Origin::Method(method) => (method.as_str(), None, unit(method)),
            Origin::Index { index, divisor } => ("estimate-a", Some([fixed(index, 5), short(divisor, 2)]), sar),
            Origin::Beyond50Mm => ("estimate-fixed", None, sar),
            Origin::StepC { ratio, estimate } => ("estimate-c", Some([exact(ratio), fixed(estimate, 1)]), sar),
        };
        let (value, limit) = compared(term.value, term.limit, decimals(unit));
        Self { origin, operands, value, limit, unit, ratio: fixed(term.ratio(), 5) }
    }
}
