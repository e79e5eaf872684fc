// Runs npm's `oidc-provider` on loopback with its own login pages, by a JSON file that it reads for each request.
import { generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { createRequire } from "node:module";

const entry = createRequire(new URL("../../web/", import.meta.url)).resolve("oidc-provider");
const { default: Provider } = await import(entry);
const wanted = () => JSON.parse(readFileSync(process.argv[2], "utf8"));

function build({ issuer, client, key, claims_in_token }) {
  const jwk = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
  const provider = new Provider(issuer, {
    clients: [client],
    jwks: { keys: [{ ...jwk, kid: key }] },
    cookies: { keys: ["for tests"] },
    pkce: { required: () => true },
    conformIdTokenClaims: !claims_in_token,
    claims: { profile: ["preferred_username", "given_name", "family_name", "groups"] },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...wanted().people[sub] }) }),
  });
  // Its pages would fetch a font from another host.
  provider.use(async (context, next) => {
    await next();
    if (typeof context.body === "string") context.body = context.body.replace(/@import url\(.*?\);/g, "");
  });
  return provider.callback();
}

let built = {};
function serve(request, response) {
  const now = wanted();
  if (now.down) return request.socket.destroy();
  if (now.token_status && request.url === "/token") return response.writeHead(now.token_status).end();
  if (built.key !== now.key) built = { key: now.key, handle: build(now) };
  response.setHeader("Content-Security-Policy", "default-src 'unsafe-inline'");
  built.handle(request, response);
}

const { issuer, tls } = wanted();
const server = tls ? https.createServer(tls, serve) : http.createServer(serve);
server.listen(new URL(issuer).port, "127.0.0.1", () => console.log("listening"));
process.stdin.on("end", () => process.exit()).resume();
