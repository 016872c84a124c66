import type { EChartsOption } from 'echarts';
import type { EChartsType } from './charts/library.js';
import { element } from './shared/dom.js';

const announcer = document.body.appendChild(element('div', { class: 'unseen', role: 'status' }));

type CursorStop = { seriesIndex: number; dataIndex: number } | { x: number; y: number };

const dataOf = (series: object | undefined): unknown[] =>
  series && 'data' in series && Array.isArray(series.data) ? series.data : [];

/** The places that have a tooltip, in order. Along an axis, the first series stands for all. */
function stopsOf(chart: EChartsType, { series = [], tooltip }: EChartsOption): CursorStop[] {
  const all = [series].flat();
  const along = [tooltip].flat()[0]?.axisPointer?.axis;
  if (along === 'x') {
    // Halfway up and a hair inwards, because the point itself may be missing or on the very edge.
    const [middle, y] = [chart.getWidth() / 2, chart.getHeight() / 2];
    return (dataOf(all[0]) as [number, unknown][])
      .map(([value]) => chart.convertToPixel({ xAxisIndex: 0 }, value))
      .map((x) => ({ x: x + 0.01 * Math.sign(middle - x), y }))
      .filter(({ x }) => chart.containPixel('grid', [x, y]));
  }
  return all
    .slice(0, along ? 1 : undefined)
    .flatMap((each, seriesIndex) =>
      'silent' in each ? [] : dataOf(each).map((_, dataIndex) => ({ seriesIndex, dataIndex })),
    );
}

const STEPS: ReadonlyMap<string, number> = new Map([
  ['ArrowLeft', -1],
  ['ArrowRight', 1],
  ['Home', -Infinity],
  ['End', Infinity],
]);

/** The keyboard's stand-in for hovering: the arrows move a tooltip from point to point, ten at a time with Shift. */
export function enableCursor(canvas: HTMLElement, drawn: () => { chart: EChartsType; option: EChartsOption }): void {
  let position = -1;
  canvas.addEventListener('keydown', (event) => {
    const step = STEPS.get(event.key);
    if (step === undefined || event.altKey) return;
    event.preventDefault();
    const { chart, option } = drawn();
    const stops = stopsOf(chart, option);
    position = Math.max(0, Math.min(stops.length - 1, position + step * (event.shiftKey ? 10 : 1)));
    chart.dispatchAction({ type: 'showTip', ...stops[position] });
    announcer.textContent = canvas.querySelector('.tip')?.textContent ?? '';
  });
  canvas.addEventListener('blur', () => drawn().chart.dispatchAction({ type: 'hideTip' }));
}
