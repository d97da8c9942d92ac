//! The words that name choices, in device files, JSON and templates alike.

use super::{Exposure, Layout, Method, Paper, Population, RuleSet};
use crate::quantity::PowerKind;

pub(crate) trait Keyword: Copy + 'static {
    const ALL: &[Self];

    fn keyword(self) -> &'static str;

    fn keywords() -> Vec<&'static str> {
        Self::ALL.iter().map(|choice| choice.keyword()).collect()
    }
}

macro_rules! keywords {
    ($($type:ident { $($variant:ident = $word:literal),* })*) => {$(
        impl Keyword for $type {
            const ALL: &[Self] = &[$(Self::$variant),*];

            fn keyword(self) -> &'static str {
                match self { $(Self::$variant => $word),* }
            }
        }
    )*};
}

keywords! {
    RuleSet { FccV06 = "fcc-v06", Fcc2021 = "fcc-2021" }
    Layout { Classic = "classic", Full = "full" }
    Paper { A4 = "a4", Letter = "letter" }
    PowerKind { Conducted = "conducted", Eirp = "eirp", Erp = "erp" }
    Exposure { Body = "body", Head = "head", Extremity = "extremity" }
    Population { General = "general", Occupational = "occupational" }
    Method {
        V06A = "v06-a", V06B = "v06-b", V06C = "v06-c",
        OneMilliwatt = "one-milliwatt", SarBased = "sar-based", MpeBased = "mpe-based",
        Mpe = "mpe", MeasuredSar = "measured-sar"
    }
}
