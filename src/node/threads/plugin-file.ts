import { randomUUID } from 'node:crypto';
import { InputError, messageOf } from '../../common/index.js';
import type { Plugin, PluginRole } from '../../study/index.js';
import type { PluginAnswer, Topics } from '../plugins/answers.js';
import { PluginProcess } from './plugin-process.js';
import { secondsToLoad } from './process-protocol.js';
import { noThread, WAITING } from './pulse.js';

type Details<Topic extends keyof Topics> = Topics[Topic] extends (loaded: never, ...rest: infer Rest) => unknown
  ? Rest
  : never;

type ReplyTo<Topic extends keyof Topics> = Awaited<ReturnType<Topics[Topic]>>;

/** Checks a user's .ts or .js file, and identifies its source. None of its code runs in this process. */
export async function loadPluginFile(path: string, timeout = 0, role?: PluginRole): Promise<Plugin> {
  const copy = randomUUID();
  const notice = `Waiting for the plugin ${path}, for up to ${secondsToLoad(timeout)} s.`;

  async function ask<Topic extends keyof Topics>(topic: Topic, ...details: Details<Topic>): Promise<ReplyTo<Topic>> {
    const question = { path, role, copy, topic, details };
    const answer = await PluginProcess.take(copy).do<PluginAnswer>({ question }, { timeout, notice });
    if ('value' in answer) return answer.value as ReplyTo<Topic>;
    if ('code' in answer) throw new InputError(answer.code, answer.message);
    if (answer.pulse === WAITING) throw noThread(answer);
    const [failure, suspect] =
      topic === 'outline'
        ? ['does not load', 'the code at its top level']
        : ['fails its checks', 'its params or validate'];
    const cure = `Fix ${suspect}${answer.hung ? ", or raise the study's timeout" : ''}.`;
    throw new InputError('BAD_PLUGIN', `The plugin ${path} ${failure}: ${answer.cause.replace(/\.$/, '')}. ${cure}`);
  }

  const { outline, hash, validates, readsSeries } = await ask('outline');
  return {
    ...outline,
    source: { kind: 'file', name: outline.name, path, hash, isRepeatable: outline.isRepeatable },
    describe: () => ask('description'),
    async parseParams(given, placeOf) {
      try {
        structuredClone(given);
      } catch (error) {
        const cure = 'Give only data to a plugin file, or pass the strategy as an object.';
        throw new InputError('BAD_PARAMS', `${placeOf([])}: ${messageOf(error)} ${cure}`);
      }
      const { parsed, code, problem, places } = await ask('params', given);
      if (problem === undefined) return parsed;
      throw new InputError(
        code,
        problem.replace(/\0(\d+)\0/g, (_, index: string) => placeOf(places[Number(index)])),
      );
    },
    reads: readsSeries ? (given) => ask('series', given) : undefined,
    validate: validates ? (setting, given) => ask('objection', setting, given) : undefined,
  };
}
