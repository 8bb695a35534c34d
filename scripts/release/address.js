const EXAMPLE = "https://addins.example.com/tcl";

/** The folder that a site will be served from, with its closing slash. Throws if Excel could not load from it. */
export function siteAddress(text = "") {
  const refuse = (fault) => {
    throw new Error(`${fault} For example: npm run release -- ${EXAMPLE}`);
  };
  if (text === "") refuse("Give the address that the add-in will be served from.");
  if (!/^https:\/\//i.test(text)) refuse("Excel needs an address that begins with https://.");
  // The URL parser would mend these silently, and perhaps not as meant.
  if (/[\s\\]|\/\//.test(text.slice("https:/".length)) || !URL.canParse(text))
    refuse(`"${text}" is not a web address.`);
  const { username, password, origin, pathname } = new URL(text);
  if (username || password) refuse("Leave out the name and password: every user can read the manifest.");
  if (/[?#]/.test(text)) refuse("Leave out the ? or #, and what follows it.");
  if (/\.(html?|xml|json|js)$/i.test(pathname)) refuse("Give the folder's address, not a file's.");
  return origin + pathname.replace(/\/?$/, "/");
}
