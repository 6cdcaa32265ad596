import type { Settings } from '@rookery/schemas';

export type UiSettings = Pick<Settings, 'TEMPORAL_UI_URL' | 'TEMPORAL_NAMESPACE'>;

/** Where the Temporal UI shows a workflow's latest run. */
export function runUrl(settings: UiSettings, workflowId: string | null | undefined): string | null {
  if (!settings.TEMPORAL_UI_URL || !workflowId) return null;
  const path = ['namespaces', settings.TEMPORAL_NAMESPACE, 'workflows', workflowId];
  return `${settings.TEMPORAL_UI_URL}/${path.map(encodeURIComponent).join('/')}`;
}
