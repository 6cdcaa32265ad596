import { createRoot } from 'react-dom/client';
import './base.css';
import { App } from './app';

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
