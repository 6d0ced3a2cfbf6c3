/** Opens the outputs of a plan, and settles the form in which each is written. */

import { IS_WINDOWS, statOf } from "../host/system.ts";
import { type Destination, destinationFor } from "../io/copy.ts";
import { openFile } from "../io/files.ts";
import { Output, type Sink } from "../io/output.ts";
import { standardSink } from "../io/sinks.ts";
import type { Child } from "../program/child.ts";
import type { TextForm } from "../text/options/resolved.ts";
import type { Input } from "./input.ts";
import type { StagedFile } from "./old_content.ts";
import type { Plan, PlannedGroup } from "./plan.ts";
import type * as PowerShell from "./powershell.ts";
import { forStandardError, forTerminal, sharesScreen, writtenFor } from "./terminal_form.ts";

/** Indices into the sources of the input. There is a second only under plain --stderr. */
const [OUTPUT, ERRORS] = [0, 1];

export interface Opened {
  destinations: Destination[];
  pipes: Map<Output, Child>;
  staged: Map<Output, StagedFile>;
  /** Set where standard output is CLIXML. */
  powershell?: typeof PowerShell;
}

function destination(plan: Plan, name: string, sink: Sink, form: TextForm | undefined, sources: number[]): Destination {
  return destinationFor(new Output(name, sink), sources, form, plan.text?.core);
}

async function stdoutHasContent(): Promise<boolean> {
  const { fileBehind, STDOUT } = await import("../host/descriptors.ts");
  return Boolean((await fileBehind(STDOUT))?.info.size);
}

async function standardOutput(plan: Plan, group: PlannedGroup, sources: number[]): Promise<Destination> {
  const isTerminal = plan.text !== undefined && Deno.stdout.isTerminal();
  const asked = group.form ?? (plan.powershell ? { bom: false, steps: {} } : undefined);
  let form = isTerminal ? forTerminal(asked) : asked;
  if (form?.bom && await stdoutHasContent()) form = { ...form, bom: false };
  const syncs = group.sync && statOf("/dev/stdout")?.isFile;
  return destination(plan, "standard output", standardSink(1, isTerminal && IS_WINDOWS, syncs), form, sources);
}

function standardError(plan: Plan, group: PlannedGroup): Destination {
  const sink = standardSink(2, IS_WINDOWS && Deno.stderr.isTerminal());
  return destination(plan, "standard error", sink, forStandardError(group.form), [ERRORS]);
}

/** Standard output and standard error, as far as they are written. They belong to the first group. */
async function standardStreams(
  plan: Plan,
  group: PlannedGroup,
  { sources, program }: Input,
  { powershell }: Opened,
): Promise<Destination[]> {
  const hasErrors = sources.length > ERRORS;
  if (plan.quiet || plan.inspect) return hasErrors ? [standardError(plan, group)] : [];
  if (plan.tty && Deno.stdout.isTerminal()) {
    // The program draws on this screen as if it were its own, so nothing may be added or held back.
    return [destination(plan, "standard output", program!.forScreen(standardSink(1, IS_WINDOWS)), undefined, [OUTPUT])];
  }
  if (hasErrors && sharesScreen(group.form)) return [await standardOutput(plan, group, [OUTPUT, ERRORS])];
  const output = powershell?.standardOutput(plan, group) ?? await standardOutput(plan, group, [OUTPUT]);
  return [output, ...hasErrors ? [standardError(plan, group)] : []];
}

/** `name` is the file that the user named, and `path` the one that is written. */
async function file(
  plan: Plan,
  group: PlannedGroup,
  name: string,
  sources: number[],
  path = name,
): Promise<Destination> {
  const opened = await openFile(path, { ...group, overlaps: plan.text !== undefined });
  const { sink, form } = opened.size > 0
    ? await (await import("./continuation.ts")).continuation(plan, path, opened, group.form)
    : { sink: opened.sink, form: opened.isConsole ? forTerminal(group.form) : group.form };
  const holdsLines = form && (form.steps.plain || form.steps.match || form.steps.exclude || sources.length > 1);
  const live = holdsLines && await (await import("./live_logs.ts")).asLiveLog(plan, group, path, sink, form.page);
  return destination(plan, name, live || sink, form, sources);
}

/** Opens a file, and first sees to it that a mistake does not cost its old content. */
async function carefully(
  plan: Plan,
  group: PlannedGroup,
  path: string,
  input: Input,
  opened: Opened,
): Promise<Destination> {
  if ((plan.repair || plan.inspect) && !group.append && !plan.run && plan.input === undefined) {
    await (await import("./old_content.ts")).backUpIfNoInput(path, input.sources[OUTPUT]!);
  }
  const oldState = !group.append && plan.namedByProgram?.get(path);
  const staged = oldState ? new (await import("./old_content.ts")).StagedFile(path, group, oldState) : undefined;
  const opening = await file(plan, group, path, [...input.sources.keys()], staged?.stagingPath);
  if (staged) opened.staged.set(opening.output, staged);
  return opening;
}

/** Fills `opened`. `onError` hears of each output that cannot be opened, and says whether to go on. */
export async function openDestinations(
  plan: Plan,
  input: Input,
  opened: Opened,
  onError: (name: string, error: unknown) => boolean,
): Promise<void> {
  const { destinations, pipes } = opened;
  const { program } = input;
  const size = program?.size && (() => program.size!);
  const groups = size ? plan.groups.map((group) => ({ ...group, form: writtenFor(group.form, size) })) : plan.groups;
  if (plan.powershell && !Deno.stdout.isTerminal()) opened.powershell = await import("./powershell.ts");
  destinations.push(...await standardStreams(plan, groups[0]!, input, opened));
  const pipe = async (group: PlannedGroup, line: string): Promise<Destination> => {
    const command = await (await import("../program/start.ts")).startPipeCommand(line, opened.powershell && "pipe");
    const { input, outputs } = command.process;
    opened.powershell?.capture(plan, line, outputs[0]!);
    const sink = Object.assign(input!, { readerGone: () => command.ended });
    const piped = destination(plan, line, sink, group.form, [OUTPUT]);
    pipes.set(piped.output, command);
    return piped;
  };
  const openers = [
    ...groups.flatMap((group) =>
      group.files.map((name) => ({ name, open: () => carefully(plan, group, name, input, opened) }))
    ),
    ...groups.flatMap((group) => group.pipes.map((name) => ({ name, open: () => pipe(group, name) }))),
  ];
  for (const { name, open } of openers) {
    try {
      destinations.push(await open());
    } catch (error) {
      if (!onError(name, error)) return;
    }
  }
}
