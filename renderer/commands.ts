// What menus, buttons and shortcuts do.
import { ElMessage, ElMessageBox, ElNotification } from 'element-plus';
import type { Imported, ItemSummary, PathRequest, Request } from '../app/api.ts';
import { COMMANDS, type Command } from '../app/commands.ts';
import { formatList } from '../solvers/model/format.ts';
import { bridge, call } from './bridge.ts';
import { useEditor } from './stores/editor.ts';
import { choosePath } from './stores/paths.ts';
import { useWorkbench } from './stores/workbench.ts';

const LARGEST_DROP = 500e6;
const NEXT_THEME = { system: 'light', light: 'dark', dark: 'system' } as const;

export const IMPORTS = {
  model: { title: 'Model file', purpose: 'open', extensions: ['yaml', 'yml', 'json'] },
  scan: { title: 'Scan', purpose: 'open', extensions: ['tif', 'tiff', 'png', 'npy', 'vti', 'raw'] },
  mesh: { title: 'Mesh or deck', purpose: 'open', extensions: ['msh', 'inp', 'vtu'] },
  slices: { title: 'Folder of slices', purpose: 'folder', extensions: [] },
  materials: { title: 'Table of materials', purpose: 'open', extensions: ['csv', 'tsv', 'txt'] },
} satisfies Record<string, PathRequest>;

export function confirmed(question: string, action: string): Promise<boolean> {
  const answer = ElMessageBox.confirm(question, { confirmButtonText: action, type: 'warning' });
  return answer.then(
    () => true,
    () => false,
  );
}

async function mayLeave(): Promise<boolean> {
  await useEditor().inTurn(async () => {});
  return useWorkbench().jobs.length === 0 || confirmed('Leaving this project cancels its runs.', 'Leave');
}

async function chooseProject(create: boolean): Promise<void> {
  const title = create ? 'New project' : 'Open project';
  const path =
    (await mayLeave()) &&
    (await choosePath({ title, purpose: create ? 'save' : 'open', extensions: ['weft'] }));
  if (!path) return;
  await call(create ? 'createProject' : 'openProject', { path });
  await useWorkbench().refresh();
}

/** Everything is kept in a project, so without one the user is first asked to make it. */
async function hasProject(): Promise<boolean> {
  if (!useWorkbench().project) await chooseProject(true);
  return Boolean(useWorkbench().project);
}

function warn(messages: string[]): void {
  for (const message of new Set(messages))
    ElNotification.warning({ message, duration: 0, position: 'bottom-right' });
}

async function show(imported: Imported[]): Promise<void> {
  const workbench = useWorkbench();
  warn(imported.flatMap(({ warnings = [] }) => warnings));
  await workbench.choose(imported[0].id);
  workbench.unscaled = imported.filter(({ mesh }) => mesh);
}

export async function importFrom(source: PathRequest | string): Promise<void> {
  const path = (await hasProject()) && (typeof source === 'string' ? source : await choosePath(source));
  if (path) await show(await call('importFiles', { paths: [path] }));
}

export async function importDropped(dropped: File[]): Promise<void> {
  const paths = dropped.map((file) => bridge.pathOf?.(file) ?? '');
  const project = dropped.findIndex(({ name }) => /\.weft$/i.test(name));
  if (project >= 0 && !paths[project])
    throw new Error('A browser cannot tell where a project lies. Use Project, then Open.');
  if (project >= 0) return (await mayLeave()) ? call('openProject', { path: paths[project] }) : undefined;
  if (dropped.length === 0 || !(await hasProject())) return;
  if (paths.every(Boolean)) return show(await call('importFiles', { paths }));
  if (dropped.reduce((sum, { size }) => sum + size, 0) > LARGEST_DROP)
    throw new Error(`At most ${LARGEST_DROP / 1e6} MB can be dropped. Use Import for larger files.`);
  const files = await Promise.all(
    dropped.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
  await show(await call('importUploads', { files }));
}

export async function createItem(item: Request<'createItem'>): Promise<void> {
  if (await hasProject()) await useWorkbench().choose(await call('createItem', item));
}

export async function renameItem({ id, kind, name }: ItemSummary): Promise<void> {
  const options = { inputValue: name, inputPattern: /\S/, inputErrorMessage: 'A name is needed.' };
  const answer = await ElMessageBox.prompt(`Name of the ${kind}`, options).catch(() => undefined);
  if (answer) await call('renameItem', { id, name: answer.value });
}

export async function duplicateItem({ id }: ItemSummary): Promise<void> {
  await useWorkbench().choose(await useEditor().inTurn(() => call('duplicateItem', { id })));
}

export async function deleteItem({ id, name, runs }: ItemSummary): Promise<void> {
  const users = useWorkbench().items.filter(({ sources }) => sources.includes(id));
  const warning =
    users.length > 0 ? ` ${formatList(users.map((user) => `"${user.name}"`))} cannot run without it.` : '';
  const question = `Delete "${name}"${runs.length > 0 ? ' and its runs' : ''}?${warning} This can be undone until the project is closed.`;
  if (await confirmed(question, 'Delete')) await useEditor().inTurn(() => call('deleteItem', { id }));
}

export async function deleteRun(id: number): Promise<void> {
  if (await confirmed(`Delete run ${id}? This cannot be undone.`, 'Delete')) await call('deleteRun', { id });
}

/** Asks where to, and says how it went. Without an extension, the path is that of a folder. */
export async function exportTo(
  title: string,
  extension: string,
  write: (path: string) => Promise<string[]>,
): Promise<void> {
  const chosen = await choosePath({ title, purpose: 'save', extensions: extension ? [extension] : [] });
  if (!chosen) return;
  const path =
    extension && !chosen.toLowerCase().endsWith(`.${extension}`) ? `${chosen}.${extension}` : chosen;
  if (
    path !== chosen &&
    (await call('exists', { path })) &&
    !(await confirmed(`Replace "${path}"?`, 'Replace'))
  )
    return;
  await useEditor().inTurn(async () => {});
  warn(await write(path));
  ElMessage.success(`Written to ${path}`);
}

async function startRun(): Promise<void> {
  const [workbench, editor] = [useWorkbench(), useEditor()];
  const { item } = workbench;
  if (item?.kind !== 'model') return;
  workbench.refusal = undefined;
  const problems = await editor.inTurn(() => call('startRun', { model: item.id }));
  if (problems.length === 0) return;
  workbench.refusal = { model: item.id, problems };
  workbench.chosen = { item: item.id };
  ElMessage.error('The model cannot run yet. Its faults are listed under the form.');
}

export const ACTIONS: Record<Command, () => unknown> = {
  newProject: () => chooseProject(true),
  openProject: () => chooseProject(false),
  closeProject: async () => (await mayLeave()) && call('closeProject', {}),
  importFile: () =>
    importFrom({
      title: 'Import',
      purpose: 'open',
      extensions: Object.values(IMPORTS).flatMap(({ extensions }) => extensions),
    }),
  undo: () => useEditor().travel('undo'),
  redo: () => useEditor().travel('redo'),
  search: () => document.querySelector<HTMLElement>('nav input')?.focus(),
  newModel: () => (useWorkbench().dialog = 'newModel'),
  newMaterial: () => createItem({ kind: 'material', name: 'Material', text: 'E:\nnu:\n' }),
  newReport() {
    const { run, item, allRuns } = useWorkbench();
    const reported = run ?? item?.runs.at(-1) ?? allRuns.at(-1);
    return createItem({
      kind: 'report',
      name: item?.runs.length ? item.name : 'Report',
      text: `runs: [${reported?.id ?? ''}]\n`,
    });
  },
  examples: () => (useWorkbench().dialog = 'examples'),
  library: () => (useWorkbench().dialog = 'library'),
  run: startRun,
  cluster: async () => (await hasProject()) && (useWorkbench().dialog = 'cluster'),
  toggleText: () => (useWorkbench().showText = !useWorkbench().showText),
  nextTheme: () => call('setTheme', { theme: NEXT_THEME[useWorkbench().state!.theme] }),
};

/** A box whose typing is not saved yet undoes that typing itself. */
function isTyping(): boolean {
  const focused = document.activeElement;
  return Boolean(focused?.matches('input[type=text], textarea') && !focused.closest('[data-saved=true]'));
}

export function perform(command: Command): unknown {
  if ((command === 'undo' || command === 'redo') && isTyping()) return document.execCommand(command);
  // Leaving a box saves it.
  if (isTyping()) (document.activeElement as HTMLElement).blur();
  return ACTIONS[command]();
}

export function onShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.shiftKey && event.key.toLowerCase() === 'z' ? 'y' : event.key.toLowerCase();
  const command = (Object.keys(COMMANDS) as Command[]).find(
    (own) => COMMANDS[own].key?.toLowerCase() === key,
  );
  if (!command || (event.shiftKey && command !== 'redo')) return;
  event.preventDefault();
  event.stopPropagation();
  perform(command);
}
