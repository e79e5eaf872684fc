import { X } from "lucide-react";
import { type ReactNode, useId } from "react";
import { useTranslation } from "react-i18next";
import { Button } from "../design/Button";
import { Notice } from "../design/Notice";
import { useModal } from "../design/useModal";
import { sayProblem } from "../messages/problems";
import "../design/Confirm.css";
import "./Sheet.css";

interface Props {
  title: string;
  error?: unknown;
  /** Where "Done" would suggest that leaving does the deed. */
  closeLabel?: string;
  onClose: () => void;
  children: ReactNode;
}

/** A dialog over a live list, which may reorder under it. Render it to open it. */
export function Sheet({ title, error, closeLabel, onClose, children }: Props) {
  const { t } = useTranslation();
  const dialog = useModal();
  const id = useId();
  return (
    <dialog ref={dialog} className="confirm roomy room-sheet" aria-labelledby={id} onClose={onClose}>
      <div className="stack">
        <div className="row apart">
          <h2 id={id}>{title}</h2>
          <Button tone="quiet" icon={X} onClick={onClose}>
            {closeLabel ?? t("room.done")}
          </Button>
        </div>
        {Boolean(error) && <Notice tone="danger">{sayProblem(t, error)}</Notice>}
        {children}
      </div>
    </dialog>
  );
}
