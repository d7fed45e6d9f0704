// Calls the server that served the page. The browser adds the login.

/** Whatever the path looks like, the request goes to this server. */
export function send(method, path, body, contentType = 'application/json') {
  return fetch(`${location.origin}/${path.replace(/^\/+/, '')}`, {
    method,
    body,
    cache: 'no-store',
    headers: body === undefined ? {} : {'Content-Type': contentType},
  });
}

/** Gives the JSON of the reply, or throws the server's reason. */
export async function call(method, path, body) {
  const response = await send(method, path, body && JSON.stringify(body)).catch(() => {
    throw new Error('The server does not answer.');
  });
  const reply = await response.json();
  const failure = reply.error ?? reply.node_failures?.[0] ?? reply.task_failures?.[0];
  if (failure) {
    throw new Error(failure.caused_by?.reason ?? failure.reason?.reason ?? failure.reason ?? failure);
  }
  return reply;
}
