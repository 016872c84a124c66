import type { EChartsOption } from 'echarts';
import type { Chart, Timeline } from '../page/chart.js';
import { bars } from './charts/bars.js';
import type { Drawing } from './charts/drawing.js';
import { fan } from './charts/fan.js';
import { heatMap } from './charts/heat-map.js';
import { histogram } from './charts/histogram.js';
import { intervals } from './charts/intervals.js';
import { init, type EChartsType } from './charts/library.js';
import { plot } from './charts/plot.js';
import { timeline } from './charts/timeline.js';
import { enableCursor } from './cursor.js';
import { offerDownloads, tableDownloads, titleOf } from './downloads.js';
import { legend } from './legend.js';
import { pictureDownloads, type Picture } from './picture.js';
import { element, find, segmented } from './shared/dom.js';
import { BENCHMARK } from './shared/looks.js';
import { hiddenStrategies, Signal, span } from './shared/state.js';
import { enableZoom, spanButtons } from './zoom.js';

const DRAWINGS = { timeline, plot, intervals, bars, histogram, heatMap, fan };

const drawingOf = (chart: Chart) => (DRAWINGS[chart.kind] as (chart: Chart) => Drawing)(chart);

/** One chart and its controls. It is drawn only while it is near the screen, or when asked. */
export class ChartView {
  readonly #canvas: HTMLElement;
  readonly #drawing: Drawing;
  readonly #hidden: Signal<ReadonlySet<string>>;
  #chart?: EChartsType;
  /** Undefined while what is on the page is out of date. */
  #option?: EChartsOption;
  #nearScreen = false;
  #logarithmic = false;

  constructor(
    private readonly figure: HTMLElement,
    chart: Chart,
  ) {
    this.#drawing = drawingOf(chart);
    const { height, minWidth = 0, keys = [], ofStrategies, table } = this.#drawing;
    const title = titleOf(figure);
    this.#canvas = element('div', {
      class: 'canvas',
      tabindex: 0,
      role: 'img',
      'aria-label': `${title}. The left and right arrows read its values.`,
    });
    this.#canvas.style.cssText = `height: ${Math.round(height)}px; --least-width: ${Math.round(minWidth)}px`;
    this.#hidden = ofStrategies ? hiddenStrategies : new Signal<ReadonlySet<string>>(new Set());
    this.#hidden.listen(() => this.invalidate());
    if (chart.kind === 'timeline') this.#addDateControls(chart);
    figure.append(element('div', { class: 'frame' }, this.#canvas));
    if (keys.length > 0)
      figure.append(
        legend(keys, this.#hidden, ofStrategies ? BENCHMARK : undefined, (position) => this.#highlight(position)),
      );
    offerDownloads(figure, [...pictureDownloads(() => this.#picture()), ...(table ? tableDownloads(() => table) : [])]);
    enableCursor(this.#canvas, () => this.draw());
    this.#watch();
  }

  /** Brings the chart up to date, if it is not. */
  draw(): { chart: EChartsType; option: EChartsOption } {
    const size = { width: this.#canvas.clientWidth, height: this.#canvas.clientHeight };
    const chart = (this.#chart ??= init(this.#canvas, null, { renderer: 'svg', locale: 'EN', ...size }));
    if (!this.#option) {
      this.#option = this.#drawing.option({
        width: size.width,
        hidden: this.#hidden.value,
        logarithmic: this.#logarithmic,
      });
      if (chart.getWidth() !== size.width) chart.resize(size);
      chart.setOption({ animation: false, ...this.#option }, { notMerge: true });
    }
    return { chart, option: this.#option };
  }

  /** A chart that is not printed has no width. */
  drawForPaper(): void {
    this.#option = undefined;
    if (this.#canvas.clientWidth > 0) this.draw();
  }

  invalidate(): void {
    this.#option = undefined;
    requestAnimationFrame(() => this.#drawIfSeen());
  }

  #drawIfSeen(): void {
    if (this.#nearScreen && this.#canvas.clientWidth > 0) this.draw();
  }

  #watch(): void {
    const onApproach = (entries: IntersectionObserverEntry[]) => {
      this.#nearScreen = entries[entries.length - 1].isIntersecting;
      this.#drawIfSeen();
    };
    new IntersectionObserver(onApproach, { rootMargin: '400px' }).observe(this.figure);
    new ResizeObserver(() => {
      const width = this.#canvas.clientWidth;
      if (this.#chart && width > 0 && width !== this.#chart.getWidth()) this.invalidate();
    }).observe(this.#canvas);
  }

  #addDateControls({ scale }: Timeline): void {
    this.#logarithmic = scale === 'logarithmic';
    const controls = element('div', { class: 'controls' }, spanButtons());
    const onScale = (index: number) => {
      this.#logarithmic = index === 1;
      this.invalidate();
    };
    if (scale)
      controls.append(
        segmented('Scale', ['Linear', 'Log'], onScale, Number(this.#logarithmic)).group,
        element(
          'span',
          { class: 'hint' },
          'Drag to zoom. Click a name to hide it, or double-click to hide the others.',
        ),
      );
    this.figure.append(controls);
    span.listen(() => this.invalidate());
    enableZoom(this.#canvas, (x) => this.draw().chart.convertFromPixel({ xAxisIndex: 0 }, x));
  }

  #highlight(position?: number): void {
    this.#chart?.dispatchAction({ type: 'downplay' });
    if (position !== undefined) this.#chart?.dispatchAction({ type: 'highlight', seriesName: String(position) });
  }

  #picture(): Picture {
    this.draw();
    const keys = (this.#drawing.keys ?? []).filter(({ name }) => !this.#hidden.value.has(name));
    return { title: titleOf(this.figure), drawn: find<SVGSVGElement>(this.#canvas, 'svg'), keys };
  }
}
