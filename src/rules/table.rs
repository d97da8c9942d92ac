//! A limit that is given by frequency, row by row.

use super::below;
use crate::quantity::{Band, Frequency};

/// How a row's limit depends on f, in MHz.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Formula {
    Constant(f64),
    OverFrequencySquared(f64),
    TimesFrequency(f64),
    FrequencyOver(f64),
}

impl Formula {
    pub fn at(self, frequency: Frequency) -> f64 {
        let f = frequency.mhz();
        match self {
            Self::Constant(k) => k,
            Self::OverFrequencySquared(k) => k / (f * f),
            Self::TimesFrequency(k) => k * f,
            Self::FrequencyOver(k) => f / k,
        }
    }
}

/// Rows in rising order, each starting where the last one ends.
pub(crate) struct Table(pub(super) [(Band, Formula); 5]);

impl Table {
    pub fn range(&self) -> Band {
        let [(first, _), .., (last, _)] = self.0;
        Band { low: first.low, high: last.high }
    }

    /// Where two rows share an end, the stricter one.
    pub fn row(&self, frequency: Frequency) -> Option<(Band, Formula)> {
        let rows = self.0.into_iter().filter(|(band, _)| band.low <= frequency && frequency <= band.high);
        rows.reduce(|a, b| if below(a.1.at(frequency), b.1.at(frequency)) { a } else { b })
    }

    /// Each row is monotonic, so a band's lowest limit is at one of these: the ends of its parts.
    pub(super) fn extremes(&self, band: Band) -> impl Iterator<Item = (Frequency, f64)> {
        let parts = self.0.into_iter().filter_map(move |(row, formula)| Some((row.overlap(band)?, formula)));
        parts.flat_map(|(part, formula)| [part.low, part.high].map(|end| (end, formula.at(end))))
    }
}
