"""A headless Chromium, driven by its DevTools protocol over two pipes. No socket is opened."""

import base64
import json
import os
import select
import shutil
import signal
import subprocess
from contextlib import suppress

PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--no-sandbox",  # which cannot start as root; only the tests' own files are opened
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--disable-gpu",
    "--disable-smooth-scrolling",
]
KEY_CODES = {"Tab": 9, "Enter": 13, "End": 35, "Home": 36}
KEY_CODES.update(ArrowLeft=37, ArrowUp=38, ArrowRight=39, ArrowDown=40)
PATIENCE = 120  # seconds, for one answer


def find_browser():
    return next(filter(None, map(shutil.which, PROGRAMS)), None)


class Browser:
    """One tab. Each method returns once the page has handled what it was sent."""

    def __init__(self, program, directory):
        self._log = directory / "browser.log"
        # Chromium reads descriptor 3 and writes descriptor 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", program, *FLAGS]
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [*command, f"--user-data-dir={directory / 'profile'}", "about:blank"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                bufsize=0,
                env={"PATH": os.environ["PATH"], "HOME": str(directory)},
                start_new_session=True,
            )
        self._unread, self._calls, self._session, self.events = b"", 0, {}, []

    def start(self):
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)

    def close(self):
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()

    def _receive(self):
        pipe = self._process.stdout
        while b"\0" not in self._unread:
            more = select.select([pipe], [], [], PATIENCE)[0] and pipe.read(2**20)
            assert more, f"the browser does not answer:\n{self._log.read_text(errors='replace')}"
            self._unread += more
        text, self._unread = self._unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **parameters):
        self._calls += 1
        request = {"id": self._calls, "method": method, "params": parameters, **self._session}
        self._process.stdin.write(json.dumps(request).encode() + b"\0")
        while (answer := self._receive()).get("id") != self._calls:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def heard(self, method):
        """The parameters of each such event since the page was opened."""
        return [event["params"] for event in self.events if event["method"] == method]

    def open(self, path, width=1100, height=1400, touch=False):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": touch}
        self.call("Emulation.setDeviceMetricsOverride", **size)
        self.call("Emulation.setTouchEmulationEnabled", enabled=touch)
        self.call("Page.setLifecycleEventsEnabled", enabled=True)
        self.events.clear()
        loader = self.call("Page.navigate", url=path.as_uri())["loaderId"]
        while not any(
            (event["name"], event["loaderId"]) == ("load", loader)
            for event in self.heard("Page.lifecycleEvent")
        ):
            self._receive()
        self.settle()

    def settle(self):
        """Wait until what has changed has been laid out and drawn."""
        self.value("new Promise(go => requestAnimationFrame(() => requestAnimationFrame(go)))")

    def value(self, expression):
        answer = self.call(
            "Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def _centre(self, element):
        """Where the element that the expression gives is in the window, through any frame."""
        return self.value(
            f"""(element => {{
                const box = element.getBoundingClientRect();
                const frame = element.ownerDocument.defaultView.frameElement;
                const origin = frame ? frame.getBoundingClientRect() : {{x: 0, y: 0}};
                return {{x: origin.x + box.x + box.width / 2,
                         y: origin.y + box.y + box.height / 2}};
            }})({element})"""
        )

    def point_at(self, element):
        self.call("Input.dispatchMouseEvent", type="mouseMoved", **self._centre(element))

    def click(self, element):
        centre = self._centre(element)
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **centre)

    def press(self, *keys):
        for key in keys:
            names = {"key": key, "code": key, "windowsVirtualKeyCode": KEY_CODES[key]}
            text = "\r" if key == "Enter" else ""
            self.call("Input.dispatchKeyEvent", type="keyDown", text=text, **names)
            self.call("Input.dispatchKeyEvent", type="keyUp", **names)

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
