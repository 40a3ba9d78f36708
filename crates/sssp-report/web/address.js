// The round, the phase and the chosen node, in the page's address.

/** @import { Player } from "./player.js" */

/** Browsers limit how often an address may change, in milliseconds. */
const PAUSE = 400;

export class Address {
  /** @param {Player} player @param {(node: number | null) => void} select */
  constructor(player, select) {
    this.player = player;
    this.select = select;
    this.wanted = "";
    this.isResting = false;
    this.read();
    addEventListener("hashchange", () => this.read());
  }

  read() {
    const { run } = this.player;
    const given = new URLSearchParams(location.hash.slice(1));
    const round = Math.round(Number(given.get("round"))) || 0;
    const span = run.spans[Number(given.get("phase") ?? NaN)];
    this.player.seek(round, span && span.start <= round && round <= span.end ? span : undefined);
    const name = given.get("node");
    const node = [run.header.names, run.names].map((all) => all.indexOf(name ?? "")).find((at) => at >= 0);
    this.select(name === null ? null : (node ?? null));
  }

  /** @param {number | null} selected */
  write(selected) {
    const { run, round, span } = this.player;
    const parts = new URLSearchParams({ round: String(round) });
    // Only a phase that the round does not settle is named.
    if (span !== run.spanAt(round)) parts.set("phase", String(run.spans.indexOf(span)));
    if (selected !== null) parts.set("node", run.header.names[selected]);
    this.wanted = `#${parts}`;
    this.flush();
  }

  flush() {
    if (this.isResting || this.wanted === (location.hash || "#round=0")) return;
    // A page inside a notebook's frame has no address of its own.
    if (location.protocol === "about:") return;
    history.replaceState(null, "", this.wanted);
    this.isResting = true;
    setTimeout(() => {
      this.isResting = false;
      this.flush();
    }, PAUSE);
  }
}
