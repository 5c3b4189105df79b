"""Cells of .xlsx workbooks in the spellings that different programs use."""
import io
import zipfile

import pytest
from survey import NAMES, ROWS, fitted, model_of, save, skip_unless_built, text, with_cell

RELATIONS = """<Relationships><Relationship Id="r1" Type="x/worksheet" Target="/xl/first.xml"/>
<Relationship Id="r2" Type="x/styles" Target="styles.xml"/></Relationships>"""
STYLES = """<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]0.0 &quot;days&quot;"/>
<numFmt numFmtId="165" formatCode="d\\-mmm"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>"""


def cell(value):
    if isinstance(value, str):
        return value if value.startswith("<") else f'<x:c t="inlineStr"><x:is><x:t>{value}</x:t></x:is></x:c>'
    return f'<x:c s="1"><x:v>{value}</x:v></x:c>'


def workbook(mnm, rows, prologue="", folder="xl/"):
    body = "".join(f"<x:row>{''.join(map(cell, row))}</x:row>" for row in [NAMES, *rows])
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", f'<R><Relationship Type="x/officeDocument" Target="{folder}book.xml"/></R>')
        archive.writestr(f"{folder}book.xml", '<workbook><sheets><sheet name="Data" r:id="r1"/></sheets></workbook>')
        archive.writestr(f"{folder}_rels/book.xml.rels", RELATIONS)
        archive.writestr(f"{folder}styles.xml", STYLES)
        archive.writestr("xl/first.xml", f"{prologue}<x:worksheet><x:sheetData>{body}</x:sheetData></x:worksheet>")
    skip_unless_built(mnm, save(mnm, packed.getvalue(), "data.xlsx"))
    return "data.xlsx"


@pytest.mark.parametrize("column, spelling", [
    (2, "<c><f>A1+1</f><v>{}</v></c>"), (2, '<c t="str"><f>A1</f><v>{}</v></c>'), (2, "{}"),
    (4, '<c r="E72" t="inlineStr"><is><r><t>{}</t></r><r><t> </t></r><rPh><t>x</t></rPh></is></c><c r="XFD72" s="2"/>'),
])
def test_cell_gives_its_value(mnm, column, spelling):
    file = workbook(mnm, with_cell(70, column, spelling.format(ROWS[70][column])))
    assert fitted(mnm, file)[0] == model_of(mnm, text())


@pytest.mark.parametrize("content, cause", [
    ('<c s="2"><v>45413</v></c>', "'2024-05-01' in row 71 (sheet row 72)"),
    ('<c t="e"><v>#DIV/0!</v></c>', "'#DIV/0!' in row 71"),
    ("<c><f>A1</f></c>", "never computed"),
    ('<c t="s"><v>5</v></c>', "does not exist"),
    ('<c r="A72"><v>5</v></c>', "out of order"),
    ('<c r="ZZZZ72"><v>5</v></c>', "beyond column XFD"),
    ("<c><v>5</c>", "damaged")])
def test_cell_is_refused(mnm, content, cause):
    assert cause in mnm.refuses("fit", workbook(mnm, with_cell(70, 2, content)))


def test_entities_are_not_expanded(mnm):
    assert "document type" in mnm.refuses("fit", workbook(mnm, ROWS, '<!DOCTYPE a [<!ENTITY b "c">]>'))


def test_the_workbook_is_where_the_archive_says(mnm):
    assert fitted(mnm, workbook(mnm, ROWS, folder=""))[0] == model_of(mnm, text())


@pytest.mark.parametrize("members, parts", [
    ("meta metadata.json data.bin", ["a jamovi file", "CSV or .sav"]),
    ("manifest.json metadata.json data.bin", ["a JASP file", "Export Data"]),
    ("internal.sqlite analyses.json", ["a JASP file"]), ("mimetype content.xml", [".ods", "save it as .xlsx"]),
    ("xl/workbook.bin", [".xlsb", "save it as .xlsx"]), ("data.csv", ["Unzip it"])])
def test_other_archives_are_named_with_the_way_to_export_them(mnm, members, parts):
    with zipfile.ZipFile(mnm.folder / "data", "w") as archive:
        for member in members.split():
            archive.writestr(member, "{}")
    skip_unless_built(mnm, "data")
    message = mnm.refuses("check", "data")
    assert all(part in message for part in parts) and ("Unzip" in message) == (members == "data.csv")
