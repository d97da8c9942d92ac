//! A mode as a source of RF, and the conversions between its kinds of power.

use super::{Finding, Outcome, Reason};
use crate::device::{Method, Mode};
use crate::quantity::{Band, Decibels, Distance, Frequency, Power, PowerKind};

/// A mode, with the three figures that the search for headroom varies.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub mode: &'a Mode,
    pub distance: Distance,
    pub gain: Option<Decibels>,
    /// Replaces every channel's tune-up maximum.
    pub maximum: Option<Power>,
}

/// One channel's power. All but `maximum` are time-averaged.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Powers {
    /// Of the kind that the user gave, as `averaged` is.
    pub maximum: Power,
    pub averaged: Power,
    pub conducted: Power,
    /// Unknown for a conducted power with no gain.
    pub eirp: Option<Power>,
}

impl Powers {
    pub fn erp(self) -> Option<Power> {
        self.eirp.map(|eirp| eirp - Decibels::DIPOLE)
    }
}

/// One band of one channel: what a method is applied to.
#[derive(Clone, Copy)]
pub(super) struct Emission<'a> {
    pub source: Source<'a>,
    pub channel: usize,
    pub band: Band,
    pub powers: Option<Powers>,
}

impl<'a> Source<'a> {
    pub fn of(mode: &'a Mode) -> Self {
        Self { mode, distance: mode.separation.least(), gain: mode.gain.map(|gain| gain.dbi), maximum: None }
    }

    pub fn powers(self, channel: usize) -> Option<Powers> {
        let mode = self.mode;
        let maximum = self.maximum.or(mode.channels[channel].tune_up.map(|tune_up| tune_up.maximum()))?;
        let averaged = maximum.averaged(mode.duty_cycle);
        let radiated = |eirp: Power| (eirp - self.gain.unwrap_or_default() + mode.cable_loss, Some(eirp));
        let (conducted, eirp) = match mode.power_kind {
            PowerKind::Conducted => (averaged, self.gain.map(|gain| averaged + gain - mode.cable_loss)),
            PowerKind::Eirp => radiated(averaged),
            PowerKind::Erp => radiated(averaged + Decibels::DIPOLE),
        };
        Some(Powers { maximum, averaged, conducted, eirp })
    }

    pub(super) fn emissions(self) -> impl Iterator<Item = Emission<'a>> {
        self.mode.channels.iter().enumerate().flat_map(move |(channel, listed)| {
            let powers = self.powers(channel);
            listed.bands.iter().map(move |&band| Emission { source: self, channel, band, powers })
        })
    }

    /// The finding that governs. On a tie, a listed channel does, and then the highest frequency.
    pub(super) fn worst(self, findings: &[Finding]) -> Outcome {
        let rank = |finding: &Finding| {
            // One measured SAR ties on every channel, and is shown with the highest power.
            let power = finding.power.filter(|_| finding.method == Method::MeasuredSar);
            (self.mode.channels[finding.channel].is_listed(), power, finding.frequency)
        };
        let worse = |worst: Finding, next: Finding| {
            if next.is_worse_than(&worst, || rank(&next) > rank(&worst)) { next } else { worst }
        };
        findings.iter().copied().reduce(worse).ok_or(Reason::NoPower)
    }
}

impl Emission<'_> {
    pub fn powers(&self) -> Result<Powers, Reason> {
        self.powers.ok_or(Reason::NoPower)
    }

    pub fn within(&self, range: Band) -> Result<(), Reason> {
        if range.contains(self.band) { Ok(()) } else { Err(Reason::FrequencyOutside(range)) }
    }

    /// A power against a threshold, at the source's own distance.
    pub fn compare(&self, method: Method, frequency: Frequency, power: Power, threshold: Power) -> Finding {
        Finding {
            method,
            channel: self.channel,
            frequency,
            distance: self.source.distance,
            power: Some(power),
            value: power.mw(),
            limit: threshold.mw(),
            rounded: None,
        }
    }
}
