//! Rounds against n or a generator's key, on logarithmic axes.

use sssp_lab::{Curve, SweepRow};

use super::axis::Axis;
use super::cast::Cast;
use super::data::{Point, Variable, exponent, good_rounds, grouped_by, panels, points, provenance};
use super::svg::{Font, INK, Label, Legend, QUIET, Svg, colour};

/// The room left of, above, right of and below a panel's frame.
const MARGINS: [f64; 4] = [68.0, 28.0, 46.0, 44.0];
const FLOOR_DASHES: Option<&str> = Some("7 3");
const CURVE_DASHES: Option<&str> = Some("2 3");

/// What the measured rounds are held against.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Yardstick {
    /// Each theorem's bound.
    Theorems,
    /// The hop depth, which Bellman-Ford can't beat.
    HopDepth,
}

struct Series {
    style: usize,
    points: Vec<Point>,
    /// The theorem's curve, if it is wanted and known.
    bound: Vec<Point>,
}

struct Panel {
    title: String,
    series: Vec<Series>,
    floor: Vec<Point>,
}

pub(super) struct Figure<'a> {
    pub rows: &'a [&'a SweepRow],
    pub cast: &'a Cast<'a>,
    pub variable: Variable<'a>,
    pub yardstick: Yardstick,
}

impl Figure<'_> {
    pub fn draw(&self) -> String {
        let panels = panels(self.rows, self.variable).into_iter();
        let panels: Vec<_> = panels.map(|(title, rows)| self.panel(title, &rows)).collect();
        let columns = if panels.len() == 4 { 2 } else { panels.len().clamp(1, 3) };
        let frame = [[440.0, 300.0], [300.0, 230.0], [220.0, 200.0]][columns - 1];
        let cell = [0, 1].map(|axis| MARGINS[axis] + frame[axis] + MARGINS[axis + 2]);
        let (mut svg, width) = (Svg::default(), columns as f64 * cell[0] + 8.0);
        let top = self.legend(&mut svg, width);

        // The panels share their axes, so that they can be compared.
        let all: Vec<&Point> = panels.iter().flat_map(Panel::points).collect();
        let values = self.variable.groups(self.rows.iter().copied());
        let values: Vec<f64> = values.keys().map(|&value| value as f64).collect();
        for (at, panel) in panels.iter().enumerate() {
            let left = (at % columns) as f64 * cell[0] + MARGINS[0];
            let top = top + (at / columns) as f64 * cell[1] + MARGINS[1];
            let x = Axis::around(values.iter().copied(), [left, left + frame[0]]);
            let y = Axis::around(all.iter().flat_map(|it| it.range), [top + frame[1], top]);
            panel.shade(&mut svg, x, y);
            draw_frame(&mut svg, x, y, &values);
            svg.text([left, top - 8.0], &*panel.title, Font::BOLD);
            let below = [left + frame[0] / 2.0, top + frame[1] + 34.0];
            svg.text(below, self.variable.title(), Font::MIDDLE);
            svg.upright_text([left - 52.0, top + frame[1] / 2.0], "rounds");
            panel.draw(&mut svg, x, y);
            panel.exponents(&mut svg, x, y, self.variable.symbol());
        }
        let height = top + panels.len().div_ceil(columns) as f64 * cell[1];
        let title = format!("Rounds against {}", self.variable.title());
        svg.finish(&title, width, height, &self.notes(all.iter().any(|point| !point.is_whole)))
    }

    fn panel(&self, title: String, rows: &[&SweepRow]) -> Panel {
        let series = grouped_by(rows.iter().copied(), |row| self.cast.style(&row.algorithm));
        let series = series.into_iter().map(|(style, rows)| {
            let rounds = |row: &SweepRow| good_rounds(row).map(|rounds| rounds as f64);
            let measured = points(rows.iter().copied(), self.variable, rounds);
            let bound = self.curve(style).map(|curve| self.scaled(curve, &rows, &measured));
            Series { style, points: measured, bound: bound.unwrap_or_default() }
        });
        let graphs = grouped_by(rows.iter().copied(), |row| &row.spec);
        let depth = |row: &SweepRow| {
            (self.yardstick == Yardstick::HopDepth).then_some(row.hop_depth as f64)
        };
        let floor = points(graphs.values().map(|rows| rows[0]), self.variable, depth);
        Panel { title, series: series.collect(), floor }
    }

    fn curve(&self, style: usize) -> Option<Curve> {
        self.cast.curve(style).filter(|_| self.yardstick == Yardstick::Theorems)
    }

    /// A bound hides its constant, so the curve is drawn through the first measured point.
    fn scaled(&self, curve: Curve, rows: &[&SweepRow], measured: &[Point]) -> Vec<Point> {
        let mut bound = points(rows.iter().copied(), self.variable, |row| {
            good_rounds(row).map(|_| curve.at(row.nodes as f64, row.diameter as f64))
        });
        let Some((first, own)) = measured.first().zip(bound.first()) else { return Vec::new() };
        let factor = first.median / own.median;
        for point in &mut bound {
            let median = point.median * factor;
            *point = Point { median, range: [median; 2], is_whole: true, ..*point };
        }
        bound
    }

    /// Returns where the legend ends.
    fn legend(&self, svg: &mut Svg, width: f64) -> f64 {
        let mut legend = Legend::new(0.0, width);
        let across = |[x, y]: [f64; 2]| [[x - 12.0, y], [x + 12.0, y]];
        let present = grouped_by(self.rows.iter().copied(), |row| self.cast.style(&row.algorithm));
        for (&style, rows) in &present {
            let at = legend.add(svg, Label::from(&*rows[0].algorithm));
            svg.line(&across(at), colour(style), 1.8, None);
            svg.marker(at, style, true);
        }
        let curves = present.keys().filter_map(|&style| Some((style, self.curve(style)?)));
        for (position, (style, curve)) in curves.enumerate() {
            if position == 0 {
                legend.break_line();
            }
            let at = legend.add(svg, Label::formula(&format!("∝ {}", curve.formula())));
            svg.line(&across(at), colour(style), 1.4, CURVE_DASHES);
        }
        if self.yardstick == Yardstick::HopDepth {
            let at =
                legend.add(svg, "hop depth: the fewest rounds that Bellman-Ford can take".into());
            svg.line(&across(at), INK, 1.5, FLOOR_DASHES);
        }
        legend.bottom()
    }

    fn notes(&self, has_gaps: bool) -> String {
        let yardstick = match self.yardstick {
            Yardstick::Theorems => {
                "Dotted: the theorem’s bound without its logarithms, through the first point."
            }
            Yardstick::HopDepth => {
                "Shaded: fewer rounds than Bellman-Ford, by the factor shown at the right end."
            }
        };
        let gaps =
            if has_gaps { " A hollow point lacks some seeds, and is not fitted." } else { "" };
        let provenance = provenance(self.rows, "Median and range");
        let model = self.cast.model_note(self.rows).unwrap_or_default();
        format!("{model}{yardstick} Exponents are least-squares fits. {provenance}{gaps}")
    }
}

fn draw_frame(svg: &mut Svg, x: Axis, y: Axis, values: &[f64]) {
    const DIGITS: [u32; 9] = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    let ([left, right], [bottom, top]) = (x.pixels, y.pixels);
    for (value, label) in y.ticks() {
        let at = y.at(value);
        svg.line(&[[left, at], [right, at]], "#dde2e9", 0.7, None);
        svg.line(&[[left - 5.0, at], [left, at]], QUIET, 0.8, None);
        svg.text([left - 8.0, at + 4.0], label, Font::END);
    }
    for (value, _) in y.multiples(&DIGITS) {
        svg.line(&[[left - 2.5, y.at(value)], [left, y.at(value)]], QUIET, 0.6, None);
    }
    for (value, label) in x.ticks_at(values).unwrap_or_else(|| x.ticks()) {
        let at = x.at(value);
        svg.line(&[[at, bottom], [at, top]], "#dde2e9", 0.7, None);
        svg.line(&[[at, bottom], [at, bottom + 5.0]], QUIET, 0.8, None);
        svg.text([at, bottom + 18.0], label, Font::MIDDLE);
    }
    svg.line(&[[left, top], [left, bottom], [right, bottom]], QUIET, 0.8, None);
}

fn medians(points: &[Point], x: Axis, y: Axis) -> Vec<[f64; 2]> {
    points.iter().map(|point| [x.at(point.x), y.at(point.median)]).collect()
}

impl Panel {
    fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|it| it.points.iter().chain(&it.bound)).chain(&self.floor)
    }

    fn shade(&self, svg: &mut Svg, x: Axis, y: Axis) {
        let mut outline = medians(&self.floor, x, y);
        if let [[first, _], .., [last, _]] = outline[..] {
            outline.extend([[last, y.pixels[0]], [first, y.pixels[0]]]);
            svg.area(&outline, "#eef3f8");
        }
    }

    fn draw(&self, svg: &mut Svg, x: Axis, y: Axis) {
        for Series { style, points, bound } in &self.series {
            if bound.len() > 1 {
                svg.line(&medians(bound, x, y), colour(*style), 1.4, CURVE_DASHES);
            }
            svg.line(&medians(points, x, y), colour(*style), 1.8, None);
            for point in points {
                let (at, [low, high]) = (x.at(point.x), point.range.map(|end| y.at(end)));
                if low - high > 4.0 {
                    let cap = |end| [[at, end], [at - 3.0, end], [at + 3.0, end], [at, end]];
                    svg.line(&[cap(low), cap(high)].concat(), colour(*style), 1.0, None);
                }
                svg.marker([at, y.at(point.median)], *style, point.is_whole);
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
            colour: colour(style),
            extra: r#" text-anchor="end" font-weight="bold""#,
        };
        svg.text([x.pixels[1], y.pixels[1] - 8.0], &*text, font);
        Some(())
    }

    /// Each line's fitted growth, right of the frame, moved apart where lines end close together.
    fn exponents(&self, svg: &mut Svg, x: Axis, y: Axis, symbol: &str) {
        let lines = self.series.iter().map(|series| (&series.points, colour(series.style)));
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
