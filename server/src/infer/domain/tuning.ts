export const WORK_LIMIT = 3_000_000;
export const SURVEY_WORK_LIMIT = 60_000;
export const PROOF_EFFORT = 24;
export const MOST_CONDITIONS = 200;
export const STEPS_AFTER_UNKNOWN_CODE = 2000;
