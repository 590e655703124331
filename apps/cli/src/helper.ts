// The program of a thread that helps to explore.
import { workerData } from 'node:worker_threads';
import { help } from '@pincer/statespace';

help(workerData);
