/** Uses every export of the library, with nothing but what all runtimes have. Gives what came out, as JSON can hold it. */
export async function exercise({ decode, DecodeError, detect, inspect, OptionError, repair, tee, TranscodeStream }) {
  const wide = Uint16Array.from("\ufeff\x1b[31mGröße\x1b[0m\r\nnoise\r\n", (letter) => letter.charCodeAt(0));
  const russian = new Uint8Array([0x8e, 0xe8, 0xa8, 0xa1, 0xaa, 0xa0]);
  const textOf = ({ readable }) => new Response(readable).text();
  async function* oneByOne() {
    for (const byte of russian) yield new Uint8Array([byte]);
  }

  const [raw, log] = [new TransformStream(), new TransformStream()];
  const [{ outputs }, rawBytes, logText] = await Promise.all([
    tee(new Blob([wide]), [raw, { writable: log.writable, plain: true, exclude: "^noise", timestamp: true }]),
    new Response(raw.readable).arrayBuffer(),
    textOf(log),
  ]);

  // The input stays open, so only a pause can release the prompt.
  const prompting = new ReadableStream({ start: (controller) => controller.enqueue(russian) });
  const reader = prompting.pipeThrough(new TranscodeStream()).getReader();
  let prompt = "";
  while (prompt.length < russian.length) prompt += new TextDecoder().decode((await reader.read()).value);
  await reader.cancel();

  const { encoding, label } = await detect(oneByOne());
  const large = "Größe ändern\n".repeat(200_000);
  const widened = new Blob([large]).stream().pipeThrough(new TranscodeStream({ to: 1200 }));
  const refused = new Blob([wide]).stream().pipeThrough(new TranscodeStream({ to: "utf-9" }));
  return {
    decoded: await decode(russian.buffer),
    detected: [encoding, new TextDecoder(label).decode(russian)],
    repaired: await repair("Gr├Â├ƒe"),
    lineEnds: (await inspect(wide)).lineEnds.crlf,
    outputs: outputs.map(({ ok }) => ok),
    isRawUnchanged: `${new Uint16Array(rawBytes)}` === `${wide}`,
    log: logText.replace(/^\d{4}-\S+/, "TIME"),
    prompt,
    isLargeWhole: await decode(widened) === large,
    errors: [
      await refused.getReader().read().catch((error) => error instanceof OptionError),
      await decode(russian, { from: "ascii", errors: "strict" }).catch((error) => error instanceof DecodeError),
      await decode(wide, { signal: AbortSignal.abort("enough") }).catch((reason) => reason),
    ],
  };
}
