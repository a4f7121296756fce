<script setup lang="ts">
// A model, a material or a report: its name, what can be done with it, its form and its faults.
import { CaretRight, CopyDocument, Delete, Download, EditPen } from '@element-plus/icons-vue';
import { ElAlert, ElButton, ElInput, ElTabPane, ElTabs } from 'element-plus';
import { computed, ref, watch, watchEffect } from 'vue';
import type { ItemSummary } from '../../app/api.ts';
import { formatBytes } from '../../solvers/model/format.ts';
import { describeProblem } from '../../solvers/model/problem.ts';
import { call } from '../bridge.ts';
import { deleteItem, duplicateItem, exportTo, perform, renameItem } from '../commands.ts';
import ItemForm from '../forms/ItemForm.vue';
import { sizeFields } from '../forms/schemas.ts';
import MeshPanel from '../input/MeshPanel.vue';
import ScanPanel from '../input/ScanPanel.vue';
import ChainView from '../links/ChainView.vue';
import ReportExports from '../reports/ReportExports.vue';
import ReportForm from '../reports/ReportForm.vue';
import { useEditor } from '../stores/editor.ts';
import { usePreview } from '../stores/preview.ts';
import { useWorkbench } from '../stores/workbench.ts';
import { shown } from '../viewport/shown.ts';

const LISTED_PROBLEMS = 2;
const MOST_NOTES = 100_000;

const { item } = defineProps<{ item: ItemSummary }>();
const [workbench, editor, preview] = [useWorkbench(), useEditor(), usePreview()];
const tab = ref('form');
const isModel = item.kind === 'model';
const isScan = computed(() => isModel && editor.geometry.type === 'image');
const exportModel = () =>
  exportTo('Export model', 'yaml', (path) => call('exportModel', { id: item.id, path }));

watchEffect(() => {
  const { picture } = preview;
  shown.value = picture && { units: picture.units, datasets: picture.result.datasets };
});
// A scan that has not been segmented starts with its thresholds.
watch(
  () => preview.facts,
  (facts) => facts?.type === 'grid' && !facts.greys && editor.problems.length > 0 && (tab.value = 'geometry'),
  { once: true },
);
</script>

<template>
  <section>
    <div class="row head">
      <h2 class="grow clipped" :title="item.name">{{ item.name }}</h2>
      <ElButton
        text
        :icon="EditPen"
        :aria-label="`Rename ${item.kind}`"
        title="Rename (F2)"
        @click="renameItem(item)"
      />
      <ElButton
        text
        :icon="CopyDocument"
        :aria-label="`Duplicate ${item.kind}`"
        title="Duplicate"
        @click="duplicateItem(item)"
      />
      <ElButton
        v-if="isModel"
        text
        :icon="Download"
        aria-label="Export model"
        title="Export as a model file"
        @click="exportModel"
      />
      <ElButton
        text
        :icon="Delete"
        :aria-label="`Delete ${item.kind}`"
        title="Delete"
        @click="deleteItem(item)"
      />
      <ElButton
        v-if="isModel"
        type="primary"
        :icon="CaretRight"
        title="Run (Ctrl+Enter)"
        @click="perform('run')"
        >Run</ElButton
      >
      <ReportExports v-if="item.kind === 'report'" :id="item.id" />
    </div>
    <ChainView />
    <div v-if="editor.ready" class="body">
      <div class="row beside">
        <span v-if="preview.memory" class="muted" aria-label="Memory"
          >Needs about {{ formatBytes(preview.memory.needed, 2) }}</span
        >
        <ElButton
          :type="workbench.showText ? 'primary' : ''"
          :aria-pressed="workbench.showText"
          text
          bg
          title="Show the text beside the form (Ctrl+E)"
          @click="perform('toggleText')"
          >YAML</ElButton
        >
      </div>
      <ElTabs v-model="tab">
        <ElTabPane label="Form" name="form">
          <ReportForm v-if="item.kind === 'report'" />
          <ItemForm v-else-if="tab === 'form'" :material="!isModel" />
        </ElTabPane>
        <ElTabPane
          v-if="isScan || (isModel && sizeFields(editor.data).length > 0)"
          :label="isScan ? 'Scan' : 'Geometry'"
          name="geometry"
        >
          <component :is="isScan ? ScanPanel : MeshPanel" v-if="tab === 'geometry'" />
        </ElTabPane>
        <ElTabPane label="Notes" name="notes" data-saved="true">
          <ElInput
            :model-value="editor.notes"
            type="textarea"
            :aria-label="`Notes on the ${item.kind}`"
            :rows="12"
            :maxlength="MOST_NOTES"
            @input="editor.editNotes"
          />
        </ElTabPane>
      </ElTabs>
      <p v-if="item.kind === 'material' && tab === 'form'" class="muted">{{ editor.notes }}</p>
    </div>
    <div v-if="editor.ready" class="messages" aria-label="Messages">
      <ElAlert
        v-for="(problem, i) in preview.allProblems.slice(0, LISTED_PROBLEMS)"
        :key="i"
        type="error"
        :closable="false"
        :title="
          describeProblem(
            { ...problem, line: undefined },
            workbench.showText && problem.line ? `Line ${problem.line}` : '',
          )
        "
      />
      <ElAlert
        v-for="warning in preview.picture?.result.warnings"
        :key="warning"
        type="warning"
        :closable="false"
        :title="warning"
      />
      <ElAlert
        v-if="preview.memory && preview.memory.needed > preview.memory.free"
        type="warning"
        :closable="false"
        :title="`The run may not fit: only ${formatBytes(preview.memory.free, 2)} of memory are free.`"
      />
    </div>
  </section>
</template>

<style scoped>
.head {
  position: sticky;
  top: -12px;
  z-index: 6;
  margin-top: -12px;
  gap: 0;
  padding: 10px 0 4px;
  background: var(--el-bg-color);
}

.body {
  position: relative;
}

.beside {
  position: absolute;
  top: 8px;
  right: 0;
  z-index: 3;
}

.body :deep(.el-tabs__content) {
  overflow: visible;
}

.messages {
  position: sticky;
  bottom: -24px;
  z-index: 2;
  display: flow-root;
  background: var(--el-bg-color);
}
</style>
