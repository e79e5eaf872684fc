import { type ComponentProps, useState } from "react";
import { useTranslation } from "react-i18next";
import { TextField } from "../design/Field";
import { useCalendar } from "./useCalendar";
import { readWall, UNREADABLE, writeWall } from "./walls";

/** A day and a time, as `walls.ts` keeps them. The browser's own picker is Gregorian, so a Jalali site types instead. */
export function WallTimeField({ value, onChange, onBlur, error, ...field }: ComponentProps<typeof TextField>) {
  const { t } = useTranslation();
  const { calendar, dayShape } = useCalendar();
  const [typed, setTyped] = useState<{ text: string; wall: string }>();
  const [typing, setTyping] = useState(false);
  const jalali = calendar === "jalali";
  const stored = jalali ? writeWall(calendar, value) : value;
  const unreadable = t("dates.notAMoment", { day: dayShape });

  function change(text: string) {
    const wall = readWall(calendar, text, field.step === 1);
    setTyped({ text, wall });
    setTyping(true);
    onChange(wall);
  }

  return (
    <TextField
      {...field}
      type={jalali ? "text" : "datetime-local"}
      dir={jalali ? "ltr" : undefined}
      placeholder={t("dates.momentShape", { day: dayShape })}
      value={typed?.wall === value ? typed.text : stored}
      error={value === UNREADABLE && !typing ? unreadable : error}
      onChange={change}
      onKeyDown={({ key }) => key === "Enter" && setTyping(false)}
      onBlur={(event) => {
        setTyping(false);
        onBlur?.(event);
      }}
    />
  );
}
