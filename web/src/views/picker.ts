// The ways to choose a problem: the list of examples, the file dialog, and a drop anywhere on the page.
import type { DescribeResponse } from "#gen/dashboard_pb";
import { byId, html, setText } from "../dom";
import { capital, tame } from "../words";
import { resetPreview } from "./preview";
import { resetReadOptions } from "./readoptions";

export interface Source {
  file: File;
  /** Where a command finds the file. */
  path: string;
  title: string;
  question: string;
  example?: boolean;
}

const opening = "power-grid.json";

/** Calls `picked` with an example at once, and again whenever the file or the way to read it changes. */
export function startPicker(server: DescribeResponse, picked: (source: Source) => void): void {
  const [list, dialog] = [byId<HTMLSelectElement>("example"), byId<HTMLInputElement>("file")];
  const invitation = byId("file-name").textContent ?? "";
  const examples = new Map<string, Source>();

  list.append(html("option", { value: "", hidden: "" }, "Your own file"));
  for (const { file, family, title, question } of server.examples) {
    if (!file) continue;
    examples.set(file.name, {
      file: new File([file.content as BlobPart], file.name),
      path: `examples/${file.name}`,
      title,
      question,
      example: true,
    });
    if (list.lastElementChild?.getAttribute("label") !== capital(family))
      list.append(html("optgroup", { label: capital(family) }));
    list.lastElementChild?.append(new Option(title, file.name));
  }

  const pick = (source: Source | undefined) => {
    if (!source) return;
    setText("file-name", list.value ? invitation : tame(source.title));
    resetReadOptions(server);
    resetPreview(!source.example);
    byId("read-options").onchange = byId("preview").onchange = () => picked(source);
    picked(source);
  };
  const pickFile = (file: File | undefined) => {
    if (!file) return;
    list.value = dialog.value = ""; // so that the same file can be chosen again once it is mended
    location.hash = "#/";
    pick({ file, path: file.name, title: file.name, question: "" });
  };
  list.onchange = () => pick(examples.get(list.value));
  dialog.onchange = () => pickFile(dialog.files?.[0]);
  acceptDrops(pickFile);

  list.value = opening;
  pick(examples.get(opening));
}

function acceptDrops(dropped: (file: File | undefined) => void): void {
  const ours = (event: DragEvent) =>
    event.dataTransfer?.types.includes("Files") && !(event.target instanceof HTMLInputElement && event.target.type === "file");
  document.ondragover =
    document.ondragleave =
    document.ondrop =
      (event) => {
        document.body.classList.toggle("dragging", event.type === "dragover" && Boolean(ours(event)));
        if (!ours(event)) return;
        event.preventDefault();
        if (event.type === "drop") dropped(event.dataTransfer?.files[0]);
      };
}
