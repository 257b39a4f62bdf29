// From a file to a problem that is ready to solve.
import { create } from "@bufbuild/protobuf";
import type { DescribeResponse } from "#gen/dashboard_pb";
import type { SolveOptions } from "#gen/options_pb";
import { ConvertRequestSchema } from "#gen/problem_service_pb";
import { convert, trace } from "../api/streams";
import { reasonsOf } from "../model/reasons";
import { readingIn, setInputOrder, type Subject } from "../model/run";
import type { Source } from "../views/picker";
import { drawPreview } from "../views/preview";
import { readOptions, upload } from "../views/readoptions";
import { brief, capital, counted } from "../words";

export interface Loaded {
  source: Source;
  /** Those of the command that read the file in the same way. */
  flags: string[];
  /** Those that the file itself gives. */
  options?: SolveOptions;
  /** The problem is cheap to write out as JSON. */
  small: boolean;
}

/** Reads a file on the server, and fills in the subject. */
export async function load(server: DescribeResponse, source: Source, subject: Subject, signal: AbortSignal): Promise<Loaded> {
  const { file } = source;
  if (file.size > server.maxRequestBytes) {
    const size = (bytes: number) => `${brief(bytes / 2 ** 20)} MiB`;
    throw new Error(
      `${file.name} has ${size(file.size)}, over this server's limit of ${size(server.maxRequestBytes)}; raise --max-request-bytes on the server`,
    );
  }
  const { options, flags } = await readOptions();
  for (const list of ["done", "first"] as const) {
    options[list] = subject.wishes?.[list].map(({ name }) => name) ?? [];
    flags.push(...options[list].flatMap((name) => [`--${list}`, name]));
  }
  const asGiven = flags.length === 2 * (options.done.length + options.first.length);
  const request = { file: await upload(file), options };
  const input = await convert(
    create(ConvertRequestSchema, { ...request, preview: true }),
    signal,
    (preview) => signal.aborted || drawPreview(preview),
  );
  const { problem, notes, warnings } = input;
  subject.planFormats = [
    ...(input.preview && problem?.kind.case !== "coloring" ? ["xlsx", "csv"] : []),
    ...(input.shapes && !input.shapes.planar ? ["geojson"] : []),
  ];
  if (subject.planFormats.length > 0) {
    subject.savePlan = async (extension, result) => {
      const { order, names, spent, gained, starts, workers } = result;
      const save = {
        name: `${file.name.replace(/\.\w+(\.gz)?$/, "")}-plan.${extension}`,
        result: { order, names, spent, gained, starts, workers, reasons: await reasonsOf(subject, result) },
      };
      return (await convert(create(ConvertRequestSchema, { ...request, save }))).saved;
    };
  }
  // An example comes without the files that its warnings ask for, so they are told as facts, without the advice.
  if (source.example && asGiven) notes.push(...warnings.splice(0).map((warning) => warning.replace(/; .* --.*/, "")));
  Object.assign(subject, readingIn(input), { problem, convertedFrom: input.format === "json" ? undefined : file.name });
  if (input.gateTitles.length > 0) subject.tree = { gateTitles: input.gateTitles, variableLabels: input.variableLabels };

  const inputOrder = await trace(problem, [], signal);
  signal.throwIfAborted();
  setInputOrder(subject, inputOrder);
  const items = problem?.kind.case === "search" ? (problem.kind.value.graph?.edges.length ?? 0) : inputOrder?.order.length;
  const size = items === undefined ? "" : ` of ${counted(items, "item")}`;
  subject.question ||= `${capital(problem?.kind.case ?? "")} problem${size}, read as ${input.format}.`;
  return { source, flags, options: input.options, small: file.size < 20_000 && (items ?? 0) < 1000 };
}
