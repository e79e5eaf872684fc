import { BedDouble, FileUp, Pencil, Plus } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type Bed, importBeds, type Ward } from "../../api/wards";
import { links } from "../../app/route";
import { useCodes } from "../../codes/useCodes";
import { BackLink, Button } from "../../design/Button";
import { Checkbox, TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Tag } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { Table } from "../../design/Table";
import { Fold } from "../../forms/Fold";
import { type Deed, FormSheet } from "../../forms/FormSheet";
import { labelOf } from "../../forms/labels";
import { byPlace, useBeds, useWards } from "../../forms/places";
import { Importer } from "../../imports/Importer";
import { matches } from "../../messages/typed";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { BED_LABELS, bedDeed, renewWards, wardDeed } from "./deeds";

const HEADINGS = [
  "id",
  "ward",
  "ward_type",
  "room",
  "number",
  "type",
  "national_id",
  "isolation",
  "overflow",
  "retired",
];
/** With more beds than this on the page, wards start closed. */
const MOST_OPEN = 60;

function WardBeds({ ward, beds, ask }: { ward: Ward; beds: Bed[]; ask: (deed: Deed) => void }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const [wardTypes, bedTypes] = [useCodes("ward_type"), useCodes("bed_type")];
  const columns = (["bed_number", "room", "bed_type", "national_bed_id", "bed_code"] as const).map((name) =>
    t(`formField.${name}`),
  );
  return (
    <>
      <div className="row apart">
        <p className="soft">{wardTypes.labelOf(ward.type) || t("wardSetup.noType")}</p>
        <div className="row">
          <Button icon={Pencil} onClick={() => ask(wardDeed(t, site.id, ward))}>
            {t("wardSetup.editWard")}
          </Button>
          <Button icon={Plus} onClick={() => ask(bedDeed(t, site.id, ward.name))}>
            {t("wardSetup.addBed")}
          </Button>
        </div>
      </div>
      {beds.length > 0 && (
        <Table label={`${t("formField.placements")}: ${ward.name}`} columns={[...columns, t("form.edit")]}>
          {beds.map((bed) => (
            <tr key={bed.id}>
              <th scope="row">
                <span className="row">
                  <bdi>{bed.number}</bdi>
                  {(["isolation", "overflow", "retired"] as const)
                    .filter((flag) => bed[flag])
                    .map((flag) => (
                      <Tag key={flag} tone="info">
                        {t(`formField.${flag}`)}
                      </Tag>
                    ))}
                </span>
              </th>
              <td>{bed.room}</td>
              <td>{bedTypes.labelOf(bed.type)}</td>
              <td>{bed.national_id}</td>
              <td>{bed.id}</td>
              <td>
                <Button
                  tone="quiet"
                  icon={Pencil}
                  aria-label={`${t("wardSetup.editBed")} ${bed.number}`}
                  onClick={() => ask(bedDeed(t, site.id, ward.name, bed))}
                />
              </td>
            </tr>
          ))}
        </Table>
      )}
    </>
  );
}

export default function WardsScreen() {
  const { t } = useTranslation();
  const { user, site } = useSignedIn();
  const [wards, beds] = [useWards(), useBeds()];
  const [deed, ask] = useState<Deed | null>(null);
  const [text, setText] = useState("");
  const [importing, setImporting] = useState(false);
  const [retiredToo, setRetiredToo] = useState(false);
  const shown = (beds.data ?? [])
    .filter((bed) => retiredToo || !bed.retired)
    .filter((bed) => matches(text, [bed.id, bed.ward, bed.room ?? "", bed.number, bed.national_id ?? ""]))
    .sort(byPlace);

  return (
    <div className="page">
      <div className="row apart">
        <h1>{t("wardSetup.title")}</h1>
        <div className="row">
          {actsAs(user, "ward") ? (
            <BackLink href="#/beds">{t("admission.toBoard")}</BackLink>
          ) : (
            <BackLink href={links.console("codes")}>{t("codeTables.title")}</BackLink>
          )}
          <Button icon={FileUp} aria-expanded={importing} onClick={() => setImporting(!importing)}>
            {t("imports.title")}
          </Button>
          <Button tone="primary" icon={Plus} onClick={() => ask(wardDeed(t, site.id))}>
            {t("wardSetup.addWard")}
          </Button>
        </div>
      </div>
      {importing && (
        <Importer
          lead={t("wardSetup.importLead")}
          headings={HEADINGS}
          labelOf={(field) => labelOf(t, BED_LABELS[field] ?? field)}
          send={(file, choices, really) => importBeds(site.id, file, choices, really)}
          onImported={renewWards}
        />
      )}
      <Loading query={wards.data ? beds : wards} />
      {wards.data?.length === 0 ? (
        <Empty icon={BedDouble}>{t("wardSetup.none")}</Empty>
      ) : (
        <div className="pairs">
          <TextField label={t("registers.search")} value={text} onChange={setText} />
          <div className="beside-field">
            <Checkbox label={t("wardSetup.retiredToo")} checked={retiredToo} onChange={setRetiredToo} />
          </div>
        </div>
      )}
      {beds.data &&
        wards.data?.map((ward) => {
          const own = shown.filter(({ ward_id }) => ward_id === ward.id);
          if (!own.length && !matches(text, [ward.name])) return null;
          const count = <span className="soft">{t("wardSetup.count", { number: own.length })}</span>;
          return (
            <Fold key={ward.id} title={ward.name} aside={count} pressing={shown.length <= MOST_OPEN}>
              <WardBeds ward={ward} beds={own} ask={ask} />
            </Fold>
          );
        })}
      {deed && <FormSheet deed={deed} onClose={() => ask(null)} />}
    </div>
  );
}
