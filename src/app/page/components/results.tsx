import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { save, stemOf } from '../state/files.js';
import { isStale, type ShownRun } from '../state/session.js';
import { Allocation } from './allocation.js';
import { useSession } from './context.js';
import { ReportFrame, type ThemeProps } from './report-frame.js';

export function Results({ result, ...theme }: ThemeProps & { result: ShownRun }) {
  const { session, state } = useSession();
  const [showsReport, showReport] = useState(true);
  const section = useRef<HTMLElement>(null);
  const { title, report, json } = result;
  const stale = isStale(state);
  useLayoutEffect(() => {
    // Somebody who went on editing during the run is left where they are.
    if (!stale) section.current?.scrollIntoView();
  }, []);
  const showAllocation = () => {
    showReport(false);
    if (!result.allocation) void session.allocate();
  };
  return (
    <section ref={section} class={stale ? 'results stale' : 'results'} aria-label="Results">
      {stale && (
        <p class="warnings">
          <b>Out of date.</b> These results are for the study as it was before your changes.
        </p>
      )}
      <div class="heading">
        <div class="segmented" role="group" aria-label="View">
          <button type="button" aria-pressed={showsReport} onClick={() => showReport(true)}>
            Report
          </button>
          <button type="button" aria-pressed={!showsReport} onClick={showAllocation}>
            Today's allocation
          </button>
        </div>
        <div class="buttons">
          <button type="button" class="button" onClick={() => save(`${stemOf(title)}.html`, report)}>
            Save report
          </button>
          <button type="button" class="button" onClick={() => save(`${stemOf(title)}.json`, json)}>
            Save JSON
          </button>
        </div>
      </div>
      <div hidden={!showsReport}>
        <ReportFrame report={report} {...theme} />
      </div>
      {!showsReport && <Allocation result={result} />}
    </section>
  );
}
