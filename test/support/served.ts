import { decode, encode } from '@msgpack/msgpack';
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { WEFT } from './index.ts';

/**
 * `weft serve` from the build, as the leader of a process group. `wrapper` is a command that ends by becoming it.
 * `call` throws what a request is refused with, and `events` emits the application's events by their type.
 */
export async function serve(words = [], wrapper = []) {
  const [command, ...rest] = [...wrapper, process.execPath, WEFT, 'serve', ...words];
  const child = spawn(command, rest, { detached: true });
  const ended = once(child, 'exit');
  const log = child.stderr.toArray();
  const { value: line } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
  if (!line) throw new Error((await log).join(''));
  const { origin, searchParams } = new URL(line.split(' ').at(-1));
  const headers = { authorization: `Bearer ${searchParams.get('token')}` };
  const post = (name, request) =>
    fetch(`${origin}/api/${name}`, { method: 'POST', headers, body: encode(request) });

  const events = new EventEmitter();
  createInterface(Readable.fromWeb((await post('events', {})).body))
    .on('line', (text) => {
      const event = JSON.parse(text);
      events.emit(event.type, event);
    })
    // A killed application breaks the stream off.
    .on('error', () => {});

  async function call(method, request = {}) {
    const reply = decode(await (await post(method, request)).arrayBuffer());
    if ('error' in reply) throw new Error(reply.error);
    return reply.value;
  }
  async function stop(signal = 'SIGTERM') {
    child.kill(signal);
    return (await ended)[0];
  }
  return { pid: child.pid, origin, call, events, stop, [Symbol.asyncDispose]: () => stop('SIGKILL') };
}
