// yahoo-finance2 has no time-out and no retries, and loses a reply's status, so all three are handled beneath it.
import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import { InputError, messageOf, TailwalkError } from '../../common/index.js';
import { readAtMost, tooLarge } from '../../data/index.js';

/** The outside world, which tests replace. */
export interface Network {
  readonly fetch: typeof fetch;
  readonly sleep: (milliseconds: number) => Promise<unknown>;
  readonly now: () => number;
  readonly timeoutMs: number;
}

export const REAL_NETWORK: Network = {
  fetch: (url, init) => fetch(url, init),
  sleep: delay,
  now: Date.now,
  timeoutMs: 20_000,
};

const ATTEMPTS = 4;
const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 120_000;
const LONGEST_REASON = 200;
const LONGEST_REPLY_BYTES = 32 * 2 ** 20;
/** After this many symbols in a row have used up their attempts, the rest are not tried. */
const FAILURES_BEFORE_GIVING_UP = 4;

interface Setback {
  readonly reason: string;
  readonly retryAfter?: string | null;
}

const failure = (reason: string) => new TailwalkError('DOWNLOAD_FAILED', reason);

/** The code of the error for a request that starts more than 100 years ago, which Yahoo refuses for some symbols. */
export const TOO_FAR_BACK = 'TOO_FAR_BACK';

const replySchema = z.object({
  chart: z.object({
    result: z.array(z.unknown()).nullish(),
    error: z.object({ description: z.string() }).nullish(),
  }),
});

function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A reply that has prices, or a reason to ask again. Any other is an error, with Yahoo's own reason if it gives one. */
function judge({ status, ok, headers }: Response, body: string): Response | Setback {
  if (status === 408 || status === 429 || status >= 500) {
    const reason = status === 429 ? 'Yahoo is limiting requests' : 'Yahoo is not answering';
    return { reason: `${reason} (HTTP ${status})`, retryAfter: headers.get('retry-after') };
  }
  const json = parsedJson(body);
  const { result, error } = replySchema.safeParse(json).data?.chart ?? {};
  const said = error?.description.replace(/\s+/g, ' ').slice(0, LONGEST_REASON) ?? '';
  if (status === 404 || said.startsWith('No data found'))
    throw new InputError('UNKNOWN_SYMBOL', 'Yahoo does not know it; it may be misspelt or delisted');
  if (status === 400 && /doesn't exist/.test(body))
    throw new InputError('NO_VALUES', 'Yahoo has no prices for these dates');
  const refused = `Yahoo refused the request (HTTP ${status})${said && `: "${said}"`}`;
  if (status === 422)
    throw new InputError(said.includes('100 years') ? TOO_FAR_BACK : 'BAD_REQUEST', `${refused}; set a later from`);
  if (!ok || error) throw failure(refused);
  if (result?.length) return new Response(body);
  if (json !== undefined) return { reason: 'Yahoo sent a reply with no prices in it' };
  return { reason: /^\s*</.test(body) ? 'Yahoo sent a web page in place of prices' : "Yahoo's reply was cut short" };
}

async function attempt(network: Network, ...[url, init]: Parameters<typeof fetch>): Promise<Response | Setback> {
  const signal = AbortSignal.timeout(network.timeoutMs);
  try {
    const reply = await network.fetch(url, { ...init, signal });
    return judge(reply, reply.body ? Buffer.from(await readAtMost(reply.body, LONGEST_REPLY_BYTES)).toString() : '');
  } catch (error) {
    if (error instanceof TailwalkError) throw error;
    if (error instanceof RangeError) throw failure(tooLarge('the reply', LONGEST_REPLY_BYTES).message);
    if (signal.aborted) return { reason: `no answer within ${network.timeoutMs / 1000} s` };
    return { reason: `Yahoo cannot be reached (${messageOf((error as Error).cause ?? error)})` };
  }
}

/** `Retry-After` is a number of seconds or a date. */
function requestedWait(retryAfter: Setback['retryAfter'], now: number): number {
  if (!retryAfter) return 0;
  return (/^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - now) || 0;
}

/** A `fetch` for one batch of downloads. A request to wait holds back the whole batch. */
export function patientFetch(network: Network): typeof fetch {
  let resumeAt = 0;
  let failuresInARow = 0;
  return async (url, init) => {
    if (failuresInARow >= FAILURES_BEFORE_GIVING_UP) throw failure('not tried, as those before it failed');
    for (let tries = 1; ; tries++) {
      const pause = resumeAt - network.now();
      if (pause > LONGEST_WAIT_MS) throw failure(`Yahoo asks for a wait of ${Math.ceil(pause / 60_000)} minutes`);
      if (pause > 0) await network.sleep(pause);
      const outcome = await attempt(network, url, init);
      if (outcome instanceof Response) {
        failuresInARow = 0;
        return outcome;
      }
      const wait = requestedWait(outcome.retryAfter, network.now());
      resumeAt = Math.max(resumeAt, network.now() + wait);
      if (tries === ATTEMPTS) {
        failuresInARow++;
        throw failure(`${outcome.reason}, after ${ATTEMPTS} attempts`);
      }
      if (wait <= 0) await network.sleep(FIRST_WAIT_MS * 2 ** (tries - 1));
    }
  };
}
