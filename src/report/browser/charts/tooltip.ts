import type { TooltipComponentOption } from 'echarts';
import { element } from '../shared/dom.js';
import { cssValue, swatch } from '../shared/looks.js';
import { ruleStyle } from './axes.js';
import type { LegendKey } from './drawing.js';

type TipRow = Pick<LegendKey, 'name'> & Partial<LegendKey> & { readonly value: string };

export interface Tip {
  readonly title: string;
  readonly rows: readonly TipRow[];
}

const MOST_ROWS = 21;

function tipElement({ title, rows }: Tip): HTMLElement {
  const lines = rows
    .slice(0, MOST_ROWS)
    .map(({ name, value, look, mark = 'line' }) =>
      element(
        'div',
        {},
        look ? swatch(look, mark) : '',
        element('span', {}, `${name} `),
        element('b', {}, `${value} `),
      ),
    );
  const rest = rows.length > MOST_ROWS ? `and ${rows.length - MOST_ROWS} more` : '';
  return element('div', { class: 'tip' }, element('strong', {}, `${title} `), ...lines, rest);
}

/** `along` gives one tip for each place on that axis; without it, each point has its own. */
export function tooltip(describe: (point: number, series: number) => Tip, along?: 'x' | 'y'): TooltipComponentOption {
  return {
    trigger: along ? 'axis' : 'item',
    axisPointer: {
      axis: along,
      type: along === 'y' ? 'shadow' : 'line',
      ...ruleStyle('--muted'),
      shadowStyle: { color: cssValue('--hover') },
    },
    confine: true,
    transitionDuration: 0,
    padding: 0,
    backgroundColor: cssValue('--paper'),
    borderColor: cssValue('--strong-rule'),
    formatter: (hovered) => {
      const { dataIndex, seriesIndex = 0 } = Array.isArray(hovered) ? hovered[0] : hovered;
      return tipElement(describe(dataIndex, seriesIndex));
    },
  };
}
