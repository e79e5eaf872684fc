import { useQuery } from "@tanstack/react-query";
import { useTranslation } from "react-i18next";
import { type Entry, listRevisions, type RegisterName } from "../../api/registers";
import { Loading } from "../../design/Loading";
import { inSteps } from "../../design/marks";
import { Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { useSignedIn } from "../../session/signedIn";
import { toDraft } from "./draft";
import { KINDS } from "./kinds";
import { useLabel } from "./useRegisters";

export function History({ register, entry: { id, revision } }: { register: RegisterName; entry: Entry }) {
  const { t } = useTranslation();
  const [{ site }, formats, label] = [useSignedIn(), useFormats(), useLabel(register)];
  const query = useQuery({
    queryKey: ["register-revisions", site.id, register, id, revision],
    queryFn: () => listRevisions(site.id, register, id),
  });
  const drafts = query.data?.map(({ value }) => toDraft(KINDS[register].fields, { id, value })) ?? [];
  const changes = (after: Record<string, string>, before?: Record<string, string>) =>
    before
      ? Object.keys(after)
          .filter((name) => after[name] !== before[name])
          .map((name) => `${label(name)}: ${inSteps(before[name] || "–", after[name] || "–")}`)
          .join("; ")
      : t("registers.history.added");
  return (
    <Panel title={t("registers.history.title")}>
      <Loading query={query} />
      <Table
        label={t("registers.history.table")}
        columns={(["when", "who", "what"] as const).map((name) => t(`registers.history.${name}`))}
      >
        {query.data?.map(({ revision, saved_at, author }, index) => (
          <tr key={revision}>
            <td>{formats.time(saved_at)}</td>
            <td>{[...(author.given_names ?? []), author.family_name].join(" ")}</td>
            <td>{changes(drafts[index] ?? {}, drafts[index + 1])}</td>
          </tr>
        ))}
      </Table>
    </Panel>
  );
}
