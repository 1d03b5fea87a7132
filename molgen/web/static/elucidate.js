// Elucidate. The report is shown in a frame that may run no script.

import { ConstraintList } from "./constraints.js";
import { byId, saveFile, showCommands, showMessages } from "./elements.js";
import { Requests } from "./requests.js";

// Typical values for ethyl benzoate and for butanone.
const EXAMPLES = {
  nmr: {
    formula: "C9H10O2",
    text: `label,13C,hydrogens,count,1H,COSY,HMBC
1,166.6,C,1,,,
2,132.8,CH,1,7.54,5,4
3,130.5,C,1,,,
4,129.5,CH,2,8.05,5,"1, 2"
5,128.3,CH,2,7.43,"2, 4",3
6,60.9,CH2,1,4.38,7,"1, 7"
7,14.3,CH3,1,1.39,6,6
`,
  },
  ms: {
    formula: "C4H8O",
    text: "Name: unknown liquid\nNum Peaks: 9\n15 6\n26 3\n27 9\n29 18\n42 4\n43 100\n44 2\n57 8\n72 25\n",
  },
};

const form = byId("spectra-form");
const files = byId("files");
const frame = byId("report");
const requests = new Requests();
const constraints = new ConstraintList(() => show(null));

/** With null, the answer to earlier input goes. */
function show(answer, isSearching = false) {
  requests.drop();
  byId("searching").hidden = byId("stop").hidden = !isSearching;
  frame.hidden = byId("save").hidden = !answer?.report;
  if (answer?.report) frame.srcdoc = answer.report;
  // The report has its own list of notices, and only the others stand above it.
  const inReport = answer?.report && new DOMParser().parseFromString(answer.report, "text/html");
  const said = inReport?.querySelector("ul")?.textContent.toLowerCase() ?? "";
  const warnings = answer?.warnings?.filter((warning) => !said.includes(warning.toLowerCase()));
  showMessages(byId("messages"), { ...answer, warnings });
  showCommands(byId("commands"), answer);
  byId("save").onclick = () => saveFile("report.html", answer.report);
}

function inBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve([file.name, reader.result.split(";base64,")[1] ?? ""]);
    reader.onerror = () => reject(new Error(`cannot read ${file.name}; choose it again`));
    reader.readAsDataURL(file);
  });
}

async function encodedFiles() {
  const pasted = byId("pasted").value;
  const all = [...(pasted.trim() ? [new File([pasted], "pasted.txt")] : []), ...files.files];
  const { mebibytes } = form.dataset;
  if (all.reduce((bytes, file) => bytes + file.size, 0) > mebibytes * 2 ** 20) {
    throw new Error(`the input is larger than the page's limit of ${mebibytes} MiB`);
  }
  return Promise.all(all.map(inBase64));
}

form.onsubmit = async (event) => {
  event.preventDefault();
  constraints.addTyped();
  show(null, true);
  try {
    const fields = { formula: byId("formula").value, constraints: constraints.pairs };
    const answer = await requests.askInstead("elucidate", {
      ...fields,
      files: await encodedFiles(),
    });
    if (!answer) return;
    show(answer);
  } catch (error) {
    show({ error: error.message });
  }
  byId("messages").scrollIntoView({ block: "nearest" });
};

function clearFiles() {
  files.value = "";
  byId("clear-files").hidden = true;
  show(null);
}

for (const button of document.querySelectorAll("[data-example]")) {
  button.onclick = () => {
    const { formula, text } = EXAMPLES[button.dataset.example];
    byId("formula").value = formula;
    byId("pasted").value = text;
    clearFiles();
  };
}
form.oninput = () => {
  byId("clear-files").hidden = !files.files.length;
  show(null);
};
byId("clear-files").onclick = clearFiles;
byId("stop").onclick = () => show(null);
frame.onload = () => {
  const report = frame.contentDocument.documentElement;
  const fit = () => (frame.style.height = `${report.offsetHeight}px`);
  new ResizeObserver(fit).observe(report);
  fit();
  if (!frame.hidden) byId("elucidate").scrollIntoView({ behavior: "smooth" });
};
addEventListener("pagehide", () => byId("stop").hidden || show(null));
