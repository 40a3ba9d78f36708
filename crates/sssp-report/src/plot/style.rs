//! The colours, markers and dashes that tell series apart.

/// Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
pub(super) const COLOURS: [&str; 8] =
    ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b3294", "#8c6d31"];

/// Marker outlines, so that a plot also reads in black and white.
const MARKERS: [&str; 8] = [
    "M-3-3h6v6h-6z",
    "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "M0-4.2l4 7h-8z",
    "M0-4.4l4.4 4.4l-4.4 4.4l-4.4-4.4z",
    "M0 4.2l4-7h-8z",
    "M-4.2 0l7 4v-8z",
    "M4.2 0l-7 4v-8z",
    "M0-4l3.8 2.8l-1.4 4.4h-4.8l-1.4-4.4z",
];

/// A user's algorithm is what their figure is about, so it stands out from the built-in ones.
const OWN_COLOURS: [&str; 4] = ["#e4003a", "#000000", "#2400e0", "#007000"];
const OWN_MARKERS: [&str; 3] = [
    "M0-6l1.5 4.1h4.3l-3.4 2.7l1.2 4.2l-3.6-2.5l-3.6 2.5l1.2-4.2l-3.4-2.7h4.3z",
    "M-1.3-5h2.6v3.7h3.7v2.6h-3.7v3.7h-2.6v-3.7h-3.7v-2.6h3.7z",
    "M-4-4h8l-8 8h8z",
];

const DASHES: [&str; 5] = ["8 3", "3 2", "9 2 2 2", "14 3", "1.5 2 5 2 1.5 2"];

/// How one series is drawn.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub colour: &'static str,
    pub marker: &'static str,
    pub dashes: Option<&'static str>,
}

impl Style {
    /// The style of an algorithm, by its position among the built-in ones, or among the others. Its
    /// `variant`s, which differ in a setting, share its colour.
    pub fn new(position: usize, is_built_in: bool, variant: usize) -> Self {
        let (colours, markers): (&[_], &[_]) =
            if is_built_in { (&COLOURS, &MARKERS) } else { (&OWN_COLOURS, &OWN_MARKERS) };
        Self {
            colour: colours[position % colours.len()],
            marker: markers[(position + variant) % markers.len()],
            dashes: variant.checked_sub(1).map(|earlier| DASHES[earlier % DASHES.len()]),
        }
    }
}
