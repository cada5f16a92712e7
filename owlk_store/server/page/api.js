// Calls to the server.

/** `detail` has the server's `error`, and perhaps `individuals`, or `line` and `column`. */
export class Failure extends Error {
  constructor(detail) {
    super(detail.error);
    this.detail = detail;
  }
}

/** The response of `api/<path>`. A `body` makes it a POST. */
export async function send(path, { parameters = {}, body } = {}) {
  const token = document.getElementById("token");
  const headers = { Accept: "application/json", "Content-Type": "application/octet-stream" };
  if (token.value.trim()) headers.Authorization = `Bearer ${token.value.trim()}`;
  const method = body === undefined ? "GET" : "POST";
  let response;
  try {
    response = await fetch(`api/${path}?${new URLSearchParams(parameters)}`, { method, headers, body });
  } catch (error) {
    throw new Failure({ error: `The request did not reach the server. Is it running? (${error.message})` });
  }
  if (response.ok) return response;
  if (response.status === 401) {
    token.focus();
    const reason = headers.Authorization ? "The token is wrong." : "This needs the server's token.";
    throw new Failure({ error: `${reason} Enter it at the top, and try again.` });
  }
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const detail = isJson ? await response.json() : { error: (await response.text()).trim() };
  throw new Failure({ ...detail, error: detail.error || `The server answered ${response.status}.` });
}

export const call = async (path, options) => (await send(path, options)).json();
