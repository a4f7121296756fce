import { decode, encode } from '@msgpack/msgpack';
import { request } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { requests } from '../../app/api.ts';
import { Workbench } from '../../app/workbench/workbench.ts';
import { startServer } from '../../main/server.ts';

const server = await startServer(new Workbench(), 0);
const { hostname, port, search, searchParams } = new URL(server.address);
const authorization = `Bearer ${searchParams.get('token')}`;
afterAll(() => server.close());

function send(path, headers = {}, body = undefined) {
  return new Promise((resolve) => {
    const options = { hostname, port, path, headers, method: body ? 'POST' : 'GET' };
    const answer = async (response) =>
      resolve({
        status: response.statusCode,
        headers: response.headers,
        body: Buffer.concat(await response.toArray()),
      });
    request(options, answer).end(body);
  });
}

test('the page needs the token, and its cookie does not open the API', async () => {
  expect(hostname).toBe('127.0.0.1');
  expect((await send('/')).status).toBe(401);
  const page = await send(`/${search}`);
  expect(page.status).toBe(200);
  const cookie = page.headers['set-cookie'][0].split(';')[0];
  expect((await send('/api/state', { cookie }, encode({}))).status).toBe(401);
  expect((await send('/assets/..%2f..%2fcli.js', { cookie })).status).toBe(404);
});

test('no request is served without the token, or with another', async () => {
  const wrong = [{}, { authorization: 'Bearer ' }, { authorization: `Bearer ${'0'.repeat(48)}` }];
  for (const name of ['events', ...Object.keys(requests)])
    for (const headers of wrong)
      expect((await send(`/api/${name}${search}`, headers, encode({}))).status).toBe(401);
});

test('a foreign origin or host name is refused, even with the token', async () => {
  expect((await send('/api/state', { authorization }, encode({}))).status).toBe(200);
  for (const origin of ['http://other.test', 'null', `http://${hostname}:${Number(port) + 1}`])
    expect((await send('/api/state', { authorization, origin }, encode({}))).status).toBe(403);
  expect((await send('/api/state', { authorization, host: 'other.test' }, encode({}))).status).toBe(403);
});

test('requests are validated, and errors come back as data', async () => {
  const reply = async (name, body) =>
    decode((await send(`/api/${name}`, { authorization }, encode(body))).body);
  expect((await reply('readRun', { id: 'one' })).error).toMatch(/malformed/);
  expect((await reply('constructor', {})).error).toMatch(/no such request/);
  expect((await reply('readRun', { id: 1 })).error).toBe('No project is open.');
});
