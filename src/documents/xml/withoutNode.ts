// The browser build puts this in place of `crypto`, `util` and `xpath`. xml-crypto's canonicalisers load all
// three, but call only this.
export const deprecate = <Callback>(callback: Callback): Callback => callback;
