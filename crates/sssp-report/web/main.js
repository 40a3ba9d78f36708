// Ties the player to the controls, the picture and the panels.

import { Camera } from "./camera.js";
import { byId, counted, grouped, setText } from "./dom.js";
import { Drawing, RAMP } from "./drawing.js";
import { Inspector } from "./inspector.js";
import { Player } from "./player.js";
import { Run, rowsUpTo } from "./run.js";
import { Timeline, lineage } from "./timeline.js";

/** @import { Span } from "./run.js" */

/** The labels that are drawn as shapes and lines, not as colours. */
const STRUCTURE = ["tree parent", "skeleton", "parent"];

/** @param {string[]} values */
function sortedNumbers(values) {
  return Float64Array.from(values.filter(Boolean), (value) => Number(value) || 0).sort();
}

class App {
  /** @param {Run} run */
  constructor(run) {
    const { header } = run;
    const refresh = () => this.refresh();
    const select = (/** @type {number | null} */ node) => this.select(node);
    this.run = run;
    /** @type {number | null} */
    this.selected = null;
    this.framePending = false;
    /** The time of the last frame, while playing. @type {number | null} */
    this.lastFrame = null;
    /** What the panels were last filled for. @type {unknown[]} */
    this.filledFor = [];
    this.colours = { values: [""], ranking: sortedNumbers([]) };
    /** @type {Map<Span, string>} */
    this.busiestLabels = new Map();
    this.answer = run.values(header.labels.includes("distance") ? "distance" : "estimate", header.rounds);

    this.player = new Player(run, refresh);
    this.camera = new Camera(byId("graph", HTMLCanvasElement), header.places, refresh, select);
    this.drawing = new Drawing(run, this.camera);
    this.inspector = new Inspector(run, select, (round) => this.player.seek(round));
    this.timeline = new Timeline(byId("timeline", HTMLElement), run.spans, (span) => this.player.jumpTo(span));
    this.scrubber = byId("scrubber", HTMLInputElement);
    this.speed = byId("speed", HTMLSelectElement);
    this.skip = byId("skip", HTMLInputElement);
    this.label = byId("label", HTMLSelectElement);
    this.node = byId("node", HTMLSelectElement);
    this.introduce();
    this.listen();
  }

  introduce() {
    const { title, names, edges, rounds, messages, bandwidthBits, labels } = this.run.header;
    document.title = title;
    setText("title", title);
    const counts = { node: names.length, edge: edges.length, round: rounds, message: messages };
    const facts = Object.entries(counts).map(([noun, number]) => counted(number, noun));
    if (bandwidthBits) facts.push(`links of ${bandwidthBits} bits a round`);
    setText("facts", facts.join(" · "));
    setText("rounds", grouped(rounds));
    this.scrubber.max = String(rounds);
    const values = labels.filter((label) => !STRUCTURE.includes(label));
    this.label.append(new Option("follow the step", ""), ...values.map((label) => new Option(label, label)));
    this.node.append(new Option("Click a node, or choose one", ""), ...names.map((name) => new Option(name)));
    byId("ramp", HTMLElement).style.background = `linear-gradient(to right, ${RAMP.join(",")})`;
  }

  listen() {
    const { player } = this;
    /** @type {Record<string, () => void>} */
    const actions = {
      play: () => player.toggle(),
      back: () => player.step(-1),
      forward: () => player.step(1),
      "previous-step": () => player.stepPhase(-1),
      "next-step": () => player.stepPhase(1),
    };
    for (const [id, action] of Object.entries(actions)) byId(id, HTMLElement).addEventListener("click", action);
    this.scrubber.addEventListener("input", () => player.seek(Number(this.scrubber.value)));
    this.node.addEventListener("change", () => this.select(this.node.selectedIndex ? this.node.selectedIndex - 1 : null));
    document.addEventListener("change", () => this.refresh());
    // A clicked control gives the keys back, so that the space bar still plays.
    document.addEventListener("click", ({ target, detail }) => {
      const focused = document.activeElement;
      if (detail && focused instanceof HTMLElement && !(target instanceof HTMLSelectElement)) focused.blur();
    });
    document.addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { player, speed } = this;
    /** @param {number} change */
    const pace = (change) => {
      speed.selectedIndex = Math.max(0, Math.min(speed.length - 1, speed.selectedIndex + change));
    };
    /** @type {Record<string, (() => void) | undefined>} */
    const keys = {
      " ": () => player.toggle(),
      arrowleft: () => player.step(-1),
      arrowright: () => player.step(1),
      arrowup: () => player.stepPhase(-1),
      arrowdown: () => player.stepPhase(1),
      home: () => player.seek(0),
      end: () => player.seek(Infinity),
      "+": () => pace(1),
      "=": () => pace(1),
      "-": () => pace(-1),
      s: () => this.skip.click(),
      f: () => this.camera.fit(),
      escape: () => this.select(null),
    };
    const { target, key } = event;
    const ownsSpace = target instanceof HTMLElement && target.matches("button, [type=checkbox]");
    const isTaken = (target instanceof HTMLSelectElement && key !== "Escape") || (key === " " && ownsSpace);
    const action = keys[key.toLowerCase()];
    if (!action || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    this.refresh();
  }

  /** @param {number | null} node */
  select(node) {
    this.selected = node;
    this.node.selectedIndex = (node ?? -1) + 1;
    this.refresh();
  }

  /** Reads the settings, and asks for a frame. */
  refresh() {
    Object.assign(this.player, { speed: Number(this.speed.value), skipsIdle: this.skip.checked });
    if (!this.framePending) requestAnimationFrame((time) => this.frame(time));
    this.framePending = true;
  }

  /** @param {number} time */
  frame(time) {
    const { player, selected } = this;
    this.framePending = false;
    // A tab that was hidden goes on from where it was.
    if (player.playing) player.advance(Math.min(0.25, (time - (this.lastFrame ?? time)) / 1000));
    this.lastFrame = player.playing ? time : null;
    setText("play", player.playing ? "Pause" : "Play");
    const wanted = [player.round, player.span, selected, this.label.value];
    if (wanted.some((part, at) => part !== this.filledFor[at])) {
      this.filledFor = wanted;
      this.chooseColours();
      this.fillPanels();
    }
    const shows = (/** @type {string} */ layer) => byId(`show-${layer}`, HTMLInputElement).checked;
    this.drawing.draw({ ...this.colours, round: player.round, flight: player.flight, selected, shows });
  }

  /** The value that a phase changes most, not counting its last round. @param {Span} span */
  busiestLabel(span) {
    const { changes, header } = this.run;
    const known = this.busiestLabels.get(span);
    if (known !== undefined) return known;
    // On a tie the estimate wins, and then the label that came first.
    const counts = new Map(header.labels.map((label) => [label, label === "estimate" ? 0.5 : 0]));
    const [first, end] = [span.start, span.end - 1].map((round) => rowsUpTo(changes, round));
    for (const number of span.children.length ? [] : changes.label.subarray(first, end)) {
      counts.set(header.labels[number], (counts.get(header.labels[number]) ?? 0) + 1);
    }
    const values = [...counts].filter(([label]) => !STRUCTURE.includes(label));
    const busiest = values.sort((a, b) => b[1] - a[1])[0]?.[0] ?? "estimate";
    this.busiestLabels.set(span, busiest);
    return busiest;
  }

  chooseColours() {
    const { run } = this;
    const { round, span } = this.player;
    const answerLabel = round === run.header.rounds ? run.header.answerLabel : null;
    const label = this.label.value || (answerLabel ?? this.busiestLabel(span));
    const values = run.values(label, round);
    // Estimates keep one scale for the whole run, so that they can be seen to settle.
    const ranking = sortedNumbers(label === "estimate" ? this.answer : values);
    this.colours = { values, ranking };
    setText("scale-name", label);
    setText("scale-bottom", grouped(ranking[0] ?? 0));
    setText("scale-top", grouped(ranking.at(-1) ?? 0));
    byId("scale-over", HTMLElement).hidden = label !== "estimate";
  }

  fillPanels() {
    const { run, selected, answer } = this;
    const { round, span } = this.player;
    this.scrubber.value = String(round);
    setText("round", grouped(round));
    setText("phase-path", lineage(span).slice(0, -1).map(({ name }) => `${name} ›`).join(" "));
    setText("phase", span.name);
    setText("sentence", span.sentence);
    this.timeline.show(span, round);

    const [first, end] = run.messageRows(round);
    const length = span.end - span.start;
    const place = `Round ${grouped(round - span.start)} of ${grouped(length)} in this phase`;
    const lines = [length ? `${place} · ${counted(end - first, "message")}` : "This phase takes no rounds"];
    if (run.header.labels.includes("estimate")) {
      const settled = run.values("estimate", round).filter((value, node) => value && value === answer[node]);
      lines.push(`${grouped(settled.length)} of ${grouped(answer.filter(Boolean).length)} estimates are final`);
    }
    setText("activity", lines.join("\n"));
    const details = selected === null ? [] : this.inspector.describe(selected, round);
    byId("details", HTMLElement).replaceChildren(...details);
  }
}

try {
  // Under a name, so that the run can be examined from the browser's console.
  Object.assign(window, { replay: new App(await Run.load(byId("data", HTMLElement).textContent ?? "")) });
} catch (error) {
  setText("title", "This replay can't be opened");
  setText("facts", `The file is damaged, or the browser is too old: ${error}`);
}
