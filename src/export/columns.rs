//! Sharing a table's width among its columns.

/// Three widths for each column, each at least the one before.
pub(super) struct Needs {
    /// No word is parted.
    least: Vec<f32>,
    /// Only the header wraps.
    wanted: Vec<f32>,
    /// Nothing wraps.
    most: Vec<f32>,
}

impl Needs {
    pub fn new(columns: usize) -> Self {
        Self { least: vec![1.0; columns], wanted: vec![1.0; columns], most: vec![1.0; columns] }
    }

    /// Takes in a cell's longest word and longest line.
    pub fn note(&mut self, column: usize, is_header: bool, (word, line): (f32, f32)) {
        let own =
            [(&mut self.least, word), (&mut self.wanted, if is_header { word } else { line }), (&mut self.most, line)];
        for (widths, width) in own {
            if let Some(known) = widths.get_mut(column) {
                *known = known.max(width);
            }
        }
    }

    /// The width that parts no word shorter than `longest`.
    pub fn least(&self, longest: f32) -> f32 {
        self.least.iter().map(|width| width.min(longest)).sum()
    }

    /// Widths that add up to `room`.
    pub fn fit(&self, room: f32) -> Vec<f32> {
        let Self { least, wanted, most } = self;
        let spare = |widths: &[f32]| room - widths.iter().sum::<f32>();
        // A word that must be parted anyway should not squeeze the other columns.
        let longest = if spare(least) >= 0.0 { room } else { room / 4.0 };
        let least = &Vec::from_iter(least.iter().map(|width| width.min(longest)));
        match [least, wanted, most].map(|widths| spare(widths)) {
            [_, _, spare] if spare >= 0.0 => most.iter().map(|width| width + spare / most.len() as f32).collect(),
            [_, spare, _] if spare >= 0.0 => level(wanted, most, room),
            [spare, _, _] if spare >= 0.0 => level(least, wanted, room),
            _ => level(&vec![0.0; least.len()], least, room),
        }
    }
}

/// Widths between `low` and `high` that fill `room`, rising like water: narrow columns get their wish first.
fn level(low: &[f32], high: &[f32], room: f32) -> Vec<f32> {
    let at = |level: f32| low.iter().zip(high).map(move |(&low, &high)| level.min(high).max(low));
    let (mut under, mut over) = (0.0, room);
    for _ in 0..24 {
        let middle = (under + over) / 2.0;
        if at(middle).sum::<f32>() > room { over = middle } else { under = middle }
    }
    at(under).collect()
}
