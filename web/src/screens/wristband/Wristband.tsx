import { useLayoutEffect, useRef, useState } from "react";
import { useTranslation } from "react-i18next";
import { encode } from "uqr";
import type { Visit } from "../../api/types";
import { links } from "../../app/route";
import { inLine } from "../../messages/inline";
import type { Allergies } from "../../patients/allergies";
import { writeDay } from "../../patients/dates";
import { fullName } from "../../patients/names";

/** In millimetres. `from` and `span` keep the print clear of a band's clasp and of the part that is cut off. */
export const STOCKS = {
  adult: { length: 279, width: 25, from: 70, span: 120 },
  child: { length: 178, width: 25, from: 40, span: 90 },
  label: { length: 89, width: 28, from: 2, span: 85 },
};
export type Stock = keyof typeof STOCKS;

function Code({ text, label }: { text: string; label: string }) {
  const { data, size } = encode(text, { ecc: "M", border: 4 });
  const path = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  return (
    <svg viewBox={`0 0 ${size} ${size}`} shapeRendering="crispEdges" role="img" aria-label={label}>
      <path d={path} />
    </svg>
  );
}

/** Black on white and at its true size, on the screen as on the printer. */
export function Wristband({ visit, allergies, stock }: { visit: Visit; allergies: Allergies; stock: Stock }) {
  const { t } = useTranslation();
  const { length, width, from, span } = STOCKS[stock];
  const { patient, alias, ticket } = visit;
  const name = fullName(patient);
  const list = useRef<HTMLParagraphElement>(null);
  const [cut, setCut] = useState(false);
  // A list that does not fit must never pass for the whole list.
  useLayoutEffect(() => {
    const measure = () => setCut(Boolean(list.current && list.current.scrollHeight > list.current.clientHeight + 2));
    measure();
    document.fonts.ready.then(measure);
  });
  const facts = [
    ticket,
    t("record.band.born", { date: patient?.birth_date ? writeDay(patient.birth_date) : "?" }),
    name ? alias : t("identity.unknown"),
  ];

  return (
    <div className="wristband" style={{ inlineSize: `${span}mm`, blockSize: `${width - 1}mm` }}>
      <style>{`@page { size: ${length}mm ${width}mm; margin: 0.4mm 0 0 ${from}mm }`}</style>
      <Code text={`${location.origin}/${links.visit(visit.visit_key)}`} label={t("record.band.code")} />
      <div>
        <b className={name.length > 24 ? "name long" : "name"}>
          <bdi>{name || alias || ticket}</bdi>
        </b>
        <p className="facts-line">{inLine(facts)}</p>
        <p ref={list} className={`allergy-line ${allergies.state}`}>
          {cut && <mark>{t("record.band.cut")}</mark>} {t(`record.allergies.${allergies.state}`)}{" "}
          {allergies.state === "some" && <bdi>{allergies.text}</bdi>}
        </p>
      </div>
    </div>
  );
}
