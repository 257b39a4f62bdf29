// The line of a file that an error names.
import { clip } from "../words";

/** A line that lies further into its file is not quoted. */
const mostBytes = 4 << 20;

/** Quotes the line if the file is plain text. As on the server, a byte-order mark overrules the code page, which may be empty. */
export async function excerpt(file: File, message: string, codePage: string): Promise<string | undefined> {
  const line = message.startsWith(file.name) && Number(/^:(\d+): /.exec(message.slice(file.name.length))?.[1]);
  if (!line) return undefined;
  try {
    const bytes = new Uint8Array(await file.slice(0, mostBytes).arrayBuffer());
    const read = (encoding: string) => {
      const text = new TextDecoder(encoding).decode(bytes);
      return text.includes("\0") ? undefined : text.split(/\r\n|\r|\n/, line)[line - 1];
    };
    const encoding = marked(bytes) || codePage || "utf-8";
    let content = read(encoding);
    if (encoding === "utf-8" && content?.includes("\uFFFD")) content = read("windows-1252");
    return content && `Line ${line}:  ${clip(content.replaceAll("\t", "  "), 300)}`;
  } catch {
    return undefined; // the file has changed, or the browser lacks the code page
  }
}

function marked([first, second, third]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8" : "";
}
