// What the reading benchmark uses of SheetJS.
declare const XLSX: {
  read(data: ArrayBuffer, options: object): { Sheets: Record<string, object> };
  utils: { sheet_to_json(sheet: object, options: object): unknown[] };
};
