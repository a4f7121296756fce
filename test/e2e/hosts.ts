// The two ways of starting the window. Each gives its page, a way to answer a file dialog, and a way to end.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { _electron, chromium } from 'playwright-core';
import { ROOT } from '../../app/installation.ts';
import { findElectron } from '../../main/launch.ts';
import { findBrowser } from '../../scripts/browser.ts';

const SIZE = { width: 1366, height: 768 };
/** Tests end sooner if the page is put together without the emulated graphics card. Benchmarks would see longer pauses. */
const COMPOSITING = process.env.VITEST ? ['--disable-gpu-compositing'] : [];
const SOFTWARE_GRAPHICS = [
  ...COMPOSITING,
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-quic',
];

let browser;

export async function closeBrowser() {
  await (await browser)?.close();
  browser = undefined;
}

async function served(folder, words, env) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  const server = spawn(process.execPath, [join(ROOT, 'bin', 'weft.js'), 'serve', ...words], {
    cwd: folder,
    env,
    stdio,
  });
  const exited = once(server, 'exit');
  let printed = '';
  const address = new Promise((resolve) =>
    server.stdout.on(
      'data',
      (chunk) => /http:\S+\n/.test((printed += chunk)) && resolve(/http:\S+/.exec(printed)[0]),
    ),
  );
  browser ??= chromium.launch({ executablePath: findBrowser(), args: SOFTWARE_GRAPHICS });
  const page = await (await browser).newPage({ viewport: SIZE });
  return {
    page,
    load: async () =>
      page.goto(
        await Promise.race([address, exited.then(() => Promise.reject(new Error('Weft did not start.')))]),
      ),
    async choosePath(path) {
      await page.getByPlaceholder('File name').fill(path);
      await page
        .getByRole('dialog')
        .getByRole('button', { name: /^(Open|Save|Replace)$/, disabled: false })
        .click();
    },
    async close() {
      await page.context().close();
      server.kill();
      await exited;
    },
  };
}

async function desktop(folder, words, env, executablePath, packaged) {
  const args = [...(packaged ? [] : [ROOT]), ...words, ...SOFTWARE_GRAPHICS];
  const app = await _electron.launch({ executablePath, args, cwd: folder, env });
  // Native dialogs cannot be clicked from outside, so they wait for the test's answer.
  await app.evaluate(({ dialog }) => {
    const answer = () => new Promise((resolve) => (globalThis.answerDialog = resolve));
    dialog.showOpenDialog = async () => ({ filePaths: [await answer()] });
    dialog.showSaveDialog = async () => ({ filePath: await answer() });
    dialog.showMessageBoxSync = () => 1;
  });
  const page = await app.firstWindow();
  let closed;
  return {
    page,
    app,
    load: () => page.setViewportSize(SIZE),
    async choosePath(path) {
      while (!(await app.evaluate(() => Boolean(globalThis.answerDialog)))) await page.waitForTimeout(50);
      await app.evaluate((_, own) => {
        globalThis.answerDialog(own);
        globalThis.answerDialog = undefined;
      }, path);
    },
    close: () => (closed ??= app.close()),
  };
}

/** A packaged application (WEFT_APP), else Electron where its binary and a display exist, else Chromium. */
export function startHost(folder, ...words) {
  const env = { ...process.env, WEFT_HOME: join(folder, '.preferences') };
  const hasDisplay = process.platform !== 'linux' || env.DISPLAY || env.WAYLAND_DISPLAY;
  const electron = env.WEFT_APP ?? (hasDisplay ? findElectron() : undefined);
  return electron ? desktop(folder, words, env, electron, Boolean(env.WEFT_APP)) : served(folder, words, env);
}
