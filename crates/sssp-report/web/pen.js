// Shapes as SVG paths, and two pens that draw them: on a canvas, and into an SVG element.

/**
 * @typedef {{fill?: string, stroke?: string, width?: number, alpha?: number, dash?: number[]}} Ink
 * @typedef {{size?: number, colour?: string, bold?: boolean, anchor?: "start" | "middle", halo?: boolean}} Type
 * @typedef {CanvasPen | SvgPen} Pen
 */

const FONT = 'system-ui, "Liberation Sans", Arial, sans-serif';
export const INK = "#1c2430";
export const QUIET = "#5d6878";

/** @param {number[]} point */
function xy([x, y]) {
  return `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
}

/** @param {number[]} from @param {number[]} to @param {number} share */
export function between([x, y], [u, v], share) {
  return [x + (u - x) * share, y + (v - y) * share];
}

/** @param {number[]} from @param {number[]} to */
export function distance([x, y], [u, v]) {
  return Math.hypot(u - x, v - y);
}

export const shapes = {
  /** @param {number[]} from @param {number[]} to */
  line: (from, to) => `M${xy(from)}L${xy(to)}`,
  /** @param {number[]} from @param {number[]} control @param {number[]} to */
  curve: (from, control, to) => `M${xy(from)}Q${xy(control)} ${xy(to)}`,
  /** @param {number[]} corner @param {number} width @param {number} height */
  box: (corner, width, height) => `M${xy(corner)}h${width}v${height}h${-width}z`,
  /** @param {number[]} centre @param {number} radius */
  disc([x, y], radius) {
    const half = `A${xy([radius, radius])} 0 1 0 `;
    return `M${xy([x - radius, y])}${half}${xy([x + radius, y])}${half}${xy([x - radius, y])}z`;
  },
  /** @param {number[]} centre @param {number} reach */
  diamond: ([x, y], reach) => `M${xy([x + reach, y])}L${xy([x, y + reach])} ${xy([x - reach, y])} ${xy([x, y - reach])}z`,
  /** An arrowhead that stops `gap` short of `to`. @param {number[]} from @param {number[]} to @param {number} gap @param {number} size */
  arrow(from, to, gap, size) {
    const length = distance(from, to) || 1;
    const [tip, [x, y]] = [gap, gap + size].map((back) => between(to, from, back / length));
    const [u, v] = [(tip[1] - y) * 0.42, (x - tip[0]) * 0.42];
    return `M${xy(tip)}L${xy([x + u, y + v])} ${xy([x - u, y - v])}z`;
  },
};

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser has no canvas");
  return context;
}

/** @param {Type} type */
function fontOf({ size = 11, bold }) {
  return `${bold ? "600 " : ""}${size}px ${FONT}`;
}

const ruler = contextOf(document.createElement("canvas"));

/** @param {string} text @param {Type} [type] */
export function widthOf(text, type = {}) {
  ruler.font = fontOf(type);
  return ruler.measureText(text).width;
}

export class CanvasPen {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.context = contextOf(canvas);
  }

  /** Starts an empty picture. @param {number[]} size in CSS pixels @param {number} density */
  clear(size, density) {
    const [width, height] = size.map((length) => Math.round(length * density));
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    this.context.setTransform(density, 0, 0, density, 0, 0);
    this.context.clearRect(0, 0, size[0], size[1]);
  }

  /** @param {string} shape @param {Ink} ink */
  paint(shape, { fill, stroke, width = 1, alpha = 1, dash = [] }) {
    const path = new Path2D(shape);
    const context = Object.assign(this.context, { globalAlpha: alpha, lineWidth: width });
    context.setLineDash(dash);
    if (fill) Object.assign(context, { fillStyle: fill }).fill(path);
    if (stroke) Object.assign(context, { strokeStyle: stroke }).stroke(path);
    context.globalAlpha = 1;
  }

  /** @param {string} text @param {number[]} place @param {Type} type */
  write(text, [x, y], type) {
    const { colour = INK, anchor = "middle", halo } = type;
    const context = Object.assign(this.context, { font: fontOf(type), fillStyle: colour, strokeStyle: "#fff" });
    Object.assign(context, { textAlign: anchor === "start" ? "left" : "center", textBaseline: "middle" });
    Object.assign(context, { lineWidth: 3, lineJoin: "round" }).setLineDash([]);
    if (halo) context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}

export class SvgPen {
  /** @param {number[]} size */
  constructor([width, height]) {
    this.svg = SvgPen.make("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT });
  }

  /** @param {string} tag @param {Record<string, string | number | undefined | false>} attributes */
  static make(tag, attributes) {
    // The buttons' icons lend their namespace.
    const made = document.createElementNS(document.querySelector("svg")?.namespaceURI ?? null, tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined && value !== false) made.setAttribute(name, String(value));
    }
    return made;
  }

  /** @param {string} shape @param {Ink} ink */
  paint(shape, { fill = "none", stroke, width, alpha, dash }) {
    const style = { fill, stroke, "stroke-width": width, opacity: alpha, "stroke-dasharray": dash?.join(" ") };
    this.svg.append(SvgPen.make("path", { d: shape, ...style }));
  }

  /** @param {string} text @param {number[]} place @param {Type} type */
  write(text, [x, y], { size = 11, colour = INK, bold, anchor = "middle", halo }) {
    const style = { x: x.toFixed(1), y: (y + 0.35 * size).toFixed(1), "font-size": size, "font-weight": bold && 600, "text-anchor": anchor };
    // Not every editor knows paint-order, so the halo is a text of its own.
    const inks = [...(halo ? [{ fill: "#fff", stroke: "#fff", "stroke-width": 3, "stroke-linejoin": "round" }] : []), { fill: colour }];
    for (const ink of inks) this.svg.appendChild(SvgPen.make("text", { ...style, ...ink })).textContent = text;
  }
}
