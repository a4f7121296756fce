import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Workbench } from '../../app/workbench/workbench.ts';

/** One ply, whose modulus along x is E1 and whose strain is the force over E1 and the thickness. */
export const ply = (study, units = 'mm') => ({
  weft: 1,
  units,
  materials: { carbon: { E1: '135 GPa', E2: '10 GPa', nu12: 0.3, G12: '5 GPa', nu23: 0.4 } },
  laminate: { layers: [{ material: 'carbon', thickness: '0.5 mm' }] },
  analysis: { type: 'laminate', forces: { xx: '100 N/mm' } },
  study,
});

export function writeModels(folder, models) {
  for (const [name, model] of Object.entries(models))
    writeFileSync(join(folder, name), JSON.stringify(model));
  return join(folder, Object.keys(models).at(-1));
}

/** The application without its window. `call` throws what a request is refused with. */
export async function openWorkbench(path) {
  const workbench = new Workbench();
  await workbench.open(path, true);
  onTestFinished(() => workbench.close());
  async function call(method, request = {}) {
    const reply = await workbench.call(method, request);
    if ('error' in reply) throw new Error(reply.error);
    return reply.value;
  }
  /** The event that ends the run which `start` queues. */
  async function finish(start) {
    const ended = new Promise((resolve) =>
      workbench.listen((event) => /^run|^failure/.test(event.type) && resolve(event)),
    );
    await start();
    const event = await ended;
    return event.run ? call('readRun', { id: event.run }) : event;
  }
  return { workbench, call, finish, run: (model) => finish(() => call('startRun', { model })) };
}
