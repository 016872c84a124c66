import { z } from 'zod';
import { describeBuiltIns, PLUGIN_PATH } from './plugin.js';
import { studySchema } from './schema.js';

/** The study file's JSON Schema, in which an editor finds each built-in strategy's name and parameters too. */
export function studyJsonSchema(): object {
  const builtIns = describeBuiltIns();
  const use = { anyOf: [{ enum: builtIns.map(({ name }) => name) }, { type: 'string', pattern: PLUGIN_PATH.source }] };
  // A grid may supply a parameter that is required.
  const paramsByName = builtIns.map(({ name, params }) => ({
    if: { properties: { use: { const: name } } },
    then: { properties: { params: { ...params, required: undefined } } },
  }));
  return z.toJSONSchema(studySchema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    override({ jsonSchema }) {
      const { properties } = jsonSchema;
      if (typeof properties?.use !== 'object' || !properties.params) return;
      Object.assign(jsonSchema, {
        properties: { ...properties, use: { description: properties.use.description, ...use } },
        allOf: paramsByName,
      });
    },
  });
}
