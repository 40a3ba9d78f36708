//! One frame of curves, on logarithmic axes.

use super::axis::Axis;
use super::data::{Point, exponent};
use super::style::Style;
use super::svg::{Font, INK, Label, QUIET, Svg};

pub(super) const FLOOR_DASHES: Option<&str> = Some("7 3");
pub(super) const CURVE_DASHES: Option<&str> = Some("2 3");
pub(super) const GRID: &str = "#dde2e9";
/// Points that are closer than this many pixels would hide each other.
const TIE: f64 = 2.5;

pub(super) struct Series {
    pub style: Style,
    pub points: Vec<Point>,
    /// Whether it does not depend on the variable, and is only there for comparison.
    pub is_level: bool,
    /// The theorem's curve, if it is wanted and known.
    pub bound: Vec<Point>,
}

pub(super) struct Panel {
    pub title: String,
    pub series: Vec<Series>,
    pub floor: Vec<Point>,
}

pub(super) fn draw_frame(svg: &mut Svg, x: Axis, y: Axis, values: &[f64]) {
    const DIGITS: [u32; 9] = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    let ([left, right], [bottom, top]) = (x.pixels, y.pixels);
    for (value, label) in y.ticks() {
        let at = y.at(value);
        svg.line(&[[left, at], [right, at]], GRID, 0.7, None);
        svg.line(&[[left - 5.0, at], [left, at]], QUIET, 0.8, None);
        svg.text([left - 8.0, at + 4.0], label, Font::END);
    }
    for (value, _) in y.multiples(&DIGITS) {
        svg.line(&[[left - 2.5, y.at(value)], [left, y.at(value)]], QUIET, 0.6, None);
    }
    for (value, label) in x.ticks_at(values).unwrap_or_else(|| x.ticks()) {
        let at = x.at(value);
        svg.line(&[[at, bottom], [at, top]], GRID, 0.7, None);
        svg.line(&[[at, bottom], [at, bottom + 5.0]], QUIET, 0.8, None);
        svg.text([at, bottom + 18.0], label, Font::MIDDLE);
    }
    svg.line(&[[left, top], [left, bottom], [right, bottom]], QUIET, 0.8, None);
}

fn medians(points: &[Point], x: Axis, y: Axis) -> Vec<[f64; 2]> {
    points.iter().map(|point| [x.at(point.x), y.at(point.median)]).collect()
}

impl Panel {
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|it| it.points.iter().chain(&it.bound)).chain(&self.floor)
    }

    pub fn shade(&self, svg: &mut Svg, x: Axis, y: Axis) {
        let mut outline = medians(&self.floor, x, y);
        if let [[first, _], .., [last, _]] = outline[..] {
            outline.extend([[last, y.pixels[0]], [first, y.pixels[0]]]);
            svg.area(&outline, "#eef3f8");
        }
    }

    /// Where series tie, the earlier one is drawn wider, so that it shows on both sides of the later one.
    pub fn draw(&self, svg: &mut Svg, x: Axis, y: Axis) {
        let lines: Vec<_> = self.series.iter().map(|it| medians(&it.points, x, y)).collect();
        let covering = |series: usize, points: &[[f64; 2]]| {
            let is_tied = |own: &[f64; 2], other: &[f64; 2]| {
                own[0] == other[0] && (own[1] - other[1]).abs() < TIE
            };
            let covers =
                |line: &&Vec<_>| points.iter().all(|own| line.iter().any(|it| is_tied(own, it)));
            lines[series + 1..].iter().filter(covers).count()
        };
        for (at, (Series { style, bound, .. }, line)) in self.series.iter().zip(&lines).enumerate()
        {
            if bound.len() > 1 {
                svg.line(&medians(bound, x, y), style.colour, 1.4, CURVE_DASHES);
            }
            svg.line(line, style.colour, 1.8, style.dashes);
            for segment in line.windows(2).filter(|it| covering(at, it) > 0) {
                svg.line(segment, style.colour, 1.8 + 3.2 * covering(at, segment) as f64, None);
            }
        }
        for (at, (series, line)) in self.series.iter().zip(&lines).enumerate() {
            for (point, &place) in series.points.iter().zip(line).filter(|_| !series.is_level) {
                let (left, [low, high]) = (place[0], point.range.map(|end| y.at(end)));
                if low - high > 4.0 {
                    let cap =
                        |end| [[left, end], [left - 3.0, end], [left + 3.0, end], [left, end]];
                    svg.line(&[cap(low), cap(high)].concat(), series.style.colour, 1.0, None);
                }
                svg.marker(place, series.style, point.is_whole, covering(at, &[place]));
            }
        }
        match medians(&self.floor, x, y)[..] {
            [] => {}
            [[at, only]] => {
                svg.line(&[[at - 24.0, only], [at + 24.0, only]], INK, 1.5, FLOOR_DASHES)
            }
            ref line => svg.line(line, INK, 1.5, FLOOR_DASHES),
        }
        self.mark_gain(svg, x, y);
    }

    /// Says how far the best algorithm is below the hop depth, on the largest graph.
    fn mark_gain(&self, svg: &mut Svg, x: Axis, y: Axis) -> Option<()> {
        let floor = self.floor.last()?;
        let ends = self.series.iter().filter_map(|it| Some((it.style, it.points.last()?)));
        let ends = ends.filter(|(_, end)| end.x == floor.x && end.is_whole);
        let (style, &Point { median: best, .. }) =
            ends.min_by(|a, b| a.1.median.total_cmp(&b.1.median))?;
        let gain = Some(floor.median / best).filter(|&gain| gain >= 1.1)?;
        let (at, [high, low]) = (x.at(floor.x), [floor.median, best].map(|end| y.at(end)));
        svg.line(&[[at, high], [at, (low - 5.0).max(high)]], INK, 0.8, None);
        let text = format!("{gain:.0$}× fewer", usize::from(gain < 10.0));
        let font = Font {
            size: 13.0,
            colour: style.colour,
            extra: r#" text-anchor="end" font-weight="bold""#,
        };
        svg.text([x.pixels[1], y.pixels[1] - 8.0], &*text, font);
        Some(())
    }

    /// Each line's fitted growth, right of the frame, moved apart where lines end close together.
    pub fn exponents(&self, svg: &mut Svg, x: Axis, y: Axis, symbol: &str) {
        let fitted = self.series.iter().filter(|series| !series.is_level);
        let lines = fitted.map(|series| (&series.points, series.style.colour));
        let mut labels: Vec<_> = lines
            .chain([(&self.floor, INK)])
            .filter_map(|(line, colour)| Some((y.at(line.last()?.median), exponent(line)?, colour)))
            .collect();
        labels.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut last = f64::MIN;
        for (height, exponent, colour) in labels {
            last = height.max(last + 14.0);
            // Adding zero turns −0 into 0.
            let rounded = (exponent * 100.0).round() / 100.0 + 0.0;
            let label = Label::power(symbol, format!("{rounded:.2}"));
            svg.text(
                [x.pixels[1] + 4.0, last + 4.0],
                label,
                Font { size: 13.0, colour, extra: "" },
            );
        }
    }
}
