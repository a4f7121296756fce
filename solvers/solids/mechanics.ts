// The mechanical state that one step hands to the next, and the loading of a step over time.
import { InputError } from '../errors.ts';
import type { Term } from '../fem/assembly.ts';
import { discretiseMechanics } from '../fem/discretise.ts';
import type { Dofs } from '../fem/dofs.ts';
import type { ElementGroup } from '../fem/element.ts';
import type { MechanicalGroup, MechanicalState } from '../fem/elements/mechanical.ts';
import { Table } from '../materials/table.ts';
import { AXES } from '../materials/voigt.ts';
import type { Load } from './conditions-schema.ts';
import { mechanicalLoad } from './loads.ts';
import { looseNodes, tabulated, type Schedule } from './restraints.ts';
import type { MonitorInput } from './schema.ts';
import type { Session } from './session.ts';
import type { Placed, LoadStep } from './step.ts';

export class Mechanics {
  readonly session: Session;
  readonly dofs: Dofs;
  readonly groups: MechanicalGroup[];
  readonly state: MechanicalState;
  /** As the last static or dynamic step left them. */
  u: Float64Array;
  velocity: Float64Array;
  balance: Float64Array;
  temperature: Float64Array;
  large = false;
  time = 0;
  acting: { load: Placed<Load>; factor: number }[] = [];

  /** `loose` nodes belong to no element, but move. */
  constructor(session: Session, loose = looseNodes(session, false)) {
    const { workspace, body, initialTemperature } = session;
    this.session = session;
    this.state = { large: false, elastic: false, initialTemperature, temperature: initialTemperature };
    ({ dofs: this.dofs, groups: this.groups } = discretiseMechanics(
      workspace,
      body,
      session.behaviourOf,
      this.state,
      loose,
    ));
    this.u = this.velocity = this.balance = new Float64Array(this.dofs.count);
    this.temperature = initialTemperature;
  }

  get bodyTerms(): Term[] {
    return this.groups.map((group) => ({ group, factor: 1 }));
  }

  loadGroups(load: Placed<Load>, follows: boolean): ElementGroup[] {
    return mechanicalLoad(this.session, load, this.dofs, this.groups, follows);
  }

  /** The step's temperatures over time, from `start`. */
  temperatures(
    { loads }: LoadStep,
    start: Float64Array,
    base: Float64Array,
    ramp: Schedule,
  ): (t: number) => Float64Array {
    const patches = loads.flatMap((load) =>
      load.type === 'temperature' ? [{ nodes: this.session.select(load, 'nodes'), value: load.value }] : [],
    );
    const bare = this.session.body.regions.find(({ input, material }) => input && !material.expansion);
    if (bare && (patches.length > 0 || base !== this.session.initialTemperature)) {
      this.session.warn(
        `The material "${bare.materialName}" has no alpha, so temperature does not strain it.`,
      );
    }
    if (patches.length === 0 && start === base) return () => start;
    const tables = patches.map(({ value }) => (Array.isArray(value) ? Table.ofPairs(value) : undefined));
    return (t) => {
      const share = ramp(t);
      const temperature = start.map((value, node) => value + share * (base[node] - value));
      patches.forEach(({ nodes, value }, i) => {
        for (const node of nodes)
          temperature[node] = tables[i]?.at(t)[0] ?? start[node] + share * ((value as number) - start[node]);
      });
      return temperature;
    };
  }

  /** The mean displacement of the monitored nodes, as weights on the degrees of freedom. */
  monitorWeights({ monitor, path }: Placed<{ monitor?: MonitorInput }>): Float64Array | undefined {
    if (!monitor) return undefined;
    const nodes = this.session.select({ ...monitor, path: [...path, 'monitor'] }, 'nodes');
    const weights = new Float64Array(this.dofs.count);
    for (const node of nodes) {
      const dof = this.dofs.at(node, AXES.indexOf(monitor.direction));
      if (dof < 0 || AXES.indexOf(monitor.direction) >= this.session.body.dimensions)
        throw new InputError(
          `node ${this.session.body.mesh.nodeIds[node]} does not move along ${monitor.direction}.`,
          [...path, 'monitor'],
        );
      weights[dof] = 1 / nodes.length;
    }
    return weights;
  }
}

/** Over a step the loads of the step before fade as its own come on, so a load that both list stays level. */
export class Loading {
  readonly groups: ElementGroup[];
  private readonly mechanics: Mechanics;
  private readonly entries: { load: Placed<Load>; groups: ElementGroup[]; factor: Schedule }[];
  private readonly temperature: (t: number) => Float64Array;

  constructor(mechanics: Mechanics, step: LoadStep & { largeDeformation: boolean }, ramp: Schedule) {
    const fading = mechanics.acting.map(({ load, factor }) => ({
      load,
      factor: (t: number) => factor * (1 - ramp(t)),
    }));
    const own = step.loads.map((load) => ({
      load,
      factor: 'amplitude' in load && load.amplitude ? tabulated(load.amplitude) : ramp,
    }));
    this.mechanics = mechanics;
    this.entries = [...fading, ...own].map((entry) => ({
      ...entry,
      groups: mechanics.loadGroups(entry.load, step.largeDeformation),
    }));
    this.groups = [...mechanics.groups, ...this.entries.flatMap(({ groups }) => groups)];
    this.temperature = mechanics.temperatures(
      step,
      mechanics.temperature,
      mechanics.session.baseTemperature,
      ramp,
    );
    Object.assign(mechanics.state, { large: step.largeDeformation, elastic: false });
  }

  get linear(): boolean {
    return !this.mechanics.state.large && !this.mechanics.groups.some(({ plastic }) => plastic);
  }

  /** Whether a linear step keeps one matrix throughout. */
  get constantMatrix(): boolean {
    return this.linear && !this.mechanics.session.body.regions.some(({ input }) => input?.atTemperature);
  }

  readonly terms = (t: number): Term[] => {
    this.mechanics.state.temperature = this.temperature(t);
    this.mechanics.state.time = this.mechanics.time + t;
    const loads = this.entries.flatMap(({ groups, factor }) =>
      groups.map((group) => ({ group, factor: factor(t) })),
    );
    return [...this.mechanics.bodyTerms, ...loads];
  };

  /** Makes the state at t the start of the next step. */
  finish(t: number): void {
    const { mechanics } = this;
    mechanics.state.temperature = mechanics.temperature = this.temperature(t);
    mechanics.state.time = mechanics.time += t;
    mechanics.large = mechanics.state.large;
    mechanics.acting = this.entries
      .map(({ load, factor }) => ({ load, factor: factor(t) }))
      .filter(({ factor }) => factor !== 0);
  }
}
