import type { z } from 'zod';
import { unpackJson } from '../../shared/packed.js';

export type FieldSchema = z.core.JSONSchema.JSONSchema;

/** What the form is built from: see scripts/app-catalogue.js. */
export const catalogue = JSON.parse(document.getElementById('catalogue')?.textContent ?? '') as {
  readonly study: FieldSchema;
  readonly strategies: readonly { readonly name: string; readonly summary?: string; readonly params: FieldSchema }[];
  readonly usualStrategies: readonly string[];
};

/** What scripts/bundle-app.js has packed into the page. */
export const packed = (name: 'worker' | 'highs' | 'report' | 'example'): string =>
  document.getElementById(`packed-${name}`)?.textContent ?? '';

export interface BundledExample {
  readonly study: string;
  readonly credit: string;
  readonly prices: File;
}

export async function bundledExample(): Promise<BundledExample> {
  const { name, prices, ...rest } = await unpackJson<Record<keyof BundledExample | 'name', string>>(packed('example'));
  return { ...rest, prices: new File([prices], name, { type: 'text/csv' }) };
}
