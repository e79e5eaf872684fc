import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { listOffered, type OfferedRegistration, pickRegistration } from "../../api/adt";
import { asProblem } from "../../api/problem";
import { Button } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { TextField } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { sayProblem } from "../../messages/problems";
import { westernDigits } from "../../messages/typed";
import { fullName } from "../../patients/names";
import { useSignedIn } from "../../session/signedIn";

const SHOWN = 5;

const folded = (text: string) => westernDigits(text).toLowerCase().replaceAll("ي", "ی").replaceAll("ك", "ک");

/** The hospital system's registrations that found no visit. Without any it shows nothing. */
export function FromHospital({ visitKey, onPicked }: { visitKey: string; onPicked: () => void }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const formats = useFormats();
  const [typed, setTyped] = useState("");
  // It is not renewed by itself: a row that moved under a finger would register the wrong person.
  const offered = useQuery({
    queryKey: ["hospital-registrations", site.id, visitKey],
    queryFn: () => listOffered(site.id, visitKey),
    enabled: Boolean(site.adt_feed),
    gcTime: 0,
  });
  const picking = useMutation({
    mutationFn: ({ one, replace = false }: { one: OfferedRegistration; replace?: boolean }) =>
      pickRegistration(site.id, visitKey, one.registration_key, replace),
    onSuccess: onPicked,
  });
  if (!offered.data?.length) return null;

  const nameOf = (one: OfferedRegistration) => fullName(one.patient) || one.visit_number || t("adt.pick.nameless");
  const factsOf = ({ patient, ticket, visit_number, at }: OfferedRegistration) =>
    inLine([
      patient.birth_date && formats.date(patient.birth_date),
      patient.national_id,
      ticket,
      visit_number,
      formats.time(at),
    ]);
  const words = folded(typed).split(/\s+/);
  const found = offered.data.filter((one) => words.every((word) => folded(nameOf(one) + factsOf(one)).includes(word)));
  const doubted = asProblem(picking.error).code === "other-person" ? picking.variables?.one : undefined;

  return (
    <Panel title={t("adt.pick.title")}>
      {offered.data.length > SHOWN && (
        <TextField label={t("adt.pick.search")} type="search" value={typed} onChange={setTyped} />
      )}
      {found.slice(0, SHOWN).map((one) => (
        <div key={one.registration_key} className="stack">
          {one.differs && <Notice tone="warning">{t("adt.pick.differs")}</Notice>}
          <div className="row apart">
            <div>
              <strong dir="auto">{nameOf(one)}</strong>
              <p className="soft">{factsOf(one)}</p>
            </div>
            <Button
              aria-label={`${t("adt.pick.use")}: ${nameOf(one)}`}
              disabled={picking.isPending}
              onClick={() => picking.mutate({ one })}
            >
              {t("adt.pick.use")}
            </Button>
          </div>
        </div>
      ))}
      {found.length > SHOWN && <p className="soft">{t("adt.shown", { shown: SHOWN, total: found.length })}</p>}
      {picking.error && !doubted && <Notice tone="danger">{sayProblem(t, picking.error)}</Notice>}
      {doubted && (
        <Confirm
          title={t("adt.pick.another")}
          text={t("adt.pick.replaces", { name: nameOf(doubted) })}
          action={t("adt.pick.replace")}
          onConfirm={() => picking.mutate({ one: doubted, replace: true })}
          onCancel={() => picking.reset()}
        />
      )}
    </Panel>
  );
}
