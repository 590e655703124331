import type { Stroke } from './style.ts';

/** A series' line, or its band between two. */
export function Swatch({ stroke, isBand = false }: { stroke: Stroke; isBand?: boolean }) {
  return (
    <svg className="swatch" width="30" height="12" aria-hidden>
      {isBand && <rect y="1" width="30" height="10" fill={stroke.stroke} fillOpacity={0.2} />}
      <path d={isBand ? 'M0,1 h30 M0,11 h30' : 'M0,6 h30'} {...stroke} />
    </svg>
  );
}
