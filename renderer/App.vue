<script setup lang="ts">
import { ElConfigProvider, ElDialog } from 'element-plus';
import { ref } from 'vue';
import { importDropped } from './commands.ts';
import ExampleGallery from './components/ExampleGallery.vue';
import ItemPage from './components/ItemPage.vue';
import JobBar from './components/JobBar.vue';
import ProjectTree from './components/ProjectTree.vue';
import SidePane from './components/SidePane.vue';
import StartPage from './components/StartPage.vue';
import TopBar from './components/TopBar.vue';
import ClusterDialog from './dialogs/ClusterDialog.vue';
import LibraryDialog from './dialogs/LibraryDialog.vue';
import NewModelDialog from './dialogs/NewModelDialog.vue';
import PathDialog from './dialogs/PathDialog.vue';
import UnitDialog from './dialogs/UnitDialog.vue';
import RunPage from './results/RunPage.vue';
import { pendingPath } from './stores/paths.ts';
import { useWorkbench } from './stores/workbench.ts';
import { shown } from './viewport/shown.ts';

const workbench = useWorkbench();
const dragging = ref(false);
const closeDialog = () => (workbench.dialog = undefined);

function onDragOver(event: DragEvent): void {
  dragging.value = Boolean(event.dataTransfer?.types.includes('Files'));
  if (dragging.value) event.preventDefault();
}

function onDrop(event: DragEvent) {
  dragging.value = false;
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  event.stopPropagation();
  return importDropped([...event.dataTransfer.files]);
}
</script>

<template>
  <ElConfigProvider size="small">
    <div v-if="workbench.state" class="shell" @dragover="onDragOver" @drop.capture="onDrop">
      <TopBar />
      <main v-if="workbench.project && workbench.item" :key="workbench.project.path" class="project">
        <ProjectTree />
        <RunPage
          v-if="workbench.run"
          :key="`run ${workbench.run.id}`"
          class="page"
          :class="{ wide: shown?.datasets.length === 0 }"
          :summary="workbench.run"
        />
        <ItemPage v-else :key="workbench.item.id" class="page" :item="workbench.item" />
        <SidePane class="beside" />
      </main>
      <StartPage v-else />
      <JobBar />
      <div v-if="dragging" class="drop" @dragleave="dragging = false">Drop to import</div>
    </div>
    <NewModelDialog v-if="workbench.dialog === 'newModel'" @close="closeDialog" />
    <ClusterDialog v-if="workbench.dialog === 'cluster'" @close="closeDialog" />
    <LibraryDialog v-if="workbench.dialog === 'library'" @close="closeDialog" />
    <ElDialog
      v-if="workbench.dialog === 'examples'"
      :model-value="true"
      title="Examples"
      width="940"
      top="6vh"
      @close="closeDialog"
    >
      <ExampleGallery class="examples" @chosen="closeDialog" />
    </ElDialog>
    <UnitDialog
      v-if="workbench.unscaled.length > 0"
      :key="workbench.unscaled[0].id"
      :imported="workbench.unscaled[0]"
      @close="workbench.unscaled = workbench.unscaled.slice(1)"
    />
    <PathDialog v-if="pendingPath" :request="pendingPath" @answer="pendingPath.answer" />
  </ElConfigProvider>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
  height: 100%;
}

.project {
  display: grid;
  grid-template: minmax(0, 1fr) / 220px 470px minmax(0, 1fr);
}

.beside {
  grid-area: 1 / 3;
}

/* A run without fields, such as a study, covers the empty picture with its tables and charts. */
.page.wide {
  z-index: 3;
  grid-area: 1 / 2 / 2 / 4;
  background: var(--el-bg-color);
}

.wide :deep(.curve) {
  display: inline-block;
  width: min(50%, 560px);
  vertical-align: top;
}

.wide :deep(.block.row) {
  max-width: 560px;
}

.page {
  grid-area: 1 / 2;
  overflow: auto;
  padding: 12px 16px 24px;
  border-inline: 1px solid var(--line);
}

.examples {
  max-height: 74vh;
  overflow: auto;
}

.drop {
  position: fixed;
  inset: 8px;
  z-index: 10;
  display: grid;
  place-content: center;
  border: 2px dashed var(--el-color-primary);
  background: color-mix(in srgb, var(--el-bg-color) 85%, transparent);
  font-size: 18px;
}
</style>
