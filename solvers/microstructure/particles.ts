// Bodies of revolution in a periodic box: the description that voxels and fitted meshes are both made from.

/** A cylinder has flat ends, a capsule hemispherical ones. In a 2D cell, a sphere is a disk. */
export type ParticleShape = 'sphere' | 'spheroid' | 'cylinder' | 'capsule';

export interface Solid {
  shape: ParticleShape;
  /** Across the axis. */
  radius: number;
  /** Along the axis, from end to end. That of a sphere is its diameter. */
  length: number;
}

export interface Particle extends Solid {
  /** x, y and z, within the box. The particle may reach through the faces. */
  centre: number[];
  /** A unit vector. */
  axis: number[];
  /** An index into the cell's phases. */
  phase: number;
  /** Lies outside the radius and the length; see `withCoating`. */
  coating?: { thickness: number; phase: number };
}

export interface ParticleCell {
  /** The box runs from the origin to here, and repeats along each axis. Two values make a 2D cell. */
  size: number[];
  /** The names of a mesh's cell groups. Phase 0 is the matrix. */
  phases: string[];
  /** Only disks may overlap. Then any core covers any coating, and later disks cover earlier ones. */
  particles: Particle[];
}

/** The solid that the outside of the coating bounds: the same shape, larger by the thickness along each axis. */
export function withCoating(particle: Particle): Particle {
  const thickness = particle.coating?.thickness ?? 0;
  return { ...particle, radius: particle.radius + thickness, length: particle.length + 2 * thickness };
}

/** The area of a disk if there are 2 dimensions. */
export function solidVolume({ shape, radius, length }: Solid, dimensions: number): number {
  const section = Math.PI * radius ** 2;
  if (dimensions === 2) return section;
  if (shape === 'cylinder') return section * length;
  if (shape === 'capsule') return section * (length - (2 * radius) / 3);
  return (2 * section * length) / 3;
}

/** How far a solid reaches from its centre along a unit direction, which has this cosine with its axis. */
export function reach({ shape, radius, length }: Solid, cosine: number): number {
  const along = Math.abs(cosine);
  const across = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  if (shape === 'cylinder') return (length / 2) * along + radius * across;
  if (shape === 'capsule') return (length / 2 - radius) * along + radius;
  return Math.sqrt(((length / 2) * along) ** 2 + (radius * across) ** 2);
}

/** Whether a solid holds the point at this offset from its centre. */
export function holds(particle: Particle, x: number, y: number, z: number): boolean {
  const { shape, radius, length, axis } = particle;
  const along = Math.abs(x * axis[0] + y * axis[1] + z * axis[2]);
  const acrossSquared = x * x + y * y + z * z - along * along;
  if (shape === 'cylinder') return along < length / 2 && acrossSquared < radius * radius;
  const beyond =
    shape === 'capsule' ? Math.max(0, along - length / 2 + radius) : (along * 2 * radius) / length;
  return acrossSquared + beyond * beyond < radius * radius;
}

/** The periodic copies of a particle, itself among them, whose bounding boxes meet the cell's. */
export function periodicImages(particle: Particle, size: number[]): Particle[] {
  const outer = withCoating(particle);
  let centres = [particle.centre];
  size.forEach((period, k) => {
    const extent = reach(outer, particle.axis[k]);
    const first = Math.ceil((-extent - particle.centre[k]) / period);
    const last = Math.floor((period + extent - particle.centre[k]) / period);
    const shifts = Array.from({ length: last - first + 1 }, (_, i) => (first + i) * period);
    centres = centres.flatMap((centre) => shifts.map((shift) => centre.with(k, centre[k] + shift)));
  });
  return centres.map((centre) => ({ ...particle, centre }));
}
