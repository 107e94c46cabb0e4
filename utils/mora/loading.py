"""A stored contour network, of any format."""

from __future__ import annotations

from ..formats.arrays import Arrays, unnest
from .network import ContourNetwork, Graph, Member


def unpack_network(arrays: Arrays) -> ContourNetwork:
    count = len({name.partition(".")[0] for name in arrays if name.startswith("member")})
    members = tuple(_member(unnest(f"member{number}", arrays)) for number in range(count))
    return ContourNetwork(tuple(arrays["names"].tobytes().decode().split("\n")), members)


def _member(arrays: Arrays) -> Member:
    if "onnx" in arrays:
        return Graph(arrays["onnx"].tobytes())
    from ..legacy.tdnn import Tdnn

    return Tdnn(arrays)
