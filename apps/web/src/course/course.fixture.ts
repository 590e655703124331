import { readFileSync } from 'node:fs';
import { readSheet } from '@pincer/sheet';
import { COURSE } from './course.ts';

export const PUBLIC = new URL('../../public/', import.meta.url);

export const SHEETS = COURSE.map(({ path }) =>
  readSheet({ name: path, text: readFileSync(new URL(path, PUBLIC), 'utf8') }, path),
);
