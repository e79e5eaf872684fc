import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useTranslation } from "react-i18next";
import { asProblem, Problem } from "../api/problem";
import type { ImportChoices, ImportPreview } from "../api/registers";
import { Button, LinkButton } from "../design/Button";
import { FileButton } from "../design/FileButton";
import { Notice } from "../design/Notice";
import { Panel } from "../design/Panel";
import { SelectField } from "../design/SelectField";
import { isMessage } from "../messages/known";
import { sayFieldProblem, sayProblem } from "../messages/problems";
import { Preview } from "./Preview";

const MAX_BYTES = 32 * 1024 * 1024;
const ENCODINGS = ["utf-8", "windows-1251", "windows-1250", "windows-1252", "windows-1256", "cp950"];

interface Props {
  /** What importing does to what is there. */
  lead: string;
  /** The headings of an empty file to start from. */
  headings: string[];
  labelOf: (field: string) => string;
  send: (file: Blob, choices: ImportChoices, really: boolean) => Promise<ImportPreview>;
  onImported: () => void;
}

type Upload = { name: string; bytes: Blob; choices: ImportChoices };

/** Choose a file, see how it was understood and what is wrong, then import all of it. */
export function Importer({ lead, headings, labelOf, send, onImported }: Props) {
  const { t } = useTranslation();
  const applying = useMutation({
    mutationFn: ({ bytes, choices }: Upload) => send(bytes, choices, true),
    onSuccess: onImported,
  });
  const checking = useMutation({
    async mutationFn({ bytes, choices }: Upload) {
      applying.reset();
      if (bytes.size > MAX_BYTES) throw new Problem("body-too-large", 413);
      return send(bytes, choices, false);
    },
  });
  const { data: preview, variables: upload } = checking;
  const busy = checking.isPending || applying.isPending;
  const failure = checking.error ?? applying.error;

  async function choose(file: File) {
    // A copy, so that what is imported is what was previewed, even if the file is saved again meanwhile.
    const bytes = file.size > MAX_BYTES ? file : new Blob([await file.arrayBuffer()]);
    checking.mutate({ name: file.name, bytes, choices: {} });
  }

  function sayFailure(error: unknown) {
    const { code, errors } = asProblem(error);
    if (code === "body-too-large") return t("imports.tooLarge");
    return errors[0] ? sayFieldProblem(t, errors[0]) : sayProblem(t, error);
  }

  const sayCounts = ({ counts }: ImportPreview) =>
    Object.entries(counts)
      .map(([name, number]) => (isMessage("imports.counts", name) ? t(`imports.counts.${name}`, { number }) : ""))
      .join(" ");
  const rechoose = (choices: ImportChoices) => upload && checking.mutate({ ...upload, choices });
  const unsure = applying.error && asProblem(applying.error).outcomeUnknown;

  return (
    <Panel title={t("imports.title")}>
      <p>{lead}</p>
      <div className="row">
        <FileButton
          tone={preview ? "plain" : "primary"}
          disabled={busy}
          accept=".csv,.tsv,.txt,.xlsx,.geojson,.json"
          onFile={choose}
        >
          {t("imports.choose")}
        </FileButton>
        <LinkButton
          tone="quiet"
          icon={Download}
          download="import.csv"
          href={`data:text/csv;charset=utf-8,${encodeURIComponent(`\ufeff${headings.join(";")}\r\n`)}`}
        >
          {t("imports.template")}
        </LinkButton>
        {upload && <strong>{upload.name}</strong>}
      </div>
      {busy && <p role="status">{t(checking.isPending ? "imports.checking" : "imports.importing")}</p>}
      {failure && (
        <Notice tone="danger" title={t(unsure ? "imports.unsure" : "imports.refused")}>
          {sayFailure(failure)}
        </Notice>
      )}
      {applying.data && (
        <Notice tone="good" title={t("imports.done")}>
          {sayCounts(applying.data)}
        </Notice>
      )}
      {preview && upload && !applying.data && (
        <>
          {preview.error_count ? (
            <Notice tone="danger" title={t("imports.errors", { number: preview.error_count })}>
              {t("imports.correct")}
            </Notice>
          ) : (
            <Notice
              tone="info"
              title={t("imports.ready", { number: preview.total })}
              action={
                <Button tone="primary" disabled={busy} onClick={() => applying.mutate(upload)}>
                  {t("imports.apply")}
                </Button>
              }
            >
              {sayCounts(preview)}
            </Notice>
          )}
          <Preview preview={preview} labelOf={labelOf} />
          <div className="pairs">
            {preview.sheets.length > 1 && (
              <SelectField
                label={t("imports.sheet")}
                warning={t("imports.oneSheet")}
                value={String(preview.sheets.indexOf(preview.sheet ?? ""))}
                options={preview.sheets.map((label, index) => ({ value: String(index), label }))}
                onChange={(sheet) => rechoose(sheet ? { sheet: Number(sheet) } : {})}
              />
            )}
            {preview.encoding && !preview.encoding.startsWith("utf") && (
              <SelectField
                label={t("imports.encoding")}
                hint={t("imports.encodingHint")}
                value={preview.encoding}
                options={ENCODINGS.map((value) => ({ value, label: value }))}
                onChange={(encoding) => rechoose(encoding ? { encoding } : {})}
              />
            )}
          </div>
        </>
      )}
    </Panel>
  );
}
