// bundle.js makes these: a WebAssembly module, deflated and in Base64, or a script with all that it imports.
declare module "embedded:*" {
  const text: string;
  export default text;
}
