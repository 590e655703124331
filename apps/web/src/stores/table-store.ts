import { create } from 'zustand';
import type { TableRequest } from '../compute/table/table.ts';
import { onOpening } from './work-store.ts';

const FRESH: TableRequest = { sort: undefined, page: 0, hasAllDigits: false };

/** How the table of states is shown. It outlasts a look at a selected state in another view. */
export const useTable = create<TableRequest>(() => FRESH);

onOpening(() => useTable.setState(FRESH));
