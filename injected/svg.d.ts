declare module "*.svg" {
  /** The picture as a data URI. */
  const uri: string;
  export default uri;
}
