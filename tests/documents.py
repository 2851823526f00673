"""Writes small PDFs with text at given places, in Helvetica."""

PAGE_WIDTH, PAGE_HEIGHT, LINE = 842, 595, 9


def pdf(pages, trailer="", start="", text_matrix="1 0 0 1"):
    """A page is a list of (x, y from the top, text). Its drawing opens with the operators in `start`."""
    objects = ["<</Type/Catalog/Pages 2 0 R>>", "", "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"]
    for page in pages:
        escaped = ((x, y, text.replace("(", r"\(").replace(")", r"\)")) for x, y, text in page)
        stream = start + "".join(
            f"BT /F 8 Tf {text_matrix} {x} {PAGE_HEIGHT - y} Tm ({text}) Tj ET\n" for x, y, text in escaped
        )
        objects.append(f"<</Length {len(stream)}>>\nstream\n{stream}endstream")
        box = f"/MediaBox[0 0 {PAGE_WIDTH} {PAGE_HEIGHT}]/Resources<</Font<</F 3 0 R>>>>"
        objects.append(f"<</Type/Page/Parent 2 0 R{box}/Contents {len(objects)} 0 R>>")
    kids = " ".join(f"{5 + 2 * at} 0 R" for at in range(len(pages)))
    objects[1] = f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>"
    text, offsets = "%PDF-1.4\n", []
    for number, body in enumerate(objects, 1):
        offsets.append(len(text))
        text += f"{number} 0 obj\n{body}\nendobj\n"
    table = "".join(f"{offset:010} 00000 n \n" for offset in offsets)
    size = len(objects) + 1
    end = f"trailer<</Size {size}/Root 1 0 R{trailer}>>\nstartxref\n{len(text)}\n%%EOF"
    return f"{text}xref\n0 {size}\n0000000000 65535 f \n{table}{end}".encode("latin-1")


def laid_out(rows, top=40, width=78):
    """A cell wraps at each line break in it."""
    placed = []
    for row in rows:
        lines = [cell.split("\n") for cell in row]
        placed += [
            (20 + column * width, top + at * LINE, text)
            for column, own in enumerate(lines)
            for at, text in enumerate(own)
        ]
        top += LINE * max(map(len, lines)) + 8
    return placed
