//! The few SVG shapes that the plots are made of.

use super::style::Style;
use crate::text::visible;

pub(super) const INK: &str = "#1c2430";
pub(super) const QUIET: &str = "#5d6878";

/// About how wide `text` is, erring on the wide side.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    text.chars().map(|letter| if letter < '\u{2e80}' { 0.56 } else { 1.0 }).sum::<f64>() * size
}

fn escaped(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Text with parts that may be raised as exponents.
#[derive(Clone, Default)]
pub(super) struct Label {
    parts: Vec<(String, bool)>,
}

impl Label {
    pub fn power(base: &str, exponent: impl ToString) -> Self {
        Self { parts: vec![(base.into(), false), (exponent.to_string().replace('-', "−"), true)] }
    }

    /// Raises what follows each `^`, up to a space or a sign.
    pub fn formula(text: &str) -> Self {
        let mut pieces = text.split('^');
        let mut label = Self::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            let end = piece.find([' ', '·', '+', ')', ',']).unwrap_or(piece.len());
            let spelled = piece[..end].replace('¼', "1/4").replace('⅗', "3/5");
            label.parts.extend([(spelled, true), (piece[end..].into(), false)]);
        }
        label
    }

    pub fn width(&self, size: f64) -> f64 {
        self.parts.iter().map(|(text, _)| text_width(text, size)).sum()
    }
}

impl From<&str> for Label {
    fn from(text: &str) -> Self {
        Self { parts: vec![(text.into(), false)] }
    }
}

/// How a text is set.
#[derive(Clone, Copy)]
pub(super) struct Font {
    pub size: f64,
    pub colour: &'static str,
    pub extra: &'static str,
}

impl Font {
    pub const PLAIN: Self = Self { size: 12.0, colour: INK, extra: "" };
    pub const MIDDLE: Self = Self { extra: r#" text-anchor="middle""#, ..Self::PLAIN };
    pub const END: Self = Self { extra: r#" text-anchor="end""#, ..Self::PLAIN };
    pub const BOLD: Self = Self { size: 13.0, colour: INK, extra: r#" font-weight="bold""# };
    pub const NOTE: Self = Self { size: 11.0, colour: QUIET, extra: "" };
}

/// A figure without its caption, and what that says.
pub(super) struct Drawing {
    pub svg: Svg,
    pub title: String,
    pub size: [f64; 2],
    pub caption: String,
}

#[derive(Clone, Default)]
pub(super) struct Svg(String);

impl Svg {
    pub fn text(&mut self, [x, y]: [f64; 2], label: impl Into<Label>, font: Font) {
        let Font { size, colour, extra } = font;
        self.0 +=
            &format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{colour}"{extra}>"#);
        let mut is_up = false;
        for (text, raised) in label.into().parts {
            let text = escaped(&text);
            self.0 += &match (raised, std::mem::replace(&mut is_up, raised)) {
                (true, _) => {
                    format!(r#"<tspan dy="-4.5" font-size="{:.1}">{text}</tspan>"#, size * 0.8)
                }
                (false, true) => {
                    format!(r#"<tspan dy="4.5">{}</tspan>"#, text.replace(' ', "\u{a0}"))
                }
                (false, false) => text,
            };
        }
        self.0 += "</text>\n";
    }

    /// A text that reads upwards, centred on a point.
    pub fn upright_text(&mut self, [x, y]: [f64; 2], text: &str) {
        self.0 += &format!(r#"<g transform="translate({x:.1} {y:.1}) rotate(-90)">"#);
        self.text([0.0; 2], text, Font::MIDDLE);
        self.0 += "</g>\n";
    }

    pub fn line(&mut self, points: &[[f64; 2]], colour: &str, width: f64, dashes: Option<&str>) {
        let dashes = dashes.map(|it| format!(r#" stroke-dasharray="{it}""#)).unwrap_or_default();
        self.0 += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>\n",
            listed(points)
        );
    }

    pub fn area(&mut self, points: &[[f64; 2]], colour: &str) {
        self.0 += &format!("<polygon points=\"{}\" fill=\"{colour}\"/>\n", listed(points));
    }

    pub fn bar(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], colour: &str) {
        self.area(&[[x, y], [x + width, y], [x + width, y + height], [x, y + height]], colour);
    }

    /// A marker that others will cover is drawn larger, by one step for each of those.
    pub fn marker(&mut self, [x, y]: [f64; 2], style: Style, is_filled: bool, covering: usize) {
        let (Style { marker, colour, .. }, scale) = (style, 1.0 + 0.7 * covering as f64);
        let fill = if is_filled { colour } else { "#fff" };
        let place =
            format!("d=\"{marker}\" transform=\"translate({x:.1} {y:.1}) scale({scale:.1})\"");
        self.0 += &format!("<path {place} stroke=\"#fff\" stroke-width=\"{:.1}\"/>\n", 2.4 / scale);
        self.0 += &format!(
            "<path {place} fill=\"{fill}\" stroke=\"{colour}\" stroke-width=\"{:.1}\"/>\n",
            1.0 / scale
        );
    }

    /// Sets `notes` under a figure of this size, and closes the file.
    pub fn finish(mut self, title: &str, [width, mut height]: [f64; 2], notes: &str) -> String {
        let mut lines = vec![String::new()];
        for word in notes.split(' ') {
            let last = lines.len() - 1;
            match text_width(&lines[last], 10.5) + text_width(word, 10.5) > width - 32.0 {
                true => lines.push(format!("{word} ")),
                false => lines[last].extend([word, " "]),
            }
        }
        for line in lines.iter().filter(|line| !line.trim().is_empty()) {
            height += 14.0;
            self.text([16.0, height], line.trim_end(), Font::NOTE);
        }
        let (width, height) = (width.ceil(), height.ceil() + 12.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" \
             stroke-linejoin=\"round\" role=\"img\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
            escaped(title),
            self.0
        )
    }
}

fn listed(points: &[[f64; 2]]) -> String {
    points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

/// Sets a legend's entries in lines across a figure.
pub(super) struct Legend {
    at: [f64; 2],
    width: f64,
}

impl Legend {
    pub fn new(top: f64, width: f64) -> Self {
        Self { at: [16.0, top + 16.0], width }
    }

    /// Writes `label`, and returns the middle of the 24 pixels that are left for its sample.
    pub fn add(&mut self, svg: &mut Svg, label: Label) -> [f64; 2] {
        let width = 30.0 + 0.92 * label.width(12.0);
        if self.at[0] > 16.0 && self.at[0] + width > self.width - 8.0 {
            self.break_line();
        }
        let [x, y] = self.at;
        svg.text([x + 30.0, y + 4.0], label, Font::PLAIN);
        self.at[0] += width + 16.0;
        [x + 12.0, y]
    }

    /// Adds an entry with a stretch of a series' line and its marker.
    pub fn add_series(&mut self, svg: &mut Svg, label: &str, style: Style) {
        let [x, y] = self.add(svg, label.into());
        svg.line(&[[x - 14.0, y], [x + 14.0, y]], style.colour, 1.8, style.dashes);
        svg.marker([x, y], style, true, 0);
    }

    pub fn break_line(&mut self) {
        self.at = [16.0, self.at[1] + 19.0];
    }

    pub fn bottom(&self) -> f64 {
        self.at[1] + 10.0
    }
}
