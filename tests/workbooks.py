"""Write small workbooks in each format, and read them."""

import io
import zipfile

import openpyxl
import xlwt

import knaplit as kl

PLAIN = [["name", "cost", "value"], ["Roof", 3, 4]]
ERROR, DITTO = "#DIV/0!", "the cell above, merged downwards"


def xlsx(rows, code="0.0%"):
    """Write rows, in which a float is shown in percent and None is merged leftwards."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for r, row in enumerate(rows, 1):
        for c, value in enumerate(row, 1):
            cell = book.active.cell(r, c, value)
            if value is None:
                book.active.merge_cells(None, r, c - 1, r, c)
            elif value == DITTO:
                book.active.merge_cells(None, r - 1, c, r, c)
            elif isinstance(value, float):
                cell.number_format = code
    book.save(file)
    return file.getvalue()


def xls(rows, code="0.0%"):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet", cell_overwrite_ok=True)
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if value is None:
                sheet.write_merge(r, r, c - 1, c, row[c - 1])
            elif value == DITTO:
                sheet.write_merge(r - 1, r, c, c, rows[r - 1][c])
            elif value == ERROR:
                sheet.row(r).set_cell_error(c, ERROR)
            else:
                shown = code if isinstance(value, float) else "General"
                sheet.write(r, c, value, xlwt.easyxf(num_format_str=shown))
    book.save(file)
    return file.getvalue()


def packed(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(rows):
    def cell(r, c):
        if (value := rows[r][c]) in (None, DITTO):
            return "<table:covered-table-cell/>"
        kind = {str: "string", int: "float", float: "percentage"}[type(value)]
        stored = "" if kind == "string" else f' office:value="{value}"'
        if value == ERROR:
            stored = ' office:string-value="" calcext:value-type="error"'
        if any(row[c : c + 1] == [DITTO] for row in rows[r + 1 : r + 2]):
            stored += ' table:number-rows-spanned="2"'
        if rows[r][c + 1 : c + 2] == [None]:
            stored += ' table:number-columns-spanned="2"'
        start = f'<table:table-cell office:value-type="{kind}"{stored}>'
        return f"{start}<text:p>{value}</text:p></table:table-cell>"

    body = "".join(
        f"<table:table-row>{''.join(cell(r, c) for c in range(len(row)))}</table:table-row>"
        for r, row in enumerate(rows)
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return packed(
        {"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<m/>"}
    )


def edited(data, old, new, **more):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    return packed({name: part.replace(old, new) for name, part in parts.items()} | more)


def read(data, **options):
    return kl.read(io.BytesIO(data), **options)
