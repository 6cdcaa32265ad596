export { openExport, type ChatExport } from './chat-export';
export type { ExportFormat } from './source';
