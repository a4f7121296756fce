<script setup lang="ts">
import { ElButton, ElTag } from 'element-plus';
import { computed } from 'vue';
import type { SubmissionState } from '../../app/api.ts';
import { formatList } from '../../solvers/model/format.ts';

const TAGS: Partial<Record<string, 'success' | 'primary' | 'info' | 'warning'>> = {
  done: 'success',
  running: 'primary',
  waiting: 'info',
  requeued: 'warning',
};

const { state, busy } = defineProps<{ state: SubmissionState; busy: boolean }>();
defineEmits<{ cancel: []; resubmit: []; collect: []; remove: [] }>();
const groups = computed(() => [...Map.groupBy(state.tasks, ({ status }) => status)]);
const unfinished = computed(() => state.tasks.filter(({ status }) => !TAGS[status]));
const requeued = computed(() => state.tasks.filter((own) => own.requeued > 0).map(({ task }) => task));
</script>

<template>
  <section :aria-label="`Submission of ${state.title}`">
    <div class="row">
      <strong class="clipped" :title="state.folder">{{ state.title }}</strong>
      <span class="grow muted clipped">{{ new Date(state.submitted).toLocaleString() }}</span>
      <ElButton v-if="unfinished.length > 0" :disabled="busy" @click="$emit('resubmit')">Resubmit</ElButton>
      <ElButton v-if="state.active" :disabled="busy" @click="$emit('cancel')">Cancel tasks</ElButton>
      <template v-else>
        <ElButton :disabled="busy" @click="$emit('remove')">Delete folder</ElButton>
        <ElButton type="primary" :disabled="busy" @click="$emit('collect')">Collect</ElButton>
      </template>
    </div>
    <div class="row">
      <ElTag
        v-for="[status, tasks] in groups"
        :key="status"
        :type="TAGS[status] ?? 'danger'"
        :title="`${formatList(tasks.map(({ task }) => task))}. ${tasks[0].detail}`"
        disable-transitions
        >{{ tasks.length }} {{ status }}</ElTag
      >
      <span v-if="requeued.length > 0" class="muted">Requeued on the way: {{ formatList(requeued) }}</span>
    </div>
    <div v-if="unfinished[0]?.detail" class="muted">
      Task {{ unfinished[0].task }}: {{ unfinished[0].detail }}
    </div>
  </section>
</template>

<style scoped>
section {
  display: grid;
  gap: 4px;
  padding: 8px 0;
  border-top: 1px solid var(--line);
  font-size: 13px;
}

.el-button {
  margin: 0;
}
</style>
