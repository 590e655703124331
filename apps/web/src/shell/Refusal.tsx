import { Placeholder } from '../controls/Placeholder.tsx';

/** In place of a page that must not or cannot be shown. */
export function Refusal({ cause, address }: { cause: string; address: string }) {
  return (
    <Placeholder>
      {cause}
      <a href={address} target="_blank" rel="noopener">
        Open Pincer in a tab of its own
      </a>
    </Placeholder>
  );
}
