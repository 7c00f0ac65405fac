"""This computer's addresses on its local networks. They are read from the system, and no packet is sent for it."""

import os
import re
from ipaddress import IPv4Address, IPv4Network
from typing import NamedTuple

import ifaddr

VARIABLE = "GEO_SCHEDULER_WIFI_ADDRESS"
PRIVATE = tuple(map(IPv4Network, ("192.168.0.0/16", "10.0.0.0/8", "172.16.0.0/12")))  # the likeliest first
NOT_A_WIRE = re.compile(r"^(docker|br-|veth|virbr|vmnet|vbox|u?tun|tap|wg|zt|ppp|bridge)|virtual|vmware|vpn", re.I)


class Address(NamedTuple):
    ip: str
    adapter: str


def local_addresses() -> list[Address]:
    """Return the addresses that tablets might reach, the likeliest first; or just the one that the variable gives.

    A public address is never among them, since the whole internet could reach it.
    """
    if given := os.environ.get(VARIABLE, "").strip():
        return [Address(given, VARIABLE)]
    ranked = [
        (bool(NOT_A_WIRE.search(adapter.nice_name)), rank, Address(found.ip, adapter.nice_name))
        for adapter in ifaddr.get_adapters()
        for found in adapter.ips
        for rank, network in enumerate(PRIVATE)
        if isinstance(found.ip, str) and IPv4Address(found.ip) in network
    ]
    return [address for _, _, address in sorted(ranked)]
