import './shell/theme.css';
import './controls/controls.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App.tsx';
import { Refusal } from './shell/Refusal.tsx';
import { startUp } from './shell/start-up.ts';
import { isFramed } from './work/browser-storage.ts';

const IN_FRAME = 'The workbench does not run in a frame. Its Share button gives one view that does.';

// Another page could lure clicks on the user's work and companion, and a static host sends no header against that.
if (!isFramed) startUp();

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>{isFramed ? <Refusal cause={IN_FRAME} address={location.href} /> : <App />}</StrictMode>,
);
