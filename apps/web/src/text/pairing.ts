/** What a companion says when the page asks over HTTP whether it is there. */
export type Presence = 'welcome' | 'refused' | 'silent';

/** What can be known of why a page and a companion do not meet. */
export interface Circumstances {
  /** `navigator.vendor`. */
  readonly vendor: string;
  readonly isHttps: boolean;
  readonly isSecure: boolean;
  /** To reach programs on this computer, in a browser that has such a permission. */
  readonly permission?: string;
  /** Absent until the page has tried. */
  readonly presence?: Presence;
}

export interface Hindrance {
  readonly cause: string;
  /** Whether the browser forbids it, so that no way of starting the companion helps this page. */
  readonly isFinal: boolean;
}

export function hindranceIn({
  vendor,
  isHttps,
  isSecure,
  permission,
  presence,
}: Circumstances): Hindrance | undefined {
  if (presence === 'welcome') return undefined;
  if (presence === 'refused')
    return { cause: 'A companion is running, but it was not told to let this page in.', isFinal: false };
  if (isHttps && vendor.startsWith('Apple')) {
    const cause =
      'Safari, and any browser on its engine, does not let an https page connect to a program on your computer.';
    return { cause, isFinal: true };
  }
  if (!presence) return undefined;
  if (!isSecure && vendor.startsWith('Google')) {
    const cause =
      'Chrome and its kin grant access to programs on your computer only to https pages, and this is not one.';
    return { cause, isFinal: true };
  }
  if (permission === 'denied') {
    const cause =
      'This browser denies the page access to the local network. You can allow that in the settings of this site, beside its address.';
    return { cause, isFinal: true };
  }
  const advice =
    permission === 'prompt' ? ' If the browser asks for access to the local network, allow it.' : '';
  return { cause: `No companion has answered yet.${advice}`, isFinal: false };
}
