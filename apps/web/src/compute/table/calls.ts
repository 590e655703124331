import { session } from '../check/job.ts';
import { tableCsv, tablePage, type Sort, type TableRequest } from './table.ts';

export const tableCalls = {
  table: async (property: number, request: TableRequest) =>
    session.about(property, (it) => tablePage(it, request)),
  tableCsv: async (property: number, sort?: Sort) => session.about(property, (it) => tableCsv(it, sort)),
};
