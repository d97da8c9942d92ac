//! RF exposure exhibits for FCC filings.

mod assessment;
mod device;
mod diagnostic;
mod input;
mod quantity;
mod rules;

pub use assessment::{Assessment, GroupSummary, HeadroomSummary, ModeSummary};
pub use device::{Device, Method};
pub use diagnostic::{Diagnostic, Error, Severity};
pub use rules::Verdict;
