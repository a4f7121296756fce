// Reference cells, in VTK's node order. A wedge's first triangle turns towards its second, as in Abaqus and Gmsh.
// Shape functions, faces and mirror images all follow from the node positions and a list of monomials.
import { inverse, type Matrix } from '../linalg/small.ts';

export type Shape = 'point' | 'line' | 'triangle' | 'quad' | 'tet' | 'wedge' | 'hex';

export interface CellType {
  name: CellName;
  /** Its place in CELL_TYPES. */
  index: number;
  shape: Shape;
  dimension: number;
  order: number;
  corners: number;
  /** Node positions, from 0 to 1 along each axis. */
  nodes: Matrix;
  /** The powers of r, s and t that span the shape functions. */
  monomials: Matrix;
  /** In the order of Abaqus's face numbers, turned to face outwards. */
  faces: { type: CellType; nodes: number[] }[];
  /** The node order of the cell turned inside out. */
  mirror: number[];
}

const SHAPES: Record<Shape, { dimension: number; corners: number; faces: string }> = {
  point: { dimension: 0, corners: 1, faces: '' },
  line: { dimension: 1, corners: 2, faces: '0 1' },
  triangle: { dimension: 2, corners: 3, faces: '01 12 20' },
  quad: { dimension: 2, corners: 4, faces: '01 12 23 30' },
  tet: { dimension: 3, corners: 4, faces: '021 013 123 203' },
  wedge: { dimension: 3, corners: 6, faces: '021 345 0143 1254 2035' },
  hex: { dimension: 3, corners: 8, faces: '0321 4567 0154 1265 2376 3047' },
};

// Twice the coordinates of each node. A cell of fewer nodes takes the first ones.
const POSITIONS: Record<Shape, string> = {
  point: '000',
  line: '000 200 100',
  triangle: '000 200 020 100 110 010',
  quad: '000 200 220 020 100 210 120 010 110',
  tet: '000 200 020 002 100 110 010 001 101 011',
  wedge: '000 200 020 002 202 022 100 110 010 102 112 012 001 201 021 101 111 011',
  hex: '000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111',
};

const NODE_COUNTS = {
  point1: 1,
  line2: 2,
  line3: 3,
  triangle3: 3,
  triangle6: 6,
  quad4: 4,
  quad8: 8,
  quad9: 9,
  tet4: 4,
  tet10: 10,
  wedge6: 6,
  wedge15: 15,
  wedge18: 18,
  hex8: 8,
  hex20: 20,
  hex27: 27,
};

export type CellName = keyof typeof NODE_COUNTS;

export function parsePositions(text: string): Matrix {
  return text.split(' ').map((digits) => [...digits].map((digit) => Number(digit) / 2));
}

function monomialsOf(shape: Shape, order: number, count: number): Matrix {
  const { dimension } = SHAPES[shape];
  const all = Array.from({ length: 27 }, (_, i) => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)]);
  // The degree in each factor of the cell: a wedge is a triangle times a line.
  const degrees = ([r, s, t]: number[]) =>
    shape === 'tet' ? [r + s + t] : shape === 'triangle' || shape === 'wedge' ? [r + s, t] : [r, s, t];
  const complete = all.filter(
    (powers) => Math.max(...degrees(powers)) <= order && !powers.slice(dimension).some(Boolean),
  );
  // Serendipity cells keep the monomials that are quadratic in one factor at most.
  return complete.length === count
    ? complete
    : complete.filter((powers) => degrees(powers).filter((d) => d === 2).length <= 1);
}

/** The place among `nodes` of each position. */
export function matchPositions(positions: Matrix, nodes: Matrix): number[] {
  return positions.map((position) => nodes.findIndex((node) => String(node) === String(position)));
}

export const CELL_TYPES: CellType[] = [];

function faceOf(corners: number[], nodes: Matrix): CellType['faces'][number] {
  const shape = (['point', 'line', 'triangle', 'quad'] as const)[corners.length - 1];
  const [origin, alongR, alongS] = [0, 1 % corners.length, corners.length - 1].map((i) => nodes[corners[i]]);
  const place = ([r, s]: number[]) => origin.map((x, k) => x + r * (alongR[k] - x) + s * (alongS[k] - x));
  const found = matchPositions(parsePositions(POSITIONS[shape]).map(place), nodes).filter(
    (node) => node >= 0,
  );
  return { type: cellType(`${shape}${found.length}` as CellName), nodes: found };
}

export function cellType(name: CellName): CellType {
  return CELL_TYPES.find((type) => type.name === name)!;
}

for (const [name, count] of Object.entries(NODE_COUNTS) as [CellName, number][]) {
  const shape = name.replace(/\d+/, '') as Shape;
  const { dimension, corners, faces } = SHAPES[shape];
  const nodes = parsePositions(POSITIONS[shape]).slice(0, count);
  const order = count > corners ? 2 : 1;
  const mirrored = nodes.map(([r, s, t]) => (shape === 'line' ? [1 - r, s, t] : [s, r, t]));
  CELL_TYPES.push({
    ...{ name, index: CELL_TYPES.length, shape, dimension, order, corners, nodes },
    monomials: monomialsOf(shape, order, count),
    faces: faces.match(/\d+/g)?.map((face) => faceOf([...face].map(Number), nodes)) ?? [],
    mirror: matchPositions(mirrored, nodes),
  });
}

/** The cell on the corners alone. */
export function linearType({ shape, corners }: CellType): CellType {
  return cellType(`${shape}${corners}` as CellName);
}

/** A monomial at a point, or its derivative along one axis. */
function monomialAt(powers: number[], point: number[], axis = -1): number {
  return powers.reduce(
    (product, p, k) => product * (k !== axis ? point[k] ** p : p && p * point[k] ** (p - 1)),
    1,
  );
}

const coefficients = new Map<CellType, Matrix>();

/** Each node's shape function, as factors of the monomials. */
export function shapeCoefficients(type: CellType): Matrix {
  if (!coefficients.has(type)) {
    const table = inverse(type.monomials.map((powers) => type.nodes.map((node) => monomialAt(powers, node))));
    // On these nodes every coefficient is a whole number.
    coefficients.set(
      type,
      table.map((row) => row.map(Math.round)),
    );
  }
  return coefficients.get(type)!;
}

/** The shape functions at a reference point, or their derivatives along one axis. */
export function shapeFunctions(type: CellType, point: number[], axis = -1): number[] {
  const monomials = type.monomials.map((powers) => monomialAt(powers, point, axis));
  return shapeCoefficients(type).map((row) => row.reduce((sum, value, m) => sum + value * monomials[m], 0));
}
