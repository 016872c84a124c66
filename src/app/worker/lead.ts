import { renderReport, type PageAssets } from '../../report/index.js';
import { allocateToday, resultJson, runPlan, type Executor, type RunEvent } from '../../run/index.js';
import type { Plan } from '../../study/index.js';
import {
  ProblemsFound,
  type FromLead,
  type LeadJobs,
  type RunProgress,
  type StudyInput,
  type ToLead,
} from '../shared/messages.js';
import { unpackJson } from '../shared/packed.js';
import { allocationTable } from './allocation-table.js';
import { checkInput } from './check.js';
import { FileShelf } from './file-shelf.js';
import { HelperExecutor } from './helper-executor.js';
import type { LazyHighs } from './lazy-highs.js';
import { openInput, planInput } from './open-study.js';
import { problemsOf } from './problems.js';

const PROGRESS_EVERY_MS = 80;

/** Answers the page. */
export function lead(highs: LazyHighs, packedReport: string): void {
  const shelf = new FileShelf();
  const reply = (message: FromLead) => postMessage(message);
  let executor: Executor;
  const executorFor = () => executor;

  async function withPlan<Value>(
    input: StudyInput,
    purpose: 'test' | 'allocate',
    work: (plan: Plan) => Promise<Value>,
  ) {
    const document = openInput(input, await shelf.open(input.files));
    try {
      return await work(await planInput(document, purpose));
    } catch (error) {
      throw new ProblemsFound(problemsOf(error, 'run', document));
    }
  }

  const jobs = (tell: (progress: RunProgress) => void): LeadJobs => ({
    check: async (input, keys) => checkInput(input, await shelf.open(input.files), keys),
    run: (input) =>
      withPlan(input, 'test', async (plan) => {
        // Frontiers are all that this worker solves itself, and they seldom need highs unless the study names it.
        if (plan.frontiers?.length && plan.study.solver === 'highs') await highs.load();
        const evaluated = await highs.offerTo((highs) =>
          runPlan(plan, { executorFor, highs }, { onEvent: progressTo(tell) }, { walkEvents: false }),
        );
        const html = renderReport(evaluated, await unpackJson<PageAssets>(packedReport));
        return {
          title: plan.title,
          headline: evaluated.evaluation.verdict.headline,
          report: new Blob([html], { type: 'text/html' }),
          json: new Blob([...resultJson(evaluated)], { type: 'application/json' }),
        };
      }),
    allocate: (input) =>
      withPlan(input, 'allocate', async (plan) => allocationTable(await allocateToday(plan, { executorFor }))),
  });

  onmessage = async ({ data }: MessageEvent<ToLead>) => {
    if ('helpers' in data) return void (executor = new HelperExecutor(data.helpers));
    const { id, job, args } = data;
    try {
      const work = jobs((progress) => reply({ id, progress }))[job] as (...args: unknown[]) => Promise<unknown>;
      reply({ id, value: await work(...args) });
    } catch (error) {
      reply({ id, problems: error instanceof ProblemsFound ? error.problems : problemsOf(error, 'run') });
    }
  };
}

function progressTo(tell: (progress: RunProgress) => void): (event: RunEvent) => void {
  let [message, toldAt] = ['', 0];
  return (event) => {
    if (event.type === 'notice') tell({ message: (message = event.message), share: 0 });
    if (event.type !== 'progress') return;
    if (event.done >= event.total) return tell({ message: 'Testing for luck, and writing the report.', share: 1 });
    if (performance.now() - toldAt < PROGRESS_EVERY_MS) return;
    toldAt = performance.now();
    tell({ message, share: event.done / event.total });
  };
}
