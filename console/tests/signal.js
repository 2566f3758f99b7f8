// A phone's connection to the service, which the test can take away.

import { once } from "node:events";
import { createServer, request as forward } from "node:http";

/**
 * With `state` "none" no request arrives. With "one-way" a tap arrives, and its answer is lost. With "weak" requests
 * hang until the state is another.
 */
export async function startSignal(test) {
  let state = "good";
  const hanging = [];
  const relay = createServer(pass);
  await once(relay.listen(0, "127.0.0.1"), "listening");
  test.after(() => relay.close().closeAllConnections());
  const signal = {
    url: `http://127.0.0.1:${relay.address().port}`,
    target: "",
    set state(next) {
      state = next;
      for (const exchange of hanging.splice(0)) pass(...exchange);
    },
  };

  function pass(request, response) {
    if (state === "none") return request.destroy();
    if (state === "weak") return hanging.push([request, response]);
    const { method, headers } = request;
    const onward = forward(signal.target + request.url, { method, headers }, (answer) => {
      if (state === "one-way" && method === "POST") return response.destroy();
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(onward).on("error", () => response.destroy());
  }
  return signal;
}
