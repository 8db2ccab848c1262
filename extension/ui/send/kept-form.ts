// The form outlasts a closed popup, in session storage. The background erases it when Loupe locks.
import type { WalletStatus } from "#background";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { newForm, type SendForm } from "./draft.ts";

export interface KeptForm {
  /** Undefined until storage has been read. */
  form?: SendForm;
  edit: (change: (before: SendForm) => SendForm) => void;
  /** Erases the stored copy. The next edit stores it again. */
  forget: () => Promise<void>;
}

export function useKeptForm({ account, network }: WalletStatus): KeptForm {
  // The background knows forms by this first word.
  const key = `form send ${account} ${network}`;
  const [form, setForm] = useState<SendForm>();
  const isEdited = useRef(false);

  useLayoutEffect(() => {
    chrome.storage.session.get(key).then(
      (stored) => setForm({ ...newForm(), ...(stored[key] as SendForm | undefined) }),
      () => setForm(newForm()),
    );
  }, [key]);

  useLayoutEffect(() => {
    // A form that cannot be stored can still be sent.
    if (isEdited.current) chrome.storage.session.set({ [key]: form }).catch(() => undefined);
  }, [form]);

  // If another window has sent this form, it must not stand ready here to be paid again.
  const isForgetting = useRef(false);
  useLayoutEffect(() => {
    function follow(changes: Record<string, chrome.storage.StorageChange>): void {
      if (!changes[key] || changes[key].newValue !== undefined || isForgetting.current) return;
      isEdited.current = false;
      setForm(newForm());
    }
    chrome.storage.onChanged.addListener(follow);
    return () => chrome.storage.onChanged.removeListener(follow);
  }, [key]);

  return {
    form,
    edit(change) {
      [isEdited.current, isForgetting.current] = [true, false];
      setForm((before) => before && change(before));
    },
    forget() {
      [isEdited.current, isForgetting.current] = [false, true];
      return chrome.storage.session.remove(key);
    },
  };
}
