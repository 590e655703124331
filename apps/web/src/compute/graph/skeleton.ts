export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** All that a layout needs to know of a graph, in pixels. */
export interface Skeleton {
  readonly flow: 'right' | 'down';
  /** Between ranks, and between the nodes of one. */
  readonly gap: { readonly along: number; readonly across: number };
  readonly nodes: readonly (Size & { readonly isStart: boolean; readonly isDot: boolean })[];
  readonly edges: readonly { readonly from: number; readonly to: number; readonly label?: Size }[];
}

export interface Layout extends Size {
  readonly centres: readonly Point[];
  /** For each edge, the control points of cubic Bézier curves from centre to centre. */
  readonly routes: readonly (readonly Point[])[];
  /** For each edge, the centre of the room for its label, if it has one. */
  readonly labels: readonly (Point | undefined)[];
}
