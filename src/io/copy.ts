/** The one loop that the command and the library share. */

import type * as Core from "../text/core.ts";
import type { Notice } from "../text/errors.ts";
import type { Decoding, LineSteps, TextForm } from "../text/options/resolved.ts";
import type { Output } from "./output.ts";
import { Pauses } from "./pauses.ts";
import { Route } from "./route.ts";
import { type Arrival, CHUNK_SIZE, type Source } from "./source.ts";

export interface Destination {
  output: Output;
  /** Which sources it gets, by index. */
  sources: readonly number[];
  /** Undefined for the bytes as they came. */
  text?: { page: number; steps: LineSteps };
}

/** Without a `form`, the output gets bytes and `core` need not be loaded. */
export function destinationFor(
  output: Output,
  sources: readonly number[],
  form: TextForm | undefined,
  core: typeof Core | undefined,
): Destination {
  if (!form) return { output, sources };
  const page = form.page ?? core!.UTF8;
  if (form.bom) output.bom = core!.bom(page);
  return { output, sources, text: { page, steps: form.steps } };
}

export interface TextMode {
  core: typeof Core;
  decoding: Decoding;
  notify(notice: Notice, sourceIndex?: number): void;
}

export interface CopyOptions {
  /** Needed if any destination is text. */
  text?: TextMode;
  /** Write to one output at a time, so that a failure can keep the bytes from the rest. */
  isSequential?: boolean;
  onFailure(output: Output, error: unknown): void;
  onReadError(error: unknown): void;
}

interface Feed {
  source: Source;
  /** Each with this source's place among those of the route. */
  routes: { route: Route; index: number }[];
  decoder?: Core.Decoder;
  /** Set once the source has ended. What the decoder says from then on sums up the text, and so must follow it. */
  closingNotices?: Notice[];
}

/** Whether one encoder can serve both. --plain writes lines early, unless it is for a file that takes drafts. */
function getSameBytes(first: Destination, second: Destination): boolean {
  return first.text?.page === second.text?.page && first.text?.steps === second.text?.steps &&
    `${first.sources}` === `${second.sources}` &&
    !(first.text?.steps.plain && !first.output.sink.draft !== !second.output.sink.draft);
}

function connect(feeds: Feed[], destinations: Destination[], { text: mode, isSequential }: CopyOptions): Route[] {
  const firsts = destinations.filter((it) => destinations.find((other) => getSameBytes(it, other)) === it);
  return firsts.map((first) => {
    const { sources, text } = first;
    const outputs = destinations.filter((other) => getSameBytes(first, other)).map(({ output }) => output);
    const isForFile = outputs.some(({ sink }) => sink.draft);
    const encoder = text &&
      new mode!.core.Encoder(text.page, { ...text.steps, isForFile }, mode!.decoding, sources.length);
    const route = new Route(outputs, encoder, sources.length, isSequential ?? false);
    sources.forEach((source, index) => feeds[source]!.routes.push({ route, index }));
    return route;
  });
}

async function pump(feed: Feed, isAlone: boolean, options: CopyOptions): Promise<void> {
  const { source, routes, decoder } = feed;
  const pauses = new Pauses();
  const textRoutes = routes.filter(({ route }) => route.encoder);
  // A view of WASM memory goes empty if the memory grows, as another source may make it do before this one goes on.
  const room = isAlone && decoder && textRoutes.length === routes.length ? () => decoder.room(CHUNK_SIZE) : undefined;
  while (true) {
    const areStepsHolding = textRoutes.some(({ route }) => route.isHolding);
    const patience = pauses.beforeRead(decoder?.reader.is_holding() ?? false, areStepsHolding);
    const arrival: Arrival = await source.read(patience, room).catch((error) => {
      options.onReadError(error);
      return "end" as const;
    });
    if (arrival === "end") feed.closingNotices = [];
    const waited = pauses.afterRead(arrival);
    const sending = routes.map(({ route }) =>
      !route.encoder && typeof arrival !== "string" && route.sendBytes(arrival)
    );
    if (decoder && textRoutes.some(({ route }) => route.isOpen)) {
      if (arrival === "pause") decoder.pause();
      else if (arrival === "end") decoder.end(source.isCut);
      else decoder.read(source.asWritten(arrival));
      const error = decoder.error;
      for (const { route, index } of textRoutes) {
        sending.push(route.sendText(decoder, index), error !== undefined && route.finishText(decoder, error));
        // When one of two sources ends, the other may be in a wait that nothing times.
        const isPause = waited !== undefined || (arrival === "end" && route.sourceCount > 1);
        if (isPause) sending.push(route.pauseText(decoder, waited ?? 0));
      }
    }
    await Promise.all(sending);
    if (arrival === "end") return;
  }
}

/**
 * Copies until every source has ended or been stopped, and closes the outputs. A source is stopped
 * when the last of its outputs fails.
 */
export async function copy(sources: Source[], destinations: Destination[], options: CopyOptions): Promise<void> {
  const { text } = options;
  const feeds: Feed[] = sources.map((source) => ({ source, routes: [] }));
  const routes = connect(feeds, destinations, options);
  feeds.forEach((feed, index) => {
    if (!feed.routes.some(({ route }) => route.encoder)) return;
    const decoding = { ...text!.decoding, saved: text!.decoding.saved ?? feed.source.saved };
    feed.decoder = new text!.core.Decoder(
      decoding,
      (notice) => feed.closingNotices?.push(notice) ?? text!.notify(notice, index),
    );
  });
  for (const { output } of destinations) {
    output.onFailure = (error) => {
      options.onFailure(output, error);
      for (const { source, routes } of feeds) {
        if (routes.length > 0 && !routes.some(({ route }) => route.isOpen)) source.stop(error);
      }
    };
  }
  try {
    await Promise.all(feeds.map((feed) => pump(feed, feeds.length === 1, options)));
    const decoder = feeds.find((feed) => feed.decoder)?.decoder;
    await Promise.all(routes.map((route) => route.encoder && route.finishText(decoder!)));
    await Promise.all(destinations.map(({ output }) => output.idle));
    feeds.forEach(({ closingNotices }, index) => closingNotices!.forEach((notice) => text!.notify(notice, index)));
    for (const { encoder } of routes) encoder?.notices().forEach((notice) => text!.notify(notice));
    await Promise.all(destinations.map(({ output }) => output.close()));
  } finally {
    routes.forEach(({ encoder }) => encoder?.free());
    feeds.forEach(({ decoder }) => decoder?.free());
  }
}
