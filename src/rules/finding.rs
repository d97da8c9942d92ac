//! What one method finds at one frequency.

use super::{Verdict, at_most, below};
use crate::device::Method;
use crate::quantity::{Band, Distance, Frequency, Power};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Finding {
    pub method: Method,
    /// An index into the mode's channels.
    pub channel: usize,
    pub frequency: Frequency,
    /// After any floor.
    pub distance: Distance,
    /// The kind of power that the method uses, if it uses one.
    pub power: Option<Power>,
    /// Unrounded, in the method's unit, as `limit` is.
    pub value: f64,
    pub limit: f64,
    /// Where the rule rounds, the figures that decide.
    pub rounded: Option<Rounded>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounded {
    pub power: Power,
    pub distance: Distance,
    pub value: f64,
    pub limit: f64,
}

/// Why a method does not apply.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reason {
    /// Part of the band lies outside this one.
    FrequencyOutside(Band),
    CloserThan(Distance),
    FartherThan(Distance),
    /// The separation is less than this, which is λ / 2π.
    NearField(Distance),
    /// The mode is mobile, and the method is for portable use.
    NotPortable,
    /// The pinned step is not the one for this frequency and distance.
    OtherStep(Method),
    NoGain,
    NoPower,
}

pub(crate) type Outcome = Result<Finding, Reason>;

impl Finding {
    pub fn ratio(&self) -> f64 {
        self.value / self.limit
    }

    pub fn passes_unrounded(&self) -> bool {
        at_most(self.value, self.limit)
    }

    pub fn passes(&self) -> bool {
        self.rounded.map_or(self.passes_unrounded(), |rounded| at_most(rounded.value, rounded.limit))
    }

    pub fn verdict(&self) -> Verdict {
        match self.method {
            Method::Mpe | Method::MeasuredSar => Verdict::of_evaluation(self.passes()),
            _ => Verdict::of_exclusion(self.passes()),
        }
    }

    /// Failing is worse than passing, and then the higher ratio is. `on_tie` settles the rest.
    pub fn is_worse_than(&self, other: &Self, on_tie: impl FnOnce() -> bool) -> bool {
        if self.passes() != other.passes() {
            return other.passes();
        }
        below(other.ratio(), self.ratio()) || (!below(self.ratio(), other.ratio()) && on_tie())
    }
}
