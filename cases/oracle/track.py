"""A plan with its profile and cant, whichever dialect they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from .arithmetic import Real
from .cant import Cant
from .frames import unit
from .samples import Curve, Sample, Stretch, value_at
from .vertical import Level


@dataclass(frozen=True)
class Track:
    plan: Curve
    profile: Sequence[Stretch[Level]] = ()
    cant: Sequence[Stretch[Cant]] = ()

    def curve(self, *, raised: bool = False) -> Curve:
        """By plan distance. `raised` gives the track centre, as IfcSegmentedReferenceCurve does."""

        def at(distance: Real) -> Sample:
            sample = self.plan.at(distance)
            level, cant = value_at(self.profile, distance), value_at(self.cant, distance)
            if cant:
                sample = replace(sample, bank=cant.bank)
            if cant and not raised:
                sample = replace(sample, cant_left=cant.left, cant_right=cant.right)
            if level is None:
                return sample
            height, gradient = level.height, level.gradient
            if cant and raised:
                height, gradient = height + cant.rise, gradient + cant.rise_gradient
            return replace(
                sample,
                point=[*sample.point, height],
                tangent=unit([*sample.tangent, gradient]),
                gradient=gradient,
            )

        joints = [*self.plan.joints]
        joints += [stretch.start for stretch in self.profile]
        joints += [stretch.start for stretch in self.cant]
        return Curve(self.plan.length, at, joints)
