// Facets as arrays for vtk.js, in pieces small enough to be sent to the graphics card between two frames.
import { POINT, VALUE, VERTEX, type Facets } from '../../solvers/view/facets.ts';
import { OPACITY } from '../../solvers/view/tubes.ts';

export const VERTICES_PER_PIECE = 90_000;

export interface Piece {
  kind: 'triangles' | 'translucent' | 'bars' | 'outlines';
  opacity: number;
  points: Float32Array;
  /** Each vertex's place on the palette, from 0 to 1. */
  shares: Float32Array;
  /** Each cell as its count of vertices, then those. */
  cells: Uint32Array;
}

export function piecesOf(
  facets: Facets,
  look: { range: number[]; colours: number; edges: boolean },
): Piece[] {
  const { vertices } = facets;
  const {
    range: [low, high],
    colours,
  } = look;
  const opacities = {
    triangles: 1,
    bars: 1,
    translucent: OPACITY.surface,
    outlines: facets.translucent ? OPACITY.edge : 1,
  };
  function pieceOf(kind: Piece['kind'], listed: number[]): Piece {
    const corners = kind === 'bars' || kind === 'outlines' ? 2 : 3;
    const points = new Float32Array(3 * listed.length);
    const shares = new Float32Array(listed.length);
    const cells = new Uint32Array((listed.length / corners) * (corners + 1)).fill(corners);
    listed.forEach((vertex, i) => {
      for (let k = 0; k < 3; k++) points[3 * i + k] = vertices[VERTEX * vertex + POINT + k];
      const share = high > low ? (vertices[VERTEX * vertex + VALUE] - low) / (high - low) : 0.5;
      shares[i] = (0.5 + share * (colours - 1)) / colours;
      cells[i + 1 + Math.floor(i / corners)] = i;
    });
    return { kind, opacity: opacities[kind], points, shares, cells };
  }
  const kinds: Piece['kind'][] = ['triangles', 'translucent', 'bars'];
  if (look.edges) kinds.push('outlines');
  return kinds.flatMap((kind) => {
    const listed = facets[kind] ?? [];
    return Array.from({ length: Math.ceil(listed.length / VERTICES_PER_PIECE) }, (_, i) =>
      pieceOf(kind, listed.slice(i * VERTICES_PER_PIECE, (i + 1) * VERTICES_PER_PIECE)),
    );
  });
}
