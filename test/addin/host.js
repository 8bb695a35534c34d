// A stand-in for Excel on Windows: what the real office.js needs of `window.external` to run custom functions.
// The protocol is private, which is why the office.js package is pinned. This script runs in the page.
/* global window */

(() => {
  const RICH_API_EVENT = 33;
  const INVOKE = 1000;
  const CANCEL = 1001;
  const ERROR_CODES = { 1: "#N/A", 7: "#VALUE!" };

  /** The host's arrays are COM safe arrays. */
  const wrapped = (items) => ({ toArray: () => items, dimensions: () => 1 });

  const awaited = new Map();
  let deliver;
  let announceReady;

  const send = (type, messages) =>
    deliver(
      RICH_API_EVENT,
      wrapped(messages.map((message) => wrapped([1, type, "", JSON.stringify(message)]))),
    );

  function receive({ Name, ArgumentInfo }) {
    if (Name === "_SetOsfControlContainerReadyForCustomFunctions") announceReady();
    if (Name !== "SetInvocationArrayResults") return;
    for (const [callId, ok, value, code] of ArgumentInfo.Arguments[0]) {
      awaited.get(callId)(ok ? value : { code: ERROR_CODES[code], message: value });
    }
  }

  const context = {
    GetAppType: () => 1,
    GetSolutionRef: () => "tcl",
    GetAppVersionMajor: () => 16,
    GetAppVersionMinor: () => 1,
    GetAppUILocale: () => "en-US",
    GetAppDataLocale: () => "en-US",
    GetDocUrl: () => "",
    GetAppCapabilities: () => 0,
    GetActivationMode: () => 0,
    GetControlIntegrationLevel: () => 1,
    GetSolutionToken: () => "",
    GetHostFullVersion: () => "16.0.17000.10000",
    GetSupportedMatrix: () =>
      JSON.stringify({ customfunctions: "1.8", excelapi: "1.12", sharedruntime: "1.1" }),
    GetSettings: () => ({ Read() {}, Write() {} }),
  };

  window.external = {
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetLoggingAllowed: () => false,
    GetContext: () => context,
    RegisterEvent(id, _target, handler, done) {
      if (id === RICH_API_EVENT) deliver = handler;
      done(wrapped([0]));
    },
    Execute(_id, parameters, done) {
      JSON.parse(parameters[0][4]).Actions.forEach(receive);
      done(wrapped([0, wrapped([200, [], JSON.stringify({ Results: [] })])]));
    },
  };

  window.host = {
    ready: new Promise((resolve) => (announceReady = resolve)),
    results: new Map(),
    /** Each call is `[callId, functionId, arguments, address, flags]`. */
    invoke(calls) {
      for (const [callId] of calls)
        this.results.set(callId, new Promise((resolve) => awaited.set(callId, resolve)));
      send(INVOKE, calls);
    },
    cancel: (callId) => send(CANCEL, [{ invocationId: callId }]),
  };
})();
