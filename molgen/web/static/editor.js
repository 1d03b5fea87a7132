// The dialog for drawing. Ketcher is large, so it is loaded when it is first wanted.

import { byId, element, showMessages } from "./elements.js";
import { Requests } from "./requests.js";

const PATIENCE_MS = 60_000;

const dialog = byId("editor");
const frame = dialog.querySelector("iframe");
const useButton = byId("editor-use");
const messages = byId("editor-messages");
const requests = new Requests();
let isStarted = false;

async function load() {
  isStarted = true;
  messages.replaceChildren(element("p", { className: "busy" }, "Loading the editor"));
  frame.src = "/internal/static/editor.html";
  for (const start = Date.now(); !frame.contentWindow.ketcher; ) {
    if (Date.now() - start > PATIENCE_MS) {
      isStarted = false;
      showMessages(messages, { error: "the editor did not load; type a SMILES instead" });
      return;
    }
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  messages.replaceChildren();
  useButton.disabled = false;
}

/**
 * Opens the editor on its last drawing. `use` gets the SMILES of a "structure" or the SMARTS of a
 * "pattern". If the drawing is doubtful, the editor says why, and a second click accepts it.
 */
export function draw(kind, use) {
  if (!useButton.disabled) messages.replaceChildren();
  dialog.showModal();
  if (!isStarted) load();
  let doubted = null;
  useButton.onclick = async () => {
    const answer = await read(kind);
    if (!answer) return;
    const isDoubtful = answer.warnings?.length > 0 && answer.text !== doubted;
    const advice =
      isDoubtful && !answer.error ? ["Mend it, or click again to use it as it is."] : [];
    showMessages(messages, answer, { warnings: advice });
    doubted = answer.text;
    if (answer.error || isDoubtful) return;
    dialog.close();
    use(answer.text);
  };
}

async function read(kind) {
  const { ketcher } = frame.contentWindow;
  if (ketcher.editor.struct().atoms.size === 0) return { error: "draw a structure first" };
  try {
    return requests.askInstead(`drawn-${kind}`, { molfile: await ketcher.getMolfile("v3000") });
  } catch (error) {
    return { error: error.message ?? String(error) };
  }
}

byId("editor-close").onclick = () => dialog.close();
dialog.onclose = () => requests.drop();
addEventListener("popstate", () => dialog.close());
