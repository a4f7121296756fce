// Typical values at room temperature, each with its source.
export interface LibraryMaterial {
  name: string;
  group: string;
  source: string;
  properties: Record<string, unknown>;
}

const FAILURE_EXERCISE = 'Soden, Hinton and Kaddour, Compos. Sci. Technol. 58 (1998) 1011-1022';
const FREECAD = 'The FreeCAD material library';
const YOU =
  'You and Poznansky, "Dual scale non-linear stress analysis of a fibrous metal matrix composite" (2004), Table I';
const LIEW = 'Liew, Yang and Kitipornchai, J. Appl. Mech. 71 (2004) 839';
const BENEDETTI =
  'Benedetti, "An integral framework for computational thermo-elastic homogenization of polycrystalline materials", Table 1; alpha follows from its C and gamma';

const CRC =
  'CRC Handbook of Chemistry and Physics, 98th edition, as compiled by D. N. Blaschke in PyDislocDyn (metal_data.py)';

const perKelvin = (millionths: number) => `${millionths}e-6 1/K`;

function isotropic(gigapascals: number, nu: number, alpha?: number, more: object = {}) {
  return {
    E: `${gigapascals} GPa`,
    nu,
    ...(alpha === undefined ? {} : { alpha: perKelvin(alpha) }),
    ...more,
  };
}

function carbon(gigapascals: number, along: number, across: number) {
  const alpha = [along, across, across].map(perKelvin);
  return { E1: `${gigapascals} GPa`, E2: '15 GPa', nu12: 0.2, G12: '15 GPa', G23: '7 GPa', alpha };
}

function metal(density: number, conductivity: number, specificHeat: number, yieldStress: number) {
  return {
    density: `${density} kg/m3`,
    conductivity: `${conductivity} W/(m K)`,
    specificHeat: `${specificHeat} J/(kg K)`,
    yieldStress: `${yieldStress} MPa`,
  };
}

/** Cubic, tetragonal, hexagonal or trigonal, with axis 3 along c. */
function crystal([C11, C33, C12, C13, C14, C44, C66 = (C11 - C12) / 2]: number[], more: object = {}) {
  const rows = [
    [C11, C12, C13, C14, 0, 0],
    [C12, C11, C13, -C14, 0, 0],
    [C13, C13, C33, 0, 0, 0],
    [C14, -C14, 0, C44, 0, 0],
    [0, 0, 0, 0, C44, C14],
    [0, 0, 0, 0, C14, C66],
  ];
  return {
    stiffness: rows.map((row) => row.map((value) => (value ? `${Number(value.toFixed(2))} GPa` : 0))),
    ...more,
  };
}

function cubic([C11, C12, C44]: number[], alpha: number) {
  return crystal([C11, C11, C12, C12, 0, C44, C44], { alpha: perKelvin(alpha) });
}

/** Each is given across c, then along it. */
function uniaxial([alphaA, alphaC]: number[], [across, along]: number[]) {
  return {
    alpha: [alphaA, alphaA, alphaC].map(perKelvin),
    conductivity: [across, across, along].map((value) => `${value} W/(m K)`),
  };
}

type Entry = [name: string, source: string, properties: LibraryMaterial['properties']];

const CONCRETE_MODULI = {
  'C20/25': 30,
  'C25/30': 31,
  'C30/37': 33,
  'C35/45': 34,
  'C40/50': 35,
  'C45/55': 36,
  'C50/60': 37,
};

const GROUPS: Record<string, Entry[]> = {
  Fibres: [
    ['Carbon AS4', FAILURE_EXERCISE, carbon(225, -0.5, 15)],
    ['Carbon T300', FAILURE_EXERCISE, carbon(230, -0.7, 12)],
    ['E-glass, Gevetex', FAILURE_EXERCISE, isotropic(80, 0.2, 4.9)],
    ['Silicon carbide fibre', YOU, isotropic(450, 0.17, 5.7)],
  ],
  Resins: [
    ['Epoxy 3501-6', FAILURE_EXERCISE, isotropic(4.2, 0.34, 45)],
    ['Epoxy BSL914C', FAILURE_EXERCISE, isotropic(4, 0.35, 55)],
  ],
  Metals: [
    ['Aluminium 6061-T6', FREECAD, isotropic(68.9, 0.33, 23.6, metal(2700, 167, 896, 276))],
    ['Titanium Ti-6Al-4V', FREECAD, isotropic(114, 0.33, 8.6, metal(4430, 6.7, 553, 910))],
    ['Copper, soft', YOU, isotropic(130, 0.34, 16.7, { yieldStress: '44 MPa' })],
    ['Tungsten', YOU, isotropic(405, 0.29, 4.5, { yieldStress: '1050 MPa' })],
    ['Nickel', LIEW, isotropic(204, 0.31, 13.2)],
  ],
  Ceramics: [['Silicon nitride', LIEW, isotropic(310, 0.24, 3.4)]],
  Crystals: [
    [
      'Alumina crystal',
      BENEDETTI,
      crystal([496.8, 498.1, 163.6, 110.9, -23.5, 147.4], uniaxial([5.569, 4.888], [33, 25])),
    ],
    [
      'Silicon carbide crystal',
      BENEDETTI,
      crystal([502, 565, 95, 96, 0, 169], uniaxial([3.32, 3.208], [428.8, 350.6])),
    ],
    ['Aluminium crystal', CRC, cubic([106.75, 60.41, 28.34], 23.1)],
    ['Copper crystal', CRC, cubic([168.3, 121.2, 75.7], 16.5)],
    ['Iron crystal', CRC, cubic([226, 140, 116], 11.8)],
    ['Nickel crystal', CRC, cubic([248.1, 154.9, 124.2], 13.4)],
    ['Titanium crystal', CRC, crystal([162.4, 180.7, 92, 69, 0, 46.7])],
    ['Zinc crystal', CRC, crystal([163.68, 63.47, 36.4, 53, 0, 38.79])],
    ['Tin crystal', CRC, crystal([75.29, 95.52, 61.56, 44, 0, 21.93, 23.36])],
  ],
  Concrete: Object.entries(CONCRETE_MODULI).map(([grade, modulus]) => [
    `Concrete ${grade}`,
    'EN 1992-1-1, Table 3.1 and 3.1.3: the secant modulus, uncracked',
    isotropic(modulus, 0.2, 10),
  ]),
  Steel: [235, 275, 355].map((strength) => [
    `Steel S${strength}`,
    'EN 1993-1-1, Table 3.1 and 3.2.6: nominal, up to 40 mm thick',
    isotropic(210, 0.3, 12, { density: '7850 kg/m3', yieldStress: `${strength} MPa` }),
  ]),
};

export const LIBRARY: LibraryMaterial[] = Object.entries(GROUPS).flatMap(([group, entries]) =>
  entries.map(([name, source, properties]) => ({ name, group, source, properties })),
);
