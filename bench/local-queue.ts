// Needs redis-server, which it starts on loopback.
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import type { Workspace } from './workspace.js';

/** Starts Redis and two workers of one thread each, which live as long as the workspace. Gives the queue's URL. */
export async function startQueue(workspace: Workspace): Promise<string> {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  await workspace.serve('redis-server', ['--port', `${port}`, '--bind', '127.0.0.1', '--save', ''], 'Ready to accept');
  await Promise.all(
    [1, 2].map(() => workspace.serve('tailwalk', ['worker', '--queue', url, '--workers', '1'], 'Ready for jobs')),
  );
  return url;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
