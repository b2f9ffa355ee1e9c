"""Long logs of a thrust stand, as text and as a workbook."""

import io
import zipfile
from collections.abc import Iterator

TITLES = ["Time (s)", "ESC signal (µs)", *(f"Channel {number} (V)" for number in range(10))]
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def _rows(count: int, seconds: float, columns: int) -> Iterator[list[str]]:
    """Four levels from 1000 to 1300 µs, from 100 s on, among noisy measurements."""
    for row in range(count):
        noise = (f"{row * (7919 + column) % 100_000 / 1e4 + 10:.4f}" for column in range(columns - 2))
        yield [f"{100 + row * seconds / count:.5f}", str(1000 + 100 * (4 * row // count)), *noise]


def csv_log(rows: int, seconds: float = 2000) -> bytes:
    """200,000 rows are just under 20 MB."""
    return "\r\n".join(map(",".join, [TITLES, *_rows(rows, seconds, len(TITLES))])).encode()


def archive(parts: dict[str, str]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, text in parts.items():
            file.writestr(name, text)
    return packed.getvalue()


def _relation(kind: str, target: str) -> str:
    return (
        f'<Relationships><Relationship Id="rId1" Type="{_OFFICE}/{kind}" Target="{target}"/></Relationships>'
    )


def xlsx_log(rows: int, seconds: float = 2000, padding: int = 0) -> bytes:
    """With four columns. `padding` is the number of blanks that it unpacks to besides."""
    titles = "".join(f'<c t="inlineStr"><is><t>{title}</t></is></c>' for title in TITLES[:4])
    data = "".join(
        f'<row r="{number}">'
        + "".join(
            f'<c r="{column}{number}"><v>{cell}</v></c>' for column, cell in zip("ABCD", row, strict=True)
        )
        + "</row>"
        for number, row in enumerate(_rows(rows, seconds, 4), 2)
    )
    return _xlsx(f'<row r="1">{titles}</row>{data}{" " * padding}')


def xlsx_table(rows: list[tuple[object, ...]], hidden: list[int]) -> bytes:
    """`hidden` has the numbers of rows, from 1."""

    def cell(value: object) -> str:
        is_text = isinstance(value, str)
        return f'<c t="inlineStr"><is><t>{value}</t></is></c>' if is_text else f"<c><v>{value}</v></c>"

    return _xlsx(
        "".join(
            f'<row hidden="{int(number in hidden)}">{"".join(map(cell, row))}</row>'
            for number, row in enumerate(rows, 1)
        )
    )


def _xlsx(rows: str) -> bytes:
    sheet = f"<sheetData>{rows}</sheetData>"
    sheets = '<sheets><sheet name="Log" sheetId="1" r:id="rId1"/></sheets>'
    return archive(
        {
            "_rels/.rels": _relation("officeDocument", "xl/workbook.xml"),
            "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_OFFICE}">{sheets}</workbook>',
            "xl/_rels/workbook.xml.rels": _relation("worksheet", "worksheets/sheet1.xml"),
            "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{_MAIN}">{sheet}</worksheet>',
        }
    )
