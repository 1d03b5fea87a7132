// The dialog for drawing. Ketcher is large, so it is loaded when it is first wanted.

import { byId, element, showMessages } from "./elements.js";

const PATIENCE_MS = 60_000;

const dialog = byId("editor");
const frame = dialog.querySelector("iframe");
const useButton = byId("editor-use");
const messages = byId("editor-messages");
let loading = null;

async function load() {
  messages.replaceChildren(element("p", { className: "busy" }, "Loading the editor"));
  frame.src = "/internal/static/editor.html";
  for (const start = Date.now(); !frame.contentWindow.ketcher; ) {
    if (Date.now() - start > PATIENCE_MS) {
      loading = null;
      showMessages(messages, { error: "the editor did not load; type a SMILES instead" });
      return;
    }
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  messages.replaceChildren();
  useButton.disabled = false;
}

/**
 * Opens the editor on its last drawing, and gives the result to `use` as "smiles" or "molfile".
 * If that throws, the editor stays open and shows why.
 */
export function draw(notation, use) {
  if (!useButton.disabled) messages.replaceChildren();
  dialog.showModal();
  loading ??= load();
  useButton.onclick = async () => {
    const ketcher = frame.contentWindow.ketcher;
    try {
      if (ketcher.editor.struct().atoms.size === 0) throw new Error("draw a structure first");
      const text = await (notation === "molfile" ? ketcher.getMolfile() : ketcher.getSmiles());
      await use(text);
      dialog.close();
    } catch (error) {
      showMessages(messages, { error: error.message ?? String(error) });
    }
  };
}

byId("editor-close").onclick = () => dialog.close();
