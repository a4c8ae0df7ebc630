/** The names alone, so that the command line can list them without loading the exporters. */
export const EXPORT_FORMATS = ['perfetto', 'kanata', 'o3pipeview', 'champsim', 'jsonl', 'csv'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
