import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { bytes, noise, toHex, utf16le } from "../support/bytes.ts";
import { linuxTest, posixTest, shellWord, sleep, TEE, test, until } from "../support/command.ts";
import { inPage, paragraph } from "../support/samples.ts";

const nonBlocking = (stream: string) => `perl -MFcntl -e 'fcntl(${stream}, F_SETFL, O_NONBLOCK) or die; exec @ARGV'`;

test("each read is written at once", async (folder) => {
  const running = folder.start(["out"]);
  await running.write("no line end");
  await until(() => running.stdout === "no line end");
  await folder.holds("out", "no line end");
  equal((await running.finish()).code, 0);
});

linuxTest("an output that fills up inside a character leaves the others whole", async (folder) => {
  const text = "€".repeat(400_000);
  folder.write("in", text);
  const { stdout, stderr } = await folder.bash(
    "trap '' XFSZ; ulimit -f 1024; tee -qt big /dev/full --next --to=1252 small <in; echo $?",
  );
  deepStrictEqual([stdout, stderr], ["1\n", "tee: /dev/full: No space left on device\ntee: big: File too large\n"]);
  deepStrictEqual([toHex(folder.read("small")), toHex(folder.read("big"))], [
    toHex(inPage(text, 1252)),
    toHex(bytes(text).subarray(0, 1 << 20)),
  ]);
});

posixTest("a slow reader of a non-blocking standard output gets each byte once", async (folder) => {
  const writer = "perl -e '$| = 1; print qq(line $_\\npart ) for 1..40000'";
  const reader = "perl -e 'while (sysread STDIN, $_, 3000) { print; select undef, undef, undef, 0.001 }'";
  for (const options of ["", "-t"]) {
    const { stdout, stderr } = await folder.bash(
      `${writer} >expected; ${writer} | ${nonBlocking("STDOUT")} tee ${options} | { sleep 0.3; ${reader}; }`,
    );
    ok(stdout === folder.text("expected") && stderr === "", stderr);
  }
});

linuxTest("idle non-blocking input is waited for, not read again and again", async (folder) => {
  const running = folder.spawn(["bash", "-c", `exec ${nonBlocking("STDIN")} ${TEE.map(shellWord).join(" ")} out`]);
  await running.write("a");
  await folder.holds("out", "a");
  const reads = () => Number(/syscr: (\d+)/.exec(Deno.readTextFileSync(`/proc/${running.child.pid}/io`))![1]);
  const before = reads();
  await sleep(300);
  ok(reads() - before < 20);
  equal((await running.finish("b")).stdout, "ab");
});

linuxTest("with -p, tee ends when its last reader has gone, although the input is idle", async (folder) => {
  const { stdout } = await folder.bash(
    "mkfifo idle; exec 3<>idle; tee -p >(sleep 0.2) --pipe true <idle | true; echo ${PIPESTATUS[0]}",
  );
  equal(stdout, "0\n");
});

posixTest("a reader that leaves does not make a fault of a half-read character", async (folder) => {
  folder.write("in", "€".repeat(2_000_000));
  const { stderr } = await folder.bash("tee -t log <in | head -c 1 >/dev/null");
  deepStrictEqual([stderr, folder.text("log").replaceAll("€", "")], ["", ""]);
});

posixTest("closed standard input counts as empty, and closed standard output as a sink", async (folder) => {
  const { stdout, stderr } = await folder.bash(
    "tee a <&-; echo $?; echo x | tee -t b >&-; echo $?; echo y | tee no/dir c 2>&-; echo $?",
  );
  deepStrictEqual([stdout, stderr, ...["a", "b", "c"].map(folder.text)], ["0\n0\ny\n1\n", "", "", "x\n", "y\n"]);
});

posixTest("500 files all get everything", async (folder) => {
  const names = Array.from({ length: 500 }, (_, index) => `f${index}`);
  const text = paragraph("ru").repeat(500);
  folder.write("in", utf16le(text));
  equal((await folder.bash(`ulimit -n 1024; tee -qt ${names.join(" ")} <in`)).code, 0);
  ok(names.every((name) => folder.text(name) === text));
});

test("a file named twice gets one copy", async (folder) => {
  const text = paragraph("ja").repeat(9000);
  await folder.tee(["-q", "--to=utf-16", "out", "out"], text);
  equal(toHex(folder.read("out")), toHex(utf16le(`\ufeff${text}`)));
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  posixTest(`on ${signal}, held-back text is written and tee dies by the signal`, async (folder) => {
    const running = folder.start(["--plain", "--repair", "--match=.", "log", "--next", "raw"]);
    await running.write("done\n50%\r75% GrÃ¶ÃŸe");
    await folder.holds("raw", "done\n50%\r75% GrÃ¶ÃŸe");
    running.child.kill(signal);
    deepStrictEqual([(await running.ended()).signal, folder.text("log")], [signal, "done\n75% Größe"]);
  });
}

linuxTest("at full speed, SIGTERM leaves in the file exactly what was read", async (folder) => {
  const { stdout } = await folder.bash(`
    truncate -s 4G in; exec 3<in
    tee -q out <&3 & until [ -s out ]; do sleep 0.01; done; kill $!; wait $!; echo $?
    perl -e 'print sysseek(STDIN, 0, 1) == -s "out" ? "same" : "lost"' <&3`);
  equal(stdout, "143\nsame");
});

posixTest("SIGTERM ends a tee whose reader has stalled", async (folder) => {
  const { stdout } = await folder.bash(
    "mkfifo stalled; exec 3<>stalled; tee out </dev/zero >stalled & until [ -s out ]; do sleep 0.01; done; kill $!; wait $!; echo $?",
  );
  equal(stdout, "143\n");
});

posixTest("SIGTERM ends a tee that waits for a FIFO's reader", async (folder) => {
  equal(
    (await folder.bash(
      "mkfifo lonely; tee first lonely </dev/null & until [ -e first ]; do sleep 0.01; done; kill $!; wait $!; echo $?",
    )).stdout,
    "143\n",
  );
});

posixTest("-i ignores SIGINT, and a SIGHUP that was ignored at the start stays so", async (folder) => {
  const running = folder.spawn(["bash", "-c", `trap '' HUP; exec ${TEE.map(shellWord).join(" ")} -i out`]);
  await running.write("a");
  await folder.holds("out", "a");
  running.child.kill("SIGINT");
  running.child.kill("SIGHUP");
  await sleep(100);
  const { code, stdout } = await running.finish("b");
  deepStrictEqual([code, stdout], [0, "ab"]);
});

posixTest("SIGUSR1 kills tee and opens no debugger, unless it was ignored at the start", async (folder) => {
  const send = async (setUp: string) => {
    const running = folder.spawn(["bash", "-c", `${setUp}; exec ${TEE.map(shellWord).join(" ")}`]);
    await running.write("a");
    await until(() => running.stdout === "a");
    // Deno starts to listen for it after half a second.
    await sleep(1000);
    running.child.kill("SIGUSR1");
    const { signal, stdout, stderr } = await running.finish("b");
    return [signal, stdout, stderr];
  };
  deepStrictEqual(await Promise.all([":", "trap '' USR1"].map(send)), [["SIGUSR1", "a", ""], [null, "ab", ""]]);
});

posixTest("after SIGKILL each file is a prefix of the right result", async (folder) => {
  const text = paragraph("ru").repeat(100_000);
  const input = inPage(text, 866);
  const running = folder.start(["-q", "raw", "--next", "--to=utf-16", "wide"]);
  const writing = running.write(input);
  await until(() => folder.list().includes("wide") && Deno.statSync(folder.path("wide")).size > 100);
  running.child.kill("SIGKILL");
  await Promise.all([writing, running.ended()]);
  for (const [name, whole] of [["raw", input], ["wide", utf16le(`\ufeff${text}`)]] as const) {
    ok(folder.read(name).every((byte, index) => byte === whole[index]), name);
  }
});

linuxTest("a failure to print is an error message, not a stack trace", async (folder) => {
  const { stdout, stderr } = await folder.bash(
    "tee --help >/dev/full; echo $?; echo x | tee --inspect >/dev/full; echo $?",
  );
  equal(stdout, "1\n1\n");
  match(stderr, /^(tee: [^\n]*No space left on device\n){2}$/);
});

test("a large binary input is copied exactly", async (folder) => {
  const input = noise(5_000_000);
  const { raw } = await folder.tee(["a", "b"], input);
  ok([raw, folder.read("a"), folder.read("b")].every((copy) => toHex(copy) === toHex(input)));
});
