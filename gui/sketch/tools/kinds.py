"""The kinds of support, load and heat that the tools offer, and what each can be put on."""

from typing import NamedTuple


class Kind(NamedTuple):
    """`target` says what to click. `finders` name the Picker's methods for that, in the order they are tried."""

    text: str
    tip: str
    target: str
    finders: str


_POINTS, _SIDES, _AREAS = "point node_group corner", "side edge_group run", "block cells"
_ANY = "a point, a side or a member"
_HELD = "point corner member side edge_group node_group run node"
SUPPORTS = {
    "fixed": Kind("Fixed", "Holds both directions, and a beam's rotation", _ANY, _HELD),
    "pinned": Kind("Pinned", "Holds both directions, and lets a beam turn", _ANY, _HELD),
    "roller": Kind("Roller", "Slides on level ground, or along the side or the column it is on", _ANY, _HELD),
    "inclined": Kind("Inclined", "A roller on a surface at an angle", _ANY, _HELD),
    "along": Kind("Along side", "Slides along a straight or curved side, as at a line of symmetry", "a side", _SIDES),
    "spring": Kind("Spring", "A spring to the ground", _ANY, _HELD),
    "settlement": Kind("Settlement", "A prescribed displacement", _ANY, _HELD),
    "tie": Kind("Tie", "Makes two points move alike", "the first point", "point node"),
}
LOADS = {
    "auto": Kind(
        "Auto",
        "A force on a point, a traction on a side, a line load on a member, a body force in a block",
        "a point, a side, a member or a block",
        f"point corner member side edge_group run node_group {_AREAS}",
    ),
    "force": Kind("Force", "A point force", "a point, or a place on a member or a side", f"{_POINTS} member side node"),
    "moment": Kind("Moment", "A point moment", "a beam, or one of its ends", "point member"),
    "pressure": Kind("Pressure", "Acts at right angles to a side", "a side", _SIDES),
    "water": Kind("Water", "The pressure of still water, from the level of its surface", "a straight side", "side run"),
    "traction": Kind("Traction", "A force per area on a side, in any direction", "a side", _SIDES),
    "distributed": Kind("Line load", "A force per length of a member", "a member", "member"),
    "body_force": Kind("Body force", "A force per volume", "a block or a member", f"member {_AREAS}"),
    "gravity": Kind("Gravity", "The weight of everything, from its density", "anywhere", ""),
}
HEAT = {
    "part": Kind("One part", "Warms what is clicked", "a block or a member", f"member {_AREAS}"),
    "all": Kind("Everything", "Warms the whole model", "anywhere", ""),
}
