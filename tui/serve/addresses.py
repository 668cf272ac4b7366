"""The socket that the server listens on, and the addresses at which other computers reach it."""

import errno
import os
import re
import socket
from ipaddress import ip_address

import psutil

from rpn.errors import RpnError

LOOPBACK = "127.0.0.1"
# How the interfaces of containers, virtual machines and VPNs are named. Students are seldom on those networks.
_VIRTUAL = re.compile("br-|bridge|cni|docker|lx|podman|tailscale|tap|u?tun|vbox|veth|vir|vmnet|vmware|wg|zt", re.I)


def listen(host: str, port: int) -> socket.socket:
    """Open a listening socket. Port 0 is any free port."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    ipv4_too = host == "::" and socket.has_dualstack_ipv6()
    try:
        return socket.create_server((host, port), family=family, dualstack_ipv6=ipv4_too)
    except (OSError, TypeError) as error:  # TypeError is for a name that cannot be encoded
        code = getattr(error, "errno", None) or errno.EADDRNOTAVAIL
        if code == errno.EADDRINUSE:
            cause = "another program is using that port; choose another with --port"
        elif code == errno.EACCES:
            cause = "you may not use that port; choose one above 1023 with --port"
        elif code == errno.EADDRNOTAVAIL or code not in errno.errorcode:
            cause = "that is not an address of this computer; --host 0.0.0.0 stands for all of them"
        else:
            cause = os.strerror(code)
        raise RpnError(f"cannot listen on {host}, port {port}: {cause}") from None


def reachable_hosts(bound: str) -> list[str]:
    """The IP addresses that lead to a socket bound to this one, with the likeliest for students first."""
    if not ip_address(bound).is_unspecified:
        return [bound]
    switched_off = {name for name, status in psutil.net_if_stats().items() if not status.isup}
    ranked = []
    for name, addresses in psutil.net_if_addrs().items():
        for address in addresses:
            if address.family == socket.AF_INET and name not in switched_off:
                ip = ip_address(address.address)
                if not ip.is_loopback:
                    ranked.append(((bool(_VIRTUAL.match(name)), ip.is_link_local), address.address))
    return [host for _, host in sorted(ranked, key=lambda pair: pair[0])] or [LOOPBACK]


def page_address(host: str, port: int, key: str) -> str:
    return f"http://[{host}]:{port}/{key}" if ":" in host else f"http://{host}:{port}/{key}"
