// The workers that are there: each one's id, with the time when it last said so by Redis's own clock.
import type { Redis } from 'ioredis';
import { keys } from './protocol.js';

const PRESENT_SECONDS = 10;

const secondsNow = async (client: Redis): Promise<number> => Number((await client.time())[0]);

export async function signRoll(client: Redis, worker: string): Promise<void> {
  const now = await secondsNow(client);
  await client
    .multi()
    .zadd(keys.workers, now, worker)
    .zremrangebyscore(keys.workers, '-inf', now - PRESENT_SECONDS)
    .expire(keys.workers, PRESENT_SECONDS)
    .exec();
}

export const leaveRoll = (client: Redis, worker: string): Promise<unknown> => client.zrem(keys.workers, worker);

export const readRoll = async (client: Redis): Promise<string[]> =>
  client.zrangebyscore(keys.workers, (await secondsNow(client)) - PRESENT_SECONDS, '+inf');
