// The page on what `weft verify` has found.
import type { Check } from '../app/verify.ts';
import { VERSION } from '../app/version.ts';
import { formatNumber } from '../solvers/model/format.ts';
import { markdownTable } from './markdown.ts';

const shareOf = ({ computed, reference, tolerance, passed }: Check) =>
  passed ? Math.abs(computed - reference) / tolerance || 0 : Infinity;

const passing = (checks: Check[]) => `${checks.filter(({ passed }) => passed).length} of ${checks.length}`;

function caseRow(name: string, checks: Check[]): string[] {
  const worst = checks.reduce((most, check) => (shareOf(check) > shareOf(most) ? check : most));
  const numbers = [
    formatNumber(worst.computed ?? NaN, 7),
    formatNumber(worst.reference ?? NaN, 7),
    formatNumber(worst.tolerance, 2),
  ];
  return [name, passing(checks), worst.quantity, ...numbers, worst.source];
}

export function verificationPage(checks: Check[]): string {
  const methods = [...Map.groupBy(checks, ({ method }) => method)].sort(([a], [b]) => (a < b ? -1 : 1));
  const header = ['Case', 'Passed', 'Nearest its tolerance', 'Computed', 'Reference', 'Tolerance', 'Source'];
  return [
    '# Verification',
    `In Weft ${VERSION}, ${passing(checks)} checks pass. For each case this page shows the one that comes nearest its tolerance, which is absolute. \`weft verify METHOD\` prints them all. An "independent calculation" is not a published figure.`,
    "A pass does not mean that all of a paper is reproduced. Where Weft disagrees with one, or a case was calibrated, the analysis's own page says so.",
    'To write this page: `weft verify --json > checks.json`, then `npm run docs -- checks.json`.',
    markdownTable(
      ['Method', 'Cases', 'Checks passed'],
      methods.map(([method, own]) => [
        `[${method}](#${method})`,
        new Set(own.map((check) => check.case)).size,
        passing(own),
      ]),
    ),
    ...methods.map(([method, own]) => {
      const rows = [...Map.groupBy(own, (check) => check.case)].map(([name, alike]) => caseRow(name, alike));
      return `## ${method}\n\n${markdownTable(header, rows)}`;
    }),
  ].join('\n\n');
}
