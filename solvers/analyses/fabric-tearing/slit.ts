// One slit under a rising load. A share is the remote yarn load over the breaking load.
import { rootBetween } from '../../stepping/bracket.ts';
import type { Fabric } from './fabric.ts';
import { Sheet } from './sheet.ts';
import { SlipState } from './slip.ts';

const ACCURACY = 1e-9;

export interface Stage {
  share: number;
  state: SlipState;
}

export class Slit {
  readonly cutYarns: number;
  readonly elastic: SlipState;
  /** Infinite if nothing slips. */
  readonly firstSlipShare: number;
  /** When the first intact yarn breaks, whatever the second carries. */
  readonly firstYarnRupture: Stage;
  /** When either of the two breaks. */
  readonly tearing: Stage;
  private readonly tolerance: number;

  constructor({ tolerance, heldYarn }: Pick<Fabric, 'tolerance' | 'heldYarn'>, cutYarns: number) {
    this.cutYarns = cutYarns;
    this.tolerance = tolerance;
    this.elastic = new SlipState(new Sheet(cutYarns, heldYarn), 0);
    this.firstSlipShare = this.elastic.load / tolerance;
    this.firstYarnRupture = this.rupture(0);
    const [first, second] = this.firstYarnRupture.state.concentrations;
    this.tearing = second > first ? this.rupture(1) : this.firstYarnRupture;
  }

  at(share: number): Stage {
    return { share, state: this.reach(({ load }) => load, share * this.tolerance) };
  }

  private rupture(yarn: number): Stage {
    const state = this.reach(({ load, concentrations }) => load * concentrations[yarn], this.tolerance);
    return { share: 1 / state.concentrations[yarn], state };
  }

  /** The state in which a measure that rises with the slip length meets its target. */
  private reach(measure: (state: SlipState) => number, target: number): SlipState {
    let state = this.elastic;
    if (measure(state) >= target * (1 - ACCURACY)) return state;
    const gap = (length: number) => {
      state = new SlipState(this.elastic.sheet, length);
      return measure(state) / target - 1;
    };
    let lengths = [0, 1];
    let gaps = [measure(state) / target - 1, gap(1)];
    while (gaps[1] < 0) {
      lengths = [lengths[1], 2 * lengths[1]];
      gaps = [gaps[1], gap(lengths[1])];
    }
    const length = rootBetween(gap, lengths, gaps, ACCURACY);
    if (length !== state.length) gap(length);
    if (!(Math.abs(measure(state) / target - 1) < 1e3 * ACCURACY))
      throw new Error(`The slip length was not found for ${this.cutYarns} cut yarns.`);
    return state;
  }
}
