/** Which transitions runs have taken. A transition is one arc of a model in one entry of a table. */
import { Graph } from './graph.js';
import { type Arc, describeArc, type Model } from './models.js';

export interface CoverageReport {
  readonly name: string;
  readonly entries: number;
  readonly transitions: number;
  readonly covered: number;
  readonly percent: number;
  /** For each arc, how many entries took it, and the first few that did not. */
  readonly arcs: readonly { readonly arc: string; readonly covered: number; readonly firstMissing: number[] }[];
  /** Steps from a state outside the model, to which a branch sharing the counter had led. */
  readonly aliases: number;
}

const MISSING_SHOWN = 8;

export class Coverage {
  readonly graph: Graph;
  aliases = 0;
  /** By arc, then by entry. */
  private readonly taken: Uint8Array[];

  constructor(
    readonly name: string,
    readonly model: Model,
    readonly entries: number,
  ) {
    this.graph = new Graph(model);
    this.taken = model.arcs.map(() => new Uint8Array(entries));
  }

  mark(entry: number, arc: Arc): void {
    this.taken[this.model.arcs.indexOf(arc)][entry] = 1;
  }

  /** Merges another run by union. Percentages cannot be added, since runs overlap. */
  include(other: Coverage): void {
    other.taken.forEach((entries, arc) => entries.forEach((taken, entry) => (this.taken[arc][entry] |= taken)));
    this.aliases += other.aliases;
  }

  report(): CoverageReport {
    const { name, model, entries, aliases } = this;
    const arcs = this.taken.map((taken, index) => {
      const firstMissing: number[] = [];
      for (let entry = -1; firstMissing.length < MISSING_SHOWN && (entry = taken.indexOf(0, entry + 1)) >= 0;)
        firstMissing.push(entry);
      return {
        arc: describeArc(model, model.arcs[index]),
        covered: taken.reduce((sum, one) => sum + one, 0),
        firstMissing,
      };
    });
    const covered = arcs.reduce((sum, arc) => sum + arc.covered, 0);
    const transitions = entries * arcs.length;
    return { name, entries, transitions, covered, percent: (100 * covered) / transitions, arcs, aliases };
  }
}
