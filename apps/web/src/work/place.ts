const PAGES = ['workbench', 'lab', 'editor'] as const;

/** `editor` is that of the open sheet. */
export type Page = (typeof PAGES)[number];

/** Where in the page the user is: what the address holds after its `#`. Numbers count from 1 there, and from 0 here. */
export interface Place {
  readonly page: Page;
  /** Without these, a sheet's step shows its own, and otherwise the first are meant. */
  readonly view?: string;
  readonly property?: number;
  /** The open sheet: its path beside the page, or the id of its record in this browser. */
  readonly sheet?: string;
  readonly saved?: string;
  /** What of it has set the workbench up. */
  readonly step?: number;
  readonly exercise?: string;
  /** Older links name a lesson in place of a sheet. It is read, and never written. */
  readonly lesson?: number;
  /** The lab's parameters as they were written, if they are not the usual ones. */
  readonly n?: string;
  readonly gamma?: string;
}

export const FIRST_VIEW = 'graph';

/** Leaves out what is as on a first visit. */
export function placeText({ page, view, property, sheet, saved, step, exercise, n, gamma }: Place): string {
  const inStep = step !== undefined;
  const fields = {
    page: page !== 'workbench' && page,
    view: (inStep || view !== FIRST_VIEW) && view,
    property: property !== undefined && (inStep || property > 0) && property + 1,
    sheet,
    saved,
    step: inStep && step + 1,
    exercise,
    n,
    gamma,
  };
  const given = Object.entries(fields).filter(([, value]) => value);
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text.replace(/(?<=(^|&)sheet=)[^&]*/, (path) => path.replaceAll('%2F', '/'));
}

/** Any text is some place: what cannot be read is as on a first visit. */
export function placeOf(text: string): Place {
  const fields = new URLSearchParams(text);
  const word = (name: string): string | undefined => fields.get(name) || undefined;
  const index = (name: string): number | undefined => {
    const number = fields.get(name) ?? '';
    return /^[1-9]\d{0,5}$/.test(number) ? Number(number) - 1 : undefined;
  };
  return {
    page: PAGES.find((page) => page === word('page')) ?? 'workbench',
    view: word('view'),
    property: index('property'),
    sheet: word('sheet'),
    saved: word('saved'),
    step: index('step'),
    exercise: word('exercise'),
    lesson: index('lesson'),
    n: fields.get('n') ?? undefined,
    gamma: fields.get('gamma') ?? undefined,
  };
}
