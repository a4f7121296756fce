// Moves a vertex, within the surfaces and faces that it lies on, so that its worst tetrahedron improves.
import { FORBIDDEN, type Gauge } from './gauge.ts';
import type { Tetrahedra } from './tetrahedra.ts';

/** The steps tried, as shares of the distance to the neighbours. */
const STEPS = [0.25, 0.08, 0.025];
/** Tetrahedra within this much quality of the worst one share in choosing the direction. */
const BAND = 0.05;

const origin = new Float64Array(3);
const point = new Float64Array(3);
const direction = new Float64Array(3);

function moveAlong(mesh: Tetrahedra, v: number, held: number, step: number): boolean {
  for (let k = 0; k < 3; k++) {
    point[k] = origin[k] + (held & (1 << k) ? 0 : step * direction[k]);
  }
  const patches = mesh.patches[v];
  if (patches && !mesh.scene.surfaces[mesh.owners[v]].project(point, patches, held)) return false;
  for (let k = 0; k < 3; k++) if (!(point[k] >= 0 && point[k] < mesh.scene.size[k])) return false;
  mesh.place(v, point);
  return true;
}

/** True if the vertex moved, which it does only to gain at least `gain`. */
export function smoothVertex(gauge: Gauge, v: number, gain: number): boolean {
  const { mesh } = gauge;
  const star = mesh.around(v);
  const qualities = star.map((t) => gauge.quality(t));
  const worst = Math.min(...qualities);
  if (worst === FORBIDDEN) return false;
  const active = star.filter((_, n) => qualities[n] < worst + BAND);
  const weights = qualities.filter((q) => q < worst + BAND).map((q) => (1 - (q - worst) / BAND) ** 2);
  const merit = () => active.reduce((sum, t, n) => sum + weights[n] * gauge.quality(t), 0);

  mesh.load(star[qualities.indexOf(worst)]);
  const corner = mesh.vertex.indexOf(v);
  let distance = 0;
  for (let i = 0; i < 4; i++) distance += Math.sqrt(mesh.squaredLength(corner, i)) / 3;

  mesh.read(v, origin);
  const held = mesh.held(v);
  const before = merit();
  const slopes = [0, 1, 2].map((k) => {
    direction.fill(0)[k] = 1;
    return !(held & (1 << k)) && moveAlong(mesh, v, held, 1e-5 * distance) ? merit() - before : 0;
  });
  const steepness = Math.hypot(...slopes);
  if (steepness > 1e-9 && steepness < Infinity) {
    direction.set(slopes.map((slope) => slope / steepness));
    // The tetrahedra that nearly set the limit already are the likeliest to refuse a step.
    const order = [...star.keys()].sort((m, n) => qualities[m] - qualities[n]);
    for (const step of STEPS) {
      if (
        moveAlong(mesh, v, held, step * distance) &&
        order.every((n) => gauge.quality(star[n]) > worst + gain)
      )
        return true;
    }
  }
  mesh.place(v, origin);
  return false;
}
