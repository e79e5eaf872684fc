import { useMutation } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { asProblem, Problem } from "../../api/problem";
import { links } from "../../app/route";
import { Button, LinkButton } from "../../design/Button";
import { TextField } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { sayFieldProblem, sayProblem } from "../../messages/problems";
import { choosePin, PIN_LENGTH } from "../../session/entering";
import { leaveForProvider } from "../../session/provider";
import { useSessionStore } from "../../session/store";

function refusal(field: string, code: string) {
  return new Problem(code, 422, [{ field, code }]);
}

export default function PinScreen() {
  const { t } = useTranslation();
  const session = useSessionStore((state) => state.session);
  const [pin, setPin] = useState("");
  const [again, setAgain] = useState("");
  const [password, setPassword] = useState("");
  const saving = useMutation({
    async mutationFn() {
      if (!/^\d+$/.test(pin) || pin.length !== PIN_LENGTH) throw refusal("pin", "pin-shape");
      if (again !== pin) throw refusal("again", "pin-differs");
      if (session) await choosePin(session, pin, password);
    },
  });
  const leaving = useMutation({ mutationFn: leaveForProvider });
  const toProvider = asProblem(saving.error).code === "sso-again" && (
    <Button onClick={() => leaving.mutate()}>{t("ways.provider")}</Button>
  );
  const errors = saving.error ? asProblem(saving.error).errors : [];
  const errorOf = (name: string) =>
    errors.filter(({ field }) => field === name).map((each) => sayFieldProblem(t, each))[0];
  const digits = { type: "password", inputMode: "numeric", maxLength: PIN_LENGTH, required: true } as const;

  function submit(event: FormEvent) {
    event.preventDefault();
    saving.mutate();
  }

  return (
    <div className="page narrow">
      <h1>{t("lock.pinTitle")}</h1>
      {saving.isSuccess ? (
        <Notice tone="good" action={<LinkButton href={links.home}>{t("noScreen.home")}</LinkButton>}>
          {t("lock.pinSet")}
        </Notice>
      ) : (
        <form className="panel stack" onSubmit={submit}>
          <p>{t("lock.pinText")}</p>
          <div className="pairs">
            <TextField label={t("lock.newPin")} value={pin} onChange={setPin} error={errorOf("pin")} {...digits} />
            <TextField label={t("lock.again")} value={again} onChange={setAgain} error={errorOf("again")} {...digits} />
          </div>
          {!session?.user.single_sign_on && (
            <TextField
              label={t("signIn.password")}
              value={password}
              onChange={setPassword}
              error={errorOf("password")}
              type="password"
              required
            />
          )}
          {saving.error && !errors.length && (
            <Notice tone="danger" action={toProvider}>
              {sayProblem(t, leaving.error ?? saving.error)}
            </Notice>
          )}
          <Button type="submit" tone="primary" large disabled={saving.isPending}>
            {t("lock.savePin")}
          </Button>
        </form>
      )}
    </div>
  );
}
