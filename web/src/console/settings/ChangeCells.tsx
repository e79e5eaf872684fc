import { Fragment } from "react";
import { useTranslation } from "react-i18next";
import type { Change } from "../../api/settings";
import { onwards } from "../../design/marks";
import { isMessage } from "../../messages/known";
import "./settings.css";

/** A table's two cells for a change: which setting, and each field's old and new value. */
export function ChangeCells({ change: { kind, name, action, fields } }: { change: Change }) {
  const { t } = useTranslation();

  function say(value: unknown): string {
    if (typeof value === "boolean") return t(value ? "settings.history.yes" : "settings.history.no");
    const text = Array.isArray(value) ? value.join(", ") : String(value ?? "");
    return text || t("settings.history.empty");
  }
  // Other kinds have fields of the same names and other meanings.
  const labelled = ["site", "monitor", "user"].includes(kind);

  return (
    <>
      <td>
        <b>
          {isMessage("settings.kind", kind) ? t(`settings.kind.${kind}`) : kind} <bdi>{name}</bdi>
        </b>
        <div className="soft">{t(`settings.history.action.${action}`)}</div>
      </td>
      <td>
        {fields.length > 0 && (
          <dl className="settings-changes">
            {fields.map(({ field, before, after, secret }) => (
              <Fragment key={field}>
                <dt>{labelled && isMessage("settings.field", field) ? t(`settings.field.${field}`) : field}</dt>
                <dd>
                  {secret && <i>{t(`settings.history.secret.${secret}`)}</i>}
                  {!secret && action !== "added" && <bdi>{say(before)}</bdi>}
                  {!secret && action === "changed" && onwards()}
                  {!secret && action !== "removed" && <ins dir="auto">{say(after)}</ins>}
                </dd>
              </Fragment>
            ))}
          </dl>
        )}
      </td>
    </>
  );
}
