/** A spreadsheet runs these as formulas, also after white space. */
const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;
const MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)";
const DATE = new RegExp(`^(\\d+[-/]\\d+([-/]\\d+)?|${MONTH}-?\\d+|\\d+-?${MONTH})$`, "i");
const NUMBER = /^\d+(\.\d+)?(e[-+]?\d+)?$/i;
/** A spreadsheet keeps no more digits of a number. */
const MOST_DIGITS = 15;

/** Such as 007 or 1e5. A plain number, such as 42, reads the same either way. */
function isRewrittenNumber(text: string): boolean {
  return NUMBER.test(text) && (String(Number(text)) !== text || text.length > MOST_DIGITS);
}

/** A cell of CSV for a name. One that a spreadsheet would run or rewrite gets an apostrophe, which marks it as text. */
export function csvText(name: string): string {
  const text = FORMULA.test(name) || DATE.test(name) || isRewrittenNumber(name) ? `'${name}` : name;
  // Some spreadsheets split at a semicolon or a tab.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
