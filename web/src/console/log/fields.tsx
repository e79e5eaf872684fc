import { Search } from "lucide-react";
import { useTranslation } from "react-i18next";
import { WallTimeField } from "../../calendar/WallTimeField";
import { Button } from "../../design/Button";
import { useSignedIn } from "../../session/signedIn";

export function SearchButtons({ onClear }: { onClear: () => void }) {
  const { t } = useTranslation();
  return (
    <div className="row">
      <Button type="submit" tone="primary" icon={Search}>
        {t("log.search")}
      </Button>
      <Button tone="quiet" onClick={onClear}>
        {t("log.clear")}
      </Button>
    </div>
  );
}

interface Range {
  since: string;
  until: string;
}

export function RangeFields({ range, onChange }: { range: Range; onChange: (change: Partial<Range>) => void }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  return (["since", "until"] as const).map((end) => (
    <WallTimeField
      key={end}
      min="2000-01-01T00:00"
      max="2999-12-31T23:59"
      label={t(`log.${end}`)}
      unit={site.timezone ?? "UTC"}
      value={range[end]}
      onChange={(value) => onChange({ [end]: value })}
    />
  ));
}
