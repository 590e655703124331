/** The horizontal positions of s_I, s_0, s_1 and s_n, and of the two ends. */
const COLUMNS = [50, 190, 330, 470];
const [TOP, MIDDLE, BOTTOM] = [26, 100, 174];
const RADIUS = 23;
const DOT_OFFSET = 62;

function State({ x, y, name }: { x: number; y: number; name: string }) {
  return (
    <>
      <circle cx={x} cy={y} r={RADIUS} className="chain-state" />
      <text x={x} y={y}>
        s
        <tspan dy="5" fontSize="0.85em">
          {name}
        </tspan>
      </text>
    </>
  );
}

function Arrow({ path, label, at: [x, y] }: { path: string; label: string; at: readonly [number, number] }) {
  return (
    <>
      <path d={path} markerEnd="url(#chain-arrow)" />
      <text x={x} y={y}>
        {label}
      </text>
    </>
  );
}

/** M_n^γ as the paper draws it. Beyond n = 2 the middle of the chain is left out. */
export function Chain({ n }: { n: number }) {
  const names = ['I', ...['0', '1'].slice(0, Math.min(n, 2)), String(n)];
  const last = names.length - 1;
  const end = COLUMNS[1];
  return (
    <svg
      className="chain"
      viewBox={`0 0 ${COLUMNS[last] + DOT_OFFSET + 50} 200`}
      role="img"
      aria-label={`The chain for n = ${n}: s plus is reached at once with probability one half, or along ${n + 2} branches of probability γ`}
    >
      <marker
        id="chain-arrow"
        viewBox="0 0 10 10"
        refX="10"
        refY="5"
        markerWidth="8"
        markerHeight="8"
        orient="auto"
      >
        <path d="M0,1 10,5 0,9z" />
      </marker>
      <path d={`M6,${MIDDLE} H${COLUMNS[0] - RADIUS}`} markerEnd="url(#chain-arrow)" />
      {names.map((name, index) => {
        const [x, dot] = [COLUMNS[index], COLUMNS[index] + DOT_OFFSET];
        const side = index === 0 ? end - RADIUS : end + RADIUS;
        const bend = (y: number): string => `M${dot},${MIDDLE} Q${dot},${y} ${side},${y}`;
        const labelX = index === 0 ? dot - 14 : dot + 6;
        const isCut = n > 2 && index === last - 1;
        return (
          <g key={index}>
            <path d={`M${x},${MIDDLE} H${dot}`} />
            <text x={x + 40} y={MIDDLE - 15} className="mono">
              {index === 0 ? 'a' : index === last ? 'c' : 'b'}
            </text>
            <circle cx={dot} cy={MIDDLE} r="4" />
            {index < last && (
              <Arrow
                path={`M${dot},${MIDDLE} H${COLUMNS[index + 1] - RADIUS - (isCut ? 24 : 0)}`}
                label="γ"
                at={[dot + 22, MIDDLE - 18]}
              />
            )}
            {isCut && (
              <text x={COLUMNS[last] - RADIUS - 12} y={MIDDLE}>
                ⋯
              </text>
            )}
            {(index === 0 || index === last) && (
              <Arrow
                path={bend(TOP)}
                label={index === 0 ? '½' : 'γ'}
                at={[labelX + (index === 0 ? 0 : 4), MIDDLE - 44]}
              />
            )}
            <Arrow
              path={bend(BOTTOM)}
              label={index === 0 ? '½−γ' : '1−γ'}
              at={[labelX + (index === 0 ? -14 : 20), MIDDLE + 38]}
            />
            <State x={x} y={MIDDLE} name={name} />
          </g>
        );
      })}
      <State x={end} y={TOP} name="+" />
      <State x={end} y={BOTTOM} name="−" />
    </svg>
  );
}
