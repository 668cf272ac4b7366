"""The socket that the server listens on, and the addresses at which other computers reach it."""

import errno
import io
import os
import re
import socket
from ipaddress import ip_address

import ifaddr
import segno

from rpn.errors import RpnError

LOOPBACK = "127.0.0.1"
# How the interfaces of containers, virtual machines and VPNs are named. Students are seldom on those networks.
_VIRTUAL = re.compile(
    "br-|bridge|cni|docker|lx|podman|tailscale|tap|u?tun|vbox|veth|vir|vmnet|vmware|wg|zt|.*(virtual|vpn|tunnel)", re.I
)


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
    ranked = []
    for adapter in ifaddr.get_adapters():
        is_virtual = bool(_VIRTUAL.match(adapter.nice_name))
        for address in adapter.ips:
            if isinstance(address.ip, str) and not (ip := ip_address(address.ip)).is_loopback:  # IPv6 is a tuple
                ranked.append(((is_virtual, ip.is_link_local), address.ip))
    return [host for _, host in sorted(ranked, key=lambda pair: pair[0])] or [LOOPBACK]


def page_address(host: str, port: int, key: str) -> str:
    return f"http://[{host}]:{port}/{key}" if ":" in host else f"http://{host}:{port}/{key}"


def qr_code(address: str) -> list[str]:
    """The lines of a QR code, in block characters whose ink is its light squares."""
    drawing = io.StringIO()
    segno.make_qr(address).terminal(drawing, compact=True)
    return drawing.getvalue().splitlines()
