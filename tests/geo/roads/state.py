"""An invented state: five towns along one road of 390 km, each with one street. The last two share a name."""

from tests.geo.roads.tiny import TinyMap

TOWNS = [
    (0, "Alto", "Rua Azul"),
    (100, "Barra", "Rua Branca"),
    (200, "Campo", "Rua Cinza"),
    (300, "Dois", "Rua Dourada"),
    (390, "Dois", "Rua Escura"),
]


def state():
    tiny = TinyMap()
    for east in range(0, 400, 10):
        tiny.node(f"r{east}", (east, 0))
        if east:
            tiny.way(f"r{east - 10} r{east}", maxspeed="75")
    for east, name, street in TOWNS:
        tiny.node(f"t{east}", (east, 0.5), place="town", name=name).node(f"n{east}", (east, 2))
        tiny.way(f"r{east} n{east}", highway="residential", name=street)
        tiny.node(f"h{east}", (east + 0.01, 1.5), addr__street=street, addr__housenumber="10")
    return tiny
