import { styleText } from 'node:util';

export function showProgress(message: string): void {
  console.error(styleText('dim', message, { stream: process.stderr }));
}
