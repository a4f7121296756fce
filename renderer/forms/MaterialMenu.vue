<script setup lang="ts">
// Copies between one material of the model and the library or the project.
import { Collection } from '@element-plus/icons-vue';
import { ElButton, ElMessage } from 'element-plus';
import { ref } from 'vue';
import { mapQuantities } from '../../solvers/model/form-schema.ts';
import { isBare, unitLabel } from '../../solvers/model/units.ts';
import { valueAt } from '../../solvers/model/path.ts';
import { call } from '../bridge.ts';
import LibraryDialog from '../dialogs/LibraryDialog.vue';
import { useEditor } from '../stores/editor.ts';
import { toYaml } from './model-text.ts';
import { MATERIAL_FORM } from './schemas.ts';

const { name } = defineProps<{ name: string }>();
const editor = useEditor();
const open = ref(false);

async function keep(): Promise<void> {
  const properties = mapQuantities(
    MATERIAL_FORM,
    valueAt(editor.data, ['materials', name]),
    (value, dimension) =>
      isBare(value) && dimension !== 'none' ? `${value} ${unitLabel(dimension, editor.units)}`.trim() : value,
  );
  await call('createItem', { kind: 'material', name, text: toYaml(properties) });
  open.value = false;
  ElMessage.success(`"${name}" is now a material of the project.`);
}
</script>

<template>
  <ElButton text :icon="Collection" :aria-label="`Library for ${name}`" @click="open = true"
    >Library</ElButton
  >
  <LibraryDialog
    v-if="open"
    :target="name"
    @use="editor.set([['materials', name], $event])"
    @keep="keep"
    @close="open = false"
  />
</template>
