import { ElMessage } from 'element-plus';
import { call } from '../bridge.ts';
import { readData, setValue } from '../forms/model-text.ts';
import { useEditor } from '../stores/editor.ts';
import { useWorkbench } from '../stores/workbench.ts';

const listAt = (text: string, key: string) => [readData(text)?.[key] ?? []].flat() as unknown[];

async function storeView(
  report: number | undefined,
  run: number,
  picture: Blob,
  caption: string,
): Promise<void> {
  const id =
    report ??
    (await call('createItem', { kind: 'report', name: useWorkbench().item!.name, text: 'runs: []\n' }));
  const name = await call('attachPicture', { id, source: new Uint8Array(await picture.arrayBuffer()) });
  let { text } = await call('readItem', { id });
  text = setValue(text, ['runs'], [...new Set([...listAt(text, 'runs'), run])]);
  text = setValue(text, ['views'], [...listAt(text, 'views'), { run, picture: name, caption }]);
  await call('saveText', { id, text });
  ElMessage.success('The view is in the report.');
}

/**
 * Adds a picture of a run to a report, or to a new one. The report then covers that run. The editor waits for it, or it
 * would open the report without the view, and the next edit would save it so.
 */
export function addView(...view: Parameters<typeof storeView>): Promise<void> {
  return useEditor().inTurn(() => storeView(...view));
}
