/** Whether a spreadsheet has turned a long number into a float, such as 4.47701E+11. */
export function isSpreadsheetDamage(cell: string): boolean {
  return /^\+?\d([.,]\d+)?E\+?\d+$/i.test(cell.trim());
}
