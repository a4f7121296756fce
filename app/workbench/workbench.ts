import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../solvers/errors.ts';
import { requests } from '../api.ts';
import type { AppEvent, AppState, Handlers, Imported, ItemState, Method, Reply } from '../api.ts';
import { exportModel } from '../exports/model.ts';
import { exportRun } from '../exports/results.ts';
import { writeOutput } from '../files.ts';
import { bytesOf } from '../formats/binary.ts';
import { addChain, loadItem } from '../links/in-project.ts';
import { loadedDataset, planRecovery } from '../links/recover.ts';
import { LIBRARY } from '../materials/library.ts';
import { writeMaterialTable } from '../materials/table.ts';
import { loadModelText } from '../model/load.ts';
import { readPreferences, savePreferences } from '../preferences.ts';
import { attachPicture, storedReport } from '../reports/from-project.ts';
import { formatOf, renderReport } from '../reports/render.ts';
import { Project } from '../store/project.ts';
import { VERSION } from '../version.ts';
import { checkItem, problemsOf } from './check.ts';
import { clusterHandlers } from './cluster.ts';
import { listExamples } from './examples.ts';
import { listFolder } from './folders.ts';
import { History } from './history.ts';
import { importFiles, importUploads, type ImportedItem } from './import.ts';
import { Previews, estimateMemory } from './previews.ts';
import { RunQueue } from './queue.ts';
import { suggestNames } from './suggestions.ts';

const MOST_RECENT = 8;

/** The application behind the window: one open project and its queue. Hosts only carry its messages. */
export class Workbench {
  private opened?: { project: Project; history: History };
  private preferences = readPreferences();
  private readonly listeners = new Set<(event: AppEvent) => void>();
  private readonly previews = new Previews();
  private typesetting = new AbortController();
  private readonly queue = new RunQueue(
    (event) => this.emit(event),
    () => this.changed(),
  );

  private readonly handlers: Handlers = {
    state: () => this.state(),
    listFolder: ({ path }) => listFolder(path ?? (this.opened ? dirname(this.project.path) : '.')),
    exists: ({ path }) => existsSync(path),
    createProject: ({ path }) => {
      const named = /\.weft$/i.test(path) ? path : `${path}.weft`;
      if (existsSync(named))
        throw new InputError(`"${named}" exists already. Open it, or choose another name.`);
      return this.open(named, true);
    },
    openProject: ({ path }) => this.open(path, false),
    closeProject: () => this.close(),
    setTheme: ({ theme }) => {
      this.preferences = savePreferences({ theme });
      this.changed();
    },
    importFiles: async ({ paths }) => this.add(this.project, await importFiles(paths)),
    importUploads: async ({ files }) => this.add(this.project, await importUploads(files)),
    listExamples,
    listLibrary: () => LIBRARY,
    createItem: async (item) => this.changed(await this.project.addItem(item)),
    readItem: async ({ id }) => ({
      text: this.project.item(id).text,
      problems: await checkItem(this.project, id),
    }),
    saveText: ({ id, text, typing }) => {
      this.edit(id, 'text', text, typing);
      return checkItem(this.project, id);
    },
    saveNotes: ({ id, notes, typing }) => this.edit(id, 'notes', notes, typing),
    renameItem: ({ id, name }) => this.edit(id, 'name', name),
    duplicateItem: ({ id }) => this.changed(this.project.duplicateItem(id)),
    deleteItem: async ({ id }) => {
      await this.queue.cancel((job) => job.model === id);
      this.edit(id, 'deleted', 1);
    },
    attachPicture: ({ id, source }) => attachPicture(this.project, id, source),
    undo: () => this.changed(this.opened?.history.travel('past')),
    redo: () => this.changed(this.opened?.history.travel('future')),
    previewItem: ({ id }) => this.previews.make(this.project, id),
    estimateMemory: ({ id, geometry }) => estimateMemory(this.project, id, geometry),
    suggestNames: ({ id }) => suggestNames(this.project, id),
    previewReport: async ({ id }) => {
      this.typesetting.abort();
      const { signal } = (this.typesetting = new AbortController());
      return (await renderReport(await storedReport(this.project, id), ['svg'], signal)).at(0);
    },
    exportReport: async ({ id, path }) => {
      const format = formatOf(path);
      writeOutput(path, await renderReport(await storedReport(this.project, id), [format]));
      return [];
    },
    exportModel: ({ id, path }) => exportModel(path, this.project, id),
    exportRun: ({ id, path }) => exportRun(path, this.project, id),
    exportMaterials: ({ path }) => {
      const materials = this.project.items().filter(({ kind }) => kind === 'material');
      writeOutput(path, writeMaterialTable(materials.map(({ id }) => this.project.item(id))));
      return [];
    },
    startRun: ({ model }) => {
      const { project } = this;
      return problemsOf(async () => this.queue.add(project, model, await loadItem(project, model)));
    },
    recoverCell: async ({ run, place, shown }) => {
      const { project } = this;
      const { input: text, result } = project.run(run);
      if (!result) throw new InputError(`Run ${run} has no results.`);
      const { datasets } = await project.loadResult({ ...result, datasets: [loadedDataset(result, shown)] });
      const { name, input, describe } = await planRecovery(
        loadModelText(text, await project.runFiles(run)),
        datasets[0],
        place,
        result.warnings,
      );
      const id = await addChain(project, input, name, true);
      this.queue.add(project, id, await loadItem(project, id), describe);
      return this.changed(id);
    },
    ...clusterHandlers(
      () => this.project,
      () => this.changed(),
    ),
    cancelJob: ({ id }) => this.queue.cancel((job) => job.id === id),
    readRun: ({ id }) => this.project.run(id),
    deleteRun: ({ id }) => this.changed(this.project.deleteRun(id)),
    readArray: ({ array }) => {
      const held = this.previews.arrays.get(array);
      return held ? bytesOf(held) : this.project.blob(array);
    },
  };

  /** Serves a request from outside, which may be anything. Never rejects. */
  async call(method: unknown, request: unknown): Promise<Reply> {
    if (typeof method !== 'string' || !Object.hasOwn(requests, method))
      return { error: 'There is no such request.' };
    const parsed = requests[method as Method].safeParse(request);
    if (!parsed.success)
      return { error: `The request ${method} is malformed: ${parsed.error.issues[0].message}` };
    try {
      return { value: await this.handlers[method as Method](parsed.data as never) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  /** Returns the function that stops listening. */
  listen(listener: (event: AppEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** The project that is open stays open if the other one cannot be used. */
  async open(path: string, create: boolean): Promise<void> {
    if (this.opened?.project.path === resolve(path)) return;
    const project = new Project(path, create);
    try {
      // Damage that would keep the window from listing it shows here.
      project.items();
    } catch (error) {
      project[Symbol.dispose]();
      throw error;
    }
    await this.close();
    this.opened = { project, history: new History(project) };
    const others = readPreferences().recent.filter((known) => known !== project.path);
    this.preferences = savePreferences({ recent: [project.path, ...others].slice(0, MOST_RECENT) });
    this.changed();
  }

  async close(): Promise<void> {
    this.previews.clear();
    this.typesetting.abort();
    await this.queue.cancel(() => true);
    {
      using project = this.opened?.project;
      this.opened = undefined;
      try {
        project?.purge();
      } catch {
        // On a full disk the deleted items stay hidden until the next closing.
      }
    }
    this.changed();
  }

  state(): AppState {
    const { opened, preferences } = this;
    const named = (path: string) => ({ path, name: basename(path) });
    return {
      version: VERSION,
      theme: preferences.theme,
      recent: opened ? [] : preferences.recent.filter(existsSync).map(named),
      project: opened && {
        ...named(opened.project.path),
        items: opened.project.items(),
        ...opened.history.labels,
      },
      jobs: this.queue.jobs,
    };
  }

  private get project(): Project {
    if (!this.opened) throw new InputError('No project is open.');
    return this.opened.project;
  }

  private async add(project: Project, items: ImportedItem[]): Promise<Imported[]> {
    const added: Imported[] = [];
    for (const { loaded, mesh, warnings, ...item } of items)
      added.push({
        id: await (loaded ? addChain(project, loaded, item.name, false) : project.addItem(item)),
        mesh,
        warnings,
      });
    return this.changed(added);
  }

  private edit<Key extends keyof ItemState>(
    id: number,
    key: Key,
    value: ItemState[Key],
    typing = false,
  ): void {
    if (!this.opened) throw new InputError('No project is open.');
    this.opened.history.edit(id, key, value, typing ? performance.now() : undefined);
    this.changed();
  }

  /** Tells the window of the new state, and passes a handler's value on. */
  private changed<Value>(value?: Value): Value {
    this.emit({ type: 'state', state: this.state() });
    return value as Value;
  }

  private emit(event: AppEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}
