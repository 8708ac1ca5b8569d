/**
 * Loads a page afresh, so that nothing read under one account is kept for the next. Any address outside Portrait leads
 * home. The promise never settles, which keeps a button busy until the page is gone.
 */
export function leaveFor(address: string): Promise<never> {
  const { origin } = window.location;
  const url = URL.canParse(address, origin) ? new URL(address, origin) : undefined;
  window.location.assign(url?.origin === origin ? url : "/");
  return new Promise(() => {});
}
