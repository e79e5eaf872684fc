import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useTranslation } from "react-i18next";
import { asProblem, Problem } from "../../api/problem";
import { checkImport, exportSettings, type ImportPlan, importSettings } from "../../api/settings";
import { Button } from "../../design/Button";
import { FileButton } from "../../design/FileButton";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useSignedIn } from "../../session/signedIn";
import { ConsolePage } from "../ConsolePage";
import { ChangeCells } from "./ChangeCells";
import { Saved } from "./Fields";
import { refreshSites } from "./scope";
import { sayFailure, sayFault } from "./words";

const MAX_BYTES = 1_048_576;

async function download(site: string) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await exportSettings(site));
  link.download = `goldenhour-${site}.json`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function check(site: string, chosen: File) {
  if (chosen.size > MAX_BYTES) throw new Problem("file-too-large", 413);
  // A copy, so that what is imported is what was checked, whatever happens to the file meanwhile.
  const file = new Blob([await chosen.arrayBuffer()]);
  return { file, name: chosen.name, plan: await checkImport(site, file) };
}

function Refusal({ error }: { error: unknown }) {
  const { t } = useTranslation();
  const { errors, outcomeUnknown } = asProblem(error);
  return (
    <Notice tone="danger" title={outcomeUnknown ? undefined : t("settings.transfer.refused")}>
      {errors.length === 0 && sayFailure(t, error)}
      {errors.map((fault) => (
        <p key={`${fault.field} ${fault.code}`}>
          {fault.field !== "file" && <code>{fault.field}: </code>}
          {sayFault(t, fault)}
        </p>
      ))}
    </Notice>
  );
}

function Needed({ plan }: { plan: ImportPlan }) {
  const { t } = useTranslation();
  if (!plan.secrets_needed.length) return null;
  return (
    <Notice tone="warning" title={t("settings.transfer.needed")}>
      {plan.secrets_needed.map(({ kind, name, secrets }) => (
        <p key={`${kind} ${name}`}>{t(`settings.transfer.needs.${kind}`, { name, secrets: secrets.join(", ") })}</p>
      ))}
    </Notice>
  );
}

export default function TransferScreen() {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const exporting = useMutation({ mutationFn: () => download(site.id) });
  const checking = useMutation({ mutationFn: (file: File) => check(site.id, file) });
  const importing = useMutation({
    mutationFn: ({ file, plan }: { file: Blob; plan: ImportPlan }) => importSettings(site.id, file, plan.digest),
    onSuccess: refreshSites,
    onSettled: () => checking.reset(),
  });
  const checked = checking.data;
  const failure = checking.error ?? importing.error;
  return (
    <ConsolePage title={t("settings.transfer.title")}>
      <Panel title={t("settings.transfer.export")}>
        <p className="soft">{t("settings.transfer.exportText")}</p>
        {exporting.error && <Notice tone="danger">{sayFailure(t, exporting.error)}</Notice>}
        <div>
          <Button icon={Download} disabled={exporting.isPending} onClick={() => exporting.mutate()}>
            {t("settings.transfer.download")}
          </Button>
        </div>
      </Panel>
      <Panel title={t("settings.transfer.import")}>
        <p className="soft">{t("settings.transfer.importText")}</p>
        <div>
          <FileButton
            disabled={checking.isPending || importing.isPending}
            onFile={(file) => {
              importing.reset();
              checking.mutate(file);
            }}
          >
            {t("settings.transfer.choose")}
          </FileButton>
        </div>
        {failure && <Refusal error={failure} />}
        {importing.data && <Saved behind={importing.data.behind}>{t("settings.transfer.imported")}</Saved>}
        {checked?.plan.changes.length === 0 && <Notice tone="info">{t("settings.transfer.same")}</Notice>}
        {importing.data && <Needed plan={importing.data} />}
        {checked && <Needed plan={checked.plan} />}
        {checked && checked.plan.changes.length > 0 && (
          <>
            <h3>{t("settings.transfer.would", { file: checked.name, site: site.name })}</h3>
            <Table
              label={t("settings.history.change")}
              columns={[t("settings.history.what"), t("settings.history.change")]}
            >
              {checked.plan.changes.map((change) => (
                <tr key={`${change.kind} ${change.name}`} className="settings-change">
                  <ChangeCells change={change} />
                </tr>
              ))}
            </Table>
            <div className="row">
              <Button tone="primary" disabled={importing.isPending} onClick={() => importing.mutate(checked)}>
                {t("settings.transfer.apply")}
              </Button>
              <Button disabled={importing.isPending} onClick={() => checking.reset()}>
                {t("common.cancel")}
              </Button>
            </div>
          </>
        )}
      </Panel>
    </ConsolePage>
  );
}
