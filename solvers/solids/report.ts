import type { Progress } from '../analysis.ts';
import type { Dimension } from '../model/units.ts';
import type { Curve, Dataset, Field, Quantity, Table } from '../results.ts';
import type { Session } from './session.ts';

const MOST_FRAMES = 48;

/** One step's share of the result. Its keys displace those of earlier steps, which get their step's number. */
export class StepReport {
  readonly section: string;
  private readonly session: Session;
  private readonly index: number;
  private readonly count: number;
  private readonly dataset: Dataset;
  private readonly regionField: Field;
  private offered = 0;
  private interval = 1;

  /** `shown` is what the frames lie on, if that is more than the session's body. */
  constructor(
    session: Session,
    type: string,
    index: number,
    count: number,
    shown: Pick<Session, 'domain' | 'regionField'> = session,
  ) {
    const title = type[0].toUpperCase() + type.slice(1);
    this.session = session;
    this.index = index;
    this.count = count;
    this.regionField = shown.regionField;
    this.section = count > 1 ? `Step ${index + 1}: ${type}` : title;
    this.dataset = {
      label: this.section,
      modes: type === 'frequencies' || type === 'buckling',
      domain: shown.domain,
      frames: [],
    };
  }

  progress(detail: string, fraction: number, more: Pick<Progress, 'note' | 'point'> = {}): void {
    this.session.context.progress({
      ...more,
      stage: `${this.section}, ${detail}`,
      fraction: (this.index + Math.min(fraction, 1)) / this.count,
    });
  }

  quantity(
    key: string,
    label: string,
    dimension: Dimension,
    value: Quantity['value'],
    rest: Partial<Quantity> = {},
  ): void {
    this.add(this.session.result.quantities, {
      key,
      label,
      section: this.section,
      dimension,
      value,
      ...rest,
    });
  }

  table(table: Omit<Table, 'section'>): void {
    this.add(this.session.result.tables, { ...table, section: this.section });
  }

  curve(curve: Omit<Curve, 'section'>): void {
    this.add(this.session.result.curves, { ...curve, section: this.section });
  }

  /** The step did not reach its end. What it did reach is still reported. */
  stopped(where: string, cause: string): void {
    this.session.result.converged = false;
    this.session.warn(
      `${this.section} did not converge beyond ${where}: ${cause}. The results are those reached there.`,
    );
  }

  frame(label: string, fields: Field[], time?: number): void {
    if (!this.session.context.fields) return;
    const { frames } = this.dataset;
    if (frames.length === 0) this.session.result.datasets.push(this.dataset);
    if (frames.at(-1)?.label === label) frames.pop();
    frames.push({ label, time, fields: [...fields, this.regionField] });
  }

  /** Keeps evenly spread frames of a step whose number of increments is not known in advance. */
  offerFrame(label: string, time: number, fields: () => Field[]): void {
    if (!this.session.context.fields || ++this.offered % this.interval !== 0) return;
    this.frame(label, fields(), time);
    this.session.context.checkpoint(this.session.result);
    if (this.dataset.frames.length < MOST_FRAMES) return;
    this.dataset.frames = this.dataset.frames.filter((_, i) => i % 2 === 1);
    this.interval *= 2;
  }

  private add<Item extends { key: string; section: string }>(items: Item[], item: Item): void {
    const earlier = items.find(({ key }) => key === item.key);
    if (earlier) earlier.key += `Step${/\d+/.exec(earlier.section)}`;
    items.push(item);
  }
}
