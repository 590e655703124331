import { help } from '@pincer/statespace';

addEventListener('message', ({ data }) => help(data));
