// Where the explicit kernels keep things. The solver imports this file too, so it holds plain constants only.
// Elements are taken in pairs, and a slot holds one number of both. A tensor takes nine slots, row by row.

export const NODES_PER_TASK = 2048;

/** Slots of a pair's shape: per node the mean gradient, and per hourglass mode its product with the positions. */
export const GRADIENTS = 0;
export const MOMENTS = 24;
export const HOURGLASS = 36;
export const VOLUME = 40;
/** Bounds of the squared frequency: at rest, and per unit of added modulus. */
export const FREQUENCY = 41;
export const MOBILITY = 42;
export const SHAPE_SLOTS = 43;

/** Slots of a pair's state. Extensions are those of the most stretched bond, over B: now, and the largest so far. */
export const HOURGLASS_SHARE = 0;
export const EXTENSION = 1;
export const LARGEST_EXTENSION = 2;
export const PLASTIC_STRAIN = 3;
export const PIECE = 4;
/** The inverse of Fp. */
export const UNDO = 5;
export const BACK_STRESS = 14;
export const STATE_SLOTS = 23;

/** Numbers of a law. */
export const BOND_STIFFNESS = 0;
export const PEAK_STRAIN = 1;
export const BREAKING = 2;
export const VISCOSITY = 3;
export const SHEAR_MODULUS = 4;
export const STIFFNESS = 5;

/** Numbers of a task's totals. The two losses add up over the steps. */
export const STORED = 0;
export const HOURGLASS_STORED = 1;
export const HOURGLASS_LOST = 2;
export const PLASTIC_WORK = 3;
/** The square of 2 over the longest increment that the elements allow. */
export const TOP_FREQUENCY = 4;
/** The largest extension of bonds, or the largest elastic strain without them. */
export const TOP_STRAIN = 5;
/** An element that is inside out, counted from 1. */
export const INVERTED = 6;
export const TOTALS = 8;

/** Slots of a thread's work area. The elastic strain is in Voigt order. */
export const F = 0;
export const FE = 9;
export const CE = 18;
export const S = 27;
export const P = 36;
export const DIRECTION = 45;
export const SPARE = 54;
export const STRAIN = 63;
export const ENERGY = 69;
/** As TOP_STRAIN. */
export const REACH = 70;
/** The tangent is at most the initial one times STIFFENING, plus ADDED_MODULUS. */
export const STIFFENING = 71;
export const ADDED_MODULUS = 72;
/** What is left of the secant stiffness, and the work of this step's flow. */
export const SECANT = 73;
export const FLOW_WORK = 74;
export const FLOW_STRESS = 75;
export const FLOW_SLOPE = 76;
export const BACK_SLOPE = 77;
export const AMPLITUDES = 78;
export const NODAL = 90;
export const WORK_SLOTS = 128;
