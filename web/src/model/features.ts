// The parts of a request to read a file that an older server would ignore, as in internal/features.
import { create, isFieldSet, type DescMessage, type MessageShape } from "@bufbuild/protobuf";
import { ConvertRequestSchema, ReadOptionsSchema, type ConvertRequest } from "#gen/problem_service_pb";

function addedFields<D extends DescMessage>(schema: D, message: MessageShape<D>, lastReleased: number): string[] {
  return schema.fields.filter((field) => field.number > lastReleased && isFieldSet(message, field)).map(({ name }) => name);
}

/** Throws unless the server has understood all of the request. */
export function checkReading(request: ConvertRequest, understood: string[]): void {
  const ignored = [
    ...addedFields(ConvertRequestSchema, request, ConvertRequestSchema.field.options.number),
    ...addedFields(ReadOptionsSchema, request.options ?? create(ReadOptionsSchema), ReadOptionsSchema.field.hoursPerDay.number),
  ].filter((name) => !understood.includes(name));
  if (ignored.length > 0)
    throw new Error(`The server that answered is too old, and would ignore: ${ignored.join(", ")}. Upgrade it, then try again.`);
}
