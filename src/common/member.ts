import type { z } from 'zod';

/** What each measure, estimator and cost has. Its `params` are the keys that it adds to a study. */
export interface Member<Name extends string, Shape extends z.ZodRawShape> {
  readonly name: Name;
  readonly summary: string;
  readonly params?: Shape;
}

export type NoParams = Record<never, never>;
export type ParamsOf<Shape extends z.ZodRawShape> = NoParams extends Shape ? unknown : z.output<z.ZodObject<Shape>>;
type AllOf<Union> = (Union extends unknown ? (one: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The keys of all the members together. */
export const paramsOfAll = <One extends Member<string, z.ZodRawShape>>(members: readonly One[]) =>
  Object.assign({}, ...members.map(({ params }) => params)) as AllOf<NonNullable<One['params']>>;
