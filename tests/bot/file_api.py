"""The loopback Bot API server, with the files that people send."""

import threading
from contextlib import suppress

from tests.bot.bot_api import PATIENCE_SECONDS, BotApi, _Handler
from tests.bot.telegram_rules import bad_request

MOST_BYTES = 20_000_000


class FileApi(BotApi):
    def __init__(self):
        super().__init__()
        self._server.RequestHandlerClass = _FileHandler
        self.files = {}
        self.halfway = threading.Event()  # set when half of a file has gone out
        self.flowing = threading.Event()  # clear it to hold back the other half
        self.flowing.set()

    def document(self, name, content):
        file_id = str(self.new_id())
        self.files[file_id] = content
        ids = {"file_id": file_id, "file_unique_id": file_id}
        return ids | {"file_name": name, "file_size": len(content)}

    def _on_getFile(self, fields):
        file_id = fields["file_id"]
        if len(self.files[file_id]) > MOST_BYTES:
            raise bad_request("file is too big")
        return {"file_id": file_id, "file_unique_id": file_id, "file_path": f"documents/{file_id}"}


class _FileHandler(_Handler):
    def do_GET(self):
        api = self.server.api
        content = api.files[self.path.rpartition("/")[2]]
        with suppress(ConnectionError):
            self.send_response(200)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content[: len(content) // 2])
            api.halfway.set()
            api.flowing.wait(PATIENCE_SECONDS)
            self.wfile.write(content[len(content) // 2 :])
