import { useQuery } from "@tanstack/react-query";
import { FileUp, Link, Pencil, Plus, Satellite } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { serverNow } from "../../api/clock";
import { type Device, type DeviceSignal, importDevices, listDevices } from "../../api/devices";
import { BackLink, Button } from "../../design/Button";
import { Checkbox, TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Tag } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { Table } from "../../design/Table";
import { type Deed, FormSheet } from "../../forms/FormSheet";
import { labelOf } from "../../forms/labels";
import { Importer } from "../../imports/Importer";
import { useFormats } from "../../messages/formats";
import { matches } from "../../messages/typed";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { DEVICE_LABELS, deviceDeed, renewDevices } from "./deeds";
import { TrackerSheet } from "./TrackerSheet";

const RENEW_MS = 10_000;

interface Line {
  id: string;
  device?: Device;
  signal?: DeviceSignal;
}

/** Those that send without being registered come first, as they want attention. */
function linesOf(devices: Device[], signals: DeviceSignal[]): Line[] {
  const registered = new Set(devices.map(({ id }) => id));
  const heard = new Map(signals.map((signal) => [signal.device_id, signal]));
  return [
    ...[...heard].filter(([id]) => !registered.has(id)).map(([id, signal]) => ({ id, signal })),
    ...devices.map((device) => ({ id: device.id, device, signal: heard.get(device.id) })),
  ];
}

function Signal({ signal }: { signal?: DeviceSignal }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const span = signal?.fix_at && formats.duration((Number(serverNow()) - Date.parse(signal.fix_at)) / 1000);
  return (
    <span className="row">
      {span ? t("devices.ago", { span }) : <span className="soft">{t("devices.never")}</span>}
      {signal?.doubt && <Tag tone="warning">{t(`devices.doubt.${signal.doubt}`)}</Tag>}
    </span>
  );
}

export default function DevicesScreen() {
  const { t } = useTranslation();
  const { user, site } = useSignedIn();
  const list = useQuery({
    queryKey: ["devices", site.id],
    queryFn: () => listDevices(site.id),
    refetchInterval: RENEW_MS,
  });
  const [asked, ask] = useState<{ deed: Deed; about?: string } | null>(null);
  const [tracker, setTracker] = useState<string | null>(null);
  const [text, setText] = useState("");
  const [importing, setImporting] = useState(false);
  const [retiredToo, setRetiredToo] = useState(false);
  const manages = actsAs(user, "admin");
  const lines = list.data ? linesOf(list.data.devices, list.data.signals) : [];
  const shown = lines
    .filter(({ device }) => retiredToo || !device?.retired)
    .filter(({ id, device }) =>
      matches(text, [id, device?.name ?? "", device?.call_sign ?? "", device?.vehicle_id ?? ""]),
    );
  const columns = [
    t("formField.device_id"),
    t("devices.lastFix"),
    ...(["name", "device_call_sign", "device_vehicle"] as const).map((name) => t(`formField.${name}`)),
    ...(manages ? [t("form.edit")] : []),
  ];

  return (
    <div className="page">
      <div className="row apart">
        <h1>{t("devices.title")}</h1>
        <div className="row">
          <BackLink href="#/hospitals">{t("devices.toHospitals")}</BackLink>
          {manages && (
            <>
              <Button icon={FileUp} aria-expanded={importing} onClick={() => setImporting(!importing)}>
                {t("imports.title")}
              </Button>
              <Button tone="primary" icon={Plus} onClick={() => ask({ deed: deviceDeed(t, site.id) })}>
                {t("devices.add")}
              </Button>
            </>
          )}
        </div>
      </div>
      {importing && (
        <Importer
          lead={t("devices.importLead")}
          headings={Object.keys(DEVICE_LABELS)}
          labelOf={(field) => labelOf(t, DEVICE_LABELS[field as keyof typeof DEVICE_LABELS] ?? field)}
          send={(file, choices, really) => importDevices(site.id, file, choices, really)}
          onImported={renewDevices}
        />
      )}
      <Loading query={list} />
      {list.data && !lines.length && <Empty icon={Satellite}>{t("devices.none")}</Empty>}
      {lines.length > 0 && (
        <>
          <div className="pairs">
            <TextField label={t("registers.search")} value={text} onChange={setText} />
            <div className="beside-field">
              <Checkbox label={t("devices.retiredToo")} checked={retiredToo} onChange={setRetiredToo} />
            </div>
          </div>
          <div className="panel">
            <Table label={t("devices.title")} columns={columns}>
              {shown.map(({ id, device, signal }) => (
                <tr key={id}>
                  <th scope="row">
                    <span className="row">
                      <bdi>{id}</bdi>
                      {device?.retired && <Tag tone="info">{t("formField.retired")}</Tag>}
                      {!device && <Tag tone="info">{t("devices.unregistered")}</Tag>}
                    </span>
                  </th>
                  <td>
                    <Signal signal={signal} />
                  </td>
                  <td>{device?.name}</td>
                  <td>{device?.call_sign}</td>
                  <td>{device?.vehicle_id}</td>
                  {manages && (
                    <td className="device-actions">
                      <Button
                        tone="quiet"
                        icon={device ? Pencil : Plus}
                        aria-label={`${t(device ? "devices.edit" : "devices.add")} ${id}`}
                        onClick={() => ask({ deed: deviceDeed(t, site.id, id, device), about: id })}
                      />
                      <Button
                        tone="quiet"
                        icon={Link}
                        aria-label={`${t("devices.setUp")} ${id}`}
                        onClick={() => setTracker(id)}
                      >
                        {t("devices.setUp")}
                      </Button>
                    </td>
                  )}
                </tr>
              ))}
            </Table>
          </div>
        </>
      )}
      {asked && <FormSheet {...asked} onClose={() => ask(null)} />}
      {tracker !== null && <TrackerSheet id={tracker} onClose={() => setTracker(null)} />}
    </div>
  );
}
