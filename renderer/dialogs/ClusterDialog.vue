<script setup lang="ts">
// Sends the chosen model to Slurm, and follows what this project has sent.
import { ElAlert, ElButton, ElDialog, ElInput, ElInputNumber } from 'element-plus';
import { computed, onUnmounted, reactive, ref, shallowRef } from 'vue';
import type { ClusterSettings, Responses } from '../../app/api.ts';
import { messageOf } from '../../solvers/errors.ts';
import { describeProblem } from '../../solvers/model/problem.ts';
import { call } from '../bridge.ts';
import { confirmed } from '../commands.ts';
import { useEditor } from '../stores/editor.ts';
import { useWorkbench } from '../stores/workbench.ts';
import SubmissionRow from './SubmissionRow.vue';

/** Each look is a request to the cluster's controller. */
const PAUSE = 5000;
const TEXTS = {
  folder: ['Shared folder', 'Seen by the nodes under the same path'],
  partition: ['Partition', "The cluster's default"],
  account: ['Account', "The cluster's default"],
  time: ['Time per task', 'Minutes, or hours:minutes:seconds'],
  memory: ['Memory per task', 'Such as 4G'],
  program: ['Weft on the nodes', 'This installation'],
} as const;

const emit = defineEmits<{ close: [] }>();
const [workbench, editor] = [useWorkbench(), useEditor()];
const form = reactive<ClusterSettings>({ folder: '', cores: 1, tasks: 100 });
const state = shallowRef<Responses['readCluster']>();
const fault = ref('');
const busy = ref(false);
const model = computed(() => (workbench.item?.kind === 'model' ? workbench.item : undefined));
const settings = () =>
  Object.fromEntries(Object.entries(form).filter(([, value]) => value)) as ClusterSettings;

let timer: ReturnType<typeof setTimeout> | undefined;
let open = true;
async function refresh(): Promise<void> {
  const found = await call('readCluster', {});
  if (!state.value) Object.assign(form, found.settings);
  state.value = found;
  clearTimeout(timer);
  if (open && found.submissions.some(({ active }) => active)) timer = setTimeout(refresh, PAUSE);
}

async function act(action: () => Promise<unknown>): Promise<void> {
  [fault.value, busy.value] = ['', true];
  await action().catch(
    (error: unknown) => (fault.value = messageOf(error).replace(/^The request \w+ is malformed: /, '')),
  );
  busy.value = false;
  await refresh();
}

async function submit(): Promise<void> {
  const { id, name } = model.value!;
  const [problem] = await editor.inTurn(() => call('submitToCluster', { model: id, settings: settings() }));
  if (problem) fault.value = describeProblem(problem, name);
}

async function collect(folder: string): Promise<void> {
  const { model: item, run } = await call('collectSubmission', { folder });
  await workbench.refresh();
  workbench.chosen = { item, run };
  emit('close');
}

async function remove(folder: string): Promise<void> {
  if (await confirmed(`Delete "${folder}"? Results that were not collected are lost.`, 'Delete'))
    await call('removeSubmission', { folder });
}

void refresh();
onUnmounted(() => {
  open = false;
  clearTimeout(timer);
});
</script>

<template>
  <ElDialog :model-value="true" title="Slurm cluster" width="760" top="8vh" @close="emit('close')">
    <div v-if="state" class="settings">
      <template v-for="([label, hint], key) in TEXTS" :key="key">
        <span>{{ label }}</span>
        <ElInput v-model.trim="form[key]" :aria-label="label" :placeholder="hint" spellcheck="false" />
      </template>
      <span>Cores per task</span>
      <ElInputNumber v-model="form.cores" :min="1" :max="256" :precision="0" aria-label="Cores per task" />
      <span>Most tasks</span>
      <ElInputNumber v-model="form.tasks" :min="1" :max="1000" :precision="0" aria-label="Most tasks" />
    </div>
    <div class="row send">
      <span class="grow muted">Tasks go on while Weft is closed.</span>
      <ElButton type="primary" :disabled="!model || busy" @click="act(submit)">{{
        model ? `Submit "${model.name.slice(0, 50)}"` : 'Choose a model to submit'
      }}</ElButton>
    </div>
    <ElAlert v-if="fault || state?.fault" type="error" :closable="false" :title="fault || state?.fault" />
    <div class="list">
      <SubmissionRow
        v-for="own in state?.submissions.toReversed()"
        :key="own.folder"
        :state="own"
        :busy="busy"
        @cancel="act(() => call('cancelSubmission', { folder: own.folder }))"
        @resubmit="act(() => call('resubmit', { folder: own.folder, settings: settings() }))"
        @collect="act(() => collect(own.folder))"
        @remove="act(() => remove(own.folder))"
      />
    </div>
  </ElDialog>
</template>

<style scoped>
.settings {
  display: grid;
  grid-template-columns: auto 1fr auto 1fr;
  align-items: center;
  gap: 6px 12px;
  font-size: 13px;
}

.send {
  margin: 12px 0 8px;
}

.list {
  max-height: 44vh;
  overflow: auto;
}
</style>
