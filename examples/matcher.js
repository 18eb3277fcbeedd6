// exact-match in JavaScript:  stringcheck check exact-match 'cmd:node matcher.js'
"use strict";

// Positions count code points, and a JavaScript string counts UTF-16 units, so use arrays.
function search(text, pattern) {
  const t = Array.from(text);
  const p = Array.from(pattern);
  const starts = [];
  for (let i = 0; i + p.length <= t.length; i++) {
    if (p.every((symbol, j) => symbol === t[i + j])) starts.push(i);
  }
  return starts;
}

function reply(message) {
  if ("protocol" in message) {
    return message.problem === "exact-match" ? { protocol: 1 } : { error: "I solve exact-match" };
  }
  return { id: message.id, answer: search(message.input.text, message.input.pattern) };
}

// Split at "\n" alone: some versions of readline also split at U+2028, which a text may hold.
let unread = "";
process.stdin.setEncoding("utf8").on("data", (chunk) => {
  const lines = chunk.split("\n");
  lines[0] = unread + lines[0];
  unread = lines.pop();
  for (const line of lines) console.log(JSON.stringify(reply(JSON.parse(line))));
});
