// VS Code's terminal engine, driven by a line of JSON at a time.
const { Terminal } = require("@xterm/headless");

const [rows, cols, reflowCursorLine] = process.argv.slice(2).map(JSON.parse);
const terminal = new Terminal({ rows, cols, reflowCursorLine, allowProposedApi: true });
let answers = "";
terminal.onData((data) => (answers += data));

function lines() {
  const buffer = terminal.buffer.active;
  const joined = [];
  for (let y = 0; y < buffer.length; y++) {
    const isCut = y + 1 < buffer.length && buffer.getLine(y + 1).isWrapped;
    const text = buffer.getLine(y).translateToString(!isCut, 0, terminal.cols);
    joined.push((buffer.getLine(y).isWrapped ? joined.pop() : "") + text);
  }
  return joined;
}

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { size, data } = JSON.parse(line);
  if (size) terminal.resize(size[1], size[0]);
  terminal.write(Buffer.from(data || "", "hex"), () => {
    console.log(JSON.stringify({ answers, lines: lines() }));
    answers = "";
  });
});
