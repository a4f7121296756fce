// The concrete from the side, with a rectangle for each particle.
import { Figure } from '../../mesh/figure.ts';
import type { Weights } from '../../meshfree/moving-least-squares.ts';
import type { Dimension } from '../../model/units.ts';
import type { Field, Glyphs } from '../../results.ts';
import type { Beam } from './beam.ts';
import type { State } from './state.ts';
import type { Structure } from './structure.ts';

const ARROWS_PER_HEIGHT = 2;

export function scalarField(key: string, label: string, dimension: Dimension, values: Float32Array): Field {
  return { key, label, dimension, kind: 'scalar', location: 'cell', components: [values] };
}

export function displacementField(components: Float32Array[]): Field {
  return {
    key: 'displacement',
    label: 'Displacement',
    dimension: 'length',
    kind: 'vector',
    location: 'point',
    components,
  };
}

/** Along x, y and z, of the concrete at some places. */
export function displacementsAt(places: Weights[], u: Float64Array, length = places.length): Float32Array[] {
  const components = [0, 1, 2].map(() => new Float32Array(length));
  places.forEach((weights, node) => {
    for (const [particle, weight] of weights) {
      components[0][node] += weight * u[2 * particle];
      components[1][node] += weight * u[2 * particle + 1];
    }
  });
  return components;
}

export function glyphsOf({ input: { supports = [], loads = [] }, height }: Beam): Glyphs[] {
  const arrows = loads.flatMap(({ at, width }) => {
    const count = Math.min(20, Math.ceil((ARROWS_PER_HEIGHT * width) / height));
    return Array.from({ length: count }, (_, k) => at + width * ((k + 0.5) / count - 0.5));
  });
  const glyphs: Glyphs[] = [
    {
      label: 'Supports',
      kind: 'support',
      places: supports.map(({ at }) => ({ position: [at, 0, 0], direction: [0, 1, 0] })),
    },
    {
      label: 'Loads',
      kind: 'load',
      places: arrows.map((x) => ({ position: [x, height, 0], direction: [0, -1, 0] })),
    },
  ];
  return glyphs.filter(({ places }) => places.length > 0);
}

export function sideView({ beam, body }: Structure) {
  const { columns, rows, spacing, input, concrete } = beam;
  const xs = Array.from({ length: columns + 2 }, (_, i) =>
    Math.max(0, Math.min(input.length, (i - 0.5) * spacing[0])),
  );
  const ys = [0, ...rows.map(({ top }) => top)];
  const corners = xs.flatMap((x) => ys.map((y) => [x, y]));
  const figure = new Figure();
  for (const corner of corners) figure.addPoint(corner);
  for (let particle = 0; particle < body.count; particle++) {
    const first = particle + Math.floor(particle / rows.length);
    figure.addCell([first, first + ys.length, first + ys.length + 1, first + 1]);
  }
  const shapes = corners.map(([x, y]) => body.shapes.at(x, y));
  const perParticle = (of: (particle: number) => number) => new Float32Array(body.count).map((_, i) => of(i));
  const zero = new Float32Array(body.count);
  const factors = Float32Array.from(body.factors);

  function fieldsOf({ u, strains, stresses, crackDamage, tensileDamage, compressiveDamage }: State): Field[] {
    const { E, nu } = concrete.input;
    const [xx, yy, xy] = [0, 1, 2].map((k) => perParticle((i) => stresses[3 * i + k]));
    // The largest principal value of what the stress does not account for.
    const opening = perParticle((i) => {
      const modulus = E * factors[i];
      const x = strains[3 * i] - (xx[i] - nu * yy[i]) / modulus;
      const y = strains[3 * i + 1] - (yy[i] - nu * xx[i]) / modulus;
      const shear = strains[3 * i + 2] - ((1 + nu) * xy[i]) / modulus;
      return crackDamage[i] * Math.max(0, (x + y) / 2 + Math.hypot((x - y) / 2, shear));
    });
    return [
      scalarField('crackDamage', 'Crack damage', 'none', crackDamage),
      scalarField('crackStrain', 'Crack strain', 'none', opening),
      scalarField('tensileDamage', 'Tensile damage', 'none', tensileDamage),
      scalarField('compressiveDamage', 'Compressive damage', 'none', compressiveDamage),
      {
        ...scalarField('stress', 'Stress', 'stress', xx),
        kind: 'stress',
        components: [xx, yy, zero, zero, zero, xy],
      },
      displacementField(displacementsAt(shapes, u)),
      ...(input.scatter ? [scalarField('scatter', 'Scatter factor', 'none', factors)] : []),
    ];
  }
  return { domain: figure.finish(), fieldsOf };
}
