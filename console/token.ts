// The token lasts as long as the tab, and is never in a cookie: no other site can make the browser send it.
const KEY = "gleaner-token";

export function currentToken(): string | undefined {
  return sessionStorage.getItem(KEY) ?? undefined;
}

export function keepToken(token: string | undefined): void {
  if (token === undefined) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
}

/** What was pasted, without the line breaks that a terminal adds. Undefined if it cannot be a token. */
export function readToken(pasted: string): string | undefined {
  const token = pasted.replace(/^\s*Bearer\s/i, "").replace(/\s/g, "");
  return /^[!-~]+$/.test(token) ? token : undefined;
}

/** `gleaner console` opens the page at #token=..., which browsers do not send to a server. Says whether it did. */
export function takeTokenFromAddress(): boolean {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given === null) return false;
  keepToken(readToken(given));
  history.replaceState(null, "", "#/");
  return true;
}
