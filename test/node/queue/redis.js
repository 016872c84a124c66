import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { folderWith, launch, startCli, until } from '../../helpers.js';

export const PASSWORD = 'open-sesame-42';

/** A server on loopback that accepts connections and never answers. */
export async function silentServer() {
  const server = createServer((socket) => socket.on('error', () => undefined).resume());
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  return server;
}

export async function freePort() {
  const server = await silentServer();
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

export async function untilPrinted({ output, done }, words) {
  const printed = () => (output.stdout + output.stderr).includes(words);
  let hasEnded = false;
  await Promise.race([until(() => printed() || hasEnded), done.finally(() => (hasEnded = true))]);
  if (!printed()) throw new Error(`It ended before it printed "${words}": ${output.stdout}${output.stderr}`);
}

/** A real redis-server on loopback, with a password. It must be installed: on Debian, apt-get install redis-server. */
export async function startRedis(portOptions = (port) => ['--port', port]) {
  const port = await freePort();
  const options = [...portOptions(String(port)), '--bind', '127.0.0.1', '--save', '', '--requirepass', PASSWORD];
  const server = launch('redis-server', options, { cwd: folderWith() });
  await untilPrinted(server, 'Ready to accept connections');
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const client = new Redis(url, { lazyConnect: true }).on('error', () => undefined);
  onTestFinished(() => client.disconnect());
  return { url, client, child: server.child };
}

/** In a folder of its own, so that it shares no file with the coordinator. */
export async function startWorker(url, files = {}, ...args) {
  const folder = folderWith(files);
  const worker = startCli(folder, 'worker', '--queue', url, '--workers', '1', ...args);
  await untilPrinted(worker, 'Ready for jobs');
  return { ...worker, folder };
}
