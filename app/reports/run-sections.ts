// The sections on one run. They read the vocabulary of results, and know no analysis.
import { analysisOfType } from '../../solvers/catalog.ts';
import { formatNumber } from '../../solvers/model/format.ts';
import { modelForm } from '../../solvers/model/model.ts';
import { sectionsOf } from '../../solvers/model/presentation.ts';
import type { Curve } from '../../solvers/results.ts';
import { STUDY_TITLES } from '../../solvers/studies/schema.ts';
import { withStudy } from '../../solvers/studies/study.ts';
import { describeGrid, describeMesh } from '../../solvers/view/captions.ts';
import { componentsOf } from '../../solvers/view/field-values.ts';
import { modulusSurface } from '../../solvers/view/modulus-surface.ts';
import { performJob } from '../jobs/perform.ts';
import { previewJob } from '../jobs/preview-job.ts';
import { shownData } from '../links/resolve.ts';
import { loadModelText, type LoadedModel } from '../model/load.ts';
import { chainFigure } from './chain-figure.ts';
import { chartOf } from './chart.ts';
import type { Section } from './choices.ts';
import type { Block } from './document.ts';
import { inputRows, inputTables, type InputRow } from './input-tables.ts';
import { pictureOf } from './picture.ts';
import { checksTable, sectionTables } from './result-tables.ts';
import type { ReportedRun } from './source.ts';

const paragraph = (text: string): Block => ({ type: 'paragraph', text });

/** What a reader must know before trusting the run's figures. */
export function reservationsOn({ stale, status, message }: ReportedRun): string[] {
  const ending = status === 'unconverged' ? 'NOT CONVERGED: see the warnings.' : `NOT FINISHED: ${message}`;
  return [
    ...(stale
      ? ['STALE: the model has been changed since this run. The input shown is the one that was run.']
      : []),
    ...(status === 'done' ? [] : [ending]),
  ];
}

const analysisOf = ({ model }: LoadedModel) => analysisOfType(model.type)!;

/** A linked model that has no run of its own, as on a cluster, has its input listed here. */
function inputsOf(loaded: LoadedModel): InputRow[] {
  const { data, linkedMaterials, links, units } = loaded.model;
  const unrun = links
    .filter(({ found }) => !found)
    .flatMap(({ name, source }) => inputsOf(source).map((row) => ({ ...row, part: `${name}: ${row.part}` })));
  return [...inputRows(modelForm(analysisOf(loaded)), shownData(data, linkedMaterials), units), ...unrun];
}

export class RunSections {
  readonly run: ReportedRun;
  readonly inputs: InputRow[];
  private readonly loaded: LoadedModel;
  private readonly analysis;

  constructor(run: ReportedRun) {
    this.run = run;
    this.loaded = loadModelText(run.input, run.files);
    this.analysis = analysisOf(this.loaded);
    this.inputs = inputsOf(this.loaded);
  }

  get title(): string {
    const { study } = this.loaded.model;
    return this.analysis.title + (study ? ` (${STUDY_TITLES[study.settings.type].toLowerCase()})` : '');
  }

  /** `level` is that of the sections' headings, and `views` are the user's own pictures. */
  async blocks(chosen: Section[], level: number, views: Block[]): Promise<Block[]> {
    const model = chosen.includes('model') ? await this.model() : [];
    const wanted = (section: Section, make: () => Block[]) => (chosen.includes(section) ? make() : []);
    const charts = (convergence: boolean) =>
      (this.run.result?.curves ?? []).filter((curve) => Boolean(curve.convergence) === convergence);
    const parts: [string, Block[]][] = [
      ['Input', [...model, ...wanted('input', () => inputTables(this.inputs))]],
      ['Method', wanted('method', () => this.method())],
      ['Results', this.results(chosen, chosen.includes('charts') ? charts(false) : [], level + 1)],
      ['Fields', [...wanted('fields', () => this.fields()), ...views]],
      ['Convergence', wanted('convergence', () => charts(true).map((curve) => this.chart(curve)))],
      ['Cross-checks and warnings', this.trust()],
      ['Provenance', this.provenance()],
    ];
    return parts.flatMap(([text, blocks]) =>
      blocks.length > 0 ? [{ type: 'heading', level, text }, ...blocks] : [],
    );
  }

  private async model(): Promise<Block[]> {
    const { units } = this.run;
    const {
      datasets: [dataset],
      geometry,
    } = await performJob(previewJob(this.loaded.document, this.loaded.files));
    if (!dataset) return [];
    const { drawing } = pictureOf(dataset, dataset.frames[0].fields[0], units, { edges: !dataset.drawn });
    const size =
      geometry &&
      (geometry.type === 'grid'
        ? describeGrid(geometry, units)
        : describeMesh(geometry.cells, geometry.nodes));
    const key = dataset.glyphs?.length ? ' Triangles mark supports, and arrows or diamonds loads.' : '';
    const chain = this.loaded.model.links.length > 0 ? [chainFigure(this.loaded, this.run.name)] : [];
    return [...chain, { type: 'figure', title: `The model${size ? `: ${size}` : ''}.${key}`, drawing }];
  }

  private method(): Block[] {
    const { data, study } = this.loaded.model;
    const { summary, assumptions, citations } = withStudy(this.analysis.method(data), study?.settings);
    return [
      paragraph(summary),
      paragraph('It assumes:'),
      { type: 'list', items: assumptions },
      ...citations.map(paragraph),
    ];
  }

  private chart(curve: Curve): Block {
    return chartOf(curve, this.run.units, `${curve.section}: ${curve.label}. ${curve.note ?? ''}`.trim());
  }

  private results(chosen: Section[], curves: Curve[], level: number): Block[] {
    const { result, units } = this.run;
    return (result ? sectionsOf(result, units) : []).flatMap(({ title, tables }): Block[] => {
      const shown = tables.filter(({ detail }) => chosen.includes(detail ? 'details' : 'tables'));
      const charts = curves.filter(({ section }) => section === title).map((curve) => this.chart(curve));
      const blocks = [...sectionTables(title, shown), ...charts];
      return blocks.length > 0 ? [{ type: 'heading', level, text: title }, ...blocks] : [];
    });
  }

  private fields(): Block[] {
    const { result, units } = this.run;
    const surface = result?.material?.stiffness && modulusSurface(result.material.stiffness);
    return [...(result?.datasets ?? []), ...(surface ? [surface] : [])].flatMap((dataset) =>
      dataset.frames.flatMap(({ label, fields }) => {
        const displacement = fields.find(({ key }) => key === 'displacement');
        const shown = fields.filter(({ categories }) => !categories).slice(0, dataset.modes ? 1 : undefined);
        return shown.map((field): Block => {
          const { drawing, scale } = pictureOf(dataset, field, units, { displacement });
          const subject = [field.label, componentsOf(field.kind)[0].label].filter(Boolean).join(', ');
          const shape =
            !scale || dataset.modes
              ? ''
              : ` Displacements are drawn ${scale === 1 ? 'to scale' : `${formatNumber(scale)} times their size`}.`;
          const title = dataset.polar
            ? `${dataset.label}.`
            : `${subject}. ${dataset.label}. ${label}.${shape}`;
          return { type: 'figure', title, drawing };
        });
      }),
    );
  }

  private trust(): Block[] {
    const { checks = [], warnings = [] } = this.run.result ?? {};
    const remarks = [...reservationsOn(this.run), ...warnings].map((text): Block => ({
      type: 'warning',
      text,
    }));
    return [
      ...(checks.length > 0 ? [checksTable(checks)] : []),
      ...(remarks.length > 0 ? remarks : [paragraph('There are no warnings.')]),
    ];
  }

  private provenance(): Block[] {
    const { version, started, seconds, inputHash } = this.run;
    const rows = [
      ['Program', `Weft ${version}`],
      ['Analysis', this.title],
      ['Started', `${started.slice(0, 19).replace('T', ' ')} UTC`],
      ['Duration', `${formatNumber(seconds, 3)} s`],
      ['Input hash', inputHash],
    ];
    return [{ type: 'facts', rows }];
  }
}
