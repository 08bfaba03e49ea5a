type Asynchronous = Record<string, (...args: never[]) => Promise<unknown>>;

/** The functions of a module, which is loaded when the first of them is called. */
export function deferred<Module extends Asynchronous>(load: () => Promise<Module>): Module {
  let loaded: Module | undefined;
  return new Proxy({} as Module, {
    get:
      (_, name: string) =>
      async (...args: never[]) =>
        (loaded ??= await load())[name]?.(...args),
  });
}
