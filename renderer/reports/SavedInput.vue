<script setup lang="ts">
// A box for one text of the chosen item, saved when it is left.
import { ElInput } from 'element-plus';
import { computed, ref, watchEffect } from 'vue';
import type { Path } from '../../solvers/errors.ts';
import { valueAt } from '../../solvers/model/path.ts';
import { useEditor } from '../stores/editor.ts';

/** A text at the top of the item is left out while it is empty. */
const { path } = defineProps<{ path: Path; label: string; long?: boolean }>();
const editor = useEditor();
const saved = computed(() => String(valueAt(editor.data, path) ?? ''));
const typed = ref('');
watchEffect(() => (typed.value = saved.value));
</script>

<template>
  <div :data-saved="typed === saved">
    <ElInput
      v-model="typed"
      :type="long ? 'textarea' : 'text'"
      :rows="4"
      :aria-label="label"
      @change="editor.set([path, typed || (path.length > 1 ? '' : undefined)])"
    />
  </div>
</template>
