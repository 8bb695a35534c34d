/** The workbook refused for a reason that the user can remove, such as a cell being edited. */
export class WorkbookBusy extends Error {}
