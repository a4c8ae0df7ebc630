/** Pages import this, so it must import nothing that they do not need. */

/** The neutral names of the steps in an instruction's life, in order. Courses disagree on "issue" and "dispatch". */
export const STAGES = ['fetch', 'decode', 'allocate', 'read', 'start', 'end', 'memory', 'write', 'commit'] as const;

export type Stage = (typeof STAGES)[number];

/** The stages that a machine has, each with the name that its own literature uses. */
export type StageLabels = Partial<Record<Stage, string>>;
