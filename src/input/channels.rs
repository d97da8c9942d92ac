//! The parts of a mode's band that its listed channels leave out. `docs/rules.md` gives the reasons.

use crate::device::{Channel, Listing, TuneUp};
use crate::quantity::Band;

pub(super) fn span(channels: &[Channel]) -> Option<Band> {
    let bands = channels.iter().flat_map(|channel| channel.bands.iter().copied());
    bands.reduce(|a, b| Band::from_mhz(a.low.mhz().min(b.low.mhz()), a.high.mhz().max(b.high.mhz())))
}

pub(super) fn highest(tune_ups: impl IntoIterator<Item = TuneUp>) -> Option<TuneUp> {
    tune_ups.into_iter().max_by(|a, b| a.maximum().mw().total_cmp(&b.maximum().mw()))
}

/// Listed channels are samples, and the device also transmits on the rest of `bands`. `own` is the mode's power.
pub(super) fn add_unlisted_stretches(channels: &mut Vec<Channel>, bands: &[Band], own: Option<TuneUp>) {
    let mut listed: Vec<(Band, TuneUp)> = channels
        .iter()
        .flat_map(|channel| channel.bands.iter().filter_map(|&band| Some((band, channel.tune_up?))))
        .collect();
    listed.sort_by(|a, b| a.0.low.mhz().total_cmp(&b.0.low.mhz()));
    let highest = highest(listed.iter().map(|row| row.1));
    let mut add = |band: Band, tune_up: Option<TuneUp>, listing: Listing| {
        channels.extend(tune_up.map(|_| Channel { label: None, bands: vec![band], tune_up, measured: None, listing }));
    };
    for &band in bands {
        let (mut from, mut below) = (band.low, None::<TuneUp>);
        for &(next, power) in listed.iter().filter(|row| row.0.overlap(band).is_some()) {
            let gap = Band { low: from, high: next.low };
            match below {
                _ if from >= next.low => {}
                None => add(gap, own.or(Some(power)), Listing::Unlisted),
                Some(below) => {
                    let lower = if below.maximum() < power.maximum() { below } else { power };
                    add(gap, Some(lower), Listing::Unlisted);
                    add(gap, own.filter(|own| own.maximum() > lower.maximum()), Listing::BesideBackOff);
                }
            }
            if next.high >= from {
                (from, below) = (next.high, Some(power));
            }
        }
        if from < band.high || below.is_none() {
            add(Band { low: from, high: band.high }, own.or(below).or(highest), Listing::Unlisted);
        }
    }
}
