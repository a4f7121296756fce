// Exact first and second derivatives of a formula, carried forward through each of its operations.

/** A number with its derivatives: its place in the store of a Derivatives. */
export type Varying = number & { readonly varying: true };
export type VaryingVector = Varying[];

export class Derivatives {
  /** Each entry is a value, its gradient, and the lower triangle of its Hessian, as far as the order asks. */
  private store = new Float64Array(4096);
  private used = 0;
  private width = 1;
  private slopes = 0;
  private curved = false;

  /** Forgets all entries. */
  reset(variables: number, order: 0 | 1 | 2): void {
    this.used = 0;
    this.slopes = order > 0 ? variables : 0;
    this.curved = order > 1;
    this.width = 1 + this.slopes + (this.curved ? (variables * (variables + 1)) / 2 : 0);
  }

  value(x: Varying): number {
    return this.store[x];
  }

  slope(x: Varying, i: number): number {
    return this.store[x + 1 + i];
  }

  second(x: Varying, i: number, j: number): number {
    const row = Math.max(i, j);
    return this.store[x + 1 + this.slopes + (row * (row + 1)) / 2 + Math.min(i, j)];
  }

  constant(value: number): Varying {
    const at = this.used;
    this.used += this.width;
    if (this.used > this.store.length) {
      const larger = new Float64Array(2 * this.used);
      larger.set(this.store);
      this.store = larger;
    }
    const { store, used } = this;
    store[at] = value;
    for (let k = at + 1; k < used; k++) store[k] = 0;
    return at as Varying;
  }

  /** `slope` is its derivative by variable number i. */
  variable(i: number, value: number, slope = 1): Varying {
    const x = this.constant(value);
    if (this.slopes > 0) this.store[x + 1 + i] = slope;
    return x;
  }

  /** The sum of factors times terms, plus an offset. */
  sum(factors: ArrayLike<number>, terms: Varying[], offset = 0): Varying {
    const z = this.constant(offset);
    const { store, width } = this;
    for (let n = 0; n < terms.length; n++) {
      const [x, factor] = [terms[n], factors[n]];
      for (let k = 0; k < width; k++) store[z + k] += factor * store[x + k];
    }
    return z;
  }

  times(x: Varying, y: Varying): Varying {
    return this.addProduct(this.constant(0), 1, x, y);
  }

  /** A function of x, given by its value and two derivatives there. */
  chain(x: Varying, value: number, slope: number, second: number): Varying {
    const z = this.constant(value);
    const { store, slopes, width } = this;
    for (let k = 1; k < width; k++) store[z + k] = slope * store[x + k];
    for (let i = 1, at = z + 1 + slopes; this.curved && i <= slopes; i++)
      for (let j = 1; j <= i; j++) store[at++] += second * store[x + i] * store[x + j];
    return z;
  }

  /** (x + offset) to a power. */
  power(x: Varying, exponent: number, offset = 0): Varying {
    const base = this.value(x) + offset;
    const value = base ** exponent;
    return this.chain(x, value, (exponent * value) / base, (exponent * (exponent - 1) * value) / base ** 2);
  }

  cosineAndSine(x: Varying): [Varying, Varying] {
    const [cos, sin] = [Math.cos(this.value(x)), Math.sin(this.value(x))];
    return [this.chain(x, cos, -sin, -cos), this.chain(x, sin, cos, -sin)];
  }

  dot(x: VaryingVector, y: VaryingVector): Varying {
    const z = this.constant(0);
    for (let k = 0; k < x.length; k++) this.addProduct(z, 1, x[k], y[k]);
    return z;
  }

  cross(x: VaryingVector, y: VaryingVector): VaryingVector {
    return [0, 1, 2].map((k) => {
      const [i, j] = [(k + 1) % 3, (k + 2) % 3];
      return this.addProduct(this.times(x[i], y[j]), -1, x[j], y[i]);
    });
  }

  scaled(factor: Varying, x: VaryingVector): VaryingVector {
    return x.map((component) => this.times(factor, component));
  }

  unit(x: VaryingVector): VaryingVector {
    return this.scaled(this.power(this.dot(x, x), -0.5), x);
  }

  /** z += factor x y, in place. */
  addProduct(z: Varying, factor: number, x: Varying, y: Varying): Varying {
    const { store, slopes, width } = this;
    const a = factor * store[x];
    const b = factor * store[y];
    store[z] += a * store[y];
    for (let k = 1; k < width; k++) store[z + k] += a * store[y + k] + b * store[x + k];
    for (let i = 1, at = z + 1 + slopes; this.curved && i <= slopes; i++) {
      const xi = factor * store[x + i];
      const yi = factor * store[y + i];
      for (let j = 1; j <= i; j++) store[at++] += xi * store[y + j] + yi * store[x + j];
    }
    return z;
  }
}
