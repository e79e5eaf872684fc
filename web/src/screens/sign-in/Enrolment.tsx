import { useMutation } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { encode } from "uqr";
import { beginSecondFactor, confirmSecondFactor } from "../../api/signIn";
import type { Credentials, Session } from "../../api/types";
import { Button } from "../../design/Button";
import { TextField } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { sayProblem } from "../../messages/problems";
import { forget } from "../../session/people";
import "./Enrolment.css";

function QrCode({ text, label }: { text: string; label: string }) {
  const { data, size } = encode(text, { ecc: "M", border: 4 });
  const path = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  return (
    <svg className="qr-code" viewBox={`0 0 ${size} ${size}`} shapeRendering="crispEdges" role="img" aria-label={label}>
      <path d={path} />
    </svg>
  );
}

interface Props {
  /** Without a password, it is asked for. */
  credentials: Credentials;
  /** Her earlier sessions have just ended. */
  onConfirmed?: (session: Session) => void;
  onDone: (session: Session) => void;
}

/** Sets up a second factor: the password, the QR code and a first code, then the recovery codes. */
export default function Enrolment({ credentials, onConfirmed, onDone }: Props) {
  const { t } = useTranslation();
  const [password, setPassword] = useState(credentials.password);
  const [code, setCode] = useState("");
  const beginning = useMutation({ mutationFn: beginSecondFactor });
  const confirming = useMutation({
    mutationFn: confirmSecondFactor,
    onSuccess({ session }) {
      forget(session.user.id);
      onConfirmed?.(session);
    },
  });
  const [begun, confirmed, error] = [beginning.data, confirming.data, beginning.error ?? confirming.error];

  function submit(event: FormEvent) {
    event.preventDefault();
    if (begun) confirming.mutate({ ...credentials, password, code });
    else beginning.mutate({ ...credentials, password });
  }

  if (confirmed) {
    return (
      <div className="panel stack enrolment">
        <h2>{t("factor.recovery")}</h2>
        <Notice tone="warning">{t("factor.keep")}</Notice>
        <ul dir="ltr">
          {confirmed.recovery_codes.map((each) => (
            <li key={each}>
              <code>{each}</code>
            </li>
          ))}
        </ul>
        <Button tone="primary" onClick={() => onDone(confirmed.session)}>
          {t("factor.kept")}
        </Button>
      </div>
    );
  }
  return (
    <form className="panel stack enrolment" onSubmit={submit}>
      <h2>{t("factor.title")}</h2>
      <p>{t(begun ? "factor.scan" : credentials.password ? "problem.second-factor-needed" : "factor.lead")}</p>
      {!begun && !credentials.password && (
        <TextField label={t("signIn.password")} value={password} onChange={setPassword} type="password" required />
      )}
      {begun && (
        <>
          <QrCode text={begun.uri} label={t("factor.qr")} />
          <code dir="ltr">{begun.secret}</code>
          <TextField label={t("ways.code")} value={code} onChange={setCode} inputMode="numeric" required />
        </>
      )}
      {error && <Notice tone="danger">{sayProblem(t, error)}</Notice>}
      <div>
        <Button type="submit" tone="primary" disabled={beginning.isPending || confirming.isPending}>
          {t(begun ? "factor.confirm" : "factor.begin")}
        </Button>
      </div>
    </form>
  );
}
