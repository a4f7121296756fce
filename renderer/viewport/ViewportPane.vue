<script setup lang="ts">
import { ElCheckbox, ElOption, ElProgress, ElRadioButton, ElRadioGroup, ElSelect } from 'element-plus';
import { computed, onMounted, onUnmounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { describeProblem } from '../../solvers/model/problem.ts';
import type { Field } from '../../solvers/results.ts';
import { describeGrid, describeMesh } from '../../solvers/view/captions.ts';
import type { Drawing, Ray } from '../../solvers/view/drawing.ts';
import { schemaOfModel } from '../forms/schemas.ts';
import { useEditor } from '../stores/editor.ts';
import { usePreview } from '../stores/preview.ts';
import { useWorkbench } from '../stores/workbench.ts';
import type { ArraySource } from './arrays.ts';
import AxesTriad from './AxesTriad.vue';
import ColourSettings from './ColourSettings.vue';
import { useFieldChoice } from './field-choice.ts';
import FieldLegend from './FieldLegend.vue';
import FrameCurve from './FrameCurve.vue';
import FramePlayer from './FramePlayer.vue';
import GlyphLayer from './GlyphLayer.vue';
import GridView from './GridView.vue';
import MeshView from './MeshView.vue';
import PickLayer from './PickLayer.vue';
import ProbeLayer from './ProbeLayer.vue';
import { Scene } from './scene.ts';
import { shown } from './shown.ts';
import ViewMenu from './ViewMenu.vue';

/** A press that moves further than this many pixels turns the model, and is no click. */
const CLICK_SLACK = 3;

const [workbench, editor, preview] = [useWorkbench(), useEditor(), usePreview()];
const {
  options,
  datasetIndex,
  chooseDataset,
  frameIndex,
  frames,
  frame,
  field,
  components,
  component,
  domain,
  drawn,
  vectors,
  scale,
} = useFieldChoice();
const container = useTemplateRef('container');
const picker = useTemplateRef('picker');
const scene = shallowRef<Scene>();
const directions = shallowRef<number[][]>([]);
const rays = shallowRef<Ray[]>([]);
const drawing = shallowRef<Drawing>();
const tool = ref<'probe' | 'faces' | 'nodes'>('probe');
/** The values that the picture shows. */
const painted = shallowRef<unknown>();

const editing = computed(() => !workbench.run);
const ready = computed(
  () =>
    Boolean(drawing.value) &&
    drawn.value?.source === field.value &&
    painted.value === drawn.value &&
    !(editing.value && preview.progress),
);
const empty = computed(() => shown.value?.datasets.length === 0);
const pickable = computed(
  () =>
    editing.value && Boolean(frame.value?.dataset.surfaces && schemaOfModel(editor.data)?.properties?.groups),
);
// A new function each time the camera moves, so that markers follow it.
const project = computed(() => directions.value && ((point: number[]) => scene.value!.project(point)));
const displacementOf = (fields?: Field<ArraySource>[]) => fields?.find(({ key }) => key === 'displacement');

let pressed: PointerEvent | undefined;
const press = (event: PointerEvent) => (pressed = event);

async function act(x: number, y: number): Promise<void> {
  const ray = scene.value!.ray(x, y);
  if (picker.value) return picker.value.click(ray);
  const [met] = (await drawing.value?.pick([ray])) ?? [];
  rays.value = met ? [...(rays.value.length === 1 ? rays.value : []), ray] : [];
}

function release({ clientX, clientY, button }: PointerEvent) {
  if (
    button !== 0 ||
    !pressed ||
    Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) > CLICK_SLACK
  )
    return;
  const { left, top } = container.value!.getBoundingClientRect();
  return act(clientX - left, clientY - top);
}

function onKey(event: KeyboardEvent) {
  if (event.ctrlKey || event.metaKey) return;
  if (event.key === 'Enter') return act(container.value!.clientWidth / 2, container.value!.clientHeight / 2);
  if (scene.value!.press(event.key)) event.preventDefault();
}

function onDrawn(own: Drawing): void {
  drawing.value = own;
  painted.value = drawn.value;
}

watch(
  domain,
  () => {
    drawing.value = undefined;
    rays.value = [];
  },
  { flush: 'sync' },
);
watch([() => editor.id, editing], () => (tool.value = 'probe'));
onMounted(() => (scene.value = new Scene(container.value!, (axes) => (directions.value = axes))));
onUnmounted(() => scene.value?.dispose());
</script>

<template>
  <section class="viewport" aria-label="Viewport" :aria-busy="!ready && !empty">
    <div class="row tools">
      <slot />
      <template v-if="frame && field">
        <ElSelect :model-value="field.key" class="choice" aria-label="Field" @change="options.field = $event">
          <ElOption v-for="{ key, label } in frame.fields" :key="key" :value="key" :label="label" />
        </ElSelect>
        <ElSelect
          v-if="components.length > 1"
          :model-value="components[component].label"
          class="choice"
          aria-label="Component"
          @change="options.component = $event"
        >
          <ElOption v-for="{ label } in components" :key="label" :value="label" />
        </ElSelect>
        <ElCheckbox
          v-if="!field.categories && !editing"
          v-model="options.trimmed"
          label="Trim peaks"
          title="Spreads the colours over the middle 99 % of the values."
        />
        <ElCheckbox v-if="field.kind === 'vector'" v-model="options.vectors" label="Arrows" />
        <ElRadioGroup v-if="pickable" v-model="tool" aria-label="A click will">
          <ElRadioButton value="probe">Probe</ElRadioButton>
          <ElRadioButton value="faces">Pick faces</ElRadioButton>
          <ElRadioButton value="nodes">Pick nodes</ElRadioButton>
        </ElRadioGroup>
        <span class="grow" />
        <div v-if="scale && scene" class="icons">
          <ColourSettings
            v-if="!field.categories"
            v-model:map="options.colourMap"
            v-model:lowest="options.typedEnds[0]"
            v-model:highest="options.typedEnds[1]"
            v-model:extremes="options.extremes"
            :unit="scale.legend.formatter.unit"
            :problem="scale.problem"
          />
          <ViewMenu :scene="scene" :legend="scale.legend" :frame="frame.label" />
        </div>
      </template>
    </div>
    <div class="stage">
      <div
        ref="container"
        class="canvas"
        tabindex="0"
        role="application"
        aria-label="Picture. Arrow keys turn it, plus and minus zoom, Home resets, and Enter clicks its middle."
        @pointerdown.capture="press"
        @pointerup.capture="release"
        @keydown="onKey"
      />
      <template v-if="shown && scene && domain && drawn && scale && drawing">
        <template v-if="domain.type === 'mesh'">
          <GlyphLayer
            v-if="frame?.dataset.glyphs || frame?.dataset.names"
            :dataset="frame.dataset"
            :box="domain.box"
            :project="project"
          />
          <PickLayer
            v-if="pickable && tool !== 'probe'"
            :key="tool"
            ref="picker"
            :scene="scene"
            :kind="tool"
            :flat="domain.flat"
            :project="project"
          />
        </template>
        <ProbeLayer
          v-if="!picker"
          :drawing="drawing"
          :rays="rays"
          :extremes="options.extremes"
          :project="project"
          :field="drawn.field"
          :legend="scale.legend"
          :units="shown.units"
          :polar="frame?.dataset.polar"
          @clear="rays = []"
        />
        <FieldLegend class="legend" :legend="scale.legend" />
        <AxesTriad class="triad" :directions="directions" :names="frame?.dataset.axes" />
        <span v-if="!frame?.dataset.polar && !frame?.dataset.drawn" class="muted caption">
          {{
            domain.type === 'grid'
              ? describeGrid(domain, shown.units)
              : describeMesh(domain.cells, domain.nodes)
          }}
        </span>
      </template>
      <div v-if="empty" class="status muted">There is nothing to draw.</div>
      <div v-else-if="editing && preview.progress" class="status" role="status">
        {{ preview.progress.stage }}
        <ElProgress :percentage="Math.floor(100 * preview.progress.fraction)" />
      </div>
      <div v-else-if="editing && preview.problems.length > 0" class="status muted">
        Nothing can be drawn yet. {{ describeProblem({ ...preview.problems[0], line: undefined }, '') }}
      </div>
    </div>
    <div class="row tools">
      <template v-if="scene && domain && frame">
        <GridView
          v-if="domain.type === 'grid'"
          :scene="scene"
          :grid="domain"
          :colouring="scale?.colouring"
          :vectors="vectors"
          @drawn="onDrawn"
        />
        <MeshView
          v-else
          :scene="scene"
          :mesh="domain"
          :colouring="scale?.colouring"
          :location="drawn?.field.location ?? 'cell'"
          :vectors="vectors"
          :displacement="displacementOf(frame.fields)"
          :full-displacement="
            displacementOf((frame.dataset.modes ? frame : frame.dataset.frames.at(-1))?.fields)
          "
          :modes="frame.dataset.modes"
          :plain="frame.dataset.polar || frame.dataset.drawn"
          :upright="frame.dataset.upright"
          :regions="frame.fields.find(({ kind }) => kind === 'category')"
          @drawn="onDrawn"
        />
      </template>
      <ElSelect
        v-if="shown && shown.datasets.length > 1"
        class="dataset"
        :model-value="datasetIndex"
        aria-label="Dataset"
        :persistent="false"
        @change="chooseDataset"
      >
        <ElOption v-for="({ label }, i) in shown.datasets" :key="i" :value="i" :label="label" />
      </ElSelect>
      <span v-if="frame && !editing && frames.length === 1" class="muted clipped">{{ frame.label }}</span>
      <FramePlayer
        v-if="frame && frames.length > 1"
        v-model="frameIndex"
        :count="frames.length"
        :ready="ready"
        :label="frame.label"
      />
    </div>
    <FrameCurve v-if="frame?.dataset.curve" v-model="frameIndex" :dataset="frame.dataset" />
  </section>
</template>

<style scoped>
.dataset {
  width: 200px;
}

.viewport {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
}

.tools {
  flex-wrap: wrap;
  row-gap: 0;
  min-height: 38px;
  padding: 3px 12px;
}

.icons {
  display: flex;
}

.icons :deep(.el-button) {
  margin: 0;
  font-size: 15px;
}

.choice {
  width: 140px;
}

.stage {
  position: relative;
  overflow: hidden;
  background: var(--el-fill-color-light);
}

.canvas {
  position: absolute;
  inset: 0;
  overflow: hidden;
}

.legend,
.triad,
.caption {
  position: absolute;
  pointer-events: none;
}

.legend {
  max-width: 190px;
  top: 8px;
  right: 8px;
}

.triad {
  bottom: 4px;
  left: 4px;
}

.caption {
  right: 12px;
  bottom: 6px;
}

.tools :deep(.el-checkbox) {
  margin-right: 6px;
}

.status {
  position: absolute;
  top: 50%;
  left: 50%;
  width: 260px;
  padding: 10px 14px;
  transform: translate(-50%, -50%);
  border-radius: 4px;
  background: var(--el-bg-color);
  pointer-events: none;
}
</style>
