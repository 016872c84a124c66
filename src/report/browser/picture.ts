import { CHARACTER_WIDTH } from './charts/axes.js';
import type { LegendKey } from './charts/drawing.js';
import type { FileExport } from './downloads.js';
import { element, svgElement } from './shared/dom.js';
import { cssValue, swatch, SWATCH_WIDTH } from './shared/looks.js';

export interface Picture {
  readonly title: string;
  readonly drawn: SVGSVGElement;
  readonly keys: readonly LegendKey[];
}

const MARGIN = 16;
const LINE = 20;
const PNG_SCALE = 2;

const textAt = (x: number, y: number, text: string, size: number, weight = 400) =>
  svgElement(
    'text',
    { x, y, fill: cssValue('--ink'), 'font-family': cssValue('--sans'), 'font-size': size, 'font-weight': weight },
    text,
  );

/** The chart as it stands on the page, with its title above and its legend below. */
function compose({ title, drawn, keys }: Picture): { source: string; width: number; height: number } {
  const width = drawn.width.baseVal.value + 2 * MARGIN;
  const top = MARGIN + 1.5 * LINE;
  let [x, y] = [MARGIN, top + drawn.height.baseVal.value + LINE / 2];
  const legend = keys.map(({ name, look, mark }) => {
    const room = SWATCH_WIDTH + 24 + CHARACTER_WIDTH * name.length;
    if (x > MARGIN && x + room > width) [x, y] = [MARGIN, y + LINE];
    const label = textAt(mark === 'line' ? SWATCH_WIDTH + 6 : 16, 9, name, 12);
    const item = svgElement('g', { transform: `translate(${x} ${y})` }, swatch(look, mark, cssValue), label);
    x += room;
    return item;
  });
  const height = Math.ceil(y + LINE + MARGIN / 2);
  const picture = svgElement(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}` },
    svgElement('rect', { width, height, fill: cssValue('--paper') }),
    textAt(MARGIN, MARGIN + 14, title, 15, 600),
    svgElement('g', { transform: `translate(${MARGIN} ${top})` }, drawn.cloneNode(true)),
    ...legend,
  );
  // XML has no way to write most control characters.
  return { source: new XMLSerializer().serializeToString(picture).replace(/\p{Cc}/gu, ' '), width, height };
}

async function toPng(picture: Picture): Promise<Blob> {
  const { source, width, height } = compose(picture);
  const image = element('img', { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(source)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export const pictureDownloads = (picture: () => Picture): FileExport[] => [
  { label: 'SVG', extension: 'svg', contents: () => new Blob([compose(picture()).source], { type: 'image/svg+xml' }) },
  { label: 'PNG', extension: 'png', contents: () => toPng(picture()) },
];
