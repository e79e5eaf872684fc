import { keepPreviousData, useQuery, useQueryClient } from "@tanstack/react-query";
import { Globe, MapPin, X } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type Address, searchAddresses } from "../../api/calls";
import { searchGeocoder } from "../../api/maps";
import { Button } from "../../design/Button";
import { Combo } from "../../design/Combo";
import { useSettled } from "../../design/useSettled";
import { useMapSetup } from "../../map/useMapSetup";
import { inLine } from "../../messages/inline";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { placeLine } from "./board";
import { callIn, useDesk, useDeskPart } from "./desk";
import { placeOutdated, shownAddress, shownText } from "./draft";
import { picked } from "./fields";
import { focusOn, KEYS, Key, useKeys } from "./keys";
import type { Form } from "./useForm";

export const ADDRESS_FIELD = "[data-field=address]";

const streetOf = ({ city, district, street }: Address) => JSON.stringify([city, district, street]);

/** The gazetteer is asked as she types. The geocoder is another party's server, so it is asked only when she says so. */
export function AddressField({ form }: { form: Form }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const desk = useDesk();
  const pinning = useDeskPart((state) => state.pinning);
  const hasGeocoder = useMapSetup()?.geocoder;
  const typed = form.text("address.typed").trim();
  const [touched, setTouched] = useState(false);
  const [asked, setAsked] = useState({ text: "", times: 0 });
  const settled = useSettled(typed);
  const queries = useQueryClient();
  const suggestions = (text: string) => ({
    queryKey: ["dispatch", site.id, "gazetteer", text],
    queryFn: () => searchAddresses(site.id, text),
  });
  const gazetteer = useQuery({
    ...suggestions(settled),
    enabled: touched && settled.length > 1,
    placeholderData: keepPreviousData,
  });
  const geocoding = typed !== "" && asked.text === typed;
  const geocoder = useQuery({
    queryKey: ["dispatch", site.id, "geocoder", asked],
    queryFn: () => searchGeocoder(site.id, asked.text),
    enabled: geocoding,
    refetchOnWindowFocus: false,
  });

  function geocode() {
    focusOn(ADDRESS_FIELD);
    setAsked({ text: typed, times: asked.times + 1 });
  }
  useKeys({ [KEYS.geocode]: hasGeocoder && geocode });

  /** The list may still be that of "Sadova 1" when she has typed "Sadova 12", so only its street is trusted. */
  async function pick(found: Address) {
    if (geocoding || (settled === typed && !gazetteer.isPlaceholderData)) return form.type(picked(found, form.text));
    form.type(picked({ street: found.street, city: found.city, district: found.district }, () => ""));
    const address = () => {
      const state = desk.getState();
      const [draft, call] = [state.drafts[form.id], callIn(state, form.id)];
      return JSON.stringify([shownAddress(draft, call), shownText(draft, call, "address.point")]);
    };
    const before = address();
    const fresh = await queries.fetchQuery(suggestions(typed)).catch(() => []);
    const exact = fresh.find((each) => streetOf(each) === streetOf(found));
    if (exact && address() === before) form.type(picked(exact, () => ""));
  }

  const source = geocoding ? geocoder : gazetteer;
  const options = ((typed.length > 1 && source.data) || []).map((found) => ({
    id: geocoding ? JSON.stringify(found) : streetOf(found),
    content: (
      <>
        {placeLine(found)} <span className="soft">{geocoding ? found.comment : found.postcode}</span>
      </>
    ),
    pick: () => void pick(found),
  }));
  const part = (name: "street" | "building" | "city" | "district") => form.text(`address.${name}`);
  const place = [
    placeLine({ street: part("street"), building: part("building"), city: part("city"), district: part("district") }),
    form.text("address.point"),
  ].filter(Boolean);
  const field = form.bind("address.typed");
  let hint: string | undefined;
  if (source.error) hint = geocoding ? sayProblem(t, source.error) : t("desk.address.noSuggestions");
  else if (geocoding && !options.length) hint = geocoder.isFetching ? t("common.loading") : t("desk.address.notFound");

  return (
    <div className="desk-address">
      <Combo
        {...field}
        warning={field.warning ?? (placeOutdated(form.draft, form.call) ? t("desk.address.outdated") : undefined)}
        data-field="address"
        dir="auto"
        options={options}
        hint={hint}
        opensOn={asked.times}
        onFocus={() => setTouched(true)}
      />
      <div className="row">
        <span className={place.length ? "place desk-grows" : "place soft desk-grows"} dir="auto">
          {inLine(place) || t("desk.address.notPlaced")}
        </span>
        {place.length > 0 && (
          <Button
            tone="quiet"
            icon={X}
            tabIndex={-1}
            aria-label={t("desk.address.clear")}
            title={t("desk.address.clear")}
            onClick={() => form.type(picked({}, () => ""))}
          />
        )}
        {hasGeocoder && (
          <Button tone="quiet" icon={Globe} tabIndex={-1} onClick={geocode}>
            {t("desk.keys.geocode")} <Key of="geocode" />
          </Button>
        )}
        <Button
          tone={pinning ? "primary" : "quiet"}
          icon={MapPin}
          tabIndex={-1}
          aria-pressed={pinning}
          onClick={() => desk.setState({ pinning: !pinning })}
        >
          {pinning ? t("desk.address.pinning") : t("desk.address.pin")}
        </Button>
      </div>
    </div>
  );
}
