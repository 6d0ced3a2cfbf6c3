/** Opens the outputs of a job, and settles the form in which each is written. */

import { IS_WINDOWS, statOf } from "../../host/system.ts";
import { openFile } from "../../io/files.ts";
import { standardSink } from "../../io/sinks.ts";
import type { Job } from "./job.ts";
import type { PlannedGroup } from "./plan.ts";
import { DECODED, forStandardError, forTerminal, sharesScreen, writtenFor } from "./terminal.ts";

/** Indices into the sources of the job. */
const [OUTPUT, ERRORS] = [0, 1];

async function addStandardOutput(job: Job, group: PlannedGroup, sources: number[]): Promise<void> {
  const isTerminal = job.plan.text !== undefined && Deno.stdout.isTerminal();
  const asked = group.form ?? (job.plan.powershell ? DECODED : undefined);
  let form = isTerminal ? forTerminal(asked) : asked;
  const descriptors = form?.bom && await import("../../host/descriptors.ts");
  if (descriptors && (await descriptors.fileBehind(descriptors.STDOUT))?.info.size) form = { ...form!, bom: false };
  const syncs = group.sync && statOf("/dev/stdout")?.isFile;
  job.addOutput("standard output", standardSink(1, isTerminal && IS_WINDOWS, syncs), form, sources);
}

/** Standard output and standard error, as far as they are written. They belong to the first group. */
async function addStandardStreams(job: Job, group: PlannedGroup): Promise<void> {
  const { plan, program, powershell } = job;
  const [hasErrors, isSilent] = [job.sources.length > ERRORS, plan.quiet || plan.inspect];
  if (!isSilent && hasErrors && sharesScreen(group.form)) return addStandardOutput(job, group, [OUTPUT, ERRORS]);
  if (!isSilent && plan.tty && Deno.stdout.isTerminal()) {
    // The program draws on this screen as if it were its own, so nothing may be added or held back.
    job.addOutput("standard output", program!.forScreen(standardSink(1, IS_WINDOWS)), undefined, [OUTPUT]);
  } else if (!isSilent && powershell) {
    // --to and --bom are for the files. A string has no encoding.
    const form = { bom: false, steps: group.form?.steps ?? {} };
    job.addOutput("standard output", powershell.stringSink(plan), form, [OUTPUT]);
  } else if (!isSilent) await addStandardOutput(job, group, [OUTPUT]);
  if (!hasErrors) return;
  const sink = standardSink(2, IS_WINDOWS && Deno.stderr.isTerminal());
  job.addOutput("standard error", sink, forStandardError(group.form), [ERRORS]);
}

/** `oldState` is set if the program may be reading the file, whose new content is then written beside it. */
async function addFile(job: Job, group: PlannedGroup, name: string, oldState: string | undefined): Promise<void> {
  const { plan, sources } = job;
  if ((plan.repair || plan.inspect) && !group.append && !plan.run && plan.input === undefined) {
    await (await import("../guards/old_content.ts")).backUpIfNoInput(name, sources[OUTPUT]!);
  }
  const staged = oldState && !group.append
    ? new (await import("../guards/old_content.ts")).StagedFile(name, group, oldState)
    : undefined;
  const path = staged?.stagingPath ?? name;
  const opened = await openFile(path, { ...group, overlaps: plan.text !== undefined });
  const { sink, form } = opened.size > 0
    ? await (await import("./appending.ts")).continueFile(plan, path, opened, group.form)
    : { sink: opened.sink, form: opened.isConsole ? forTerminal(group.form) : group.form };
  const holdsLines = form && (form.steps.plain || form.steps.match || form.steps.exclude || sources.length > 1);
  const live = holdsLines && await (await import("./live_logs.ts")).asLiveLog(plan, group, path, sink, form.page);
  const output = job.addOutput(name, live || sink, form, [...sources.keys()]);
  if (staged) job.staged.set(output, staged);
}

async function addPipe(job: Job, group: PlannedGroup, line: string): Promise<void> {
  const command = await (await import("../../program/start.ts")).startPipeCommand(line, job.powershell && "pipe");
  const { input, outputs } = command.process;
  job.powershell?.capture(job.plan, line, outputs[0]!);
  const sink = Object.assign(input!, { readerGone: () => command.ended });
  job.pipes.set(job.addOutput(line, sink, group.form, [OUTPUT]), command);
}

/** `namedByProgram` is what `outputsAmongWords` gave before the program started. */
export async function openOutputs(job: Job, namedByProgram?: Map<string, string>): Promise<void> {
  const { plan, program } = job;
  const size = program?.size && (() => program.size!);
  const groups = size ? plan.groups.map((group) => ({ ...group, form: writtenFor(group.form, size) })) : plan.groups;
  if (plan.powershell && !Deno.stdout.isTerminal()) job.powershell = await import("./powershell.ts");
  await addStandardStreams(job, groups[0]!);
  for (const kind of ["files", "pipes"] as const) {
    for (const [group, name] of groups.flatMap((group) => group[kind].map((name) => [group, name] as const))) {
      try {
        await (kind === "files" ? addFile(job, group, name, namedByProgram?.get(name)) : addPipe(job, group, name));
      } catch (error) {
        job.fail(name, error);
        if (job.exitsOnError) return;
      }
    }
  }
}
