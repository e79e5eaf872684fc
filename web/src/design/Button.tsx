import { ArrowLeft, type LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import "./Button.css";

interface Look {
  tone?: "primary" | "plain" | "quiet" | "danger";
  large?: boolean;
  icon?: LucideIcon;
  children?: ReactNode;
}

function dressed({ tone = "plain", large, icon: Icon, children }: Look) {
  return {
    className: `button ${tone}${large ? " large" : ""}`,
    children: (
      <>
        {Icon && <Icon size={20} />}
        {children}
      </>
    ),
  };
}

export function Button({ tone, large, icon, children, ...rest }: Look & ComponentProps<"button">) {
  return <button type="button" {...rest} {...dressed({ tone, large, icon, children })} />;
}

export function LinkButton({ tone, large, icon, children, ...rest }: Look & ComponentProps<"a">) {
  return <a {...rest} {...dressed({ tone, large, icon, children })} />;
}

/** The way up from a screen that the navigation does not list. */
export function BackLink(props: { href: string; children: ReactNode }) {
  return <LinkButton tone="quiet" icon={ArrowLeft} {...props} />;
}
