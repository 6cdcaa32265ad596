export { openExport, type ChatExport, type ExportOptions } from './chat-export';
export type { ExportFormat } from './source';
