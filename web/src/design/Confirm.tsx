import { useId } from "react";
import { useTranslation } from "react-i18next";
import { Button } from "./Button";
import { useModal } from "./useModal";
import "./Confirm.css";

interface Props {
  title: string;
  text: string;
  action: string;
  onConfirm: () => void;
  onCancel: () => void;
}

/** Asks before something that cannot be undone. Render it to open it. */
export function Confirm({ title, text, action, onConfirm, onCancel }: Props) {
  const { t } = useTranslation();
  const dialog = useModal();
  const id = useId();
  return (
    <dialog ref={dialog} className="confirm" aria-labelledby={id} onClose={onCancel}>
      <div className="stack">
        <h2 id={id}>{title}</h2>
        <p>{text}</p>
        <div className="row">
          <Button onClick={onCancel}>{t("common.cancel")}</Button>
          <Button tone="danger" onClick={onConfirm}>
            {action}
          </Button>
        </div>
      </div>
    </dialog>
  );
}
