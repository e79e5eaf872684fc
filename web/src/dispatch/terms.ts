/** The site's dictionaries. They stay on the device, so a crew can pick from them without a network. */

import { useTranslation } from "react-i18next";
import { listDictionaries } from "../api/registers";
import { isMessage, termName } from "../messages/known";
import { useKeptQuery } from "../offline/useKeptQuery";
import { useSignedIn } from "../session/signedIn";

export function useDictionaries() {
  const { site } = useSignedIn();
  return useKeptQuery({
    queryKey: ["dictionaries", site.id],
    queryFn: () => listDictionaries(site.id),
    staleTime: 60_000,
  });
}

export function useTerms() {
  const { data } = useDictionaries();
  const { t, i18n } = useTranslation();
  const translated = (meaning: string) => {
    const name = termName(meaning);
    return isMessage("terms", name) ? t(`terms.${name}`) : meaning.charAt(0).toUpperCase() + meaning.slice(1);
  };
  /** `label` is for reading; `wording` is the central database's own, which free text stores. */
  const options = (name: string) =>
    (data?.[name] ?? []).map(({ key, label, meaning }) => ({
      value: key,
      label: i18n.language === "uk" || !meaning ? label : translated(meaning),
      wording: label,
    }));
  const label = (name: string, key: string | null | undefined) =>
    options(name).find(({ value }) => value === key)?.label ?? key ?? "";
  return { options, label };
}
