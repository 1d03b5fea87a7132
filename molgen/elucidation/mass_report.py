"""The report's measured and predicted mass spectra, and its fragments."""

from collections.abc import Iterator

from molgen.elucidation.explanation import MassFit
from molgen.molecules.drawing import fragment_svgs
from molgen.molecules.parsed import ParsedSmiles
from molgen.writing.pictures import markup

_WIDTH, _HALF, _MARGIN = 680, 105, 16


def mass_details(fit: MassFit, smiles: str, *, with_drawings: bool) -> Iterator[tuple[str, str]]:
    """Each a heading and its HTML."""
    yield "Mass spectrum: measured above, predicted below", _mirror_plot(fit)
    intensities = dict(fit["measured"])
    pieces = [atoms for _, _, atoms in fit["fragments"]]
    drawings = fragment_svgs(ParsedSmiles(smiles), pieces) if with_drawings else [""] * len(pieces)
    items = (
        f"<li>{drawing}<b>{mass}</b> ({intensities[mass]:.0%}) "
        + (markup(formula) if formula else '<span class="stretched">no fragment</span>')
        for (mass, formula, _), drawing in zip(fit["fragments"], drawings, strict=True)
    )
    yield "Fragments that explain the chief peaks", f'<ul class="fragments">{"".join(items)}</ul>'


def _mirror_plot(fit: MassFit) -> str:
    masses = [mass for mass, _ in fit["measured"] + fit["predicted"]]
    low, high, middle = min(masses) - 4, max(masses) + 4, _HALF + _MARGIN

    def x(mass: int) -> str:
        return f"{(mass - low) / (high - low) * _WIDTH:.1f}"

    parts = [f'<svg viewBox="0 0 {_WIDTH} {2 * middle}" width="{_WIDTH}" role="img" class="plot">']
    step = 10 * (1 + (high - low) // 150)
    for tick in range(low - low % step + step, high, step):
        parts.append(f'<path d="M{x(tick)} {_MARGIN}V{2 * middle - 14}" stroke="#e8e8e8"/>')
        parts.append(f'<text x="{x(tick)}" y="{2 * middle - 2}" fill="#777">{tick}</text>')
    for peaks, sign, colour in (fit["measured"], -1, "#222"), (fit["predicted"], 1, "#5b84b1"):
        path = "".join(
            f"M{x(mass)} {middle}v{sign * _HALF * intensity:.1f}" for mass, intensity in peaks
        )
        parts.append(f'<path d="{path}" stroke="{colour}" stroke-width="1.8"/>')
    intensities = dict(fit["measured"])
    for mass, _, _ in fit["fragments"]:
        if intensities[mass] >= max(intensities.get(mass + offset, 0) for offset in (-2, -1, 1, 2)):
            y = middle - 3 - _HALF * intensities[mass]
            parts.append(f'<text x="{x(mass)}" y="{y:.0f}">{mass}</text>')
    return "".join([*parts, f'<path d="M0 {middle}H{_WIDTH}" stroke="#222"/></svg>'])
