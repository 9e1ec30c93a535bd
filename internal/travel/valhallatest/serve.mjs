// Serves Valhalla's HTTP API on loopback, from the configuration file that is the argument. It ends with its input.
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Actor } from "@valhallajs/valhallajs";

const actor = await Actor.fromConfigFile(process.argv[2]);
const actions = { "/sources_to_targets": "matrix", "/route": "route", "/locate": "locate" };

const server = createServer(async (request, response) => {
  let reply;
  try {
    reply = await actor[actions[request.url]](await text(request));
  } catch (error) {
    response.statusCode = error.httpCode ?? 400;
    reply = { error_code: error.code ?? 499, error: error.message };
  }
  response.end(JSON.stringify(reply));
});
server.listen(0, "127.0.0.1", () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
process.stdin.on("end", () => process.kill(process.pid)).resume();
