// Building the page's elements. Text always goes in as text, and a drawing as an image.

export const byId = (id) => document.getElementById(id);

/** Children that are null, false or empty are left out. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const counted = (number, noun) => `${number} ${noun}${String(number) === "1" ? "" : "s"}`;

/** With its numbers as subscripts, except those of atom types and charges. */
export function formulaElement(formula) {
  const parts = formula.split(/(\[[^\]]*\]|\^.*|\d+(?:-\d+)?)/);
  const spelled = parts.map((part) => (/^\d/.test(part) ? element("sub", {}, part) : part));
  return element("span", { className: "formula" }, ...spelled);
}

/** A drawn structure, as an item of a list. With `onOpen` it is a button. */
export function card({ smiles, svg }, { corner, title, note, onOpen, showsSmiles = true } = {}) {
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const content = [
    element("img", { src, alt: smiles, width: 200, height: 150 }),
    corner && element("span", { className: "corner" }, String(corner)),
    title && element("b", {}, title),
    showsSmiles && element("code", {}, smiles),
    note && element("small", {}, note),
  ];
  const properties = { className: "card", ...(onOpen && { type: "button", onclick: onOpen }) };
  return element("li", {}, element(onOpen ? "button" : "div", properties, ...content));
}

/** A verdict in bold, and what follows it. */
export const statement = (className, words, rest) =>
  element("div", { className }, element("b", {}, words), " ", rest);

/** The errors and warnings of some answers, each once. A message may draw a caret under its text. */
export function showMessages(place, ...answers) {
  const distinct = (key) => [...new Set(answers.flatMap((answer) => answer?.[key] ?? []))];
  const paragraph = (className) => (message) => {
    const [first, ...quoted] = message.split("\n");
    const excerpt = quoted.length > 0 && element("pre", {}, quoted.join("\n"));
    return element("div", { className }, first, excerpt);
  };
  place.replaceChildren(
    ...distinct("error").map(paragraph("error")),
    ...distinct("warnings").map(paragraph("warning")),
  );
}

/** The commands that give the same results as some answers. */
export function showCommands(place, ...answers) {
  const lines = answers
    .filter((answer) => answer?.command)
    .map(({ command }) => {
      const copy = element("button", { type: "button", className: "link" }, "Copy");
      copy.onclick = async () => {
        await navigator.clipboard.writeText(command);
        copy.textContent = "Copied";
      };
      return element("p", {}, element("code", {}, command), copy);
    });
  place.replaceChildren(...lines);
}

export function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
