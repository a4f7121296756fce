/** The numbers below a count, in sets that can be joined. Each set is known by its lowest member. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, i) => i);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    const roots = [this.find(a), this.find(b)];
    this.parents[Math.max(...roots)] = Math.min(...roots);
  }
}
