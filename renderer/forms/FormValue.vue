<script setup lang="ts">
import { ElCheckbox, ElInput, ElOption, ElSelect } from 'element-plus';
import { computed, inject, ref, useId, watch } from 'vue';
import type { Path } from '../../solvers/errors.ts';
import { dimensionOf, type FormSchema } from '../../solvers/model/form-schema.ts';
import { unitLabel } from '../../solvers/model/units.ts';
import { textToValue, valueToText } from './model-text.ts';
import { FORM } from './schemas.ts';

const { schema, value, path } = defineProps<{ schema: FormSchema; value: unknown; path: Path }>();
const form = inject(FORM)!;

const typed = ref('');
watch(
  () => valueToText(value),
  (text) => (typed.value = text),
  { immediate: true },
);

const id = useId();
const focused = ref(false);
const problem = computed(() => form.problemAt(path));
const label = computed(() => path.join('.'));
const options = computed(() =>
  schema.choices ? form.choices(schema.choices) : (schema.items ?? schema).enum,
);
const selected = computed(() => (value ?? schema.default) as string | string[]);
const unit = computed(() => {
  const dimension = dimensionOf(schema);
  const hasOwnUnit = /[^\d\s.,e+[\]-]/i.test(typed.value);
  return dimension && dimension !== 'temperature' && !hasOwnUnit ? unitLabel(dimension, form.units()) : '';
});

function commit(): void {
  const entered = schema.type === 'string' ? typed.value : textToValue(typed.value);
  form.set(path, entered === null && schema.default !== undefined ? undefined : entered);
}
</script>

<template>
  <div
    class="value"
    :class="{ wrong: problem }"
    :data-saved="typed === valueToText(value)"
    @focusin="focused = true"
    @focusout="focused = false"
  >
    <ElSelect
      v-if="options"
      :model-value="selected"
      :multiple="schema.items !== undefined"
      :aria-label="label"
      :persistent="false"
      @change="path.at(-1) === 'type' ? form.retype(path, $event) : form.set(path, $event)"
    >
      <ElOption v-for="option in options" :key="option" :value="option" />
    </ElSelect>
    <ElCheckbox
      v-else-if="schema.type === 'boolean'"
      :model-value="Boolean(value ?? schema.default)"
      :aria-label="label"
      @change="form.set(path, $event)"
    />
    <ElInput
      v-else
      v-model="typed"
      :aria-label="label"
      :placeholder="valueToText(schema.default)"
      :aria-invalid="Boolean(problem)"
      :list="schema.suggestions && id"
      spellcheck="false"
      @change="commit"
    >
      <template #suffix>{{ unit }}</template>
    </ElInput>
    <datalist v-if="schema.suggestions" :id="id">
      <option v-for="name in form.suggestions(schema.suggestions)" :key="name" :value="name" />
    </datalist>
    <div v-if="problem && value != null" class="fault" role="alert">{{ problem }}</div>
    <div v-else-if="focused && !options && schema.description" class="help">{{ schema.description }}</div>
  </div>
</template>

<style scoped>
.wrong {
  --el-border-color: var(--el-color-danger);
}

.value {
  position: relative;
}

/* It floats, so that fields do not move from under the pointer when the focus does. */
.help {
  position: absolute;
  right: 0;
  bottom: 100%;
  z-index: 5;
  padding: 2px 8px;
  border-radius: 3px;
  background: var(--el-text-color-regular);
  color: var(--el-bg-color);
  font-size: 11px;
  pointer-events: none;
}
</style>
