//! The bar chart of how much of its limit each mode and group uses.

use super::context::percent;
use crate::assessment::Assessment;
use crate::document::{Align, Drawing, Rect, Shape, estimated_width};

const WIDTH: f32 = 470.0;
const NAME_WIDTH: f32 = 150.0;
const PLOT_LEFT: f32 = NAME_WIDTH + 6.0;
const PLOT_WIDTH: f32 = 230.0;
const ROW: f32 = 13.0;
const TOP: f32 = 16.0;
const SIZE: f32 = 8.5;
/// So that a panel fits a page.
const MOST_BARS: usize = 44;
/// Longer bars are cut short, so that one bad mode does not flatten the rest.
const LONGEST: f64 = 2.0;

/// The chart's wording, which comes from a template.
pub(super) struct Labels {
    pub axis: String,
    pub limit: String,
    pub no_figure: String,
    pub failing: String,
}

struct Bar {
    name: String,
    ratio: Option<f64>,
    passes: bool,
}

pub(super) fn panels(assessment: &Assessment, labels: &Labels) -> Vec<Drawing> {
    let modes = assessment.modes().into_iter().map(|mode| (mode.name, mode.ratio, mode.verdict));
    let groups = assessment.groups().into_iter().map(|group| (group.modes.join(" + "), group.ratio, group.verdict));
    let bars: Vec<_> =
        modes.chain(groups).map(|(name, ratio, verdict)| Bar { name, ratio, passes: verdict.passes() }).collect();
    let highest = bars.iter().filter_map(|bar| bar.ratio).fold(1.0, f64::max);
    let quarters = (4.0 * highest.min(LONGEST)).ceil() as u8;
    bars.chunks(MOST_BARS).map(|bars| panel(bars, quarters, labels)).collect()
}

fn panel(bars: &[Bar], quarters: u8, labels: &Labels) -> Drawing {
    let x_of = |ratio: f64| PLOT_LEFT + PLOT_WIDTH * (4.0 * ratio / f64::from(quarters)).min(1.0) as f32;
    let bottom = TOP + ROW * bars.len() as f32 + 3.0;
    let mut shapes = Vec::new();
    let text = |text: &str, x: f32, y: f32, width: f32, align: Align| Shape::Text {
        text: shortened(text, width),
        frame: Rect { x, y, width, height: ROW },
        size: SIZE,
        align,
    };
    let rule = |x: f32, width: f32, grey: f32| Shape::Fill {
        rect: Rect { x: x - width / 2.0, y: TOP - 2.0, width, height: bottom - TOP + 2.0 },
        grey,
    };
    for quarter in 0..=quarters {
        let x = x_of(f64::from(quarter) / 4.0);
        shapes.push(rule(x, 0.4, 0.75));
        shapes.push(text(&(u32::from(quarter) * 25).to_string(), x - 14.0, bottom, 28.0, Align::Centre));
    }
    shapes.push(text(&labels.axis, PLOT_LEFT, bottom + ROW, PLOT_WIDTH, Align::Centre));
    shapes.push(text(&labels.limit, x_of(1.0) - 50.0, 0.0, 100.0, Align::Centre));

    let figures_left = PLOT_LEFT + PLOT_WIDTH + 6.0;
    for (index, bar) in bars.iter().enumerate() {
        let y = TOP + ROW * index as f32;
        shapes.push(text(&bar.name, 0.0, y, NAME_WIDTH, Align::Right));
        let mut figure = labels.no_figure.clone();
        if let Some(ratio) = bar.ratio {
            let rect = Rect { x: PLOT_LEFT, y: y + 2.5, width: (x_of(ratio) - PLOT_LEFT).max(0.8), height: ROW - 5.0 };
            shapes.push(Shape::Fill { rect, grey: if bar.passes { 0.55 } else { 0.0 } });
            let mark = if bar.passes { "" } else { &labels.failing };
            figure = format!("{} % {mark}", percent(ratio));
        }
        shapes.push(text(figure.trim_end(), figures_left, y, WIDTH - figures_left, Align::Left));
    }
    shapes.push(rule(x_of(1.0), 1.2, 0.0));
    Drawing { width: WIDTH, height: bottom + 2.0 * ROW, shapes }
}

/// One line that fits `width`.
fn shortened(text: &str, width: f32) -> String {
    let mut room = width / SIZE;
    let mut line = String::new();
    for c in text.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        room -= estimated_width(c);
        if room < 0.0 {
            line.pop();
            return line + "…";
        }
        line.push(c);
    }
    line
}
