<script setup lang="ts">
import { ElCheckbox, ElOption, ElSelect, ElSlider } from 'element-plus';
import { computed, onUnmounted, ref } from 'vue';
import { AXES } from '../../solvers/materials/voigt.ts';
import { formatNumber } from '../../solvers/model/format.ts';
import type { Field, NumberArray } from '../../solvers/results.ts';
import type { Colouring } from '../../solvers/view/colours.ts';
import type { Drawing } from '../../solvers/view/drawing.ts';
import type { Cut } from '../../solvers/view/facets.ts';
import { awaited, followInTurn } from '../asynchronous.ts';
import { viewer } from '../workers/viewer.ts';
import type { Look, MeshSummary } from '../workers/viewer.worker.ts';
import { loadComponents, type ArraySource } from './arrays.ts';
import { ArrowActor } from './arrow-actor.ts';
import { MeshSurface } from './mesh-surface.ts';
import type { Scene } from './scene.ts';

/** With more cells than this, edges would hide the colours. */
/** With more cells, their edges would hide the colours. */
const MOST_OUTLINED = { solid: 100_000, flat: 6000 };

const {
  scene,
  mesh,
  colouring,
  location,
  displacement,
  fullDisplacement,
  vectors,
  modes,
  plain,
  upright,
  regions,
} = defineProps<{
  scene: Scene;
  mesh: MeshSummary;
  colouring?: Colouring;
  location: Field['location'];
  displacement?: Field<ArraySource>;
  /** The one that sets the magnification, so that it stays the same from frame to frame. */
  fullDisplacement?: Field<ArraySource>;
  vectors?: NumberArray[];
  modes?: boolean;
  /** It starts without edges. */
  plain?: boolean;
  upright?: boolean;
  regions?: Field<ArraySource>;
}>();
const emit = defineEmits<{ drawn: [drawing: Drawing] }>();

const edges = ref(mesh.cells < MOST_OUTLINED[mesh.flat ? 'flat' : 'solid'] && !plain);
const deformed = ref(true);
const hidden = ref<number[]>([]);
const cutAxis = ref<number>();
const cutPercent = ref(50);
const flipped = ref(false);
const { solid, flat, box } = mesh;
const surface = new MeshSurface(scene, { lit: !flat });
const arrows = new ArrowActor(scene);
let [framed, mounted] = [false, true];

const moved = awaited(() => displacement, loadComponents);
const scale = awaited(
  () => fullDisplacement,
  async (field) => viewer.magnification(await loadComponents(field), modes),
);
const regionValues = awaited(() => (hidden.value.length > 0 ? regions : undefined), loadComponents);

const cut = computed((): Cut | undefined => {
  const axis = cutAxis.value;
  if (axis === undefined) return undefined;
  // The part that goes is the one that faces the first view.
  const side = (axis === 1) === flipped.value ? 1 : -1;
  return { axis, side, position: box.low[axis] + (cutPercent.value / 100) * box.lengths[axis] };
});

function lookOf({ values, range, palette }: Colouring): Look {
  const [components, regionOf] = [moved.value, regionValues.value?.[0]];
  return {
    values,
    range,
    colours: palette.length / 4,
    location,
    vectors,
    edges: edges.value,
    cut: cut.value,
    deformation: deformed.value && components && scale.value ? { components, scale: scale.value } : undefined,
    hidden: regionOf && { values: regionOf, regions: [...hidden.value] },
  };
}

followInTurn(
  () =>
    colouring && (!displacement || (moved.value && scale.value))
      ? { look: lookOf(colouring), ...colouring }
      : undefined,
  async ({ look, palette }) => {
    const drawn = await viewer.draw(look);
    if (!mounted) return;
    if (!framed)
      scene.frame(
        JSON.stringify(box.lengths),
        flat ? 'flat' : upright ? 'upright' : 'solid',
        box.lengths.map((length) => length / box.size),
      );
    framed = true;
    arrows.draw(drawn.arrows);
    await surface.draw(drawn.pieces, palette);
    emit('drawn', { pick: (rays) => viewer.pick(rays), extremes: () => viewer.extremes() });
  },
);
onUnmounted(() => {
  mounted = false;
  surface.dispose();
  arrows.draw();
});
</script>

<template>
  <ElCheckbox v-model="edges" label="Edges" />
  <ElCheckbox
    v-if="displacement"
    v-model="deformed"
    :label="modes ? 'Deformed' : `Deformed × ${formatNumber(scale ?? 1)}`"
  />
  <ElSelect
    v-if="regions && regions.categories!.length > 1"
    v-model="hidden"
    class="regions"
    multiple
    collapse-tags
    placeholder="Hide regions"
    aria-label="Hidden regions"
  >
    <ElOption v-for="(name, i) in regions.categories" :key="i" :value="i" :label="name" />
  </ElSelect>
  <template v-if="solid || !(flat || plain)">
    <ElSelect v-model="cutAxis" class="axis" clearable placeholder="Cut" aria-label="Cut">
      <ElOption v-for="(name, axis) in AXES" :key="name" :value="axis" :label="`Cut ${name}`" />
    </ElSelect>
    <template v-if="cut">
      <ElSlider v-model="cutPercent" class="grow" :show-tooltip="false" aria-label="Position of the cut" />
      <span class="muted position">{{ formatNumber(cut.position, 4) }}</span>
      <ElCheckbox v-model="flipped" label="Flip" />
    </template>
  </template>
</template>

<style scoped>
.regions {
  width: 150px;
}

.axis {
  width: 80px;
}

.position {
  width: 48px;
}
</style>
