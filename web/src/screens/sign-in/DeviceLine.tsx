import { useTranslation } from "react-i18next";
import { Notice } from "../../design/Notice";
import { deviceCode, deviceId, wasErased } from "../../session/device";

/** The code by which an administrator tells this device from a lost one. */
export function DeviceLine() {
  const { t } = useTranslation();
  const id = deviceId();
  if (wasErased()) return <Notice tone="warning">{t("thisDevice.erased")}</Notice>;
  return id && <p className="soft device-code">{t("thisDevice.code", { code: deviceCode(id) })}</p>;
}
