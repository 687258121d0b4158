export const WORK_LIMIT = 3_000_000;
export const SURVEY_WORK_LIMIT = 60_000;
export const PROOF_EFFORT = 24;
export const MOST_CONDITIONS = 200;
export const STEPS_AFTER_UNKNOWN_CODE = 2000;

export const MOST_REFINED_FACTS = 48;
export const FACT_EFFORT = 0.01;
export const LARGE_CALL_STEPS = 1500;
export const MOST_CONTEXTS = 64;
export const CONTEXT_BITS = 5;
