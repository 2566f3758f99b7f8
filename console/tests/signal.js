// A phone's connection to the service, which the test can take away.

import { once } from "node:events";
import { createServer, request as forward } from "node:http";

/** With `state` "none" no request arrives. With "one-way" a tap arrives, and its answer is lost. */
export async function startSignal(test) {
  const signal = { state: "good", target: "" };
  const relay = createServer((request, response) => {
    if (signal.state === "none") return request.destroy();
    const { method, headers } = request;
    const onward = forward(signal.target + request.url, { method, headers }, (answer) => {
      if (signal.state === "one-way" && method === "POST") return response.destroy();
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(onward).on("error", () => response.destroy());
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  test.after(() => relay.close().closeAllConnections());
  return Object.assign(signal, { url: `http://127.0.0.1:${relay.address().port}` });
}
