import { Ambulance, Unlink } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Arrivals } from "../../ambulances/Arrivals";
import { useAmbulances } from "../../ambulances/useAmbulances";
import { serverNow } from "../../api/clock";
import type { InboundBoard } from "../../api/inbound";
import { Select } from "../../design/Field";
import { Waiting } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { useTick } from "../../design/useTick";
import { receivesAmbulances } from "../../session/alarmed";
import { useSignedIn } from "../../session/signedIn";
import { Lost } from "./Lost";
import { PatientCard } from "./PatientCard";
import { isAt, useInbound, useInboundStream } from "./useInbound";
import "./inbound.css";

type Hospital = InboundBoard["hospitals"][number];

const keyOf = ({ region, id }: Hospital) => `${region}/${id}`;

export default function InboundScreen() {
  const { t } = useTranslation();
  const { user, site } = useSignedIn();
  const watched = receivesAmbulances(user, site);
  useInboundStream(!watched);
  useTick(1000);
  const { board, live } = useInbound();
  const [chosen, setChosen] = useState("");
  const hospitals = board?.hospitals ?? [];
  // A hospital's own staff get no filter, which could hide the patient who is sounding.
  const filters = hospitals.length > 1 && !hospitals.some(({ own }) => own);
  const shown = hospitals.filter((hospital) => !filters || !chosen || keyOf(hospital) === chosen);
  const ambulances = useAmbulances();
  const arrived = ambulances.waiting.filter(({ state }) => state === "arrived");
  const listed = (it: InboundBoard["ended"][number]) =>
    it.end === "arrived" && arrived.some(({ call_sign }) => call_sign === it.call_sign);
  const ended = board?.ended.filter((it) => Date.parse(it.shown_until) > serverNow().getTime() && !listed(it)) ?? [];
  const busy = shown.filter((hospital) => [...(board?.patients ?? []), ...ended].some(isAt(hospital)));

  return (
    <div className="page inbound" data-lost={live.lostAt !== null}>
      <div className="row apart">
        <h1>{t("inbound.heading")}</h1>
        {hospitals.length === 1 && <b dir="auto">{hospitals[0]?.name}</b>}
        {filters && (
          <Select
            label={t("inbound.hospital")}
            value={chosen}
            options={[
              { value: "", label: t("inbound.allHospitals") },
              ...hospitals.map((hospital) => ({ value: keyOf(hospital), label: hospital.name })),
            ]}
            onChange={setChosen}
          />
        )}
      </div>
      {live.lostAt && !watched && <Lost since={live.lostAt} audible={false} />}
      {!board && !live.lostAt && <Waiting />}
      {board && !hospitals.length && <Empty icon={Unlink}>{t("inbound.noHospital")}</Empty>}
      <Arrivals title={t("handover.atTheDoor")} arrivals={arrived} stale={ambulances.stale} />
      {board &&
        busy.map((hospital) => (
          <section key={keyOf(hospital)} className="stack">
            <h2 dir="auto" className={hospitals.length > 1 ? undefined : "for-readers"}>
              {hospital.name}
            </h2>
            <ul className="stack">
              {board.patients.filter(isAt(hospital)).map((patient) => (
                <PatientCard
                  key={patient.reservation_id}
                  patient={patient}
                  needNames={board.need_names}
                  own={hospital.own}
                  arrival={ambulances.all.find(({ run_key }) => run_key === patient.run_key)}
                />
              ))}
            </ul>
            {ended.filter(isAt(hospital)).map(({ reservation_id, end, call_sign }) => (
              <Notice key={reservation_id} tone={end === "arrived" ? "good" : "info"}>
                {end !== "arrived" && board.patients.filter(isAt(hospital)).some((it) => it.call_sign === call_sign)
                  ? t("inbound.withdrawnAnother", { crew: call_sign })
                  : t(`inbound.ended.${end}`, { crew: call_sign })}
              </Notice>
            ))}
          </section>
        ))}
      {hospitals.length > 0 && !busy.length && !arrived.length && !live.lostAt && (
        <Empty icon={Ambulance}>{t("inbound.nobody")}</Empty>
      )}
    </div>
  );
}
