"""The axes of the course that are ordinary curves: kerbs and paths, as a drawing holds them."""

from collections.abc import Sequence

from ..arithmetic import ONE, Complex, Real, mp
from .file import File, listed


class Pen:
    """Draws a composite curve whose segments meet without a kink. Angles are in degrees."""

    def __init__(
        self, file: File, x: float, y: float, heading: float, height: float | None = None
    ) -> None:
        """With a `height` it draws in space, where an arc to the right has its Axis downwards."""
        self.file = file
        self._height = [] if height is None else [height]
        self._point, self._heading = mp.mpc(x, y), mp.expj(mp.radians(heading))
        self._parents: list[tuple[str, bool]] = []

    def _at(self, point: Complex) -> str:
        return self.file.point(point.real, point.imag, *self._height)

    def polyline(self, length: float, *, backwards: bool = False) -> "Pen":
        ends = [self._point, self._point + length * self._heading]
        points = listed(map(self._at, ends[::-1] if backwards else ends))
        self._parents.append((self.file.add(f"IFCPOLYLINE({points})"), not backwards))
        self._point = ends[1]
        return self

    def line(self, length: float) -> "Pen":
        """Its vector is as long as the segment."""
        file, heading = self.file, self._heading
        vector = f"IFCVECTOR({file.direction((heading.real, heading.imag))},{file.length(length)})"
        line = file.add(f"IFCLINE({self._at(self._point)},{file.add(vector)})")
        trims = "(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.)),.T.,.PARAMETER."
        self._parents.append((file.add(f"IFCTRIMMEDCURVE({line},{trims})"), True))
        self._point += length * heading
        return self

    def conic(
        self, semi_axes: Sequence[float], first: float, sweep: float, *, by_points: bool = False
    ) -> "Pen":
        """From the parameter `first`, to the left if `sweep` is positive."""
        file, a, b = self.file, semi_axes[0], semi_axes[-1]
        trims = [mp.radians(degrees % 360) for degrees in (first, first + sweep)]

        def point(u: Real) -> Complex:
            return mp.mpc(a * mp.cos(u), b * mp.sin(u))

        def tangent(u: Real) -> Complex:
            return mp.sign(sweep * mp.mpc(-a * mp.sin(u), b * mp.cos(u)))

        x_axis = self._heading / tangent(trims[0])
        centre = self._point - x_axis * point(trims[0])
        ends = [centre + x_axis * point(u) for u in trims]
        self._heading = x_axis * tangent(trims[1])
        if self._height:
            x, z = (x_axis.real, x_axis.imag, 0), (0, 0, mp.sign(sweep))
            position = file.axes(centre.real, centre.imag, *self._height, z=z, x=x)
            trims = [u * mp.sign(sweep) % (2 * mp.pi) for u in trims]
        else:
            position = file.axes(centre.real, centre.imag, x=(x_axis.real, x_axis.imag))
        entity = "IFCCIRCLE" if len(semi_axes) == 1 else "IFCELLIPSE"
        conic = file.add(f"{entity}({position},{','.join(map(file.length, semi_axes))})")
        if by_points:
            written, master = [f"({self._at(end)})" for end in ends], "CARTESIAN"
        else:
            written, master = [f"(IFCPARAMETERVALUE({file.angle(u)}))" for u in trims], "PARAMETER"
        sense = "T" if sweep > 0 or self._height else "F"
        values = f"{conic},{','.join(written)},.{sense}.,.{master}."
        self._parents.append((file.add(f"IFCTRIMMEDCURVE({values})"), True))
        self._point = ends[1]
        return self

    def composite(self) -> str:
        codes = ["CONTSAMEGRADIENT"] * (len(self._parents) - 1) + ["DISCONTINUOUS"]
        segments = (
            self.file.add(f"IFCCOMPOSITECURVESEGMENT(.{code}.,.{'FT'[same_sense]}.,{parent})")
            for code, (parent, same_sense) in zip(codes, self._parents, strict=True)
        )
        return self.file.add(f"IFCCOMPOSITECURVE({listed(segments)},.F.)")


def indexed(file: File, x: float, y: float, steps: Sequence[tuple[float, float]]) -> str:
    """Each step is a length and a signed radius, or 0. The middles of the arcs are listed last."""
    point, heading = mp.mpc(x, y), mp.mpc(ONE)
    corners, middles, segments = [point], [], []
    for number, (length, radius) in enumerate(steps, 1):
        if radius:
            centre, half = point + 1j * radius * heading, mp.expj(mp.mpf(length) / radius / 2)
            middles.append(centre + (point - centre) * half)
            point, heading = centre + (point - centre) * half**2, heading * half**2
            segments.append(f"IFCARCINDEX(({number},{len(steps) + 1 + len(middles)},{number + 1}))")
        else:
            point += length * heading
            segments.append(f"IFCLINEINDEX(({number},{number + 1}))")
        corners.append(point)
    rows = listed(listed(map(file.length, (it.real, it.imag))) for it in [*corners, *middles])
    points = file.add(f"IFCCARTESIANPOINTLIST2D({rows},$)")
    return file.add(f"IFCINDEXEDPOLYCURVE({points},{listed(segments)},.F.)")
