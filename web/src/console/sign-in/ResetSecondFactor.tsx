import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { resetSecondFactor } from "../../api/signIn";
import { Button } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { Notice } from "../../design/Notice";
import { sayProblem } from "../../messages/problems";

interface Props {
  scope: string;
  username: string;
  onDone: (answer: { behind?: string[] }) => void;
}

export function ResetSecondFactor({ scope, username, onDone }: Props) {
  const { t } = useTranslation();
  const [asking, setAsking] = useState(false);
  const resetting = useMutation({ mutationFn: () => resetSecondFactor(scope, username), onSuccess: onDone });
  return (
    <div className="stack">
      <div>
        <Button tone="danger" disabled={resetting.isPending} onClick={() => setAsking(true)}>
          {t("factor.reset")}
        </Button>
      </div>
      {resetting.error && <Notice tone="danger">{sayProblem(t, resetting.error)}</Notice>}
      {asking && (
        <Confirm
          title={t("factor.reset")}
          text={t("factor.resetText")}
          action={t("factor.reset")}
          onCancel={() => setAsking(false)}
          onConfirm={() => {
            setAsking(false);
            resetting.mutate();
          }}
        />
      )}
    </div>
  );
}
