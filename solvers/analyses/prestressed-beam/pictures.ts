// The states of a run as frames, each with its point on the load curve.
import { formatQuantity } from '../../model/format.ts';
import type { Dataset, Field, MeshDomain } from '../../results.ts';
import { LOAD_CURVE } from './describe-loading.ts';
import type { Loading } from './loading.ts';
import { sideView } from './side-view.ts';
import { solidView } from './solid-view.ts';
import type { State } from './state.ts';
import type { Structure } from './structure.ts';

const COLLAPSE_FIELDS = ['crackDamage', 'compressiveDamage', 'displacement'];

/** Checkpoints send only arrays that are new, so a state keeps its fields. */
function remembering(view: { domain: MeshDomain; fieldsOf(state: State): Field[] }) {
  const known = new WeakMap<State, Field[]>();
  const fieldsOf = (state: State) => known.get(state) ?? known.set(state, view.fieldsOf(state)).get(state)!;
  return { ...view, fieldsOf };
}

/** The frames stop at the highest load, which reports show. What follows it is a dataset of its own. */
export function picturesOf(structure: Structure) {
  const [side, solid] = [sideView(structure), solidView(structure)].map(remembering);
  const collapse = {
    ...side,
    fieldsOf: (state: State) => side.fieldsOf(state).filter(({ key }) => COLLAPSE_FIELDS.includes(key)),
  };
  const { units } = structure.beam;

  return (atRest: { label: string; state: State }[], loading?: Loading): Dataset[] => {
    const frameOf = ({ reading: { load, deflection }, state }: Loading['peak']) => ({
      label: `${formatQuantity(load, 'force', units)} at ${formatQuantity(deflection, 'length', units)}`,
      point: { x: deflection, y: load },
      state,
    });
    const peak = loading ? [frameOf(loading.peak)] : [];
    const loaded = loading?.frames.map(frameOf) ?? [];
    const rising = [
      ...atRest.map((frame) => ({ ...frame, point: loading && { x: 0, y: 0 } })),
      ...loaded.filter(({ point }) => point.x < peak[0].point.x),
      ...peak,
    ];
    const falling = loaded.filter(({ point }) => point.x > peak[0].point.x);
    const datasetOf = (
      label: string,
      { fieldsOf, ...view }: typeof side,
      frames: typeof rising,
    ): Dataset => ({
      label,
      ...view,
      drawn: true,
      curve: loading && LOAD_CURVE.key,
      frames: frames.map(({ state, ...frame }) => ({ ...frame, fields: fieldsOf(state) })),
    });
    return [
      ...(falling.length > 0 ? [datasetOf('Past the highest load', collapse, [...peak, ...falling])] : []),
      { ...datasetOf('Tendons and bars', solid, rising), upright: true },
      datasetOf('Cracks and damage', side, rising),
    ];
  };
}
