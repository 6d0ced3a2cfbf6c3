/** --tty on POSIX, typed into a shell in a real terminal. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { type Folder, has, testIf, until } from "../support/command.ts";
import { inTerminal, type Terminal } from "../support/terminal.ts";

/** Each test also checks that the terminal has its old modes at the end. */
function terminalTest(name: string, body: (terminal: Terminal, folder: Folder) => Promise<unknown>, needs = "sh") {
  testIf(has("tmux") && has(needs), name, (folder) =>
    inTerminal(folder, async (terminal) => {
      const modes = await modesOf(terminal);
      await body(terminal, folder);
      await terminal.isAtPrompt();
      await until(async () => await modesOf(terminal) === modes);
    }));
}

async function modesOf({ tmux, folder }: Terminal) {
  return (await folder.bash(`stty -g <${await tmux("display-message", "-p", "#{pane_tty}")}`)).stdout;
}

const PASSWORD = `printf 'name: '; read name </dev/tty; stty -echo </dev/tty; printf 'password: '; read word </dev/tty
  stty echo </dev/tty; echo; echo "$name has \${#word}"; test -t 0 || cat`;

/** It counts each Ctrl-C, and ends a while after the first. */
const COUNTER = `$| = 1; $SIG{INT} = sub { $count++ }; print "up\n"; sleep 1 until $count;
  select undef, undef, undef, 0.5; print "got $count\n"; exit 3`;

terminalTest("the screen looks as it does without tee, and the log is clean", async (terminal, folder) => {
  folder.write(
    "draw",
    String.raw`printf '\033[32mok\033[m 日本\n10%%\r99%%\n' >&2; stty -onlcr; printf 'a\nb\r\n'; stty onlcr`,
  );
  const screenAfter = async (command: string) => {
    await terminal.enter(`clear; ${command}; echo status $? >&2`);
    await terminal.shows(/^ok[^]*status 0\n%$/);
    const screen = await terminal.screen("-e");
    await terminal.enter("clear");
    await terminal.shows(/^%$/);
    return screen;
  };
  equal(await screenAfter("tee --tty --plain --timestamp=@%Y log --run sh draw"), await screenAfter("sh draw"));
  match(folder.text("log"), /^@\d+ ok 日本\r?\n@\d+ 99%\r?\n/);
});

for (
  const [where, command, rest] of [
    ["at a terminal", "tee --tty -t log --run sh ask", ""],
    ["with piped input", "echo piped | tee --tty -t log --run sh ask", "piped\n"],
    ["with piped output", "tee --tty -t log --run sh ask | cat", ""],
  ] as const
) {
  terminalTest(`${where}, a password reaches the program but not the screen or the log`, async (terminal, folder) => {
    folder.write("ask", PASSWORD);
    await terminal.enter(command);
    await terminal.shows("name:");
    await terminal.enter("anx\x7fn");
    await terminal.shows("password:");
    await terminal.enter("hunter2");
    await folder.holds(
      "log",
      `name: ${where === "at a terminal" ? "anx\b \bn" : "ann"}\npassword: \nann has 7\n${rest}`,
    );
    ok(!(await terminal.isAtPrompt()).includes("hunter2"));
  });
}

terminalTest("lines and a Ctrl-D that were typed ahead reach the program", async (terminal, folder) => {
  await terminal.press("-l", "tee --tty --run sh -c 'cat >typed'; echo\rone\rtwo\r\x04");
  await folder.holds("typed", "one\ntwo\n");
});

terminalTest("a paste larger than the terminal's buffers arrives whole", async (terminal, folder) => {
  const text = "0123456789 é\n".repeat(20_000);
  folder.write("paste", text);
  await terminal.enter("tee --tty --run sh -c 'echo up; sleep 0.3; head -n 20000 >pasted'; echo");
  await terminal.shows("\nup");
  await terminal.tmux("load-buffer", "paste", ";", "paste-buffer");
  await folder.holds("pasted", text);
});

terminalTest("the size follows the window", async (terminal, folder) => {
  folder.write("size", "trap 'stty size; exit' WINCH; stty size; while :; do sleep 0.05; done");
  await terminal.enter("tee --tty -t log --run sh size");
  await folder.holds("log", "30 100\n");
  await terminal.resize(71, 19);
  await folder.holds("log", "30 100\n19 71\n");
});

terminalTest("--plain wraps lines at the window's width, also after a resize", async (terminal, folder) => {
  folder.write(
    "wrap",
    `line() { printf '%0110d\\rabc\\033[K\\n' 0; }; trap 'line; exit' WINCH; line; while :; do sleep 0.05; done`,
  );
  await terminal.enter("tee --tty --plain log --run sh wrap");
  const first = `${"0".repeat(100)}abc\n`;
  await folder.holds("log", first);
  await terminal.resize(71, 19);
  await folder.holds("log", `${first}${"0".repeat(71)}abc\n`);
});

for (const command of ["tee --tty", "tee -i --tty", ": | tee --tty", ": | tee -i --tty"]) {
  terminalTest(`Ctrl-C reaches the program of "${command}" once`, async (terminal, folder) => {
    folder.write("count", COUNTER);
    await terminal.enter(`${command} -t log --run perl count; echo status $?`);
    await folder.holds("log", "up\n");
    await terminal.press("C-c");
    await terminal.shows("status 3");
    match(folder.text("log"), /^up\n(\^C)?got 1\n$/);
  });
}

terminalTest("Ctrl-C ends the program's children and the script that started tee", async (terminal, folder) => {
  folder.write("outer", "trap 'echo outer stops after $?; exit' INT; tee --tty --run sh -c 'echo up; sleep 100; :'");
  await terminal.enter("sh outer");
  await terminal.shows("\nup");
  await terminal.press("C-c");
  await terminal.shows("outer stops after 130");
});

terminalTest("Ctrl-C is a mere key to a program in raw mode", async (terminal) => {
  await terminal.enter("tee --tty --run sh -c 'stty -isig -icanon -echo; echo up; head -c 2 | od -An -tx1'");
  await terminal.shows("\nup");
  await terminal.press("C-c", "C-z");
  await terminal.shows(/03 +1a/);
});

for (const command of ["tee", ": | tee"]) {
  terminalTest(`Ctrl-Z stops "${command}" and the program, and fg continues them`, async (terminal, folder) => {
    const modes = await modesOf(terminal);
    folder.write("ask", "echo $$ >pid; echo up; read line </dev/tty; echo got $line; exit 4");
    await terminal.enter(`${command} --tty -t log --run sh ask`);
    await folder.holds("log", "up\n");
    await terminal.press("C-z");
    await terminal.shows(/Stopped[^]*%$/);
    const { stdout: state } = await folder.bash("ps -o stat= -p $(cat pid)");
    deepStrictEqual([state[0], await modesOf(terminal)], ["T", modes]);
    await terminal.enter("fg; echo status $?");
    await terminal.enter("more");
    await terminal.shows(/got more\nstatus 4/);
  });
}

terminalTest("less leaves the screen on Ctrl-Z, and comes back on fg", async (terminal, folder) => {
  folder.write("text", "a page of text\n".repeat(99));
  await terminal.enter("LESS= tee --tty log --run less text");
  await terminal.shows(/^a page[^]*\ntext$/);
  await terminal.press("C-z");
  ok(!(await terminal.shows(/Stopped[^]*%$/)).includes("a page"));
  await terminal.enter("fg");
  await terminal.shows(/^a page/);
  await terminal.press("q");
}, "less");

terminalTest("a pager behind --pipe gets the keys, while the program runs and after it", async (terminal, folder) => {
  await terminal.enter("LESS= tee -q --tty --pipe less --run sh -c 'seq 100; until [ -e go ]; do sleep 0.05; done'");
  await terminal.shows(/^1\n[^]*\n:$/);
  await terminal.press("Space");
  await terminal.shows(/^30\n/);
  folder.write("go");
  await terminal.press("G");
  await terminal.shows("100\n(END)");
  await terminal.press("q");
}, "less");

terminalTest(
  "a question is answered once, by the terminal if it sees it and by tee if not",
  async (terminal, folder) => {
    folder.write("ask", "stty -icanon -echo; printf '\\033[c'; { head -c 1; sleep 0.3; stty min 0; cat; } >answer");
    for (const options of ["", "-q"]) {
      await terminal.enter(`clear; tee --tty ${options} --run sh ask; echo status${options} $?`);
      await terminal.shows(`status${options} 0`);
      match(folder.text("answer").slice(1), /^\[\?[\d;]+c$/);
    }
  },
);

terminalTest("a shell inside has job control of its own", async (terminal, folder) => {
  await terminal.enter("PS1='inner> ' tee --tty --plain log --run bash --norc; echo status $?");
  await terminal.shows(/inner>$/);
  await terminal.enter("sh -c 'echo up; exec sleep 100'");
  await terminal.shows("\nup");
  await terminal.press("C-z");
  await terminal.shows(/Stopped[^]*inner>$/);
  await terminal.enter("kill -KILL %1; while kill -0 %1 2>&-; do sleep 0.05; done; exit 5");
  await terminal.shows("status 5");
  match(folder.text("log"), /\nup\n[^]*Stopped/);
}, "bash");

terminalTest("in the background tee leaves the terminal alone, until fg", async (terminal, folder) => {
  await terminal.enter("tee --tty -qt log --run sh -c 'echo up; read line; echo got $line' &");
  await folder.holds("log", "up\n");
  await terminal.enter("echo shell has $((6 * 7))");
  await terminal.shows("shell has 42");
  await terminal.enter("fg");
  await terminal.enter("word");
  await folder.holds("log", "up\nword\ngot word\n");
});

for (
  const [victim, signal, status] of [["program", "KILL", 137], ["tee", "TERM", 143], ["tee", "KILL", 137]] as const
) {
  terminalTest(`the terminal is restored after SIG${signal} to ${victim}`, async (terminal, folder) => {
    const modes = await modesOf(terminal);
    folder.write(
      "run",
      "echo $$ >tee; exec tee --tty -t log --run sh -c 'echo $$ >program; echo up; stty raw; exec cat'",
    );
    await terminal.enter("sh run; echo $? >status");
    await until(async () => await modesOf(terminal) !== modes && folder.list().includes("log") && folder.text("log"));
    Deno.kill(Number(folder.text(victim)), `SIG${signal}`);
    await folder.holds("status", `${status}\n`);
  });
}

terminalTest("tee's own messages start at the left edge", async (terminal) => {
  await terminal.enter("tee --tty no/a no/b --run true");
  await terminal.shows(/\ntee: no\/a: .*\ntee: no\/b: .*\n%$/);
});
