export { isMapping, StudyDocument, type Path } from './document/document.js';
export { overridden, withCommandLineCure } from './document/overrides.js';
export { isStudyFile, readStudyFile } from './document/read-study.js';
export { validate, validateStudy } from './document/validate.js';
export { loadDataset, loadStudyMarket } from './plan/dataset.js';
export { frontierInput } from './plan/frontier-input.js';
export { planStudy, type Plan } from './plan/plan.js';
export { readStudyData } from './plan/read-data.js';
export type { PlannedStrategy } from './plan/strategies.js';
export type { Draw, Draws } from './plan/universes.js';
export { usualStudy, type OpenedStudy } from './plan/usual-study.js';
export { describeBuiltIns, describeStrategy } from './schema/catalogue.js';
export { studyJsonSchema } from './schema/json-schema.js';
export { paramNames, paramsSchema, parseParams } from './schema/params.js';
export {
  BUILT_IN,
  isPluginPath,
  type Description,
  type Plugin,
  type PluginSource,
  type RemoteStrategy,
} from './schema/plugin.js';
export { studySchema, type ParsedStudy, type Study } from './schema/schema.js';
