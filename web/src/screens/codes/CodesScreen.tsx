import { useQuery } from "@tanstack/react-query";
import { BedDouble, RotateCcw } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { importCodes, listCodeTables, restoreCodes } from "../../api/hislive";
import { queries } from "../../api/queries";
import { useCodes, useFoundCodes } from "../../codes/useCodes";
import { ConsolePage } from "../../console/ConsolePage";
import { Button, LinkButton } from "../../design/Button";
import { TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { dot } from "../../design/marks";
import { Tag } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { SelectField } from "../../design/SelectField";
import { Table } from "../../design/Table";
import { FormSheet } from "../../forms/FormSheet";
import { Importer } from "../../imports/Importer";
import { isMessage } from "../../messages/known";
import { useSignedIn } from "../../session/signedIn";

const COLUMNS = ["code", "system", "label_fa", "label_en"] as const;
const MOST_SHOWN = 50;

const renew = () => queries.invalidateQueries({ queryKey: ["codes"] });

function CodeTable({ name, replaced }: { name: string; replaced: boolean }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const { query, rows } = useCodes(name);
  const [text, setText] = useState("");
  const [restoring, setRestoring] = useState(false);
  const found = useFoundCodes(name, rows, text);
  const restore = {
    title: t("codeTables.restore"),
    lead: t("codeTables.restoreLead"),
    danger: true,
    fields: [],
    send: () => restoreCodes(site.id, name).finally(renew),
  };
  const own = (
    <div className="row">
      <Tag tone="info">{t("codeTables.replaced")}</Tag>
      <Button icon={RotateCcw} onClick={() => setRestoring(true)}>
        {restore.title}
      </Button>
    </div>
  );
  return (
    <>
      <Importer
        lead={t("codeTables.importLead")}
        headings={[...COLUMNS]}
        labelOf={(field) => (isMessage("codeTables.column", field) ? t(`codeTables.column.${field}`) : field)}
        send={(file, choices, really) => importCodes(site.id, name, file, choices, really)}
        onImported={renew}
      />
      <Panel title={name} aside={replaced && own}>
        <TextField label={t("registers.search")} value={text} onChange={setText} />
        <Loading query={query} />
        <p className="soft">
          {t("codeTables.shown", { shown: Math.min(found.length, MOST_SHOWN), total: found.length })}
        </p>
        <Table label={t("codeTables.rows")} columns={COLUMNS.map((column) => t(`codeTables.column.${column}`))}>
          {found.slice(0, MOST_SHOWN).map((row) => (
            <tr key={`${row.system} ${row.code}`}>
              {COLUMNS.map((column) => (
                <td key={column}>
                  <bdi>{row[column]}</bdi>
                </td>
              ))}
            </tr>
          ))}
        </Table>
      </Panel>
      {restoring && <FormSheet deed={restore} about={name} onClose={() => setRestoring(false)} />}
    </>
  );
}

export default function CodesScreen() {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const [name, setName] = useState("");
  const tables = useQuery({ queryKey: ["codes", site.id], queryFn: () => listCodeTables(site.id) });
  const table = tables.data?.find((each) => each.name === name);
  const options = (tables.data ?? []).map(({ name, rows, replaced }) => ({
    value: name,
    label: `${name} (${rows})${replaced ? `${dot()}${t("codeTables.replaced")}` : ""}`,
  }));
  const wards = (
    <LinkButton icon={BedDouble} href="#/beds/wards">
      {t("wardSetup.title")}
    </LinkButton>
  );
  return (
    <ConsolePage title={t("codeTables.title")} lead={t("codeTables.lead")} actions={wards}>
      <Loading query={tables} />
      <SelectField label={t("codeTables.table")} value={name} options={options} onChange={setName} />
      {table && <CodeTable key={`${site.id} ${name}`} name={name} replaced={table.replaced} />}
    </ConsolePage>
  );
}
