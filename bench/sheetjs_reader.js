// The peer: SheetJS turns the chosen files into rows of cells. It recognises and checks nothing.

addEventListener("change", async (event) => {
  for (const file of /** @type {HTMLInputElement} */ (event.target).files ?? []) {
    const options = { dense: true, raw: true, cellText: false, cellHTML: false };
    const book = XLSX.read(await file.arrayBuffer(), options);
    for (const sheet of Object.values(book.Sheets)) {
      const rows = XLSX.utils.sheet_to_json(sheet, { header: 1 });
      document.body.append(`${(rows.length - 1).toLocaleString("en")} rows. `);
    }
  }
  document.querySelector("button")?.removeAttribute("disabled");
});
