// bundle.js makes these: a WebAssembly module in Base64, a script with all that it imports, or the examples as JSON.
declare module "embedded:*" {
  const text: string;
  export default text;
}
