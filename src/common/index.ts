export { checked } from './checked.js';
export { dateSchema, dayOf, rowDatesSchema, type DateInput } from './date-input.js';
export { drain } from './drain.js';
export { AllocationError, InputError, MachineError, messageOf, TailwalkError } from './errors.js';
export { hashOf } from './hash.js';
export { suggest } from './suggest.js';
export { version } from './version.js';
export type { Warning } from './warning.js';
export { brief, counted, fileName, formatCount, listed, quoted } from './wording.js';
