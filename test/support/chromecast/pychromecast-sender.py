"""Drives a Cast device on loopback with pychromecast: DashCast, then a picture, then stop.

It prints a line as each step is done, and waits for one before the next. SocketClient is used because the
Chromecast class would also probe port 8443. Its own thread is not started: that would read the TLS socket while this
one writes to it, with no lock, and now and then a write fails.
"""

import select
import sys
import time

from pychromecast.controllers.dashcast import DashCastController
from pychromecast.socket_client import SocketClient

port, page, picture = sys.argv[1:]


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        if time.monotonic() > deadline:
            sys.exit("the device did not get there")
        client.run_once(timeout=0.05)


def done(step):
    print(step, flush=True)
    while not select.select([sys.stdin], [], [], 0)[0]:
        client.run_once(timeout=0.05)
    sys.stdin.readline()


client = SocketClient("127.0.0.1", port=int(port), tries=1, timeout=5)
receiver = client.receiver_controller
dashcast = DashCastController()
client.register_handler(dashcast)
client.initialize_connection()
wait_for(lambda: receiver.status)

dashcast.launch()
wait_for(lambda: receiver.status.status_text == "Application ready")
dashcast.load_url(page, force=True)
done("page")

client.media_controller.play_media(picture, "image/png")
wait_for(lambda: client.media_controller.status.player_state == "PAUSED")
done("picture")

receiver.stop_app()
wait_for(lambda: receiver.status.display_name == "Backdrop")
client.disconnect()
print("stopped")
