"""Just enough of Discord, on loopback, to run the real process and make things go wrong around it."""

import asyncio
import itertools
import json
import os
import sys
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from pathlib import Path

from aiohttp import web

TOKEN = "fake.loopback.token"
STAMP = "2026-01-01T00:00:00+00:00"
LAUNCHER = Path(__file__).with_name("launch.py")
IN_SERVER = {"guild_id": "20", "context": 0, "authorizing_integration_owners": {"0": "20"}}


def person(number):
    return {"id": str(number), "username": f"user{number}", "discriminator": "0", "avatar": None}


MESSAGE = {"id": "50", "channel_id": "30", "author": person(10), "type": 0, "content": "", "timestamp": STAMP}
MESSAGE |= {"attachments": [], "embeds": [], "edited_timestamp": None}


def answer(body, status=200):
    return web.Response(body=json.dumps(body), status=status, headers={"Content-Type": "application/json", "Via": "1"})


async def until(holds, seconds=60):
    async with asyncio.timeout(seconds):
        while not holds():  # noqa: ASYNC110
            await asyncio.sleep(0.01)


@dataclass
class Exchange:
    acknowledged: asyncio.Event = field(default_factory=asyncio.Event)
    answered: asyncio.Event = field(default_factory=asyncio.Event)
    text: str = ""
    data: dict = field(default_factory=dict)
    has_chart: bool = False
    was_deferred: bool = False
    is_private: bool = False
    is_deleted: bool = False  # the first response; until then, a follow-up inherits its visibility

    async def finished(self):
        await asyncio.wait_for(self.answered.wait(), 30)
        return self


class FakeDiscord:
    def __init__(self, folder):
        self.folder, self.port, self.process = folder, 0, None
        self.failures = []  # (status, body) for the next requests that answer an interaction
        self.forces_private = self.refuses_commands = False
        self.sockets, self.greetings, self.registrations = [], [], 0
        self._exchanges, self._numbers = {}, itertools.count(1_000)

    @property
    def log(self):
        return (self.folder / "log").read_text()

    async def launch(self, *arguments, **settings):
        env = os.environ | {
            "DISCORD_TOKEN": TOKEN,
            "CURVEBOT_DATA_DIR": str(self.folder),
            "CURVEBOT_CHART_WORKERS": "1",
            "CURVEBOT_FEEDS": "off",
        }
        with (self.folder / "log").open("ab") as log:
            self.process = await asyncio.create_subprocess_exec(
                sys.executable, LAUNCHER, str(self.port), *arguments, env=env | settings, stdout=log, stderr=log
            )
        return self.process

    async def serve(self, **settings):
        seen = len(self.greetings)
        await self.launch("serve", **settings)
        await until(lambda: len(self.greetings) > seen or self.process.returncode is not None)
        assert self.process.returncode is None, self.log

    async def send(self, name, /, user=1, place=IN_SERVER, **options):
        typed = [{"name": k, "type": 5 if isinstance(v, bool) else 3, "value": v} for k, v in options.items()]
        name, _, subcommand = name.partition(" ")
        typed = [{"name": subcommand, "type": 1, "options": typed}] if subcommand else typed
        return await self._interact(2, {"id": "40", "name": name, "type": 1, "options": typed}, user, place)

    async def click(self, on, label, user=1, place=IN_SERVER):
        """As on Discord, `place` names whoever installed the app, whoever clicks."""
        action = next(b["custom_id"] for row in on.data["components"] for b in row["components"] if b["label"] == label)
        # Discord does not list a file that an embed shows.
        message = MESSAGE | {"embeds": [{"image": {"url": "https://cdn.example/chart.png"}}] if on.has_chart else []}
        data = {"custom_id": action, "component_type": 2}
        return await (await self._interact(3, data, user, place | {"message": message})).finished()

    async def menu(self, name, **parts):
        data = {
            "id": "41",
            "name": name,
            "type": 3,
            "target_id": "50",
            "resolved": {"messages": {"50": MESSAGE | parts}},
        }
        return await (await self._interact(2, data, 1, IN_SERVER)).finished()

    async def _interact(self, kind, data, user, place):
        number = str(next(self._numbers))
        member = {"user": person(user), "roles": [], "joined_at": STAMP, "flags": 0, "permissions": "0"}
        event = {
            "id": number,
            "token": number,
            "application_id": "10",
            "type": kind,
            "version": 1,
            "attachment_size_limit": 1 << 20,
            "channel": {"id": "30", "type": 0 if "guild_id" in place else 3, "name": "rates", "position": 0},
            "data": data,
            **({"member": member} if "guild_id" in place else {"user": person(user)}),
            **place,
        }
        exchange = self._exchanges[number] = Exchange()
        await self._dispatch(self.sockets[-1], "INTERACTION_CREATE", event)
        return exchange

    async def ask(self, name, /, **options):
        return await (await self.send(name, **options)).finished()

    async def _dispatch(self, socket, name, data):
        await socket.send_json({"op": 0, "t": name, "d": data, "s": next(self._numbers)})

    async def _gateway(self, request):
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        await socket.send_json({"op": 10, "d": {"heartbeat_interval": 45_000}})
        async for frame in socket:
            packet = json.loads(frame.data)
            if packet["op"] == 1:
                await socket.send_json({"op": 11})
                continue
            if packet["op"] == 2:
                session = {"session_id": "s", "resume_gateway_url": f"ws://127.0.0.1:{self.port}/gateway"}
                ready = {
                    "user": person(10),
                    "guilds": [],
                    "shard": packet["d"]["shard"],
                    "application": {"id": "10", "flags": 0},
                }
                await self._dispatch(socket, "READY", ready | session)
            else:
                await self._dispatch(socket, "RESUMED", {})
            self.sockets.append(socket)
            self.greetings.append(packet)
        return socket

    async def _account(self, request):
        if request.headers.get("Authorization") != f"Bot {TOKEN}":
            return answer({"code": 0, "message": "Unauthorized"}, 401)
        if request.method == "PUT":
            self.registrations += 1
            if self.refuses_commands:
                return answer({"code": 50035, "message": "Invalid integration type"}, 400)
            return answer([])
        if request.path.endswith("/guilds"):
            return answer([{"id": "20", "name": "Desk", "permissions": "274877959168"}])
        application = {"name": "Curvebot", "description": "", "icon": None, "verify_key": "", "owner": person(1)}
        gateway = {"url": f"ws://127.0.0.1:{self.port}/gateway", "shards": 1, "session_start_limit": {}}
        return answer(person(10) | application | gateway | {"bot_public": True, "bot_require_code_grant": False})

    async def _delete(self, request):
        self._exchanges[request.match_info["token"]].is_deleted = True
        return web.Response(status=204)

    async def _reply(self, request):
        form = await request.post()
        body = json.loads(form["payload_json"]) if form else await request.json()
        if self.failures:
            status, error = self.failures.pop(0)
            return answer(error, status)
        exchange, data = self._exchanges[request.match_info["token"]], body.get("data", body)
        if exchange.is_deleted or not exchange.acknowledged.is_set():
            exchange.is_private = self.forces_private or bool(data.get("flags", 0) & 64)
            exchange.acknowledged.set()
        exchange.was_deferred |= body.get("type") in (5, 6)
        if body.get("type") not in (5, 6):
            exchange.text = data.get("content") or data["embeds"][0]["description"]
            exchange.data = data
            exchange.has_chart = "files[0]" in form
            exchange.answered.set()
        return answer(MESSAGE if "type" not in body else {
            "interaction": {"id": "1", "response_message_ephemeral": exchange.is_private}
        })  # fmt: skip


@asynccontextmanager
async def fake_discord(folder):
    fake, app = FakeDiscord(folder), web.Application()
    app.router.add_get("/gateway", fake._gateway)
    app.router.add_post("/api/interactions/{id}/{token}/callback", fake._reply)
    app.router.add_patch("/api/webhooks/{id}/{token}/messages/@original", fake._reply)
    app.router.add_delete("/api/webhooks/{id}/{token}/messages/@original", fake._delete)
    app.router.add_post("/api/webhooks/{id}/{token}", fake._reply)
    app.router.add_route("*", "/api/{path:.*}", fake._account)
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1)
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    fake.port = runner.addresses[0][1]
    try:
        yield fake
    finally:
        if fake.process and fake.process.returncode is None:
            fake.process.kill()
            await fake.process.wait()
        await runner.cleanup()
