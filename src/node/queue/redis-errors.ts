import { InputError, messageOf, TailwalkError } from '../../common/index.js';

interface ReplyError extends Error {
  readonly command?: { readonly name: string };
  /** Why a transaction was discarded. */
  readonly previousErrors?: readonly Error[];
}

/** Redis itself said no, as opposed to being out of reach. */
export const isReply = (fault: unknown): fault is ReplyError => fault instanceof Error && fault.name === 'ReplyError';

export const isFailedSelect = (fault: unknown): boolean => isReply(fault) && fault.command?.name === 'select';

/** A reply, what it means, and what to do. */
const REPLIES: readonly [RegExp, string, string][] = [
  [/\bOOM\b/, 'is out of memory', 'Raise its maxmemory, or free some.'],
  [/\bREADONLY\b/, 'is a read-only replica', 'Name the primary in the URL.'],
  [/\bMISCONF\b/, 'cannot save to its disk, and so refuses writes', 'Free some space there; its log says more.'],
  [/\bNOREPLICAS\b/, 'has too few replicas to accept writes', 'Start them, or lower min-replicas-to-write.'],
  [/max number of clients/, 'has too many clients', 'Raise its maxclients, or stop some.'],
  [/\b(MOVED|CROSSSLOT|CLUSTERDOWN)\b/, 'is part of a cluster', 'Name a Redis that stands alone.'],
];

/** Any failure of a command or a connection as a coded error. It has no `cause`, which might hold the password. */
export function explain(fault: unknown, address: string): TailwalkError {
  if (!isReply(fault)) {
    const problem = messageOf(fault).replace(/\.$/, '') || String((fault as NodeJS.ErrnoException).code);
    const message = `Cannot reach Redis at ${address}: ${problem}. Check that it is running, and the URL.`;
    return new TailwalkError('QUEUE_UNREACHABLE', message);
  }
  // Redis echoes the arguments of a command that it does not know.
  const reply = messageOf(fault.previousErrors?.[0] ?? fault).replace(/(, with args| script: ).*|\.$/s, '');
  const refused = (words: string) => new InputError('QUEUE_REFUSED', `Redis at ${address} ${words}`);
  if (/WRONGPASS|NOAUTH/.test(reply)) return refused('refused the login. Check the user and the password in the URL.');
  if (/NOPERM/.test(reply))
    return refused(`refused a command (${reply}). Allow it to the user in the URL, or name another user.`);
  if (isFailedSelect(fault))
    return refused(`refused the database number in the URL (${reply}). Give one that it has, or leave it out.`);
  const [, problem, cure] = REPLIES.find(([pattern]) => pattern.test(reply)) ?? [];
  const words = problem ? `${problem}. ${cure}` : `refused a command (${reply}). See its log.`;
  return new TailwalkError('QUEUE_FAILED', `Redis at ${address} ${words}`);
}
