import { Download, EyeOff, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { api, byId, unwrap } from "@/components/api/client";
import { type Needs, useCan } from "@/components/ui/access";
import { Button, buttonClass } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { toast } from "@/components/ui/toast";
import { ConsentsCard } from "../consents/consents-card";
import { displayName } from "../identity";
import type { PersonDetail } from "../queries";
import { EraseDialog } from "./erase-dialog";

const ANONYMISING = "Removes their name, email and other personal identifiers. What they did still counts in reports.";

interface RightProps extends Needs {
  title: string;
  text: string;
  children: ReactNode;
}

function Right({ title, text, needs, children }: RightProps) {
  const isAllowed = useCan(needs);
  return (
    <li className="flex items-center gap-4 px-3.5 py-3 not-first:border-t">
      <div className="grow">
        <p className="font-medium">{title}</p>
        <p className="text-muted">{text}</p>
      </div>
      {isAllowed ? children : <span className="shrink-0 text-muted text-xs">Not for your role</span>}
    </li>
  );
}

export function PrivacyTab({ person: { profile } }: { person: PersonDetail }) {
  const router = useRouter();
  const [dialog, setDialog] = useState<"anonymise" | "erase">();
  const close = () => setDialog(undefined);
  const name = displayName(profile);

  async function anonymise() {
    await unwrap(api.privacy.profiles[":id"].anonymise.$post(byId(profile.itemId)));
    toast.success("Anonymised");
  }

  return (
    <>
      <ConsentsCard profile={profile} />
      <Card flush title="Their data">
        <ul>
          <Right
            needs="profiles:export"
            title="Download everything"
            text="One JSON file with all that Portrait holds on this person."
          >
            <a
              download
              href={`/api/privacy/profiles/${encodeURIComponent(profile.itemId)}/download`}
              className={buttonClass()}
            >
              <Download />
              Download
            </a>
          </Right>
          <Right needs="profiles:erase" title="Anonymise" text={ANONYMISING}>
            <Button icon={EyeOff} onClick={() => setDialog("anonymise")}>
              Anonymise
            </Button>
          </Right>
          <Right
            needs="profiles:erase"
            title="Erase"
            text="Deletes the person and their whole history, leaving no trace."
          >
            <Button variant="danger" icon={Trash2} onClick={() => setDialog("erase")}>
              Erase
            </Button>
          </Right>
        </ul>
      </Card>
      {dialog === "anonymise" && (
        <ConfirmDialog
          danger
          title={`Anonymise ${name}?`}
          description={`${ANONYMISING} This cannot be undone.`}
          confirmLabel="Anonymise"
          onConfirm={anonymise}
          onClose={close}
        />
      )}
      {dialog === "erase" && (
        <EraseDialog ids={[profile.itemId]} label={name} onErased={() => router.replace("/profiles")} onClose={close} />
      )}
    </>
  );
}
