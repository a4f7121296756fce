import { InputError } from '../../solvers/errors.ts';
import { formatList } from '../../solvers/model/format.ts';
import { printableReport, type Block, type Drawing, type Report } from './document.ts';
import { requirePicture } from './embedded.ts';
import { differencesTable, headlineTable } from './result-tables.ts';
import { RunSections, reservationsOn } from './run-sections.ts';
import type { ReportSource, ReportedRun } from './source.ts';
import { bitmap, drawing } from './svg.ts';

/** More runs than this side by side would not fit across a page. */
const RUNS_PER_TABLE = 5;

function embedded(
  { pictures }: ReportSource,
  name: string,
  width: number,
  height: number,
  align?: string,
): Drawing {
  const bytes = pictures.get(name);
  if (!bytes) throw new InputError(`The picture "${name}" is not stored with this report.`);
  requirePicture(bytes, `"${name}"`);
  return drawing(width, height, [bitmap(bytes, width, height, align)], false);
}

function statesOf({ stale, status }: ReportedRun): string[] {
  return [
    ...(stale ? ['stale'] : []),
    ...(status === 'done' ? [] : [status === 'unconverged' ? 'not converged' : 'not finished']),
  ];
}

const nameOf = ({ id }: ReportedRun) => (id === undefined ? 'The run' : `Run ${id}`);
const markedName = (run: ReportedRun) => [nameOf(run), ...statesOf(run)].join(', ');

function summary(parts: RunSections[]): Block[] {
  const several = parts.length > 1;
  const remarks = parts.flatMap(({ run }) =>
    [...reservationsOn(run), ...(run.result?.warnings ?? [])].map((text): Block => ({
      type: 'warning',
      text: several ? `${nameOf(run)}: ${text}` : text,
    })),
  );
  const subjects = parts.map(
    ({ run, title }) => `${several ? `${nameOf(run)}: ` : ''}${title} of "${run.name}".`,
  );
  // Only runs of one analysis have figures and inputs in common.
  const tables = [...Map.groupBy(parts, ({ title }) => title).values()].flatMap((alike) =>
    Array.from({ length: Math.ceil(alike.length / RUNS_PER_TABLE) }, (_, i) => {
      const own = alike.slice(i * RUNS_PER_TABLE, (i + 1) * RUNS_PER_TABLE);
      const headings = own.map(({ run }) => (several ? markedName(run) : 'Value'));
      return [
        headlineTable(
          own.map(({ run }) => run),
          headings,
        ),
        differencesTable(
          own.map(({ inputs }) => inputs),
          headings,
        ),
      ];
    }).flat(),
  );
  return [
    { type: 'heading', level: 1, text: 'Summary' },
    several ? { type: 'list', items: subjects } : { type: 'paragraph', text: subjects[0] },
    ...remarks,
    ...tables.filter(({ rows }) => rows.length > 0),
  ];
}

export async function composeReport(source: ReportSource): Promise<Report> {
  const { settings, runs } = source;
  const parts = runs.map((run) => new RunSections(run));
  const several = runs.length > 1;
  const texts = settings.texts.flatMap(({ heading, text }): Block[] => [
    ...(heading.trim() ? [{ type: 'heading', level: 1, text: heading } as const] : []),
    ...text.split(/\n\s*\n/).map((own) => ({ type: 'paragraph', text: own.trim() }) as const),
  ]);
  const chapters = parts.map(async (part): Promise<Block[]> => {
    const { run } = part;
    const views = settings.views
      .filter((view) => view.run === run.id)
      .map(({ picture, caption }): Block => ({
        type: 'figure',
        title: caption,
        drawing: embedded(source, picture, 460, 300),
      }));
    const blocks = await part.blocks(settings.sections, several ? 2 : 1, views);
    if (!several) return blocks;
    const remarks = reservationsOn(run).map((text): Block => ({ type: 'warning', text }));
    return [{ type: 'heading', level: 1, text: `${nameOf(run)}: ${run.name}` }, ...remarks, ...blocks];
  });
  const doubtful = runs.filter((run) => statesOf(run).length > 0);
  return printableReport({
    title: settings.title ?? (several ? 'Report' : runs[0].name),
    titleBlock: [
      ['Project', settings.project ?? ''],
      ['Revision', settings.revision ?? ''],
      ['Date', new Date().toLocaleDateString('sv')],
      ['Author', settings.author ?? ''],
      ['Checker', settings.checker ?? ''],
    ],
    author: settings.author ?? '',
    logo: settings.logo ? embedded(source, settings.logo, 130, 50, 'xMaxYMid') : undefined,
    paper: settings.paper,
    alert: formatList(
      doubtful.map((run) => `${nameOf(run)} is ${statesOf(run).join(' and ')}`),
      'and',
      3,
    ),
    blocks: [
      ...(settings.sections.includes('summary') ? summary(parts) : []),
      ...texts,
      ...(await Promise.all(chapters)).flat(),
    ],
  });
}
