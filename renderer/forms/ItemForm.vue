<script setup lang="ts">
import { computed, provide } from 'vue';
import type { Path } from '../../solvers/errors.ts';
import { PORE } from '../../solvers/materials/material.ts';
import { childOf, formOf, usesOf, type Data } from '../../solvers/model/form-schema.ts';
import { valueAt } from '../../solvers/model/path.ts';
import { awaited } from '../asynchronous.ts';
import { call } from '../bridge.ts';
import { useEditor } from '../stores/editor.ts';
import { usePreview } from '../stores/preview.ts';
import { useWorkbench } from '../stores/workbench.ts';
import FormGroup from './FormGroup.vue';
import FormValue from './FormValue.vue';
import { renameKey } from './model-text.ts';
import { FORM, MATERIAL_FORM, replacedByLink, retype, schemaOfModel } from './schemas.ts';

/** With `only`, just that one field is shown. */
const { material, only } = defineProps<{ material?: boolean; only?: Path }>();
const [workbench, editor, preview] = [useWorkbench(), useEditor(), usePreview()];

const schemaOf = (data?: Data) => (material ? data && MATERIAL_FORM : schemaOfModel(data));
const schema = computed(() => schemaOf(editor.data));
const single = computed(() =>
  only?.reduce(
    (own, key, i) => childOf(own, valueAt(editor.data, only.slice(0, i)), key),
    schema.value ?? {},
  ),
);
const problemsIn = (path: Path) =>
  preview.allProblems.filter((problem) => path.every((key, i) => String(problem.path[i]) === String(key)));

const takesPores = () => !editor.data?.laminates && Boolean(editor.data?.regions ?? editor.data?.inclusions);
const usesAt = (path: Path) =>
  path.length === 2 ? usesOf(schema.value!, editor.data, String(path[0]), String(path[1])) : [];

const groups = () => (preview.facts?.type === 'mesh' ? preview.facts.groups : []);
const otherModels = () =>
  workbench.items.flatMap(({ id, kind, name }) => (kind === 'model' && id !== editor.id ? name : []));
// The faults arrive once an edit is saved, so this asks about the text as it now is.
const names = awaited(
  () => (editor.data?.study && !only ? editor.problems : undefined),
  () => call('suggestNames', { id: editor.id! }),
);

provide(FORM, {
  // A material of the project states its units, so none is implied.
  units: () => (material ? 'consistent' : editor.units),
  choices: (key) =>
    key === 'models'
      ? otherModels()
      : [...Object.keys(editor.data?.[key] ?? {}), ...(key === 'materials' && takesPores() ? [PORE] : [])],
  suggestions: (kind) => (kind === 'groups' ? groups() : (names.value?.[kind] ?? [])),
  problemAt: (path) => problemsIn(path).at(0)?.message,
  problemOf: (path) => problemsIn(path).find((problem) => problem.path.length === path.length)?.message,
  set: (path, value) =>
    editor.set(
      [path, value],
      ...replacedByLink(editor.data, path, value).map((own): [Path, unknown] => [own, undefined]),
    ),
  retype: (path, type) => editor.edit(retype(editor.text, path, type, schemaOf)),
  rename: (path, name) => editor.edit(renameKey(editor.text, path, name, usesAt(path))),
});
</script>

<template>
  <FormValue
    v-if="only && single"
    :schema="formOf(single, valueAt(editor.data, only))"
    :value="valueAt(editor.data, only)"
    :path="only"
  />
  <FormGroup v-else-if="schema" :schema="schema" :value="editor.data" :path="[]" />
  <p v-else class="muted">
    The form needs valid YAML{{ material ? '' : ' with a known analysis type' }}. Mend the text.
  </p>
</template>
