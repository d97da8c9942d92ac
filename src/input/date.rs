//! Dates in their usual spellings. One that could be two days is left as typed.

use unicode_normalization::UnicodeNormalization;

use crate::device::Date;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// `None` for a day that the calendar lacks.
pub(super) fn read(typed: &str) -> Option<Date> {
    let Some((year, month, day)) = numbers(typed) else { return Some(Date::AsTyped(typed.into())) };
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = match month {
        2 => 28 + u16::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    (1..=days).contains(&day).then_some(Date::Day { year, month: month as u8, day: day as u8 })
}

fn numbers(typed: &str) -> Option<(u16, u16, u16)> {
    let text: String = typed.nfkc().flat_map(char::to_lowercase).collect();
    let text = ["t00:00:00z", "t00:00:00", " 00:00:00"]
        .iter()
        .find_map(|midnight| text.strip_suffix(midnight))
        .unwrap_or(&text);
    if text.len() == 8 && text.starts_with("20") && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some((text[..4].parse().ok()?, text[4..6].parse().ok()?, text[6..].parse().ok()?));
    }
    let separates = |c: char| c.is_whitespace() || "-‐‑–/.,年月日년월일".contains(c);
    let parts: Vec<_> = text.split(separates).filter(|part| !matches!(*part, "" | "of")).collect();
    let year = |part: &str| part.parse::<u16>().ok().filter(|_| part.len() == 4);
    let small = |part: &str| {
        let digits = ["st", "nd", "rd", "th"].iter().find_map(|end| part.strip_suffix(end)).unwrap_or(part);
        digits.parse::<u16>().ok().filter(|_| digits.len() <= 2)
    };
    let named = |part: &str| {
        (1..).zip(MONTHS).find(|(_, name)| part.len() >= 3 && name.starts_with(part)).map(|(month, _)| month)
    };
    let [first, second, third] = parts[..] else { return None };
    if let Some(year) = year(first) {
        return Some((year, named(second).or(small(second))?, small(third)?));
    }
    let (month, day) = match (named(first), named(second)) {
        (Some(month), _) => (month, small(second)?),
        (_, Some(month)) => (month, small(first)?),
        _ => match (small(first)?, small(second)?) {
            (a, b) if a == b || b > 12 => (a, b),
            (a, b) if a > 12 => (b, a),
            _ => return None,
        },
    };
    Some((year(third)?, month, day))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unambiguous_spellings_give_one_day() {
        let spellings = [
            "2026-03-25",
            "2026/3/25",
            "2026. 03. 25.",
            "20260325",
            "25 March 2026",
            "25-Mar-2026",
            "March 25th, 2026",
            "Mar. 25, 2026",
            "25/03/2026",
            "3/25/2026",
            "2026年3月25日",
            "2026년 3월 25일",
            "2026-03-25 00:00:00",
        ];
        assert_eq!(spellings.len(), 13);
        for typed in spellings {
            assert_eq!(read(typed), Some(Date::Day { year: 2026, month: 3, day: 25 }), "{typed}");
        }
    }

    #[test]
    fn other_text_stays_as_typed_and_impossible_days_are_refused() {
        for typed in ["03/04/2026", "03.04.26", "March 2026", "to be issued"] {
            assert_eq!(read(typed), Some(Date::AsTyped(typed.into())));
        }
        assert_eq!(read("2026-02-29"), None);
        assert_eq!(read("2028-02-29"), Some(Date::Day { year: 2028, month: 2, day: 29 }));
    }
}
