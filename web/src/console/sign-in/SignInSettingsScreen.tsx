import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { readSignInSettings } from "../../api/signIn";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import Enrolment from "../../screens/sign-in/Enrolment";
import { useSignedIn } from "../../session/signedIn";
import { begin } from "../../session/store";
import { ConsolePage } from "../ConsolePage";
import { useIsInstallWide } from "../settings/scope";
import { SignInForm } from "./SignInForm";

export default function SignInSettingsScreen() {
  const { t } = useTranslation();
  const { user, site } = useSignedIn();
  const installWide = useIsInstallWide();
  const [enrolled, setEnrolled] = useState(user.second_factor);
  const saved = useQuery({ queryKey: ["sign-in"], queryFn: readSignInSettings, enabled: installWide });
  return (
    <ConsolePage title={t("sso.title")} lead={t(installWide ? "sso.lead" : "sso.notYours")}>
      {installWide && <Loading query={saved} />}
      {saved.data && <SignInForm saved={saved.data} siteId={site.id} />}
      {enrolled && <Notice tone="good">{t("factor.on")}</Notice>}
      {!enrolled && !user.single_sign_on && (
        <Enrolment
          credentials={{ username: user.username, password: "", site: installWide ? "_" : site.id }}
          onConfirmed={begin}
          onDone={() => setEnrolled(true)}
        />
      )}
    </ConsolePage>
  );
}
