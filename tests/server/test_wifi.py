"""The second listener. Here it is only ever on loopback, or inside a network namespace that has no way out."""

import http.client
import json
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from geo_scheduler.actions import seeing
from geo_scheduler.model import InputError
from geo_scheduler.server import addresses, wifi
from geo_scheduler.workspace import projects
from tests import small_utility
from tests.serving import OFFICE, ROOT, Server, ask, eventually, free_port, is_listening, program, switch_on

NOT_THERE = [
    *("/", "/teams", "/data", "/sheets", "/sign-in", "/sign-out", "/password", "/favicon.png", "/media/any.png"),
    *("/_stcore/health", "/_stcore/host-config", "/_stcore/metrics", "/_stcore/upload_file/a/b", "/static/js/index.js"),
    *("/field/", "/field/../sheets", "/field/%2e%2e/teams", "/field/assets/1/..%2Fpages.py", "/field/no-such-link/"),
]
IN_A_NAMESPACE = """
import json, sys, urllib.request
from geo_scheduler.server import wifi
from geo_scheduler.workspace import Workspace
home = Workspace(sys.argv[1])
wifi.switch_on(home)
url = wifi.switch_of(home).url
answer = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{url}/field/{home.link('Alfa')}/days.json")
print(url, json.load(answer)["team"])
"""


def adapters(monkeypatch, **ips):
    """Let the system seem to have these adapters."""
    found = [SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip)]) for name, ip in ips.items()]
    monkeypatch.delenv(addresses.VARIABLE)
    monkeypatch.setattr(addresses.ifaddr, "get_adapters", lambda: found)


def test_the_offices_network_comes_first_and_a_public_address_never(monkeypatch):
    adapters(
        monkeypatch,
        lo="127.0.0.1",
        vboxnet0="192.168.56.1",
        docker0="172.17.0.1",
        eth0="10.1.2.3",
        eth1="203.0.113.5",
        eth2="169.254.1.1",
        eth3=("fe80::1", 0, 2),
        wlan0="192.168.1.20",
    )
    assert [found.adapter for found in addresses.local_addresses()] == ["wlan0", "eth0", "vboxnet0", "docker0"]


def test_with_no_network_the_switch_stays_off_and_says_why(monkeypatch, workspace):
    adapters(monkeypatch, lo="127.0.0.1")
    with pytest.raises(InputError, match="not on an office network"):
        wifi.switch_on(workspace)
    assert not wifi.switch_of(workspace).is_on


def test_it_finds_a_real_adapters_address_and_listens_there(workspace, monkeypatch):
    alone = [program("unshare"), "--map-root-user", "--net", "sh", "-ec"]
    network = "ip link set lo up; ip address add 192.168.77.5/32 dev lo"
    if subprocess.run([*alone, network], capture_output=True).returncode:
        pytest.skip("This system does not let a test make a network namespace")
    monkeypatch.delenv(addresses.VARIABLE)
    command = [*alone, f'{network}; exec "$@"', "sh", sys.executable, "-c", IN_A_NAMESPACE, workspace.path]
    assert subprocess.check_output(command, cwd=ROOT, text=True) == "http://192.168.77.5:8601 Alfa\n"


def test_it_serves_the_teams_pages_with_no_password_and_refuses_every_other_route(workspace):
    url = switch_on(workspace)
    link = f"{url}/field/{workspace.link('Alfa')}/"
    assert json.loads(ask(f"{link}days.json?tablet=a", host=OFFICE, user_agent="Android 15").text)["on_wifi"]
    (contact,) = eventually(lambda: seeing.contacts_of(workspace, "Alfa"))
    assert (contact.kind, contact.on_wifi, contact.publication, contact.at) == ("Android", True, 1, workspace.now())
    answers = {
        (method, path): ask(url + path, method=method) for path in NOT_THERE for method in ("GET", "POST", "PUT")
    }
    assert [asked for asked, answer in answers.items() if answer.status not in (404, 405)] == []
    with pytest.raises(InvalidStatus, match="404"), connect(f"ws{url[4:]}/_stcore/stream", proxy=None):
        pass


def test_switching_off_closes_it_and_its_open_connections_and_it_comes_back_at_the_same_address(workspace):
    url = switch_on(workspace)
    port = wifi.switch_of(workspace).port
    path = f"/field/{workspace.link('Alfa')}/"
    kept_open = http.client.HTTPConnection("127.0.0.1", port)
    kept_open.request("GET", path)
    assert kept_open.getresponse().read()
    wifi.switch_off(workspace)
    assert not is_listening(port) and kept_open.sock.recv(1) == b""
    kept_open.close()
    wifi.switch_on(workspace)
    assert ask(url + path).status == 200


def test_a_busy_port_is_passed_over_only_before_any_code_has_it(workspace, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        ports = [busy.getsockname()[1], free_port()]
        monkeypatch.setattr(wifi, "USUAL_PORTS", ports)
        wifi.switch_on(workspace)
    wifi.switch_off(workspace)
    with socket.create_server(("127.0.0.1", ports[1])), pytest.raises(InputError, match=f"port {ports[1]}"):
        wifi.switch_on(workspace)
    assert wifi.switch_of(workspace) == wifi.Switch(False, "127.0.0.1", ports[1])


def test_on_another_network_it_closes_until_its_address_is_back(workspace, monkeypatch):
    switch_on(workspace)
    port = wifi.switch_of(workspace).port
    with monkeypatch.context() as elsewhere:
        elsewhere.setenv(addresses.VARIABLE, "127.0.0.2")
        with pytest.raises(InputError, match=r"no longer has the address 127\.0\.0\.1"):
            wifi.follow_switch(workspace)
        assert not is_listening(port)
    wifi.follow_switch(workspace)
    assert is_listening(port)


def test_every_projects_links_work_on_both_listeners_whichever_is_chosen(site, workspace):
    other = projects.add_project(workspace, small_utility.tables())
    small_utility.publish(other, small_utility.moved("Meter 9", 1, 2, "08:30", "11:30"))
    urls = [site, switch_on(workspace)]
    for chosen in (other, workspace):
        projects.choose_project(workspace, chosen.path)
        for project, key in ((workspace, ""), (other, "1")):
            answers = [json.loads(ask(f"{url}/field/{project.link('Alfa')}/days.json").text) for url in urls]
            assert [(own["project_key"], len(own["days"][0]["stops"])) for own in answers] == [(key, int(not key))] * 2
            assert ("Meter 9" in ask(f"{site}/sheets?day=2041-02-04&project={key}").text) == (not key)
    report = {"id": "report-1", "publication": 1, "date": "2041-02-05", "work": "Pole 17", "phase": 1, "status": "done"}
    link = f"{urls[1]}/field/{other.link('Alfa')}/"
    ask(f"{link}reports", json.dumps(report))
    assert [len(project.tables().record.reports) for project in (workspace, other)] == [0, 1]

    other.path.write_bytes(b"damaged" * 999)
    assert ask(f"{link}days.json").status == 503  # and not "gone", on which a tablet erases its schedule
    assert ask(f"{site}/field/{workspace.link('Alfa')}/days.json").status == 200


def test_it_is_off_by_default_and_opens_by_itself_after_a_restart(workspace):
    assert not wifi.switch_of(workspace).is_on
    url = switch_on(workspace)
    wifi.close()
    port = wifi.switch_of(workspace).port
    link = workspace.link("Alfa")
    with Server(workspace.path) as server:
        assert eventually(lambda: is_listening(port))
        assert ask(f"{url}/field/{link}/").status == 200
        assert (ask(f"{server.url}/teams").status, ask(f"{url}/teams").status) == (200, 404)
    assert not is_listening(port)
    assert link not in server.log.read_text("utf-8")
