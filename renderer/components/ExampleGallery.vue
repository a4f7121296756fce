<script setup lang="ts">
import { computed, onMounted, onUnmounted, shallowRef } from 'vue';
import type { Example } from '../../app/api.ts';
import { call } from '../bridge.ts';
import { importFrom } from '../commands.ts';

/** With the title of an analysis, only its examples are shown. */
const { analysis } = defineProps<{ analysis?: string }>();
const emit = defineEmits<{ chosen: [] }>();
const examples = shallowRef<(Example & { address?: string })[]>([]);

const families = computed(() =>
  Map.groupBy(
    examples.value.filter((own) => !analysis || own.analysis === analysis),
    ({ family }) => family,
  ),
);

function choose({ path }: Example): Promise<void> {
  emit('chosen');
  return importFrom(path);
}

onMounted(async () => {
  examples.value = (await call('listExamples', {})).map((example) => ({
    ...example,
    address:
      example.picture && URL.createObjectURL(new Blob([example.picture.slice()], { type: 'image/png' })),
  }));
});
onUnmounted(() => examples.value.forEach(({ address }) => address && URL.revokeObjectURL(address)));
</script>

<template>
  <div class="gallery" aria-label="Examples">
    <template v-for="[family, members] in families" :key="family">
      <h3 v-if="!analysis">{{ family }}</h3>
      <button
        v-for="example in members"
        :key="example.path"
        :aria-label="example.title"
        @click="choose(example)"
      >
        <img :src="example.address" alt="" />
        <span>{{ example.title }}</span>
        <span class="muted">{{ example.analysis }}</span>
      </button>
    </template>
  </div>
</template>

<style scoped>
.gallery {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(190px, 1fr));
  gap: 12px;
}

h3 {
  grid-column: 1 / -1;
  margin: 6px 0 0;
}

button {
  display: flex;
  flex-direction: column;
  padding: 0 0 8px;
  overflow: hidden;
  border: 1px solid var(--el-border-color-light);
  border-radius: 5px;
  background: var(--el-bg-color);
  color: inherit;
  font: inherit;
  text-align: left;
  cursor: pointer;
}

button:hover {
  border-color: var(--el-color-primary);
}

img {
  width: 100%;
  margin-bottom: 6px;
  aspect-ratio: 8 / 5;
  background: white;
  object-fit: contain;
}

span {
  padding: 0 10px;
}
</style>
