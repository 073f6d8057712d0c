"""A town of two-way streets in a grid, as an OpenStreetMap file."""

import random
from pathlib import Path

WEST, SOUTH, BLOCK = 10.0, 50.0, 0.002  # In degrees.


def write_grid(path: Path, size: int = 6, highway: str = "residential") -> Path:
    """`size` rows and as many columns. It takes the place of `path` in one step."""
    lines = ['<osm version="0.6">']
    for row in range(size):
        for column in range(size):
            where = f'lat="{SOUTH + row * BLOCK:.6f}" lon="{WEST + column * BLOCK:.6f}"'
            lines.append(f'<node id="{1 + row * size + column}" {where}/>')
    streets = {f"Row {i} &quot;&lt;": range(i * size, (i + 1) * size) for i in range(size)}
    streets |= {f"Column {i}": range(i, size * size, size) for i in range(size)}
    for way, (name, nodes) in enumerate(streets.items(), 1):
        refs = "".join(f'<nd ref="{node + 1}"/>' for node in nodes)
        kind = "primary" if name == "Column 0" else highway
        tags = f'<tag k="highway" v="{kind}"/><tag k="name" v="{name}"/>'
        lines.append(f'<way id="{way}">{refs}{tags}</way>')
    new = path.with_name("new")
    new.write_text("\n".join([*lines, "</osm>"]))
    return new.replace(path)


def doors(count: int, size: int = 6) -> list[tuple[float, float]]:
    """Longitudes and latitudes just north of the rows, and away from the corners."""
    rng = random.Random(count)
    return [
        (
            round(WEST + (rng.randrange(size - 1) + rng.uniform(0.2, 0.8)) * BLOCK, 5),
            round(SOUTH + (rng.randrange(size) + 0.05) * BLOCK, 5),
        )
        for _ in range(count)
    ]


def places(count: int, size: int = 6) -> list[dict[str, float]]:
    return [{"longitude": east, "latitude": north} for east, north in doors(count, size)]
