import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../helpers.js';

/** On linear RGB, at full severity (Machado, Oliveira and Fernandes 2009). */
// prettier-ignore
const VISIONS = {
  'full colour vision': [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  protanopia: [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
  deuteranopia: [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
  tritanopia: [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
};

/** Ottosson's Oklab, in which black and white are 1 apart. */
// prettier-ignore
const [TO_CONES, TO_OKLAB] = [
  [[0.4122214708, 0.5363325363, 0.0514459929], [0.2119034982, 0.6806995451, 0.1073969566], [0.0883024619, 0.2817188376, 0.6299787005]],
  [[0.2104542553, 0.793617785, -0.0040720468], [1.9779984951, -2.428592205, 0.4505937099], [0.0259040371, 0.7827717662, -0.808675766]],
];

const times = (matrix, vector) => matrix.map((row) => row.reduce((total, value, j) => total + value * vector[j], 0));

function asSeen(hex, vision) {
  const channels = hex.match(/\w\w/g).map((pair) => parseInt(pair, 16) / 255);
  const linear = channels.map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  const seen = times(VISIONS[vision], linear).map((value) => Math.max(0, Math.min(1, value)));
  return times(TO_OKLAB, times(TO_CONES, seen).map(Math.cbrt));
}

function distance(a, b, vision) {
  const other = asSeen(b, vision);
  return Math.hypot(...asSeen(a, vision).map((value, j) => value - other[j]));
}

test('the simulation confuses a red with a green, and keeps black from white', () => {
  expect(distance('#c0653a', '#7f7f34', 'full colour vision')).toBeGreaterThan(0.1);
  expect(distance('#c0653a', '#7f7f34', 'protanopia')).toBeLessThan(0.05);
  for (const vision of Object.keys(VISIONS)) expect(distance('#000000', '#ffffff', vision)).toBeCloseTo(1, 4);
});

const [light, dark] = readFileSync(join(ROOT, 'src/report/browser/styles/theme.css'), 'utf8')
  .split(':root.dark')
  .map((rules) =>
    Object.fromEntries([...rules.matchAll(/--(paper|asset-\w+): (.*);/g)].map((match) => match.slice(1))),
  );

describe.each(Object.entries({ light, dark: { ...light, ...dark } }))('in the %s theme', (_, theme) => {
  test.each(Object.keys(VISIONS))('the assets, cash and the paper all differ with %s', (vision) => {
    const names = Object.keys(theme);
    expect(names).toHaveLength(13);
    const pairs = names.flatMap((a, i) => names.slice(0, i).map((b) => [a, b]));
    expect(pairs.filter(([a, b]) => !(distance(theme[a], theme[b], vision) >= 0.1))).toEqual([]);
  });
});
