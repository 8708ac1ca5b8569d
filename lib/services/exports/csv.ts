import { stringify } from "csv-stringify/sync";

/** Cells are quoted where any common separator would split them, so that no reader takes the file for another kind. */
export const csvLines = (rows: string[][], separator = ",", lineEnd = "\r\n") =>
  stringify(rows, { delimiter: separator, record_delimiter: lineEnd, quoted_match: /[,;\t\r\n]/ });
