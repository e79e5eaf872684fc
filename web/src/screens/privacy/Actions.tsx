import { useMutation } from "@tanstack/react-query";
import { Download, Eye, Scale, Trash2 } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { exportRecords, type ListedRecord, reportOn } from "../../api/privacy";
import { asProblem } from "../../api/problem";
import { Button } from "../../design/Button";
import { Checkbox } from "../../design/Field";
import { Waiting } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { EraseDialog, HoldDialog } from "./dialogs";
import { Report } from "./Report";
import { Mismatch } from "./records";

function download({ file, name }: { file: Blob; name: string }) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return name;
}

/** What can be done with the ticked records. */
export function Actions({ records }: { records: ListedRecord[] }) {
  const { t } = useTranslation();
  const site = useSignedIn().site.id;
  const [withVoid, setWithVoid] = useState(false);
  const [dialog, setDialog] = useState<"hold" | "erase" | null>(null);
  const report = useMutation({ mutationFn: () => reportOn(site, records), gcTime: 0 });
  const zip = useMutation({
    mutationFn: async (allow_incomplete: boolean) =>
      download(await exportRecords(site, { records, with_void_cards: withVoid, allow_incomplete })),
  });
  const close = () => setDialog(null);
  const anyway = <Button onClick={() => zip.mutate(true)}>{t("privacy.exportAnyway")}</Button>;
  return (
    <>
      <Panel title={t("privacy.ticked", { number: records.length })}>
        <Mismatch records={records} />
        <div className="row">
          <Button icon={Eye} disabled={report.isPending} onClick={() => report.mutate()}>
            {t("privacy.report")}
          </Button>
          <Button icon={Download} disabled={zip.isPending} onClick={() => zip.mutate(false)}>
            {t("privacy.export")}
          </Button>
          <Button icon={Scale} onClick={() => setDialog("hold")}>
            {t("privacy.hold")}
          </Button>
          <Button tone="danger" icon={Trash2} onClick={() => setDialog("erase")}>
            {t("privacy.erase")}
          </Button>
        </div>
        {records.some((record) => record.kind === "visit") && (
          <Checkbox label={t("privacy.withVoid")} checked={withVoid} onChange={setWithVoid} />
        )}
        {(zip.isPending || report.isPending) && <Waiting />}
        {zip.error && (
          <Notice tone="danger" action={asProblem(zip.error).code === "export-incomplete" && anyway}>
            {sayProblem(t, zip.error)}
          </Notice>
        )}
        {zip.data && (
          <Notice tone={zip.data.includes("INCOMPLETE") ? "warning" : "good"} title={zip.data}>
            {t(zip.data.includes("INCOMPLETE") ? "privacy.exportedPart" : "privacy.exported")}
          </Notice>
        )}
        {report.error && <Notice tone="danger">{sayProblem(t, report.error)}</Notice>}
      </Panel>
      {report.data && <Report report={report.data} records={records} />}
      {dialog === "hold" && <HoldDialog records={records} onClose={close} />}
      {dialog === "erase" && <EraseDialog records={records} onClose={close} />}
    </>
  );
}
