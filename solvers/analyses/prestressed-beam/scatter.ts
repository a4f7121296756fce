// A log-normal factor with a mean of 1. It is a function of place, so every particle spacing sees the same beam.
import { seededRandom } from '../../random.ts';

const WAVES = 256;

/** The mean and the standard deviation of the factor's logarithm. */
export function logNormal(deviation: number): { mu: number; sigma: number } {
  const variance = Math.log(1 + deviation ** 2);
  return { mu: -variance / 2, sigma: Math.sqrt(variance) };
}

/** The logarithm is a sum of random waves, whose correlation at a distance r is exp(-(r / length)²). */
export function scatterField(deviation: number, length: number, seed: number) {
  const { mu, sigma } = logNormal(deviation);
  const random = seededRandom(seed);
  const waves = Array.from({ length: WAVES }, () => {
    const number = (2 * Math.sqrt(-Math.log(1 - random()))) / length;
    const angle = 2 * Math.PI * random();
    return { kx: number * Math.cos(angle), ky: number * Math.sin(angle), phase: 2 * Math.PI * random() };
  });
  return (x: number, y: number): number => {
    const sum = waves.reduce((total, { kx, ky, phase }) => total + Math.cos(kx * x + ky * y + phase), 0);
    return Math.exp(mu + sigma * Math.sqrt(2 / WAVES) * sum);
  };
}
