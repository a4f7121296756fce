<script setup lang="ts">
import { ArrowDown, Monitor, Moon, RefreshLeft, RefreshRight, Sunny } from '@element-plus/icons-vue';
import { ElButton, ElDropdown, ElDropdownItem, ElDropdownMenu, ElIcon } from 'element-plus';
import { COMMANDS } from '../../app/commands.ts';
import { IMPORTS, importFrom, perform } from '../commands.ts';
import { useWorkbench } from '../stores/workbench.ts';

const THEME_ICONS = { system: Monitor, light: Sunny, dark: Moon };
const LISTS = {
  Project: ['newProject', 'openProject', 'closeProject'],
  New: ['newModel', 'newMaterial', 'newReport'],
} as const;

const workbench = useWorkbench();
</script>

<template>
  <header class="row">
    <img src="../icon.svg" alt="" width="20" height="20" />
    <strong>Weft</strong>
    <ElDropdown
      v-for="(commands, title) in LISTS"
      :key="title"
      trigger="click"
      :persistent="false"
      @command="perform"
    >
      <ElButton text
        >{{ title }}<ElIcon class="el-icon--right"><ArrowDown /></ElIcon
      ></ElButton>
      <template #dropdown>
        <ElDropdownMenu>
          <ElDropdownItem v-for="command in commands" :key="command" :command="command">{{
            COMMANDS[command].label
          }}</ElDropdownItem>
        </ElDropdownMenu>
      </template>
    </ElDropdown>
    <ElDropdown trigger="click" :persistent="false" @command="importFrom">
      <ElButton text
        >Import<ElIcon class="el-icon--right"><ArrowDown /></ElIcon
      ></ElButton>
      <template #dropdown>
        <ElDropdownMenu>
          <ElDropdownItem v-for="source in IMPORTS" :key="source.title" :command="source"
            >{{ source.title }}…</ElDropdownItem
          >
        </ElDropdownMenu>
      </template>
    </ElDropdown>
    <ElButton text @click="perform('examples')">Examples</ElButton>
    <ElButton text @click="perform('library')">Materials</ElButton>
    <ElButton text @click="perform('cluster')">Cluster</ElButton>
    <span class="grow clipped muted name" :title="workbench.project?.path">{{
      workbench.project?.name
    }}</span>
    <ElButton
      text
      :icon="RefreshLeft"
      aria-label="Undo"
      :title="`Undo ${workbench.project?.undo ?? ''} (Ctrl+Z)`"
      :disabled="!workbench.project?.undo"
      @click="perform('undo')"
    />
    <ElButton
      text
      :icon="RefreshRight"
      aria-label="Redo"
      :title="`Redo ${workbench.project?.redo ?? ''} (Ctrl+Y)`"
      :disabled="!workbench.project?.redo"
      @click="perform('redo')"
    />
    <ElButton
      text
      :icon="THEME_ICONS[workbench.state!.theme]"
      aria-label="Change theme"
      :title="`Theme: ${workbench.state!.theme}`"
      @click="perform('nextTheme')"
    />
  </header>
</template>

<style scoped>
header {
  gap: 2px;
  height: 38px;
  padding: 0 12px;
  border-bottom: 1px solid var(--line);
}

strong {
  padding: 0 10px 0 6px;
}

.name {
  padding-right: 10px;
  text-align: right;
}
</style>
