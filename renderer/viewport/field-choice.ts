// Which frame, field and component of the shown result are drawn, and in which colours.
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { formatterFor } from '../../solvers/model/format.ts';
import { paletteOf, type ColourMap } from '../../solvers/view/colours.ts';
import { componentsOf, withoutExtremes, type FieldValues } from '../../solvers/view/field-values.ts';
import { legendOf } from '../../solvers/view/legend.ts';
import { awaited } from '../asynchronous.ts';
import { domainKey, loadComponents, loadField, openDomain } from './arrays.ts';
import { withTypedEnds } from './range.ts';
import { shown, shownFrame } from './shown.ts';

export function useFieldChoice() {
  const options = reactive({
    field: '',
    component: '',
    trimmed: false,
    vectors: false,
    extremes: false,
    colourMap: 'Viridis' as ColourMap,
    typedEnds: ['', ''],
  });
  const frameIndex = ref(0);
  const datasetIndex = ref(0);
  const frames = computed(() => {
    const dataset = shown.value?.datasets.at(datasetIndex.value);
    return dataset?.frames.map((frame) => ({ ...frame, dataset })) ?? [];
  });
  const frame = computed(() => frames.value.at(frameIndex.value));
  const field = computed(() => {
    const fields = frame.value?.fields ?? [];
    // A cell's phases come first, but what was solved for is more telling.
    const solved =
      fields.at(0)?.categories && fields.find(({ kind }) => kind === 'stress' || kind === 'vector');
    return fields.find(({ key }) => key === options.field) ?? solved ?? fields.at(0);
  });
  const components = computed(() => (field.value ? componentsOf(field.value.kind) : []));
  const component = computed(() =>
    Math.max(
      0,
      components.value.findIndex(({ label }) => label === options.component),
    ),
  );
  const domain = shallowRef<Awaited<ReturnType<typeof openDomain>>>();
  /** What is drawn, which lags behind the choice while values load. */
  const drawn = shallowRef<FieldValues & { source: unknown }>();
  const key = computed(() => frame.value && domainKey(frame.value.dataset));

  /** It opens on its final state, or on its first mode. */
  function chooseDataset(index: number): void {
    datasetIndex.value = index;
    frameIndex.value = frames.value.at(0)?.dataset.modes ? 0 : Math.max(0, frames.value.length - 1);
  }
  watch(shown, (next) => chooseDataset(Math.max(0, (next?.datasets.length ?? 0) - 1)), { flush: 'sync' });

  watch([datasetIndex, frameIndex], ([dataset, index]) => (shownFrame.value = { dataset, frame: index }), {
    immediate: true,
  });

  watch([key, shown], async (_, __, onCleanup) => {
    let current = true;
    onCleanup(() => (current = false));
    domain.value = drawn.value = undefined;
    const opened = frame.value && (await openDomain(frame.value.dataset, () => current));
    if (current) domain.value = opened;
  });

  watch([field, component, key, shown], async ([wanted, index], _, onCleanup) => {
    let current = true;
    onCleanup(() => (current = false));
    const loaded = wanted && { ...(await loadField(wanted, index)), source: wanted };
    if (current) drawn.value = loaded;
  });

  const loadedVectors = awaited(
    () => (options.vectors && field.value?.kind === 'vector' ? field.value : undefined),
    async (source) => ({ source, components: await loadComponents(source) }),
  );
  const vectors = computed(() =>
    loadedVectors.value?.source === drawn.value?.source ? loadedVectors.value?.components : undefined,
  );

  const scale = computed(() => {
    if (!drawn.value || !shown.value) return undefined;
    const { field, whole, values } = drawn.value;
    const automatic = options.trimmed && !field.categories ? withoutExtremes(drawn.value) : whole;
    const formatter = formatterFor(field.dimension, shown.value.units, Math.max(...whole.map(Math.abs)));
    const { range, problem } = withTypedEnds(
      automatic,
      field.categories ? ['', ''] : options.typedEnds,
      formatter.scale,
    );
    return {
      colouring: { values, palette: paletteOf(field, options.colourMap), range },
      legend: legendOf(drawn.value, range, options.colourMap, formatter),
      problem,
    };
  });
  // Typed ends are in the legend's unit, and mean nothing for another quantity.
  watch([() => scale.value?.legend.title, () => scale.value?.legend.formatter.unit], () => {
    if (options.typedEnds.some(Boolean)) options.typedEnds = ['', ''];
  });

  return {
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
  };
}
