import { useQuery } from "@tanstack/react-query";
import { Database, RefreshCw } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { CENTRAL_REGISTERS, type CentralRegister, type CentralRow, readCentral } from "../../api/central";
import { serverNow } from "../../api/clock";
import type { ScreenProps } from "../../app/screens";
import { BackLink, Button } from "../../design/Button";
import { Checkbox, TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice, Tag } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { sayProblem } from "../../messages/problems";
import { searchable } from "../../messages/typed";
import { useSignedIn } from "../../session/signedIn";
import { linesOf, shown } from "./lines";
import { RegisterLinks } from "./RegisterLinks";
import "./centralScreens.css";

const PAGE = 100;
const NAMING_FIELDS = ["name", "family_name", "first_name", "car_model"];

const differs = (row: CentralRow) => Boolean(row.only) || row.differences.length > 0;

export default function CentralRegisterScreen({ params, query }: ScreenProps) {
  const { t } = useTranslation();
  const register = CENTRAL_REGISTERS.find((each) => each === params.register);
  const destination = query.get("destination") ?? undefined;
  return (
    <div className="page">
      <div className="row apart">
        <h1>{t("central.holds")}</h1>
        <BackLink href="#/dispatch/central">{t("central.title")}</BackLink>
      </div>
      <RegisterLinks destination={destination} current={register} />
      {register ? (
        <Entries key={register} register={register} destination={destination} />
      ) : (
        <Notice tone="warning">{t("problem.not-found")}</Notice>
      )}
    </div>
  );
}

function Entries({ register, destination }: { register: CentralRegister; destination?: string }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const formats = useFormats();
  const [typed, setTyped] = useState("");
  const [onlyDiffering, setOnlyDiffering] = useState(false);
  const [most, setMost] = useState(PAGE);
  // Each fetch takes a whole register from the national server, so only a person asks for one.
  const query = useQuery({
    queryKey: ["central-register", site.id, destination, register],
    queryFn: async () => ({ ...(await readCentral(site.id, register, destination)), at: serverNow().toISOString() }),
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
  });
  if (!query.data) return <Loading query={query} />;

  const { rows, at } = query.data;
  const wanted = searchable(typed);
  const holds = (row: CentralRow) =>
    [row.id, ...linesOf(row).map(({ theirs }) => shown(theirs))].some((text) =>
      searchable(text ?? "").includes(wanted),
    );
  const found = rows
    .filter((row) => (!onlyDiffering || differs(row)) && (!wanted || holds(row)))
    .sort((one, other) => Number(differs(other)) - Number(differs(one)));

  return (
    <Panel
      title={t(`central.register.${register}`)}
      aside={
        <Button icon={RefreshCw} disabled={query.isFetching} onClick={() => query.refetch()}>
          {t("central.view.fetch")}
        </Button>
      }
    >
      {query.error && <Notice tone="danger">{sayProblem(t, query.error)}</Notice>}
      <p className="soft" role="status">
        {t("central.view.fetched", {
          time: formats.exactTime(at),
          all: rows.length,
          differing: rows.filter(differs).length,
        })}
      </p>
      <TextField label={t("central.view.search")} type="search" value={typed} onChange={setTyped} />
      <Checkbox label={t("central.view.onlyDiffering")} checked={onlyDiffering} onChange={setOnlyDiffering} />
      {!found.length && <Empty icon={Database}>{t("central.view.empty")}</Empty>}
      <ul className="central-list">
        {found.slice(0, most).map((row) => (
          <Entry key={`${row.id}/${row.central.id ?? row.central.crew_id}`} row={row} />
        ))}
      </ul>
      {found.length > most && <Button onClick={() => setMost(most + PAGE)}>{t("central.view.more")}</Button>}
    </Panel>
  );
}

function Entry({ row }: { row: CentralRow }) {
  const { t } = useTranslation();
  const lines = linesOf(row);
  const value = (given: unknown) => shown(given) ?? <span className="soft">{t("central.view.unset")}</span>;
  const heading = (
    <>
      <strong dir="auto">{row.id}</strong>
      <span dir="auto">{NAMING_FIELDS.flatMap((field) => shown(row.central[field]) ?? []).join(" ")}</span>
      <Tag tone={differs(row) ? "warning" : "good"}>
        {t(`central.view.${row.only ? (`only_${row.only}` as const) : differs(row) ? "differs" : "same"}`)}
      </Tag>
    </>
  );
  if (!lines.length) return <li className="row">{heading}</li>;
  return (
    <li>
      <details open={row.differences.length > 0}>
        <summary>{heading}</summary>
        <Table label={row.id} columns={[t("central.view.field"), t("central.view.theirs"), t("central.view.ours")]}>
          {lines.map(({ field, theirs, ours }) => (
            <tr key={field} className={ours && "differs"}>
              <th scope="row">{field}</th>
              <td>
                <bdi>{value(theirs)}</bdi>
              </td>
              <td>
                <bdi>{ours && value(ours.value)}</bdi>
              </td>
            </tr>
          ))}
        </Table>
      </details>
    </li>
  );
}
