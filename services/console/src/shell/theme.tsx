import { Monitor, Moon, Sun } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Segments } from '../ui/segments';
import { withStorage } from './storage';

const KEY = 'rookery.theme';
const THEMES = [
  { value: 'system', label: 'System', icon: Monitor },
  { value: 'light', label: 'Light', icon: Sun },
  { value: 'dark', label: 'Dark', icon: Moon },
];
const page = document.documentElement.dataset;

export function restoreTheme(): void {
  page.theme = withStorage((storage) => storage.getItem(KEY)) ?? 'system';
}

export function ThemeSwitch(): ReactNode {
  const [theme, setTheme] = useState(page.theme ?? 'system');
  function choose(chosen: string): void {
    page.theme = chosen;
    setTheme(chosen);
    withStorage((storage) => storage.setItem(KEY, chosen));
  }
  return <Segments label="Theme" value={theme} options={THEMES} onChange={choose} />;
}
