import { equal } from "node:assert/strict";
import { repair } from "../../mod.ts";
import { bytes, noise, text, toHex } from "../support/bytes.ts";
import { through } from "../support/property.ts";
import { assertUntouched } from "../support/repair.ts";

const START = '#< CLIXML\r\n<Objs Version="1.1.0.1"><S S="Error">full_x000D__x000A_</S>';

Deno.test("CLIXML gives its messages, and keeps what it cannot read", async () => {
  const stream =
    '#< CLIXML\r\nplain output\r\n<Objs Version="1.1.0.1" xmlns="x"><Obj S="progress" RefId="0"><MS><S N="a">Preparing</S><Nil /></MS></Obj>' +
    '<S S="Error">a &amp; _x005F_x0041_ _xD83D__xDE00__x000D__x000A_</S>\r\n<S S="warning">GrÃ¶ÃŸe</S><Obj S="information"><ToString>hi</ToString></Obj></Objs>after\r\n';
  for (const sizes of [[Infinity], [1]]) {
    equal(
      text((await through(bytes(stream), { repair: true }, sizes)).output),
      "plain output\r\na & _x0041_ 😀\r\nGröße\r\nhi\r\nafter\r\n",
    );
  }
  equal(await repair('#< CLIXML\n<Objs><S S="Error">cut o'), '<S S="Error">cut o');
});

Deno.test("a CLIXML record that turns into binary data is not lost", async () => {
  const rest = bytes('<S S="Error">line\n', noise(2000));
  equal(toHex((await through(bytes("#< CLIXML\n<Objs>", rest), { repair: true }, [40])).output), toHex(rest));
});

Deno.test("nothing after a block is dropped", async () => {
  const later = [
    '<Ref Include="Foo" />\r\n',
    "see <Objs> and </Objs>\r\n",
    "<Objs>\r\n<Nil />\r\n",
    "\r\n \r\n<S>x</S>\r\n",
  ];
  for (const end of ["\r\n", "</Objs>\r\n"]) {
    for (const rest of later) equal(await repair(`${START}${end}${rest}`), `full\r\n${rest}`);
  }
});

Deno.test("a record that is cut short is passed on with what follows", async () => {
  const rest = '<Obj S="progress"><MS>\r\n<Ref Include="Foo" />\r\nretrying\r\n';
  equal(await repair(`${START}${rest}`), `full\r\n${rest}`);
});

Deno.test("a block goes on after other output", async () => {
  equal(await repair(`${START}plain\r\n<S S="warning">late</S></Objs>`), "full\r\nplain\r\nlate\r\n");
});

Deno.test("each message keeps the prefix of its block", async () => {
  const log = '==> vm: #< CLIXML\n==> vm: <Objs Version="1"><S S="Error">a_x000A_</S><S S="Err\n' +
    '==> vm: or">b_x000A_</S></Objs>\n==> vm: done\n';
  equal(await repair(log), "==> vm: a\n==> vm: b\n==> vm: done\n");
});

Deno.test("the block may have another prefix than its header", async () => {
  const log = '    vm: #< CLIXML\n==> vm: <Objs Version="1"><S S="Error">a_x000A_b_x000A_</S></Objs>\n';
  equal(await repair(log), "==> vm: a\n==> vm: b\n");
});

Deno.test("a mention of the header stays", () => assertUntouched("the output starts with #< CLIXML\nand goes on\n"));
