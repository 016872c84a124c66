import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import { InputError } from '../../common/index.js';
import { explain, isFailedSelect, isReply } from './redis-errors.js';

const FIRST_CONTACT_MS = 4000;
export const NO_ANSWER = 'it gave no answer';

export interface Server {
  readonly client: Redis;
  /** Its host and port. The URL may hold a password, and is never shown. */
  readonly address: string;
  /** Why the client is not connected, while it is not. */
  readonly fault?: unknown;
}

/** Fails quickly if the server cannot be reached now. Later on, the client reconnects for as long as it takes. */
export async function connectRedis(url: string): Promise<Server> {
  const { href, protocol, hostname, port } = parse(url);
  const address = `${hostname}:${port || 6379}`;
  // A proxy may choose the server by its name. TLS allows no IP address in that place.
  const servername = isIP(hostname.replace(/^\[|\]$/g, '')) ? undefined : hostname;
  let wasReached = false;
  const client = new Redis(href, {
    tls: protocol === 'rediss:' ? { servername } : undefined,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => (wasReached ? Math.min(200 * tries, 2000) : null),
  });
  const server = watched(client, address);
  let timer: NodeJS.Timeout | undefined;
  try {
    const silence = new Promise((_, reject) => (timer = setTimeout(reject, FIRST_CONTACT_MS)));
    await Promise.race([client.connect().then(() => client.ping()), silence]);
    wasReached = true;
    return server;
  } catch (error) {
    client.disconnect();
    throw explain(server.fault ?? error ?? NO_ANSWER, address);
  } finally {
    clearTimeout(timer);
  }
}

/** Another connection to the same server, for a command that blocks. */
export const duplicate = ({ client, address }: Server): Server => watched(client.duplicate(), address);

function watched(client: Redis, address: string): Server {
  const server = { client, address, fault: undefined as unknown };
  let reply: unknown;
  client.on('connecting', () => (reply = undefined));
  client.on('ready', () => (server.fault = undefined));
  client.on('error', (error) => {
    // What Redis said tells more than the broken connection that follows from it.
    if (isReply(error)) reply ??= error;
    server.fault = reply ?? error;
    // ioredis would go on in database 0.
    if (isFailedSelect(error)) client.disconnect(true);
  });
  return server;
}

function parse(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // A password with a raw / or # would be read as the port, the path or the fragment.
  const isPlain = parsed && /^(\/\d*)?$/.test(parsed.pathname) && !parsed.hash && !parsed.search.includes('@');
  if (isPlain && /^rediss?:$/.test(parsed.protocol) && parsed.hostname && !/%(?![\da-f]{2})/i.test(url)) {
    return parsed;
  }
  throw new InputError(
    'BAD_QUEUE_URL',
    'The queue must be a URL such as redis://HOST:6379, or rediss://HOST for TLS. Percent-encode a password, and put it before the host.',
  );
}
