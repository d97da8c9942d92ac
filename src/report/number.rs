//! The exhibit's number style. Templates get figures as finished text, so they do no arithmetic.

use crate::rules::at_most;

/// The thin no-break space between groups of three digits.
pub(crate) const THIN: char = '\u{202f}';

const MOST_DECIMALS: usize = 30;

/// With `decimals` places, or as many more as keep a non-zero figure from printing as zero.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let text = digits(value, decimals);
    if value == 0.0 || text.contains(|c| matches!(c, '1'..='9')) {
        return grouped(&text);
    }
    grouped(without_zeros(&digits(value, decimals_for(value, 2)), decimals))
}

/// With up to `decimals` places or four significant digits, and no zeros at the end.
pub(crate) fn short(value: f64, decimals: usize) -> String {
    grouped(without_zeros(&digits(value, decimals.max(decimals_for(value, 4))), 0))
}

/// With enough digits for a reviewer's calculator to reach the printed result.
pub(crate) fn exact(value: f64) -> String {
    grouped(without_zeros(&digits(value, decimals_for(value, 7).clamp(2, 5).max(decimals_for(value, 4))), 2))
}

/// A level or ratio in decibels. Sums of logarithms leave a dust that is no figure.
pub(crate) fn decibels(value: f64) -> String {
    fixed(if value.abs() < 1e-9 { 0.0 } else { value }, 2)
}

/// The decimals of a value in its unit.
pub(crate) fn decimals(unit: &str) -> usize {
    match unit {
        "mW" => 2,
        "W/kg" => 3,
        _ => 5,
    }
}

/// A value and its limit, with the digits that it takes to see which is the greater.
pub(crate) fn compared(value: f64, limit: f64, decimals: usize) -> (String, String) {
    let are_equal = at_most(value, limit) && at_most(limit, value);
    let tells_apart = |&places: &usize| are_equal || digits(value, places) != digits(limit, places);
    let places = (decimals..15).find(tells_apart).unwrap_or(15);
    let limit_places = places.max(decimals_for(limit, 2));
    (fixed(value, places), grouped(without_zeros(&digits(limit, limit_places), decimals.min(1))))
}

fn decimals_for(value: f64, significant: i32) -> usize {
    let leading = if value == 0.0 { 0 } else { libm::log10(value.abs()).floor() as i32 };
    usize::try_from(significant - 1 - leading).unwrap_or(0).min(MOST_DECIMALS)
}

/// A half rounds away from zero, as on paper, though its float may lie a little short.
fn digits(value: f64, decimals: usize) -> String {
    format!("{:.decimals$}", value * (1.0 + 1e-15) + 0.0)
}

fn without_zeros(text: &str, least_decimals: usize) -> &str {
    let Some(point) = text.find('.') else { return text };
    let end = text.trim_end_matches('0').len().max(point + 1 + least_decimals).min(text.len());
    text[..end].trim_end_matches('.')
}

fn grouped(text: &str) -> String {
    let point = text.find('.').unwrap_or(text.len());
    let first_digit = usize::from(text.starts_with('-'));
    let mut out = String::with_capacity(text.len() + 6);
    for (at, c) in text.char_indices() {
        let starts_group = match at.checked_sub(point + 1) {
            Some(decimal) => decimal > 0 && decimal % 3 == 0,
            None => at > first_digit && at < point && (point - at).is_multiple_of(3),
        };
        if starts_group {
            out.push(THIN);
        }
        out.push(c);
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spaced(text: String) -> String {
        text.replace(THIN, " ")
    }

    #[test]
    fn digits_are_grouped_on_both_sides_of_the_point() {
        assert_eq!(spaced(fixed(0.012722, 5)), "0.012 72");
        assert_eq!(spaced(fixed(-123456.5, 2)), "-123 456.50");
        assert_eq!(spaced(short(2402.0, 4)), "2 402");
        assert_eq!(spaced(short(462.5625, 4)), "462.562 5");
        assert_eq!(spaced(exact(0.066069)), "0.066 07");
    }

    #[test]
    fn only_zero_prints_as_zero() {
        assert_eq!(spaced(fixed(0.0000336, 2)), "0.000 034");
        assert_eq!(spaced(fixed(-0.003, 2)), "-0.003");
        assert_eq!(fixed(-0.0, 2), "0.00");
        assert_eq!(decibels(-4e-16), "0.00");
    }

    #[test]
    fn halves_round_up() {
        assert_eq!([fixed(1.005, 2), fixed(0.125, 2), fixed(2.5, 0)], ["1.01", "0.13", "3"]);
    }

    #[test]
    fn a_comparison_has_the_digits_that_decide_it() {
        let shown = |value, limit| <[String; 2]>::from(compared(value, limit, 2)).map(spaced);
        assert_eq!(shown(1.0004, 1.0), ["1.000 4", "1.0"]);
        assert_eq!(shown(1.599, 1.6), ["1.599", "1.6"]);
        assert_eq!(shown(2.7440, 2.7438), ["2.744 0", "2.743 8"]);
        assert_eq!(shown(0.1 + 0.2, 0.3), ["0.30", "0.3"]);
    }
}
