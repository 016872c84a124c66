import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { checkHostOptions } from '../../node/index.js';
import { repeated, workersOption, type CommonFlags } from '../terminal/flags.js';
import { interruption } from '../terminal/interrupt.js';
import { notify } from '../terminal/print.js';

type Flags = CommonFlags & { readonly queue: string; readonly plugin?: string[] };

export const EXAMPLES = `
  tailwalk worker --queue redis://localhost
  tailwalk worker --queue rediss://queue.example.com:6380 --plugin ./momentum.ts --workers 4`;

export const define = (command: Command) =>
  command
    .description('do the work that "tailwalk run --queue" sends, until stopped')
    .requiredOption('--queue <url>', 'the Redis server that holds the jobs')
    .option(
      '--plugin <file>',
      'a plugin that jobs may use, besides the built-in ones; may be repeated',
      repeated((file) => resolve(file)),
    )
    .addOption(workersOption('one for each core'))
    .action(work);

async function work({ queue, plugin = [], workers }: Flags): Promise<void> {
  checkHostOptions({ workers });
  const { startWorker } = await import('../../node/queue/index.js');
  const worker = await startWorker({
    url: queue,
    threads: workers ?? availableParallelism(),
    pluginFiles: plugin,
    notify,
  });
  await once(interruption('Stopped.'), 'abort');
  notify('Stopping once the jobs in hand are done.');
  await worker.close();
}
