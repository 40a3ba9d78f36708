// The current round, and the ways to move it.

/** @import { Run, Span } from "./run.js" */

/** Where a paused message is drawn: past the middle of its link, so that its direction shows. */
const AT_REST = 0.62;
/** Above this many rounds a second, a message's flight is too short to see. */
const MAX_ANIMATED = 10;

export class Player {
  /** @param {Run} run @param {() => void} onChange */
  constructor(run, onChange) {
    this.run = run;
    this.onChange = onChange;
    this.round = 0;
    /** A phase of no rounds can be current too, so the round does not settle this. */
    this.span = run.spanAt(0);
    this.playing = false;
    this.speed = 3;
    this.skipsIdle = true;
    /** The part of the current round that has been played. */
    this.elapsed = 0;
  }

  get flight() {
    return this.playing && this.speed <= MAX_ANIMATED ? this.elapsed : AT_REST;
  }

  /** @param {number} round @param {Span} [span] */
  seek(round, span) {
    this.round = Math.max(0, Math.min(this.run.header.rounds, round));
    this.span = span ?? this.run.spanAt(this.round);
    this.onChange();
  }

  /** Pauses, and goes to the next or the previous round. @param {number} direction */
  step(direction) {
    this.stopAt(this.beside(this.round, direction));
  }

  /** @param {number} round @param {Span} [span] */
  stopAt(round, span) {
    this.playing = false;
    this.seek(round, span);
  }

  /** @param {number} round @param {number} direction */
  beside(round, direction) {
    return this.skipsIdle ? this.run.busyRound(round, direction) : round + direction;
  }

  /** Goes to a phase's first round. @param {Span} span */
  jumpTo(span) {
    this.seek(Math.min(span.start + 1, span.end), span);
  }

  /** Goes to the next or the previous innermost phase. @param {number} direction */
  stepPhase(direction) {
    const { spans } = this.run;
    const here = spans.indexOf(this.span);
    const ahead = direction > 0 ? spans.slice(here + 1) : spans.slice(0, here).reverse();
    const step = ahead.find((span) => !span.children.length && (direction < 0 || span.start >= this.round - 1));
    if (step) this.jumpTo(step);
    else this.seek(direction * Infinity);
  }

  toggle() {
    this.playing = !this.playing;
    this.elapsed = AT_REST;
    if (this.playing && this.round === this.run.header.rounds) this.seek(0);
    this.onChange();
  }

  /** @param {number} seconds since the last frame */
  advance(seconds) {
    let { round } = this;
    for (this.elapsed += seconds * this.speed; this.elapsed >= 1; this.elapsed--) {
      round = this.beside(round, 1);
    }
    if (round >= this.run.header.rounds) this.playing = false;
    if (round !== this.round) this.seek(round);
    this.onChange();
  }
}
