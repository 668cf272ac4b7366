"""No work is lost: to a cut connection, a restarted server, a second tab, or a browser with no storage."""

import socket
import threading
from contextlib import suppress

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import LAPTOP, PHONE, Visitor


class Network:
    """Passes connections on to a port of this computer, and can lose what they carry."""

    def __init__(self, port):
        self._listener, self._sockets = socket.create_server(("127.0.0.1", 0)), []
        self.port, self.loses_replies, self.is_down = self._listener.getsockname()[1], False, False
        threading.Thread(target=self._accept, args=[port], daemon=True).start()

    def cut(self):
        self.is_down = True
        for each in self._sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def close(self):
        self.cut()
        for each in (self._listener, *self._sockets):
            each.close()

    def _accept(self, port):
        with suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                if self.is_down:
                    near.close()
                    continue
                far = socket.create_connection(("127.0.0.1", port))
                self._sockets += [near, far]
                for ends in ((near, far, False), (far, near, True)):
                    threading.Thread(target=self._pass_on, args=ends, daemon=True).start()

    def _pass_on(self, source, target, is_reply):
        with suppress(OSError):
            while data := source.recv(65536):
                if not (is_reply and self.loses_replies):
                    target.sendall(data)
            target.shutdown(socket.SHUT_WR)


@pytest.fixture
def network_and_address(serve):
    served = serve("gcd-hp25", "--sessions", "1")
    network = Network(served.port)
    yield network, f"http://127.0.0.1:{network.port}/{served.key}"
    network.close()


@pytest.mark.parametrize("device", [PHONE, LAPTOP], ids=["touch", "keyboard"])
def test_a_cut_connection_loses_no_key_and_repeats_none_even_in_a_full_class(new_page, network_and_address, device):
    network, address = network_and_address
    student = Visitor(new_page(**device), address)
    student.press("1")
    student.display_is("1.")
    network.loses_replies = True
    student.press("2")  # This arrives, but the page never hears so.
    network.cut()
    student.press("3")
    student.sees("#banner", "The connection is lost")
    network.loses_replies = network.is_down = False
    student.display_is("123.")
    expect(student.page.locator("#banner")).to_be_empty()


def test_a_published_page_goes_on_without_its_network(new_page, publish):
    reader = Visitor(new_page(**PHONE), publish("gcd-hp25"))
    reader.page.context.set_offline(True)
    reader.press("6 ENTER 7 *")
    reader.display_is("42.00")


def test_keys_that_are_pressed_while_python_loads_are_kept(new_page, publish):
    page = new_page(**PHONE)
    page.goto(publish("gcd-hp25"))
    for face in ("6", "ENTER", "7", "*"):
        page.tap(f'[data-face="{face}"]')
    Visitor(page).display_is("42.00")


def test_a_restarted_server_asks_for_its_new_key_and_the_work_comes_back(new_page, serve):
    first = serve("stack")
    student = Visitor(new_page(**PHONE), first.address)
    student.press("1 2 ENTER")
    student.display_is("12.00")
    first.process.kill()
    first.process.wait()
    student.press("3 0")
    second = serve("stack", "--port", first.port)
    student.page.fill("dialog input", second.key.upper())
    student.answer("Join")
    student.press("+")
    student.display_is("42.00")
    student.reload()
    student.sees(".keys-row.done:nth-of-type(3)", "42.00")


def test_two_tabs_never_overwrite_each_other(new_page, serve):
    address = serve("gcd-hp25").address
    one = Visitor(new_page(**LAPTOP), address)
    one.press("1")
    one.wait_until_saved()
    two = Visitor(one.page.context.new_page(), address)
    two.press("2")
    two.wait_until_saved()
    one.press("3")
    one.wait_until_saved()
    for tab, display in ((one, "13."), (two, "12.")):
        tab.reload()
        tab.display_is(display)
    context = one.page.context
    one.page.close()
    two.page.close()
    later = Visitor(context.new_page(), address)
    later.display_is("13.")
    later.do_from_menu("saved_work")
    later.answer("Use this")
    later.display_is("12.")


def test_a_copy_of_a_tab_gets_a_calculator_of_its_own(new_page, serve):
    one = Visitor(new_page(**LAPTOP), serve("gcd-hp25").address)
    one.press("1")
    one.wait_until_saved()
    with one.page.context.expect_page() as opened:
        one.page.evaluate("void open(location.href)")  # Like Duplicate Tab, this copies the tab's sessionStorage.
    two = Visitor(opened.value)
    for tab, digit in ((one, "2"), (two, "3"), (one, "4")):
        tab.press(digit)
    one.display_is("124.")
    two.display_is("13.")


def test_starting_again_clears_a_shared_computer_only_with_consent(new_page, serve):
    student = Visitor(new_page(**PHONE), serve("stack").address)
    student.press("4 2")
    for answer, display in (("Cancel", "42."), ("Remove it all", "0.00")):
        student.wait_until_saved()
        student.do_from_menu("start_again")
        student.answer(answer)
        student.display_is(display)
    student.reload()
    student.display_is("0.00")
    assert not any("lesson:" in name for name in student.page.evaluate("Object.keys(localStorage)"))


def test_a_browser_with_no_storage_works_and_says_that_it_keeps_nothing(new_page, serve):
    page = new_page(**LAPTOP)
    refuse = "Object.defineProperty(window, name, {get() { throw new DOMException('no', 'SecurityError') }})"
    page.add_init_script(f"for (const name of ['localStorage', 'sessionStorage']) {refuse}")
    student = Visitor(page, serve("gcd-hp25").address)
    student.press("6 ENTER 7 *")
    student.display_is("42.00")
    student.sees("#notices", "not keeping your work")
