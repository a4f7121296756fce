// The window's requests about the cluster. Submissions are remembered with the user, so a project points at no folder.
import { existsSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../../solvers/errors.ts';
import type { Handlers } from '../api.ts';
import { loadItem } from '../links/in-project.ts';
import { readPreferences, rememberSubmission, savePreferences } from '../preferences.ts';
import { collectInto } from '../slurm/collect.ts';
import { JobFolder } from '../slurm/job-folder.ts';
import { submissionState } from '../slurm/status.ts';
import { cancel, resubmit, submit } from '../slurm/submit.ts';
import type { Project } from '../store/project.ts';
import { problemsOf } from './check.ts';

type Requests =
  | 'readCluster'
  | 'submitToCluster'
  | 'cancelSubmission'
  | 'resubmit'
  | 'collectSubmission'
  | 'removeSubmission';

export function clusterHandlers(opened: () => Project, onStored: () => void): Pick<Handlers, Requests> {
  const folders = () =>
    readPreferences()
      .submissions.filter(({ project, folder }) => project === opened().path && existsSync(folder))
      .map(({ folder }) => new JobFolder(folder));
  function folderAt(path: string): JobFolder {
    const found = folders().find((folder) => folder.path === path);
    if (!found) throw new InputError('That is no submission of this project.');
    return found;
  }
  return {
    async readCluster() {
      const states = await Promise.allSettled(folders().map(submissionState));
      const failed = states.find((state) => state.status === 'rejected');
      return {
        settings: readPreferences().cluster,
        submissions: states.flatMap((state) => (state.status === 'fulfilled' ? state.value : [])),
        fault: failed && messageOf(failed.reason),
      };
    },
    submitToCluster({ model, settings }) {
      const project = opened();
      savePreferences({ cluster: { ...settings, folder: resolve(settings.folder) } });
      return problemsOf(async () => {
        const origin = { project: project.path, model };
        const folder = await submit(
          await loadItem(project, model),
          project.item(model).name,
          settings,
          origin,
        );
        rememberSubmission(folder.path, project.path);
      });
    },
    cancelSubmission: ({ folder }) => cancel(folderAt(folder)),
    async resubmit({ folder, settings }) {
      await resubmit(folderAt(folder), settings);
    },
    async collectSubmission({ folder }) {
      const { model, run } = await collectInto(opened(), folderAt(folder)).finally(onStored);
      return { model, run };
    },
    async removeSubmission({ folder: path }) {
      if ((await submissionState(folderAt(path))).active) throw new InputError('Cancel its tasks first.');
      rmSync(path, { recursive: true });
      savePreferences({ submissions: readPreferences().submissions.filter(({ folder }) => folder !== path) });
    },
  };
}
