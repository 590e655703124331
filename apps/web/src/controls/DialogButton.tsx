import { useEffect, useId, useRef, useState, type ReactNode } from 'react';

interface Props {
  readonly label: ReactNode;
  readonly title: string;
  readonly className?: string;
  readonly isWide?: boolean;
  readonly children: (close: () => void) => ReactNode;
}

/** A button and its modal dialog. The browser keeps the focus inside, and gives it back to the button. */
export function DialogButton({ label, title, className, isWide, children }: Props) {
  const [isOpen, setIsOpen] = useState(false);
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  const close = (): void => setIsOpen(false);

  useEffect(() => {
    if (isOpen) dialog.current?.showModal();
    else dialog.current?.close();
  }, [isOpen]);

  return (
    <>
      <button className={className} aria-haspopup="dialog" onClick={() => setIsOpen(true)}>
        {label}
      </button>
      <dialog ref={dialog} className={isWide ? 'wide' : undefined} aria-labelledby={heading} onClose={close}>
        {isOpen && (
          <div className="stack">
            <div className="row">
              <h2 id={heading}>{title}</h2>
              <button className="push" onClick={close}>
                Close
              </button>
            </div>
            {children(close)}
          </div>
        )}
      </dialog>
    </>
  );
}
