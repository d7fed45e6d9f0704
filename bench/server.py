"""A server under test: started on a free port with an empty folder, loaded, and killed."""
import collections
import concurrent.futures
import http.client
import json
import os
import pathlib
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time

import tracks

HERE = pathlib.Path(__file__).resolve().parent
http.client._MAXHEADERS = 10_000  # OpenSearch adds a reply header for each batch of a reindex

Load = collections.namedtuple("Load", "rate p50 p99")  # requests a second, and latencies in milliseconds


def latency(report, percentile):
    amount, unit = re.search(rf"\s{percentile}%\s+([\d.]+)(\w+)", report).groups()
    return float(amount) * {"us": 0.001, "ms": 1, "s": 1000}[unit]


class Server:
    def __init__(self, command):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.data = pathlib.Path(tempfile.mkdtemp(prefix="bench-"))
        self.log = tempfile.TemporaryFile()
        self.started = time.perf_counter()
        arguments = [a.replace("{port}", str(self.port)).replace("{data}", str(self.data)) for a in shlex.split(command)]
        self.process = subprocess.Popen(arguments, stdout=self.log, stderr=self.log, start_new_session=True)

    def __enter__(self):
        while self.process.poll() is None and time.perf_counter() - self.started < 300:
            try:
                self.call("GET", "/_cluster/health?wait_for_status=yellow")
                return self
            except (OSError, RuntimeError):
                time.sleep(0.01)
        self.log.seek(0)
        output = self.log.read().decode()[-2000:]
        self.__exit__()
        sys.exit("the server did not start:\n" + output)

    def __exit__(self, *_):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        shutil.rmtree(self.data, ignore_errors=True)

    def raw(self, method, path, body=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=900)
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body,
                           {"Content-Type": "application/json"})
        reply = connection.getresponse()
        text = reply.read()
        connection.close()
        if reply.status >= 300:
            raise RuntimeError(f"{method} {path}: {reply.status} {text[:300]}")
        return text

    def call(self, *request):
        return json.loads(self.raw(*request))

    def create(self, index, track, **mapping):
        self.call("PUT", f"/{index}", {"mappings": {"properties": tracks.MAPPINGS[track], **mapping}, "settings": {
            "number_of_shards": 1, "number_of_replicas": 0, "index.requests.cache.enable": False}})

    def load(self, index, track, bodies, count, **mapping):
        """Returns documents per second, from the first byte sent until all are searchable."""
        self.create(index, track, **mapping)
        start = time.perf_counter()
        self.send_bulks(index, bodies)
        self.call("POST", f"/{index}/_refresh")
        rate = count / (time.perf_counter() - start)
        self.expect(index, count)
        return rate

    def send_bulks(self, index, bodies):
        with concurrent.futures.ThreadPoolExecutor(3) as pool:
            list(pool.map(lambda body: len(self.raw("POST", f"/{index}/_bulk", body)), bodies))

    def expect(self, index, count):
        found = self.call("GET", f"/{index}/_count")["count"]
        if found != count:
            raise RuntimeError(f"{index} holds {found} documents, not {count}")

    def replay(self, requests, seconds, connections=4):
        with tempfile.NamedTemporaryFile("w") as file:
            file.write("\n".join(requests))
            file.flush()
            report = subprocess.check_output(
                ["wrk", "--latency", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout=30s", "-s", HERE / "replay.lua",
                 f"http://127.0.0.1:{self.port}", "--", file.name], text=True)
        if "Non-2xx" in report or "Socket errors" in report:
            raise RuntimeError(report)
        return Load(float(re.search(r"Requests/sec:\s*(\S+)", report)[1]), latency(report, 50), latency(report, 99))

    def steady(self, requests, options, connections=4):
        """Repeats the measurement until two in a row bring no gain of 3%, and returns the best."""
        best, flat = Load(0, 0, 0), 0
        for _ in range(12):
            load = self.replay(requests, options.seconds, connections)
            best, flat = max(best, load), 0 if load.rate > 1.03 * best.rate else flat + 1
            if flat == 2:
                break
        return best

    def resident_mb(self):
        sizes = subprocess.check_output(["ps", "-o", "rss=", "--sid", str(self.process.pid)], text=True)
        return sum(map(int, sizes.split())) / 1024

    def anonymous_mb(self):
        """Resident memory without mapped files, which the kernel takes back whenever it needs to."""
        status = pathlib.Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(r"RssAnon:\s*(\d+)", status)[1]) / 1024

    def allocated_mb(self):
        """All the heap that Larch has allocated since it started."""
        node, = self.call("GET", "/_nodes/stats/jvm")["nodes"].values()
        return node["jvm"]["mem"]["heap_allocated_in_bytes"] / 2 ** 20
