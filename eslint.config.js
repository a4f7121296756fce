import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbid = (...patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });
const upwards = (...layers) => ({
  regex: `^(\\.\\./)+(${layers.join('|')})/`,
  message: 'Imports point one way: main -> app -> solvers.',
});
const windowLibraries = { regex: '^(electron|vue|pinia|@kitware/)', message: 'This layer has no window.' };
const numericsOnly = [
  upwards('app', 'main', 'renderer'),
  {
    regex:
      '^(?!\\.|zod$|delaunator$|d3-scale-chromatic$|ml-matrix$|fastest-levenshtein$|node:worker_threads$)',
    message: 'Solvers use no files, SQLite or window.',
  },
];

export default typescript.config(
  { ignores: ['dist', 'release', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/essential'],
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
    },
  },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  { files: ['solvers/**'], rules: forbid(...numericsOnly) },
  {
    files: ['solvers/*/**'],
    rules: forbid(...numericsOnly, { regex: '/analyses/', message: 'Only the catalog imports an analysis.' }),
  },
  {
    files: ['solvers/analyses/**'],
    rules: forbid(...numericsOnly, {
      regex: '^\\.\\./[^.]|/analyses/',
      message: 'What two analyses need moves down a layer.',
    }),
  },
  // AssemblyScript has 64-bit integer literals.
  { files: ['solvers/linalg/kernels/**'], rules: { 'no-loss-of-precision': 'off' } },
  { files: ['app/**'], rules: forbid(upwards('main', 'renderer'), windowLibraries) },
  { files: ['main/**'], rules: forbid(upwards('renderer')) },
  {
    files: ['renderer/**'],
    languageOptions: { globals: globals.browser },
    rules: forbid(
      {
        regex: '^(node:|electron|better-sqlite3)',
        message: 'The window reaches the machine only through the API.',
      },
      {
        regex: '^(\\.\\./)+(main/|app/(?!(api|commands|reports/choices)\\.ts))',
        message: 'The window reaches the machine only through the API.',
      },
      { regex: '/app/api\\.ts$', allowTypeImports: true, message: "Import only the API's types." },
      {
        regex:
          '/solvers/(?!model/|mesh/|view/|preview/|analysis\\.|catalog|errors|histogram|results|links/schema|linalg/small|materials/(voigt|material|schema)|voxel/(grid|segmentation))',
        message: 'The window may use schemas, units, conventions and meshes, but no solver.',
      },
    ),
  },
);
